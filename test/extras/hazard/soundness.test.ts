// The proof for doubles, on its own: no search for a witness runs first, so nothing can hide a proof that is wrong.
// For a longer search: HAZARD_PROGRAMS=2000 npx vitest run test/software/hazard/soundness
import { expect, test } from 'vitest';
import { exactValue, neighbour } from '../../../src/extras/hazard/doubles/format.js';
import { DoublesProof } from '../../../src/extras/hazard/doubles/prove.js';
import { DoubleTerms } from '../../../src/extras/hazard/doubles/terms.js';
import { Solver } from '../../../src/extras/hazard/logic/solver.js';
import { withSession } from '../../../src/extras/hazard/logic/z3.js';
import { followRuns } from '../../../src/extras/hazard/paths/runs.js';
import { readQuestion } from '../../../src/extras/hazard/source/question.js';
import { seededRandom } from '../../../src/papers/base/random.js';
import { AWKWARD, OPERATIONS, randomFloatProgram, write } from './float-programs.js';

const PROGRAMS = Number(process.env.HAZARD_PROGRAMS ?? 18);
const seeds = Array.from({ length: PROGRAMS }, (_, i) => i + 1);
const PAIRS = AWKWARD.flatMap((x) => AWKWARD.map((y) => [x, y]));

async function proves(source, when, assume = 'true') {
  const terms = new DoubleTerms();
  const question = await readQuestion(source, { name: 'f', when, assumptions: [assume] });
  const runs = followRuns(terms, question, { unroll: 4, maxSteps: 1000 }, String);
  return withSession(async (session) => {
    const solver = new Solver(session, [], 10, String);
    const proved = await new DoublesProof(terms, runs).attempt(solver, () => false);
    solver.close();
    return proved;
  });
}

/** The hazard that the function does, for these inputs, exactly what JavaScript says it does. */
function isThisRun(source, [x, y]) {
  const result = new Function(`return ${source}`)()(x, y);
  return `x === ${write(x)} && y === ${write(y)} && ${Number.isNaN(result) ? 'result !== result' : `result === ${write(result)}`}`;
}

test.each(OPERATIONS.map((operation, i) => [operation, i]))(
  'no real run of %s is ruled out',
  async (operation, seed) => {
    const random = seededRandom(seed);
    // The quotients let NaN and the infinities come in as operands.
    for (let i = 0; i < PROGRAMS / 30; i++) {
      for (const operands of [
        ['x', 'y'],
        ['(x / 0)', 'y'],
        ['x', '(y / 0)'],
      ].slice(0, i === 0 && seed >= 5 ? 1 : 3)) {
        let count = 0;
        const source = `function f(x, y) { return ${operation.replaceAll('#', () => operands[count++ % 2])}; }`;
        const when = isThisRun(source, PAIRS[Math.floor(random() * PAIRS.length)]);
        expect(await proves(source, when), `${source}\nwhen ${when}`).toBe(false);
      }
    }
  },
);

let proofs = 0;

test.each(seeds)('no awkward doubles contradict a proof about program %i', async (seed) => {
  const { source, when, assume, pick } = randomFloatProgram(seed);
  const allowed = PAIRS.filter(new Function('[x, y]', `return ${assume}`));
  const occurs = new Function('[x, y]', `const result = (${source})(x, y); return ${when};`);
  const story = `${source}\nassume ${assume}\nwhen `;
  if (await proves(source, when, assume)) {
    proofs++;
    expect(allowed.find(occurs), story + when).toBeUndefined();
  }
  const run = isThisRun(source, pick(allowed));
  expect(await proves(source, run, assume), story + run).toBe(false);
});

test('enough of those programs have a proof', () => {
  expect(proofs).toBeGreaterThanOrEqual(PROGRAMS / 10);
});

// In each of these, few inputs cause the hazard, and each fact about rounding is at its limit.
test.each([
  ['x + 1', 'result <= x', 'x <= 2 ** 53 && Number.isInteger(x)', [2 ** 53]],
  ['x + y', 'result === Infinity', 'y <= 2 ** 970', [Number.MAX_VALUE, 2 ** 970]],
  ['x + y', 'result > 1', 'x <= 1 && y <= 2 ** -53 + 2 ** -105', [1, 2 ** -53 + 2 ** -105]],
  ['x / 2 * 2', 'result !== x', 'true', [5e-324]],
  ['x * 2 / 2', 'result !== x', 'true', [1e308]],
  ['x * y', 'result === 0', 'x > 0 && y >= 0.5', [5e-324, 0.5]],
  ['x - y', 'result + y !== x', '1 <= y && y <= x', [2 ** 53 + 2, 1]],
  ['x - Math.floor(x)', 'result >= 1', 'true', [-1e-20]],
  ['Math.floor(x + 0.5)', 'result !== Math.round(x)', '0 <= x && x <= 1', [0.49999999999999994]],
  ['1 / x', 'result < 0', 'x >= 0', [-0]],
  ['x ** -1', 'result < 0', 'x >= 0', [-0]],
  ['(x + y) / 2', 'result < x', 'x <= y && y <= 0', [-1e308, -1e308]],
  ['Math.sqrt(x)', 'result <= 1', 'x > 1', [1 + Number.EPSILON]],
  ['x * y', 'result >= y', '0 <= x && x < 1 && y > 0', [0.75, 5e-324]],
  ['x * 2', 'result > 2n ** 1030n', 'true', [1e308]],
])('%s with %s, assuming %s, has no proof', async (body, when, assume, witness) => {
  expect(new Function('x', 'y', `const result = ${body}; return ${assume} && ${when};`)(...witness)).toBe(true);
  expect(await proves(`function f(x, y) { return ${body}; }`, when, assume)).toBe(false);
});

test('a square is a product in this engine, as the proofs take it to be', () => {
  const random = seededRandom(1);
  const values = [...AWKWARD, ...Array.from({ length: 10_000 }, () => 10 * random())];
  expect(values.filter((x) => x ** 2 !== x * x || Math.pow(x, 2) !== x * x || x ** 1 !== x)).toEqual([]);
});

test('the exact values and the neighbours of doubles are those of IEEE 754', () => {
  expect([0.1, -5e-324, Infinity].map(exactValue)).toEqual([
    [3602879701896397n, 2n ** 55n],
    [-1n, 2n ** 1074n],
    [2n ** 1024n, 1n],
  ]);
  expect([1, -5e-324, Number.MAX_VALUE, Infinity].map((x) => neighbour(x, 1n))).toEqual([
    1 + 2 ** -52,
    0,
    Infinity,
    Infinity,
  ]);
});
