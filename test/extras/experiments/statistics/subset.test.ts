import { expect, test } from 'vitest';
import { experiment, readExperiment } from '../../../../src/extras/experiments/index.js';

const MATRIX =
  'test,a1,a2,b1,count\neasy-1,ok,ok,ok,90\neasy-2,fail,ok,ok,6\nhard-1,fail,fail,ok,3\nhard-2,ok,fail,fail,1';
const run = readExperiment(MATRIX, { groups: { A: ['a*'], B: ['b*'] } });

test('a subset of the versions keeps their order, and the groups that are left', () => {
  expect(experiment({ from: run, versions: ['b1', 'a2'] })).toMatchObject({
    names: ['a2', 'b1'],
    histogram: [96, 3, 1],
    groups: { A: ['a2'], B: ['b1'] },
  });
  expect(experiment({ from: run, versions: ['a*'] }).groups).toBeUndefined();
});

test('tests are kept by the versions that failed them, including versions that are left out', () => {
  const part = experiment({ from: run, versions: ['a2', 'b1'], tests: (failed) => failed.includes('a1') });
  expect(part.histogram).toEqual([6, 3, 0]);
});

test('a number of tests is drawn without replacement', () => {
  const draws = Array.from({ length: 400 }, (_, seed) => experiment({ from: run, tests: 50, seed }));
  expect(draws.every(({ tests, histogram }) => tests === 50 && histogram[2] <= 4)).toBe(true);
  expect(draws.reduce((total, { histogram }) => total + histogram[1], 0) / 400).toBeNear(3, 0.05);
  expect(experiment({ from: run, tests: 100 }).histogram).toEqual(run.histogram);
});

test.each([
  [`${MATRIX}\neasy-3,ok,,ok,1`, [0, 0, 4, 0]],
  ['test,version,outcome\nhard-1,a,fail\nhard-1,b,pass\neasy-1,a,pass', [0, 1, 0]],
  ['model,easy-1,hard-1,hard-2\na,fail,fail,pass\nb,pass,fail,pass', [1, 0, 1]],
])('tests are kept by name in %j, and gaps in the others do not matter', (text, histogram) => {
  expect(readExperiment(text, { onlyTests: ['hard-*'] }).histogram).toEqual(histogram);
});

test.each([
  [() => experiment({ from: run, versions: ['c*'] }), /No version has a name like "c\*"/],
  [() => experiment({ from: run, versions: ['a1'] }), /versions that are kept/],
  [() => experiment({ from: run, tests: 101 }), /tests must be/],
  [() => experiment({ from: run, tests: () => false }), /number of tests/],
  [() => experiment({ from: experiment({ histogram: [5, 1, 0] }) }), /a histogram does not say/],
  [() => readExperiment(MATRIX, { onlyTests: ['none'] }), /like the name of some test/],
  [() => readExperiment('A,B\nok,fail', { onlyTests: ['t*'] }), /names its tests/],
  [() => readExperiment('k,count\n0,5\n1,1\n2,0', { onlyTests: ['t*'] }), /names its tests/],
])('a subset that cannot be taken is refused (%#)', (take, message) => expect(take).toThrow(message));

test.each([
  'test,a,b\neasy-1,fail,pass\nhard-1,fail,fail\nhard-2,pass,fail',
  'model,easy-1,hard-1,hard-2\na,fail,fail,pass\nb,pass,fail,pass',
])('a choice of tests in %j warns of a name that matches none, and of what the option tests counts', (text) => {
  const warnings = (options) => (readExperiment(text, options).warnings ?? []).join(' ');
  expect(warnings({ onlyTests: ['hard-*', 'esay-*'] })).toContain('No test is named like esay-*.');
  expect(warnings({ onlyTests: ['hard-*'], tests: 300 })).toContain('The 300 tests in all were taken to be the chosen');
  expect(warnings({ onlyTests: ['hard-*', 'hard-1'], tests: 2 })).not.toMatch(/No test|chosen/);
});
