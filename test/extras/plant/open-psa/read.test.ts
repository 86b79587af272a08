import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readOpenPsa } from '../../../../src/extras/plant/open-psa/read.js';
import { minimalCutSets } from '../../../../src/trees/index.js';
import { probability } from '../../../../src/trees/probability.js';
import { propagateUncertainty } from '../../../../src/study/uncertainty.js';
import { event, floats, gate, group, model, parameter, refer, tag } from './xml.js';

const ABC = [event('a', 0.1), event('b', 0.2), event('c', 0.3)];
const solve = (xml, options) => probability(readOpenPsa(xml, options).trees[0]);
const ofFormula = (formula) => model(gate('top', formula), ...ABC);
const ofExpression = (expression, ...more) => model(gate('top', refer('a')), event('a', expression), ...more);
const TIME = '<system-mission-time/>';

describe('formulas', () => {
  // With a, b and c at 0.1, 0.2 and 0.3, exactly 0, 1, 2 and 3 occur with 0.504, 0.398, 0.092 and 0.006.
  test.each([
    ['and', 0.006],
    ['or', 0.496],
    ['nand', 0.994],
    ['nor', 0.504],
    ['xor', 0.404],
    ['iff', 0.404],
    ['atleast min="0"', 1],
    ['atleast min="2"', 0.098],
    ['cardinality min="1" max="2"', 0.49],
    ['cardinality min="0" max="1"', 0.902],
    ['cardinality min="2" max="3"', 0.098],
  ])('<%s> of three events has probability %d', (connective, exact) => {
    expect(solve(ofFormula(tag(connective, refer('a', 'b', 'c'))))).toBeNear(exact);
  });

  test.each([
    [refer('a'), 0.1],
    [tag('imply', refer('a', 'b')), 0.92],
    [tag('iff', refer('a', 'b')), 0.74],
    [tag('or', tag('and', refer('a', 'b')), tag('and', tag('not', refer('a')), refer('c'))), 0.29],
    [tag('and', '<event name="a" type="basic-event"/><constant value="true"/>'), 0.1],
    ['<constant value="false"/>', 0],
  ])('%s has probability %d', (formula, exact) => expect(solve(ofFormula(formula))).toBeNear(exact));

  test('a house event is false unless it says otherwise', () => {
    const houses = ['<define-house-event name="off"/>', tag('define-house-event name="on"', '<constant value="1"/>')];
    const formula = tag('or', tag('and', refer('a', 'off')), tag('and', refer('b'), '<house-event name="on"/>'));
    expect(solve(model(gate('top', formula), ...houses, ...ABC))).toBeNear(0.2);
  });

  test('the same input twice is as once under AND and OR, and counts twice in a vote, each with a warning', () => {
    const { trees, warnings } = readOpenPsa(ofFormula(tag('or', refer('a', 'b', 'a', 'c'))), { file: 'm.xml' });
    expect(trees[0].gates.top.inputs).toEqual(['a', 'b', 'c']);
    expect(warnings).toEqual(['m.xml, line 2: <or> in gate top has a more than once. That is the same as once.']);
    const vote = ofFormula(tag('atleast min="2"', refer('a', 'a', 'b', 'c')));
    expect(solve(vote)).toBeNear(0.1 + 0.9 * 0.06);
    expect(readOpenPsa(vote).warnings[0]).toMatch(/Each time counts/);
  });

  test('a chain of 100,000 gates and a formula nested 50,000 deep are read', () => {
    const chain = Array.from({ length: 100_000 }, (_, i) => gate(`g${i}`, refer(`g${i + 1}`)));
    const [tree] = readOpenPsa(model(chain.join('\n'), event('g100000', 0.5))).trees;
    expect(Object.keys(tree.gates)).toHaveLength(100_000);
    expect(solve(ofFormula('<not>'.repeat(50_001) + refer('a') + '</not>'.repeat(50_001)))).toBeNear(0.9);
  });
});

