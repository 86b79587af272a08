import { describe, expect, test } from 'vitest';
import { sequenceProbabilities, sequenceTree } from '../../../../src/extras/plant/index.js';
import { readOpenPsa } from '../../../../src/extras/plant/open-psa/read.js';
import { minimalCutSets } from '../../../../src/trees/index.js';
import { collect, defineTree, endIn, fork, house, randomEventTree, setHouse, startOf, times } from './event-trees.js';
import { event, floats, gate, group, model, parameter, refer, tag } from './xml.js';

const byName = (tree, options) =>
  Object.fromEntries(sequenceProbabilities(tree, options).map(({ sequence, probability }) => [sequence, probability]));
const solve = (xml, options) => byName(readOpenPsa(xml, options).eventTrees[0]);
const DATA = event('a', 0.5) + event('b', 0.25) + house('h', false);
/** The tree is on line 3, and `more` starts on line 5. */
const withStart = (start, ...more) => model(startOf('T'), defineTree('T', 'F G', 'S U', start), DATA, ...more);
const errorOf = (xml, options) => {
  try {
    readOpenPsa(xml, { file: 'plant/m.xml', ...options });
  } catch (error) {
    return error;
  }
};

describe('sequences', () => {
  test('of random models agree with trying every state of the world, also after JSON', () => {
    for (let seed = 1; seed <= 200; seed++) {
      const { xml, answer } = randomEventTree(seed);
      const found = byName(JSON.parse(JSON.stringify(readOpenPsa(xml).eventTrees[0])));
      for (const name of Object.keys({ ...found, ...answer }))
        expect(found[name], `seed ${seed}`).toBeNear(answer[name] ?? 0, 1e-12);
    }
  });

  test('of random models have the smallest sets of events that lead to them, also of probability 0 and 1', () => {
    for (let seed = 1; seed <= 100; seed++) {
      const { xml, cutSets } = randomEventTree(seed);
      const [tree] = readOpenPsa(xml).eventTrees;
      for (const name of Object.keys(byName(tree)))
        expect(minimalCutSets(sequenceTree(tree, name)).sort(), `seed ${seed}`).toEqual((cutSets[name] ?? []).sort());
    }
  });

  test('add split fractions, and multiply formulas by them', () => {
    const rule = tag('define-rule name="half"', times(0.5));
    const half = '<rule name="half"/>';
    const second = fork('G', { x: half + endIn('S'), y: half + collect(refer('b')) + endIn('U') });
    expect(solve(withStart(fork('F', { x: half + endIn('S'), y: half + second }), rule))).toEqual({
      S: 0.75,
      U: 0.0625,
    });
  });

  test('count the overlap of two paths once', () => {
    const paths = fork('F', { x: collect(refer('a')) + endIn('S'), y: collect(refer('b')) + endIn('S') });
    expect(solve(withStart(times(4) + paths))).toEqual({ S: 4 * (1 - 0.5 * 0.75) });
  });

  test('see a house event as it was when each formula was collected', () => {
    const start = collect(tag('not', refer('g'))) + setHouse('h', true) + collect(refer('g')) + endIn('S');
    const { trees, eventTrees } = readOpenPsa(withStart(start, gate('g', tag('and', refer('h', 'b')))));
    expect(byName(eventTrees[0])).toEqual({ S: 0.25 });
    expect(minimalCutSets(sequenceTree(eventTrees[0], 'S'))).toEqual([['b']]);
    expect(trees[0].events.h.probability).toBe(0);
  });

  test.each([
    ['forward', 0.5],
    ['backward', 0.25],
    ['both', 1],
  ])('let a house event that is set %s change only that side of its own path', (direction, changed) => {
    const set = tag(`set-house-event name="h" direction="${direction}"`, '<bool value="true"/>');
    const [before, after] = ['a', 'b'].map((name) => collect(tag('or', refer('h', name))));
    const paths = fork('F', { x: set + fork('G', { x: after + endIn('S') }), y: after + endIn('U') });
    expect(solve(withStart(before + paths))).toEqual({ S: changed, U: 0.125 });
  });

  test('warn of a test that a misspelt state or a link makes false', () => {
    const halveIf = (state) => tag('if', `<test-functional-event name="F" state="${state}"/>`, times(0.5));
    const read = (inFirst, inSecond) =>
      readOpenPsa(
        model(
          startOf('T'),
          defineTree(
            'T',
            'F',
            '',
            fork('F', { down: inFirst + endIn('L') }),
            tag('define-sequence name="L"', '<event-tree name="V"/>'),
          ),
          defineTree('V', 'G', 'S', fork('G', { x: inSecond + endIn('S'), y: inSecond + endIn('S') })),
        ),
      );
    expect(read(halveIf('down'), '').warnings).toEqual([]);
    expect(read(halveIf('Down'), '').warnings).toEqual([expect.stringMatching(/line 3.*"Down".*states are: down/)]);
    const { warnings, eventTrees } = read('', halveIf('down'));
    expect(warnings).toEqual(Array(2).fill(expect.stringMatching(/line 4.*false in V.*states of T/)));
    expect(byName(eventTrees[0])).toEqual({ S: 1 });
  });

  test('have frequencies in the unit of their parameter, of which no warning speaks', () => {
    const yearly = (name, value) => tag(`define-parameter name="${name}" unit="years-1"`, value);
    const xml = (...more) =>
      model(
        tag('define-initiating-event name="I" event-tree="T"', '<parameter name="f"/>'),
        defineTree('T', '', 'S', endIn('S')),
        yearly('f', tag('add', '<parameter name="part"/>', floats(1))) + yearly('part', floats(2)),
        ...more,
      );
    for (const convertUnits of [false, true]) {
      const { eventTrees, warnings } = readOpenPsa(xml(), { convertUnits });
      expect([sequenceProbabilities(eventTrees[0])[0].frequency, warnings]).toEqual([3, []]);
    }
    const alsoRate = gate('g', refer('a')) + event('a', tag('exponential', '<parameter name="part"/>', floats(24)));
    expect(readOpenPsa(xml(alsoRate)).warnings).toEqual([expect.stringContaining('The unit of part is years-1')]);
  });

  test('share common causes between their formulas', () => {
    const xml = withStart(
      collect(refer('p')) + collect(refer('q')) + endIn('S'),
      group('beta-factor', ['p', 'q'], floats(0.1), [0.2]),
    );
    expect(solve(xml).S).toBeNear(0.02 + 0.98 * 0.08 ** 2, 1e-14);
  });

  test('depend on the initiating event, which may be in a group and have a frequency or a formula', () => {
    const { eventTrees } = readOpenPsa(
      model(
        tag(
          'define-initiating-event-group name="all" event-tree="T"',
          '<initiating-event name="I"/><initiating-event name="J"/>',
        ),
        tag('define-initiating-event name="I"', '<parameter name="f"/>'),
        tag('define-initiating-event name="J"', '<basic-event name="b"/>'),
        defineTree('T', '', 'S', tag('if', '<test-initiating-event name="I"/>', times(0.5)) + endIn('S')),
        DATA + parameter('f', floats(3)),
      ),
    );
    expect(eventTrees.map((tree) => sequenceProbabilities(tree))).toEqual([
      [{ sequence: 'S', probability: 0.5, frequency: 1.5 }],
      [{ sequence: 'S', probability: 0.25 }],
    ]);
  });

  test('of one name in two linked trees stay apart', () => {
    const paths = fork('F', { x: times(0.25) + endIn('S'), y: times(0.75) + endIn('L') });
    const link = tag('define-sequence name="L"', '<event-tree name="V"/>');
    const xml = model(startOf('T'), defineTree('T', 'F', 'S', paths, link), defineTree('V', '', 'S', endIn('S')));
    expect(solve(xml)).toEqual({ 'T.S': 0.25, 'V.S': 0.75 });
  });

  test('follow parameters, unless these change the outcome of an if', () => {
    const p = '<parameter name="p"/>';
    const xml = withStart(tag('if', tag('lt', p, floats(0.5)), times(p)) + endIn('S'), parameter('p', floats(0.1)));
    const [tree] = readOpenPsa(xml).eventTrees;
    expect(byName(tree, { parameters: { p: 0.2 } })).toEqual({ S: 0.2 });
    expect(() => byName(tree, { parameters: { p: 0.7 } })).toThrow('Read the file again');
  });

  test('convert the units in a collected expression', () => {
    const law = tag('exponential', '<parameter name="r"/><system-mission-time/>');
    const xml = withStart(times(law) + endIn('S'), tag('define-parameter name="r" unit="years-1"', floats(1)));
    expect(solve(xml, { convertUnits: true }).S).toBeNear(1 - 1 / Math.E, 1e-14);
  });

  test('may lie behind instructions nested to any depth', () => {
    expect(solve(withStart('<block>'.repeat(20_000) + times(0.5) + '</block>'.repeat(20_000) + endIn('S')))).toEqual({
      S: 0.5,
    });
  });
});

