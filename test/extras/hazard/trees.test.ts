import { expect, test } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { hazardOccurs } from '../../../src/extras/hazard/evaluate.js';
import { drawHazardTree } from '../../../src/extras/hazard/tree/draw.js';
import { minimalCutSets } from '../../../src/trees/diagram/cut-sets.js';

const analyze = (source, when, options = {}) => analyzeHazard(source, { function: 'f', when, ...options });
const labelOf = (tree, name) => (tree.gates[name] ?? tree.events[name]).label.replace('\n', ' ');
const outline = (tree, name = tree.top, indent = '') => [
  `${indent}${tree.gates[name]?.inputs.length > 1 ? `${tree.gates[name].type}: ` : ''}${labelOf(tree, name)}`,
  ...(tree.gates[name]?.inputs ?? []).flatMap((input) => outline(tree, input, `${indent}  `)),
];

const FIGURE_15_6 = `function f(y, z) {
  let x;
  if (y < 6) {
    x = z + y;
  } else {
    const q = 3;
    x = (y + 1) * q;
  }
  return x;
}`;

test("Dugan's Fig. 15.6 gives the templates of Fig. 15.7 and the condition of Fig. 15.8", async () => {
  const analysis = await analyze(FIGURE_15_6, 'result > 14');
  expect(outline(analysis.tree)).toEqual([
    'Hazard in f: result > 14',
    '  Line 9: return x causes result > 14',
    '    or: Line 3: if (y < 6) causes x > 14',
    '      and: Line 3: the then part causes x > 14',
    '        y < 6',
    '        Line 4: x = z + y causes x > 14',
    '          z + y > 14',
    '      and: Line 3: the else part causes x > 14',
    '        y ≥ 6',
    '        Line 7: x = (y + 1) * q causes x > 14',
    '          Line 6: q = 3 causes (y + 1)·q > 14',
    '            3·y > 11',
  ]);
  expect(analysis.condition).toBe('y < 6 and z + y > 14, or y ≥ 6');
  expect(new Function(`return ${FIGURE_15_6}`)()(analysis.witness.y, analysis.witness.z)).toBe(analysis.result);
  expect(analysis.result).toBeGreaterThan(14);
  const { reducedTree } = analysis;
  const cutSets = minimalCutSets(reducedTree).map((set) => set.map((name) => labelOf(reducedTree, name)));
  expect(cutSets).toEqual([['y ≥ 6'], ['y < 6', 'z + y > 14']]);
});

test('a branch that its own guard rules out is marked in the full tree and summed up in the reduced one', async () => {
  const analysis = await analyze(FIGURE_15_6, 'result > 14', { assume: 'z <= 8' });
  const { tree, reducedTree } = analysis;
  expect(tree.contradictions.map((name) => labelOf(tree, name))).toEqual(['z + y > 14']);
  expect(outline(reducedTree).slice(1)).toEqual([
    '  Case 1, through lines 3, 6, 7 and 9',
    '    y ≥ 6',
    '  A branch ends in a contradiction, at line 4',
  ]);
  for (const reduced of [false, true]) {
    expect(drawHazardTree(analysis, { reduced }).rows.filter(({ mark }) => mark === 'contradiction')).toHaveLength(1);
  }
  expect(hazardOccurs(analysis, { y: 0, z: 20 })).toBeUndefined();
});

test('an analysis survives JSON, and a drawing marks what occurs for given inputs', async () => {
  const analysis = JSON.parse(JSON.stringify(await analyze(FIGURE_15_6, 'result > 14')));
  expect([8.1, 8.100001].map((z) => hazardOccurs(analysis, { y: 5.9, z }))).toEqual([false, true]);
  const { rows } = drawHazardTree(analysis, { reduced: true, at: { y: 0, z: 0 } });
  expect(rows.filter(({ mark }) => mark !== undefined).map(({ label }) => label)).toEqual(['y < 6']);
  expect(() => hazardOccurs(analysis, { y: 1 })).toThrow(/z must be a finite number/);
  expect(() => hazardOccurs(analysis, { y: 1, z: 1, x: 1 })).toThrow(/"x" is not known/);
  expect(() => drawHazardTree(Promise.resolve(analysis))).toThrow(/await analyzeHazard/);
});

