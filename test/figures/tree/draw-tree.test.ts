import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { describe, expect, test } from 'vitest';
import { textWidth } from '../../../src/figures/text.js';
import { drawTree } from '../../../src/figures/tree/draw-tree.js';
import { and, atLeast, faultTree, inhibit, named, or, transfer } from '../../../src/papers/cut-sets/build.js';
import { DYNAMIC_GATES, STATIC_GATES } from '../../../src/papers/cut-sets/model.js';
import { bruteProbability, occurs, randomTrees } from '../../support/trees.js';

/** What a reader sees: the texts, boxes and outlines of an SVG document, in the page's coordinates. */
function read({ svg }) {
  const seen = { texts: [], boxes: [], paths: [], tags: new Set(), width: 0, height: 0 };
  const origins = [[0, 0]];
  let text;
  const parser = new SaxesParser();
  parser.on('opentag', ({ name, attributes }) => {
    const [dx, dy] = attributes.transform?.match(/[-\d.]+/g).map(Number) ?? [0, 0];
    origins.push([origins.at(-1)[0] + dx, origins.at(-1)[1] + dy]);
    const [x, y] = [origins.at(-1)[0] + Number(attributes.x ?? 0), origins.at(-1)[1] + Number(attributes.y ?? 0)];
    const size = { width: Number(attributes.width), height: Number(attributes.height) };
    seen.tags.add(name);
    if (name === 'svg') Object.assign(seen, size);
    if (name === 'rect' && attributes.rx) seen.boxes.push({ x, y, ...size });
    if (name === 'path') seen.paths.push(attributes.d);
    if (name === 'text') seen.texts.push((text = { x, y, size: Number(attributes['font-size']), words: '' }));
  });
  parser.on('text', (words) => text && (text.words += words.replaceAll('\u200b', '')));
  parser.on('closetag', ({ name }) => {
    origins.pop();
    if (name === 'text') text = undefined;
  });
  parser.write(svg).close();
  const words = seen.texts.map((one) => one.words);
  return { ...seen, words, all: (wanted) => seen.texts.filter((one) => one.words === wanted) };
}

const treeOf = (top, names) => faultTree(top, Object.fromEntries([...names].map((name) => [name, 0.1])));
const numbered = (count) => Array.from({ length: count }, (_, i) => `e${i}`);
const dugan = faultTree(or(and(or('A1', 'A2'), or('A3', 'A4')), and('A4', 'A5')), {
  A1: 0.05,
  A2: 0.1,
  A3: 0.15,
  A4: 0.2,
  A5: 0.25,
});

describe('numbers', () => {
  test("Dugan's Fig. 15.2 shows her 0.08915, and its repeated event twice with a count", () => {
    const page = read(drawTree(dugan));
    expect(page.words).toContain('0.08915');
    expect([page.all('A4').length, page.all('×2').length]).toEqual([2, 2]);
  });

  test('every gate and event of a random tree has the probability that brute force gives', () => {
    fc.assert(
      fc.property(randomTrees(), (tree) => {
        const { rows } = drawTree(tree);
        expect(rows.map(({ name }) => name).sort()).toEqual(Object.keys({ ...tree.gates, ...tree.events }).sort());
        for (const { name, probability } of rows) {
          expect(probability).toBeNear(bruteProbability(tree, (occurred) => occurs(tree, occurred, name)));
        }
      }),
    );
  });

  test('probabilities can be turned off', () => {
    expect(read(drawTree(dugan, { probabilities: false })).words.join(' ')).not.toMatch(/0\./);
  });

  test('an event with a rate is shown at the given time, which a footnote states', () => {
    const { words } = read(drawTree(faultTree(or('a', 'b'), { a: { rate: 0.01 }, b: 0 }), { time: 100 }));
    expect(words).toEqual(expect.arrayContaining(['0.6321', 'Probabilities at 100 h.']));
  });

  test('a dynamic tree has a probability at its top, and rates at its events', () => {
    const tree = faultTree({ type: 'priorityAnd', inputs: ['a', 'b'] }, { a: { rate: 1 }, b: { rate: 1 } });
    const { rows } = drawTree(tree, { time: 1 });
    expect(rows[0].probability).toBeNear((1 - Math.exp(-1)) ** 2 / 2);
    expect(rows[1].probability).toBeUndefined();
  });

  test('a tree whose diagram is too large is still drawn, and says what is missing', () => {
    const drawing = drawTree(treeOf(atLeast(6, numbered(12)), numbered(12)), { maxNodes: 5 });
    expect(drawing.rows[0].probability).toBeUndefined();
    expect(read(drawing).words.join(' ')).toContain('maxNodes');
  });
});

