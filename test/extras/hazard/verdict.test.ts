import { expect, test } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { hazardOccurs } from '../../../src/extras/hazard/evaluate.js';

const analyze = (source, when, options = {}) => analyzeHazard(source, { function: 'f', when, ...options });
const COUNT = 'function f(n) {\n  let i = 0;\n  while (i < n) i++;\n  return i;\n}';

test('a proof names its arithmetic, and bigints are whole where numbers are not', async () => {
  const proof = await analyze('function f(x: bigint) { return 2n * x; }', 'result === 1n');
  expect(proof).toMatchObject({ verdict: 'unreachable', proof: 'doubles', condition: 'never', notes: [] });
  expect(proof.arithmetic).toMatch(/numbers as reals.*bigints as integers/);
  expect(proof).not.toHaveProperty('witness');
  expect(await analyze('function f(x) { return 2 * x; }', 'result === 1')).toMatchObject({
    witness: { x: 0.5 },
    result: 1,
  });
});

test('the hazard speaks of the parameters as they were on entry', async () => {
  expect((await analyze('function f(x) { x++; return x; }', 'result === x + 1')).verdict).toBe('reachable');
  expect((await analyze('function f(x: bigint) { x++; return x; }', 'result === x')).verdict).toBe('unreachable');
});

test('types come from annotations, aliases, JSDoc and defaults', async () => {
  const source = `type Count = bigint;
    /** @param {boolean} c */
    // a remark
    export const f = (a: Count, b, c, /** @type {bigint} */ d, e = 1n) => (b as number)!;`;
  const { inputs } = await analyze(source, 'result > 0');
  expect(inputs).toEqual({ a: 'bigint', b: 'number', c: 'boolean', d: 'bigint', e: 'bigint' });
});

test('a proof points out the inputs that it only presumed to be numbers', async () => {
  const source = 'function f(x: bigint, limit, copy = x, step = 1) { return limit === undefined ? 99 : 0; }';
  const { verdict, notes } = await analyze(source, 'result === 99');
  expect([verdict, notes]).toEqual(['unreachable', [expect.stringMatching(/for limit, copy\. .*missing argument/)]]);
  expect((await analyze(source, 'result === 0')).notes).toEqual([]);
});

test('a loop that ends exactly at the bound is exhausted, and one more pass is not', async () => {
  for (const loop of ['while (i < 3) i++;', 'do i++; while (i < 3);', 'for (;;) if (++i === 3) break;']) {
    const source = `function f() { let i = 0; ${loop} return i; }`;
    expect((await analyze(source, 'result !== 3', { unroll: 3 })).verdict).toBe('unreachable');
    expect((await analyze(source, 'result !== 3', { unroll: 2 })).verdict).toBe('unknown');
  }
});

test('nothing else in the file is run, or even has to be modelled', async () => {
  const source = `import fs from 'node:fs'; globalThis.wasRun = true; for (;;) {}
    class Other { speed() { let g = 0; g++; } }
    function g(x) { return x; } export default function f(x) { return g(x); }`;
  expect((await analyze(source, 'result > 2')).witness).toEqual({ x: 3 });
  expect(globalThis).not.toHaveProperty('wasRun');
});

test('a loop that is not exhausted is unknown, until the bound or an assumption exhausts it', async () => {
  const open = await analyze(COUNT, 'result > 5', { unroll: 5 });
  expect(open.verdict).toBe('unknown');
  expect(open.reason).toMatch(/line 3, the loop makes more than 5 passes.*option unroll/);
  for (const { events } of [open.tree, open.reducedTree]) {
    const diamond = Object.values(events).find(({ kind }) => kind === 'undeveloped');
    expect(diamond.label).toBe('Line 3: the loop makes more than 5 passes');
  }
  expect([5, 6].map((n) => hazardOccurs(open, { n }))).toEqual([false, undefined]);
  expect((await analyze(COUNT, 'result > 5', { unroll: 6 })).witness).toEqual({ n: 6 });
  expect((await analyze(COUNT, 'result > 5', { unroll: 5, assume: 'n <= 5' })).verdict).toBe('unreachable');
  expect((await analyze('function f() { for (;;) {} }', 'true')).verdict).toBe('unknown');
});

test('recursion is bounded like a loop, and the bound is halved until the code fits', async () => {
  const source = 'function f(n) { return n < 2 ? n : f(n - 1) + f(n - 2); }';
  const { verdict, reason } = await analyze(source, 'result > 100', { maxSteps: 100 });
  expect(verdict).toBe('unknown');
  expect(reason).toMatch(/f calls itself more than 4 deep.*option maxSteps/);
});