test.each([
  ['return 10 - a', 'result > 4', 'a < 6'],
  ['return (a + b) / 3', 'result >= 5', 'a + b ≥ 15'],
  ['return a - b + 2', 'result < 0', 'a + 2 < b'],
  ['return a * 0.5 + 1e-9 * b', 'result > -1', '0.5·a + 1e-9·b > −1'],
  ['return Math.abs(5 - a) * b', 'result > 1', '|5 − a|·b > 1'],
  ['return Math.max(a, b / 3)', 'result > 1', 'max(a, b / 3) > 1'],
  ['return Math.min(Math.max(a - 1, 0), 9)', 'result > 0', 'a > 1'],
  ['return Math.min(Math.max(a, 0), 9)', 'result <= 0 || result > 9', 'a ≤ 0'],
  ['return Math.min(Math.max(a, 0), 9)', 'result >= 0 && result < 9', 'a < 9'],
  ['return (a - 1) % 2', 'result < 0', '(a − 1) % 2 < 0'],
  ['switch (a) { case 1: return 0; case 2: return b; } return 0', 'result > 0', 'a = 2 and b > 0'],
  ['let x = 1; if (a > 0) x = 2; return x + b', 'result > 0', 'a > 0 and b > −2, or a ≤ 0 and b > −1'],
  ['let x = 1; if (a > 0) x = 2; return x', 'result > 0 && b > 0', 'b > 0'],
  ['return a > 0 ? 1 : 2', 'result > 0', 'always'],
])('%s with %s reads as %s', async (body, when, condition) => {
  expect((await analyze(`function f(a, b) { ${body}; }`, when)).condition).toBe(condition);
});

test('a label tells a changed parameter from its value on entry', async () => {
  const { tree } = await analyze('function f(x) { x *= 2; return x; }', 'result > x');
  expect(outline(tree)).toContain('    Line 1: x *= 2 causes x′ > x');
});

const thirty = Array.from({ length: 30 }, (_, i) => i);
const row = (statement) => `function f(${thirty.map((i) => `a${i}`)}) {
  let x = 0;
  ${thirty.map(statement).join('\n')}
  return x;
}`;

test('thirty ifs that count share their subtrees', async () => {
  const analysis = await analyze(
    row((i) => `if (a${i} > 0) x++; else x--;`),
    'result > 29',
  );
  expect(analysis.condition).toBe(thirty.map((i) => `a${i} > 0`).join(' and '));
  // One OR, two ANDs and two assignments for each of the 465 pairs of a line and a count.
  expect(Object.keys(analysis.tree.gates).length).toBeLessThan(5 * 465 + 5);
  expect(
    (
      await analyze(
        row((i) => `if (a${i} > 0) x++; else x--;`),
        'result === 1',
      )
    ).verdict,
  ).toBe('unreachable');
});

test('thirty ifs with 2^30 different results have a tree as long as the program', async () => {
  const analysis = await analyze(
    row((i) => `if (a${i} > 0) x += ${2 ** i};`),
    'result === 123456789',
  );
  const bits = Object.fromEntries(thirty.map((i) => [`a${i}`, (123456789 >> i) & 1]));
  expect(analysis.witness).toEqual(bits);
  expect([bits, { ...bits, a1: 1 }].map((inputs) => hazardOccurs(analysis, inputs))).toEqual([true, false]);
  expect(Object.keys(analysis.tree.gates).length).toBeLessThan(100);
  expect(Object.values(analysis.tree.events).map(({ label }) => label)).toContain('x₃ = x₂ + 4');
});