describe('symbols', () => {
  test.each([and, or])('a gate that only passes one input on has no symbol, and keeps its mark', (gate) => {
    const page = read(drawTree(treeOf(named('G', gate('a')), 'a'), { marks: { G: 'guard' } }));
    // The only curve is the event's circle.
    expect(page.paths.filter((path) => /[aq]/.test(path))).toHaveLength(1);
    expect(page.words).toEqual(expect.arrayContaining(['G', 'guard']));
  });

  test('no two gate types look the same', () => {
    const looks = [...STATIC_GATES, ...DYNAMIC_GATES].map((type) => {
      const inputs = type === 'not' || type === 'transfer' ? ['a'] : ['a', 'b'];
      const gates = { G: { type, inputs, ...(type === 'atLeast' && { k: 1 }) } };
      const tree = { top: 'G', gates, events: { a: { rate: 1 }, b: { rate: 1 } } };
      return read(drawTree(tree, { probabilities: false })).paths.join();
    });
    expect(new Set(looks).size).toBe(13);
  });

  test('no two kinds of event look the same', () => {
    const looks = ['basic', 'house', 'undeveloped', 'conditioning'].map((kind) =>
      read(drawTree(faultTree('a', { a: { kind, probability: 1 } }))).paths.join(),
    );
    expect(new Set(looks).size).toBe(4);
  });

  test.each([
    [0, 'CSP'],
    [0.3, 'WSP'],
    [1, 'HSP'],
  ])('a spare of dormancy %s makes a %s gate', (dormancy, inscription) => {
    const tree = faultTree({ type: 'spare', inputs: ['p', 's'] }, { p: { rate: 1 }, s: { rate: 1, dormancy } });
    expect(read(drawTree(tree)).words).toEqual(expect.arrayContaining([inscription, 'primary', 'spare', 'λ = 1']));
  });

  test('a constraint is drawn although no gate uses it', () => {
    const events = { a: { rate: 1 }, b: { rate: 1 }, t: { rate: 1 } };
    const tree = faultTree(and('a', 'b'), events, { constraints: [{ type: 'dependency', inputs: ['t', 'a'] }] });
    expect(read(drawTree(tree)).words).toEqual(expect.arrayContaining(['t', 'trigger']));
  });

  test('a condition stands to the right of its INHIBIT gate, above the input', () => {
    const page = read(drawTree(treeOf(inhibit('a', 'c'), 'ac')));
    const [[input], [condition]] = [page.all('a'), page.all('c')];
    expect(condition.x).toBeGreaterThan(input.x + 30);
    expect(condition.y).toBeLessThan(input.y - 30);
  });

  test('a shared gate is drawn once, and its two triangles have one number', () => {
    const shared = and('a', 'b');
    const page = read(drawTree(treeOf(or(and(shared, 'c'), and(shared, 'd')), 'abcd')));
    expect([page.all('a').length, page.all('1').length]).toEqual([1, 2]);
  });

  test('a transfer moves its subtree to a part of its own', () => {
    const page = read(drawTree(treeOf(named('top', or('c', transfer(named('sub', and('a', 'b'))))), 'abc')));
    expect(page.all('1')).toHaveLength(2);
    expect(page.all('sub')[0].y).toBe(page.all('top')[0].y);
  });

  test('a mark shows its note, and one that is folded away is mentioned', () => {
    const { words } = read(drawTree(dugan, { marks: { G2: 'guard', A1: 'test' }, maxDepth: 1 }));
    expect(words).toContain('guard');
    expect(words.join(' ')).toContain('Marked, but not shown: A1');
  });
});

