import { expect, test } from 'vitest';
import { analyzeExperiment } from '../../src/diversity/experiment/analysis.js';
import { experimentTables } from '../../src/figures/experiment.js';
import { readExperiment } from '../../src/formats/experiment/read.js';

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