describe('models', () => {
  test('several files are one model, and each top gate is a tree of just what lies beneath it', () => {
    const logic = model(gate('one', tag('and', refer('a', 'shared'))), gate('two', refer('shared')));
    const data = model(gate('shared', tag('or', refer('b', 'c'))), tag('model-data', ...ABC));
    const { trees, warnings } = readOpenPsa([logic, { content: Buffer.from(data), file: 'data.xml' }]);
    expect(trees.map(({ top, events }) => [top, ...Object.keys(events)])).toEqual([
      ['one', 'a', 'b', 'c'],
      ['two', 'b', 'c'],
    ]);
    expect(warnings).toEqual([]);
    expect(solve([logic, data], { top: 'shared' })).toBeNear(0.44);
    expect(() => readOpenPsa([logic, data], { top: 'a' })).toThrow(/no gate "a". Its top gates are: one, two/);
    expect(() => readOpenPsa([logic, data, logic])).toThrow(
      /^file 3, line 2: "one" is defined twice: here and at file 1, line 2/,
    );
  });

  test('private names are reached by their own name, a local path or a full path, and hide public ones', () => {
    const unit = (name, value) =>
      tag(
        `define-component name="${name}" role="private"`,
        gate('out', refer('a')),
        event('a', '<parameter name="p"/>'),
        parameter('p', floats(value)),
      );
    const xml = (...inputs) =>
      model(
        tag('define-fault-tree name="FT"', gate('top', tag('and', refer(...inputs))), unit('X', 0.5), unit('Y', 0.25)),
        event('a', 0.1),
      );
    const [tree] = readOpenPsa(xml('X.out', 'FT.Y.out', 'a')).trees;
    expect(Object.keys(tree.events)).toEqual(['a', 'FT.X.a', 'FT.Y.a']);
    expect(probability(tree)).toBeNear(0.0125);
    expect(() => readOpenPsa(xml('out'))).toThrow(/It is private where it is defined: call it FT.X.out/);
  });

  test('labels, flavors and plain rates are kept, under any name', () => {
    const flavor = '<attributes><attribute name="flavor" value="undeveloped"/></attributes>';
    const xml = model(
      gate('constructor', '<label>\n  T &lt; 5 <![CDATA[& <b>]]>\n</label>', refer('__proto__')),
      event('__proto__', flavor + tag('exponential', floats(1e-3), TIME)),
    );
    const [tree] = readOpenPsa(xml).trees;
    expect(tree.gates.constructor.label).toBe('T < 5 & <b>');
    expect(Object.entries(tree.events)).toEqual([['__proto__', { rate: 1e-3, kind: 'undeveloped' }]]);
  });

  test('unused events, unknown attributes and units that are not hours are warned of', () => {
    const rate = tag('define-parameter name="rate" unit="years-1"', floats(0.1));
    const { warnings } = readOpenPsa(model(gate('top', '<event name="a" negated="true"/>'), ...ABC, rate));
    expect(warnings).toEqual([
      'line 2: The attribute negated of <event> is not part of the format, and has no effect.',
      'line 6: The unit of rate is years-1. Units are not converted, and the mission time is in hours. The option convertUnits converts them.',
      'line 4: No gate uses b, c.',
    ]);
  });

  test('the example model reads without a warning, and has the probability that SCRAM 0.16.2 gives', () => {
    const { trees, warnings } = readOpenPsa(fs.readFileSync('data/reactor-quench.xml'));
    expect(warnings).toEqual([]);
    expect(probability(trees[0], { time: 8500 }).toPrecision(6)).toBe('0.000263708');
  });
});

describe('expressions and groups', () => {
  test.each([
    [tag('GLM', floats(0.3, 1, 9, 0.1)), 0.1 + 0.2 / Math.E],
    [tag('Weibull', floats(4000, 2, 760), TIME), 1 - Math.exp(-4)],
    [tag('periodic-test', floats(0.01, 1000, 660), TIME), 1 - 1 / Math.E],
    [tag('periodic-test', floats(1e-4, 0.05, 720, 100, 5000)), 0.05621892531160127],
    [tag('lognormal-deviate', floats(1e-3, 3, 0.95)), 1e-3],
    [tag('lognormal-deviate', floats(-3, 2)), 1 / Math.E],
    [tag('div', '<int value="+2"/><pi/>'), 2 / Math.PI],
    [
      tag(
        'switch',
        tag('case', '<bool value="false"/>', floats(0.1)),
        tag('case', tag('lt', floats(1, 2)), floats(' 2E-001 ')),
        floats(0.3),
      ),
      0.2,
    ],
  ])('%s is %d', (expression, exact) => expect(solve(ofExpression(expression))).toBeNear(exact));

  test("a histogram is read as SCRAM does, with a warning, or as the specification's formula has it", () => {
    const xml = ofExpression(tag('histogram', floats(0), tag('bin', floats(0.2, 0.3)), tag('bin', floats(1, 0.1))));
    expect(readOpenPsa(xml).warnings[0]).toMatch(/^line 3: Each bin is read as in SCRAM/);
    expect(readOpenPsa(xml, { histograms: 'scram' }).warnings).toEqual([]);
    expect(solve(xml)).toBeNear(0.75 * 0.1 + 0.25 * 0.6);
    const [tree] = readOpenPsa(xml, { histograms: 'specification' }).trees;
    const { pointValue, lower, upper } = propagateUncertainty(tree, { samples: 1000 });
    [pointValue, lower, upper].forEach((value, i) => expect(value).toBeNear([0.2 * 0.3 + 0.8 * 0.1, 0.1, 0.3][i]));
  });

  test('a common-cause group applies unless it is turned off, also when a tree has only some of its members', () => {
    const xml = model(
      gate('top', tag('and', refer('p', 'q'))),
      group('beta-factor', ['p', 'q', 'r'], floats(0.1), [0.2]),
    );
    expect(solve(xml)).toBeNear(0.02 + 0.98 * 0.08 ** 2);
    expect(solve(xml, { commonCause: false })).toBeNear(0.01);
  });

  test('without its common cause, a group still shares one draw of its distribution', () => {
    const pumps = group('beta-factor', ['p', 'q'], tag('uniform-deviate', floats(0, 1)), [0.2]);
    const [tree] = readOpenPsa(model(gate('top', tag('and', refer('p', 'q'))), pumps), { commonCause: false }).trees;
    expect(propagateUncertainty(tree).mean).toBeNear(1 / 3, 0.04);
  });

  test('factors may come in any order of their levels', () => {
    const factors = [tag('factor level="3"', floats(0.2)), tag('factor level="2"', floats(0.1))];
    const xml = (factors) =>
      model(gate('top', tag('and', refer('p', 'q', 'r'))), group('MGL', ['p', 'q', 'r'], floats(1e-20), factors));
    expect(solve(xml(factors))).toBeNear(2e-22);
    expect(() => solve(xml(factors.slice(0, 1)))).toThrow(
      /line 3: Expected a factor of level 2, but found one of level 3/,
    );
  });

  test('a probability that leaves its range with time is refused, with its line, only at such a time', () => {
    const xml = ofExpression(tag('mul', floats(1e-3), TIME));
    expect(probability(readOpenPsa(xml).trees[0], { time: 100 })).toBeNear(0.1);
    expect(() => readOpenPsa(xml, { time: 2000 })).toThrow(
      /^line 3: In event a: The probability must be .* but it is 2/,
    );
  });
});