describe('layout', () => {
  test('inputs keep their order from left to right', () => {
    const page = read(drawTree(treeOf({ type: 'priorityAnd', inputs: ['z', or('m', 'b'), 'a'] }, 'zmba')));
    const places = ['z', 'G2', 'a'].map((name) => page.all(name)[0].x);
    expect(places).toEqual(places.toSorted((a, b) => a - b));
  });

  test('in random trees with random labels nothing overlaps or leaves the page', () => {
    const labels = fc.infiniteStream(fc.option(fc.lorem({ maxCount: 9 }), { nil: undefined }));
    const apart = (a, b) =>
      a.x + a.width <= b.x || b.x + b.width <= a.x || a.y + a.height <= b.y || b.y + b.height <= a.y;
    fc.assert(
      fc.property(randomTrees({ maxGates: 14 }), labels, fc.constantFrom(300, 940), (tree, stream, maxWidth) => {
        for (const node of Object.values({ ...tree.gates, ...tree.events })) node.label = stream.next().value;
        const page = read(drawTree(tree, { maxWidth, probabilities: false, marks: { [tree.top]: 'a note' } }));
        const lines = page.texts.map(({ x, y, size, words }) => {
          const width = textWidth(words, size);
          return { x: x - width / 2, y: y - 0.7 * size, width, height: 0.8 * size };
        });
        for (const group of [page.boxes, lines]) {
          expect(group.every((a, i) => group.slice(0, i).every((b) => apart(a, b)))).toBe(true);
          expect(group.every(({ x, width }) => x >= 0 && x + width <= page.width)).toBe(true);
          expect(group.every(({ y, height }) => y >= 0 && y + height <= page.height)).toBe(true);
        }
      }),
    );
  });

  test('a wide tree keeps to the width, and loses nothing', () => {
    const names = numbered(36);
    const page = read(drawTree(treeOf(or(numbered(9).map((_, i) => and(names.slice(4 * i, 4 * i + 4)))), names)));
    expect(page.width).toBeLessThanOrEqual(940);
    expect(page.words).toEqual(expect.arrayContaining(names));
  });

  test('a label keeps its own line breaks, and wraps where it is long', () => {
    const label = 'if (y < 6)\nthe valve stays open although the tub has been full for some time';
    const { words } = read(drawTree(faultTree('a', { a: { probability: 0.1, label } })));
    expect(words[2]).toBe('if (y < 6)');
    expect(words.slice(3).join(' ')).toBe(label.split('\n')[1]);
    expect(words.length).toBeGreaterThan(4);
  });

  test('a chain of 10,000 gates is folded, and can be drawn from any gate', () => {
    const gates = Object.fromEntries(numbered(10_000).map((e, i) => [e, { type: 'or', inputs: [`e${i + 1}`, 'a'] }]));
    const tree = { top: 'e0', gates, events: { a: { probability: 0.1 }, e10000: { probability: 0.1 } } };
    expect(read(drawTree(tree, { probabilities: false })).all('+')).toHaveLength(1);
    expect(drawTree(tree, { probabilities: false, maxSymbols: Infinity }).rows).toHaveLength(502);
    expect(drawTree(tree, { top: 'e9999' }).rows[0].probability).toBeNear(0.19);
  });

  test('a gate with very many inputs counts those that it leaves out', () => {
    expect(read(drawTree(treeOf(or(numbered(100)), numbered(100)))).words).toContain('85 more');
  });
});

describe('input', () => {
  test('names, labels and notes stay text', () => {
    const tree = faultTree(named('<b>', or('__proto__', 'constructor'), '"x" & <script>'), {
      ['__proto__']: 0.1,
      constructor: 0.2,
    });
    const page = read(drawTree(tree, { marks: { constructor: '</svg>' } }));
    expect(page.words).toEqual(expect.arrayContaining(['<b>', '"x" & <script>', '__proto__', '</svg>', '0.28']));
    expect([...page.tags].sort()).toEqual(['g', 'path', 'rect', 'svg', 'text', 'title']);
  });

  test.each([
    [{ top: 'G9' }, /top must be a gate or event of the tree/],
    [{ marks: { A9: 'test' } }, /Each name in marks/],
    [{ marks: { A1: true } }, /The mark of A1 must be a text/],
    [{ depth: 2 }, /"depth" is not known/],
    [{ maxDepth: 0 }, /maxDepth must be a whole number from 1 to 500/],
    [{ probabilities: 'no' }, /probabilities must be true, false/],
  ])('%j is refused', (options, message) => {
    expect(() => drawTree(dugan, options)).toThrow(message);
  });
});