test('assumptions that contradict each other are no proof', async () => {
  const { verdict, reason } = await analyze(COUNT, 'result > 5', { assume: ['n > 1', 'n < 1'] });
  expect([verdict, reason]).toEqual(['unknown', expect.stringMatching(/No finite input meets the assumptions/)]);
});

test('a division by zero is never passed over', async () => {
  const source = 'function f(x: number) {\n  return 0 * (1 / x);\n}';
  const nan = await analyze(source, 'result !== 0');
  expect(nan).toMatchObject({ verdict: 'reachable', witness: { x: 0 }, result: NaN });
  const covered = await analyze(source, 'result > 0');
  expect([covered.proof, covered.notes]).toEqual(['doubles', [expect.stringMatching(/trees leave undeveloped/)]]);
  expect(Object.values(covered.tree.events).map(({ label }) => label)).toContain('Line 2: 1 / x divides by zero');
  expect((await analyze(source, 'result > 0', { assume: 'x > 1' })).verdict).toBe('unreachable');
  expect((await analyze('function f(x) { return x; }', '1 / result === Infinity')).witness).toEqual({ x: 0 });
  expect((await analyze('function f(x) { return x; }', 'result === 0', { assume: '1 / x > 0' })).witness).toEqual({
    x: 0,
  });
});

test('arithmetic on a variable without a value is never passed over', async () => {
  const source = 'function f(x) { let y; if (x > 0) y = 1; return y + 1; }';
  expect(await analyze(source, 'result !== 2')).toMatchObject({ verdict: 'reachable', result: NaN });
  expect((await analyze(source, 'result > 2')).reason).toMatch(/computes with undefined/);
});

test('runs that throw or return nothing are pointed out, and can be asked about', async () => {
  const source = 'function f(x: number) {\n  if (x > 9) throw new RangeError("high");\n  if (x >= 0) return x;\n}';
  const { verdict, notes } = await analyze(source, 'result > 9');
  expect(verdict).toBe('unreachable');
  expect(notes).toEqual([expect.stringMatching(/throw in line 2/), expect.stringMatching(/undefined in line 4/)]);
  expect(await analyze(source, 'threw')).toMatchObject({ witness: { x: 10 }, condition: 'x > 9' });
  expect((await analyze(source, 'result === undefined')).condition).toBe('x < 0');
});

test('a witness that no double replays is unknown, but a neighbour that does is found', async () => {
  const root = await analyze('function f(x) { return x * x; }', 'result === 2');
  expect([root.verdict, root.reason]).toEqual(['unknown', expect.stringMatching(/exact arithmetic.*replayed/)]);
  const { witness } = await analyze('function f(x) { return x + 0.1; }', 'result === 0.3');
  expect(0.2 + 0.1).not.toBe(0.3);
  expect(witness.x + 0.1).toBe(0.3);
});

test('a hazard that only rounding causes is not called safe when a plain input shows it', async () => {
  const { witness, notes } = await analyze('function f(x) { return x + 0.1 - x; }', 'result > 0.1');
  expect(witness.x + 0.1 - witness.x).toBeGreaterThan(0.1);
  expect(notes[0]).toMatch(/Only rounding/);
});

test('a time-out is unknown', async () => {
  const source = 'function f(x: bigint, y: bigint, z: bigint) { return x * x * x + y * y * y + z * z * z; }';
  const { verdict, reason } = await analyze(source, 'result === 33n', { timeout: 0.05 });
  expect([verdict, reason]).toEqual(['unknown', expect.stringMatching(/time-out of 0.05 s/)]);
});

test('a higher bound is not advised when the solver cannot tell whether any run passes it', async () => {
  const source = 'function f(x: bigint, y: bigint, z: bigint) { while (x * x * x + y * y * y + z * z * z === 33n); }';
  const { verdict, reason } = await analyze(source, 'false', { timeout: 0.05, unroll: 1 });
  expect([verdict, reason]).toEqual(['unknown', expect.stringMatching(/may not have been followed.*1 pass\.$/)]);
});

test('thirty squarings are not multiplied out', async () => {
  const { proof, tree } = await analyze(`function f(x) { ${'x *= x;'.repeat(30)} return x; }`, 'result < 0');
  expect([proof, JSON.stringify(tree)]).toEqual(['doubles', expect.stringMatching(/degree above/)]);
});

test('analyses that run at once, or after others, give the same result', async () => {
  const run = () =>
    analyze('function f(a, b) { return a > b ? a - 2 * b : a * 3; }', 'result > 7.5', { assume: 'b > 1' });
  const [first, , second] = await Promise.all([run(), analyze(COUNT, 'result > 2', { unroll: 3 }), run()]);
  expect(second).toEqual(first);
  expect(await run()).toEqual(first);
});
