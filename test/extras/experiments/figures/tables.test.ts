import { expect, test } from 'vitest';
import { experimentTables } from '../../../../src/extras/experiments/figures/tables.js';
import { readExperiment } from '../../../../src/extras/experiments/read/read.js';
import { analyzeExperiment } from '../../../../src/extras/experiments/statistics/analysis.js';

const tablesOf = (text, options) => experimentTables(analyzeExperiment(readExperiment(text, options), { samples: 20 }));

test('the worst of three pairs is not called one of the best', () => {
  const [pairs] = tablesOf('A,B,C\n0,0,0\n1,1,0\n0,0,1').systems;
  expect(pairs.rows.map(({ rank, failures }) => `${rank} ${failures}`)).toEqual(['best 0', 'best 0', 'worst 1']);
});

test('a vote that does worse than one version is not called a gain', () => {
  expect(tablesOf('A,B,C\n0,0,0\n1,1,0').verdict.rows[2].answer).toMatch(/0\.5, against 0\.3333 .*no gain/);
});

test('a histogram of two versions says how often both failed', () => {
  const { verdict } = tablesOf('k,count\n0,90\n1,9\n2,1', { versions: 2 });
  expect(verdict.rows[2].answer).toMatch(/together with probability 0\.01\./);
});

test.each([
  ['A,B,C,count\nfail,fail,fail,600\nok,ok,ok,400', /^No\. .*more often than chance.*ratio of 1\.67 \(p < 0\.001\)/],
  ['A,B,C,count\nfail,ok,ok,30\nok,fail,ok,30\nok,ok,fail,30', /^No\. .*less often than chance/],
  ['A,B,count\n0,0,81\n0,1,9\n1,0,9\n1,1,1', /no proof/],
])('the verdict on %j comes from the coincident pairs', (text, answer) => {
  expect(tablesOf(text).verdict.rows[1].answer).toMatch(answer);
});

test.each([
  [
    'A,B,C,count\n0,0,0,70\n0,1,1,10\n1,0,0,1\n0,1,0,19',
    /^No\. The best single version, A, .* 0\.01; the vote of all 3 does worse \(0\.1\)/,
  ],
  ['A,B,C,count\n0,0,1,5\n0,1,0,5\n1,0,0,5', /^Yes\./],
])('a vote among %j is compared with the best version', (text, answer) => {
  expect(tablesOf(text).verdict.rows[3].answer).toMatch(answer);
});
