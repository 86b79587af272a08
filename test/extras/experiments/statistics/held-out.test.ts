// A claim about a system that the data picked, or about two groups, must not be made by chance.
import { describe, expect, test } from 'vitest';
import { experimentTables } from '../../../../src/extras/experiments/figures/tables.js';
import { analyzeExperiment } from '../../../../src/extras/experiments/statistics/analysis.js';
import { studentQuantile } from '../../../../src/extras/experiments/statistics/bootstrap.js';
import { compareGroups } from '../../../../src/extras/experiments/statistics/groups.js';
import { experiment } from '../../../../src/extras/experiments/statistics/model.js';
import { simulateExperiment } from '../../../../src/extras/experiments/statistics/simulate.js';
import { rankSystems } from '../../../../src/extras/experiments/statistics/systems.js';
import { betaIntensity } from '../../../../src/papers/eckhardt-lee/intensity.js';

const SEEDS = Array.from({ length: 100 }, (_, i) => i + 1);
const countCovering = (intervals, truth) =>
  intervals.filter(({ lower, upper }) => lower <= truth && truth <= upper).length;
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const answers = (run, options) => experimentTables(analyzeExperiment(run, options)).verdict.rows;

describe('the best of many systems', () => {
  test('among like versions is no better on held-out tests than any other', () => {
    const rankings = SEEDS.map((seed) =>
      rankSystems(simulateExperiment(0.1, { versions: 20, tests: 164, seed }), { versions: 3 }),
    );
    // Every triple fails with 3p² − 2p³, and every version with p.
    const heldOut = rankings.map((ranking) => ranking.heldOut);
    expect(mean(heldOut.map(({ probability }) => probability))).toBeNear(0.028, 0.1);
    expect(countCovering(heldOut, 0.028)).toBeGreaterThanOrEqual(90);
    expect(
      countCovering(
        rankings.map(({ gain }) => gain),
        0.1 - 0.028,
      ),
    ).toBeGreaterThanOrEqual(90);
    expect(mean(rankings.map(({ best }) => best[0].probability))).toBeLessThan(0.005);
  });

  const names = ['A', 'B', 'C', 'D', 'E'];
  const patterns = [
    { failed: ['A', 'B', 'C'], count: 300 },
    { failed: ['A', 'B', 'D'], count: 200 },
    { failed: ['E'], count: 100 },
    { failed: names, count: 10 },
  ];
  const run = experiment({ names, patterns, tests: 1000 });

  test('keeps its score where it is clearly the best', () => {
    const { triples, bestVersion } = analyzeExperiment(run);
    expect(triples.best[0].names).toEqual(['C', 'D', 'E']);
    expect(triples.heldOut.probability).toBeNear(0.01);
    expect(bestVersion.heldOut.probability).toBeNear(0.11);
    expect(triples.gain.estimate).toBeNear(0.1);
    // Seven of the ten triples fail a test that three versions failed.
    expect(bestVersion.votes.map(({ gain }) => gain.estimate)).toEqual([expect.closeTo(-0.25), expect.closeTo(-0.4)]);
    expect(answers(run)[3].answer).toMatch(/^Some votes do\..*C \+ D \+ E, does better \(0\.01 on held-out tests/);
  });

  test('follows the rule for ties', () => {
    expect(rankSystems(run, { versions: 2, tie: 'fails' }).heldOut.probability).toBeNear(0.31);
  });

  test('does not depend on the order of the tests', () => {
    const close = names.map((name, v) => ({ failed: [name, names[(v + 1) % 5]], count: 5 + v }));
    const [first, second] = [close, close.toReversed()].map((list) =>
      rankSystems(experiment({ names, patterns: list, tests: 100 }), { versions: 3 }),
    );
    expect(first.heldOut).toEqual(second.heldOut);
  });

  test('is not said to win or lose by one test', () => {
    const few = experiment({ names, patterns: [{ failed: ['A', 'B', 'C'] }], tests: 100 });
    expect(answers(few)[3].answer).toMatch(/^These data do not show that\./);
  });
});

describe('two groups', () => {
  const halves = (run) => ({ A: run.names.slice(0, 10), B: run.names.slice(10) });
  const alike = (seed) =>
    simulateExperiment(betaIntensity({ mean: 0.15, correlation: 0.4 }), { versions: 20, tests: 164, seed });

  test.each(['tests', 'versions', 'both'])('that are alike show no clear gain when resampling %s', (resample) => {
    const gains = SEEDS.map(alike).map(
      (run) => compareGroups(run, { groups: halves(run), resample, samples: 20 })[0].gain,
    );
    expect(countCovering(gains, 0)).toBeGreaterThanOrEqual(95);
  });

  test('are answered first', () => {
    const run = alike(1);
    expect(answers({ ...run, groups: halves(run) })[1].answer).toMatch(/^A with B: no clear difference/);
  });

  test('have the gain and the triples that counting every system gives', () => {
    const groups = { A: ['a', 'b', 'c'], B: ['w', 'x', 'y', 'z'] };
    const names = [...groups.A, ...groups.B];
    const patterns = ['abc', 'abw', 'axyz', 'wx', 'c', 'abcwxyz', ''].map((failed) => ({ failed: [...failed] }));
    const systems = Array.from({ length: 128 }, (_, bits) => names.filter((_, v) => (bits >> v) & 1));
    const failure = (makeUp) =>
      mean(
        systems
          .filter((system) => system.map((name) => (groups.A.includes(name) ? 'A' : 'B')).join('') === makeUp)
          .flatMap((system) => patterns.map(({ failed }) => +(system.filter((v) => failed.includes(v)).length >= 2))),
      );
    const [{ gain, triples }] = compareGroups(experiment({ names, patterns, groups }));
    expect(gain.estimate).toBeNear((failure('AA') + failure('BB')) / 2 - failure('AB'));
    for (const makeUp of ['AAA', 'AAB', 'ABB', 'BBB']) expect(triples[makeUp]).toBeNear(failure(makeUp));

    const [small] = compareGroups(experiment({ names, patterns, groups: { A: ['a'], B: groups.B } }));
    expect(small).toMatchObject({ gain: null, triples: { AAA: null, AAB: null } });
  });
});

// The values are those of any table of Student's distribution.
test.each([
  [1, 12.7062],
  [5, 2.5706],
  [30, 2.0423],
  [999, 1.9623],
  [Infinity, 1.96],
])("Student's 95%% point for %d degrees of freedom is %d", (degrees, t) => {
  expect(studentQuantile(0.95, degrees)).toBeCloseTo(t, 4);
});