describe('an event tree is refused with its line', () => {
  const S = endIn('S');
  const rule = (body) => tag('define-rule name="R"', body);
  test.each([
    ['"X" is not defined in event tree T', 3, withStart(endIn('X'))],
    ['functional event "X" is not defined', 3, withStart(fork('X', { x: S }))],
    ['must end with', 3, withStart(S + times(1))],
    ['Expected an instruction', 3, withStart(S + S)],
    ['forks twice', 3, withStart(fork('F', { x: fork('F', { x: S }) }))],
    ['two paths with the state', 3, withStart(fork('F', { x: S, 'x ': S }))],
    ['collected expression must be', 3, withStart(times(-1) + S)],
    ['defined as a basic-event', 3, withStart(setHouse('a', true) + S)],
    ['forward, backward or both', 3, withStart(setHouse('h', true).replace('name', 'direction="back" name') + S)],
    ['last instruction of a sequence', 3, withStart('<event-tree name="T"/>' + S)],
    [
      'not defined in any event tree',
      3,
      withStart(tag('if', '<test-functional-event name="X" state="x"/>', times(1)) + S),
    ],
    ['rule "R" leads back to itself', 5, withStart('<rule name="R"/>' + S, rule('<rule name="R"/>'))],
    ['<set-gate name="g"> is not supported', 5, withStart(S, rule(tag('set-gate name="g"', refer('a'))))],
    ['can only stand in', 5, withStart(S, parameter('p', '<test-initiating-event name="I"/>'))],
    ['event tree "X" is not defined', 5, withStart(S, startOf('X', 'J'))],
    [
      'event tree "T" leads back',
      3,
      model(startOf('T'), defineTree('T', '', '', S, tag('define-sequence name="S"', '<event-tree name="T"/>'))),
    ],
  ])('%s', (cause, line, xml) => {
    expect(errorOf(xml)).toMatchObject({ file: 'plant/m.xml', line, message: expect.stringContaining(cause) });
  });

  test('when its rules, written out, pass the limit', () => {
    const rules = Array.from({ length: 40 }, (_, i) =>
      tag(`define-rule name="R${i}"`, i ? `<rule name="R${i - 1}"/>`.repeat(2) : '<block/>'),
    );
    expect(errorOf(withStart('<rule name="R39"/>' + S, ...rules), { maxElements: 1000 })).toMatchObject({
      code: 'limit',
      option: 'maxElements',
    });
  });
});