describe('however the file was saved', () => {
  const body = model(gate('top', '<label>Débit €</label>', refer('pompe-é')), event('pompe-é', 0.1));
  const declared = (encoding) => `<?xml version="1.0" encoding="${encoding}"?>\n${body}`;
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${declared('UTF-8')}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${declared('UTF-16')}`, 'utf16le')],
    ['UTF-16BE without a mark', Buffer.from(declared('UTF-16BE'), 'utf16le').swap16()],
    ['ISO-8859-15', Buffer.from(declared('ISO-8859-15').replace('€', '\xa4'), 'latin1')],
    ['Windows-1252', Buffer.from(declared('windows-1252').replace('€', '\x80'), 'latin1')],
    ['UTF-8 that calls itself UTF-16', Buffer.from(declared('utf-16'))],
    ['Windows line ends after a blank line', `\n${declared('UTF-8')}`.replaceAll('\n', '\r\n')],
    [
      'a doctype, a comment and a namespace',
      `<!DOCTYPE opsa-mef SYSTEM "x.dtd"><!-- c -->${body.replace('>', ' xmlns="x" xmlns:y="y" y:z="">')}`,
    ],
    ['a prefix on every tag', body.replace(/<\/?/g, '$&ns0:').replace('>', ' xmlns:ns0="x">')],
  ])('%s reads the same', (_, content) => expect(readOpenPsa(content)).toEqual(readOpenPsa(body)));

  test("XFTA's words for the root and the mission time read the same", () => {
    const standard = ofExpression(tag('exponential', floats(1e-4), TIME));
    const xfta = standard.replaceAll('opsa-mef', 'open-psa').replace('system-mission-time', 'mission-time');
    expect(readOpenPsa(`<!DOCTYPE open-psa>${xfta}`)).toEqual(readOpenPsa(standard));
  });

  test.each(['\n', '\r\n', '\r'])('lines that end in %j are counted, and a tag is where it starts', (end) => {
    expect(() => readOpenPsa(ofFormula('\n<gate\nname="z"/>').replaceAll('\n', end))).toThrow(/^line 3: /);
  });
});

describe('refusals name the file, the line and the cause', () => {
  const withLine = (line) => model(gate('top', refer('a')), event('a', 0.1), line);
  test.each(
    [
      [withLine('<define-event-tree name="leak"/>'), 4, 'must have one <initial-state>'],
      [withLine('<define-consequence name="c"/>'), 4, '<define-consequence name="c"> is not supported'],
      [withLine(tag('define-fault-tree name="f"', '<define-substitution name="s"/>')), 4, 'define-substitution'],
      [withLine('<define-extern-library name="l" path="l.so"/>'), 4, 'cannot run outside code'],
      [withLine('<define-alignment name="phases"/>'), 4, 'define-alignment'],
      [withLine('<include file="more.xml"/>'), 4, 'give the option readFile'],
      [withLine('<define-gait name="g"/>'), 4, 'Expected a definition'],
      [withLine(gate('a', refer('top'))), 4, '"a" is defined twice: here and at m.xml, line 3'],
      [
        withLine(`${gate('x', tag('not', tag('not', refer('y'))))}\n${gate('y', refer('x'))}`),
        4,
        'feeds itself, through x, y.',
      ],
      [withLine(parameter('p', '<parameter name="p"/>')), 4, 'depends on itself'],
      [withLine(group('beta-factor', ['a', 'b'], floats(0.1), [0.1])), 4, 'group defines its members'],
      [withLine(group('beta-factor', ['p', 'q'], floats(0.1), [1.1])), 4, 'beta factor must be a number from 0 to 1'],
      [withLine(group('gamma', ['p', 'q'], floats(0.1), [0.1])), 4, 'one of "beta-factor", "MGL"'],
      [ofFormula(refer('z')), 2, 'The event "z" is not defined'],
      [ofFormula('<gate name="a"/>'), 2, 'used as a gate, but it is defined as a basic-event'],
      [ofFormula(refer('a', 'b')), 2, '<define-gate> must hold 1 element, but it holds 2'],
      [ofFormula('<and/>'), 2, '<and> is empty'],
      [ofFormula(tag('not', refer('a', 'b'))), 2, '<not> must hold 1 element'],
      [ofFormula(tag('atleast min="3"', refer('a', 'b'))), 2, 'at most its 2 inputs'],
      [ofFormula(tag('atleast', refer('a', 'b'))), 2, 'needs the attribute min'],
      [ofFormula(tag('or', 'a', refer('b'))), 2, 'The text "a" cannot stand in <or>'],
      [ofExpression(1.5), 3, 'from 0 to 1, but it is 1.5'],
      [ofExpression(floats('0,1')), 3, 'such as 0.0012 or 1.2e-3, but it is "0,1"'],
      [ofExpression(floats('1e999')), 3, 'finite number'],
      [ofExpression(tag('exponential', floats(1))), 3, 'it takes 2 (rate, time)'],
      [ofExpression(tag('Weibull', floats(-1, 1, 0), TIME)), 3, 'The scale of weibull'],
      [ofExpression('<system-mission-time unit="years"/>'), 3, 'in hours'],
      [ofExpression('<extern-function name="f"/>'), 3, '<extern-function name="f"> is not supported'],
      [ofExpression('<parameter name="p"/>'), 3, 'The parameter "p" is not defined'],
      [ofExpression('<parameter name="p"/>', parameter('p', tag('log', floats(0)))), 4, 'log of 0'],
      [
        '<!DOCTYPE opsa-mef [<!ENTITY more SYSTEM "more.xml">]><opsa-mef>&more;</opsa-mef>',
        1,
        '<!ENTITY> is not supported',
      ],
      ['<opsa-mef>\n<model-data>\n</opsa-mef>', 3, 'not well-formed XML'],
      ['', 1, 'not well-formed XML'],
      ['<html/>', 1, 'starts with <opsa-mef>'],
    ].map((row) => row.reverse()),
  )('the message has "%s"', (cause, line, xml) => {
    expect(() => readOpenPsa(xml, { file: 'm.xml' })).toThrow(new RegExp(`^m.xml, line ${line}: `));
    expect(() => readOpenPsa(xml, { file: 'm.xml' })).toThrow(cause);
  });

  test('a model without gates, a file past the limit and bad arguments are refused', () => {
    expect(() => readOpenPsa(model(...ABC))).toThrow(/defines no gate/);
    expect(() => readOpenPsa(ofFormula(refer('a')), { maxElements: 5 })).toThrow(/maxElements/);
    expect(() => readOpenPsa(undefined)).toThrow(/content must be/);
    expect(() => readOpenPsa('', { ccf: false })).toThrow(/"ccf" is not known/);
  });
});

describe('a basic event that no file defines', () => {
  const basic = (...names) => names.map((name) => `<basic-event name="${name}"/>`).join('');

  test('has cut sets and no probability, and brings one warning', () => {
    const xml = model(
      gate('top', tag('or', basic('power'), tag('and', basic('left', 'right')), tag('and', basic('left', 'power')))),
    );
    const { trees, warnings } = readOpenPsa(xml);
    expect(minimalCutSets(trees[0])).toEqual([['power'], ['left', 'right']]);
    expect(warnings).toEqual([expect.stringMatching(/No file defines power, left(,| and) right/)]);
    expect(() => probability(trees[0])).toThrow(/needs a probability or a rate/);
  });

  test('is not mistaken for a private one of the same name', () => {
    const hidden = tag('define-fault-tree name="ft" role="private"', event('a', 0.1));
    expect(() => readOpenPsa(model(hidden, gate('top', tag('or', basic('a')))))).toThrow(/call it ft.a/);
  });
});