describe('include', () => {
  const include = (file) => `<include file="${file}"/>`;
  const files = {
    'plant/parts/gates.xml': model(gate('g', tag('and', refer('a'), include('input.xml'))), include('../data.xml')),
    'plant/parts/input.xml': refer('c'),
    'plant/data.xml': model(event('c', 0.5)),
    'plant/bad.xml': model(event('c', 7)),
    'plant/loop.xml': model(include('./m.xml')),
  };
  const readFile = (path) => files[path] ?? expect.unreachable('no such file');
  const including = (...lines) => withStart(collect(refer('g')) + endIn('S'), ...lines);

  test('takes models and single elements, relative to the including file, and each model once', () => {
    const xml = including(include('parts\\gates.xml'), '<xi:include href="data.xml"/>');
    expect(solve(xml, { file: './plant/m.xml', readFile })).toEqual({ S: 0.25 });
    const both = [
      { content: xml, file: 'plant/m.xml' },
      { content: files['plant/data.xml'], file: 'plant/data.xml' },
    ];
    expect(solve(both, { readFile })).toEqual({ S: 0.25 });
  });

  test.each(['../x.xml', 'parts/../../plant2/x.xml', '..\\x.xml', '/x.xml', 'C:\\x.xml', 'file:x.xml'])(
    'does not ask for %s',
    (path) => {
      for (const file of ['plant/m.xml', 'm.xml', '../m.xml']) {
        expect(errorOf(including(include(path)), { file, readFile })).toMatchObject({
          line: 5,
          message: expect.stringContaining('Only a relative path'),
        });
      }
    },
  );

  test('names the file and line of a fault', () => {
    const placeOf = (file) => errorOf(withStart(endIn('S'), include(file)), { readFile }).message;
    expect(placeOf('bad.xml')).toMatch(/^plant\/bad.xml, line 2: The probability of c/);
    expect(placeOf('loop.xml')).toMatch(/^plant\/loop.xml, line 2: plant\/m.xml includes itself/);
    expect(placeOf('none.xml')).toMatch(/^plant\/m.xml, line 5: plant\/none.xml cannot be included/);
  });
});

describe('an event tree brings a warning', () => {
  test('for a test of an initiating event that is not defined, which is false', () => {
    const unless = tag('if', tag('not', '<test-initiating-event name="Fire"/>'), times(0.3));
    const { eventTrees, warnings } = readOpenPsa(model(startOf('T'), defineTree('T', '', 'S', unless + endIn('S'))));
    expect(sequenceProbabilities(eventTrees[0])).toEqual([{ sequence: 'S', probability: 0.3 }]);
    expect(warnings).toEqual([expect.stringMatching(/"Fire" is not defined.*has: I/)]);
  });

  test('for just those sequences that collect both formulas and expressions', () => {
    const paths = {
      a: collect(refer('x')) + times(0.5) + endIn('OnOnePath'),
      b: collect(refer('x')) + endIn('OnTwoPaths'),
      c: times(0.5) + endIn('OnTwoPaths'),
      d: times(0.5) + endIn('Pure'),
    };
    const tree = defineTree('T', 'F', 'OnOnePath OnTwoPaths Pure', fork('F', paths));
    const { warnings } = readOpenPsa(model(startOf('T'), tree, event('x', 0.1)));
    expect(warnings).toEqual([expect.stringMatching(/paths to OnOnePath(,| and) OnTwoPaths collect both/)]);
  });
});
