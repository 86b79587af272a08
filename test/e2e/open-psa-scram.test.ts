// SCRAM as the peer for the format, the laws and the common-cause models. It prints six digits.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { sequenceProbabilities } from '../../src/extras/plant/event-tree/sequences.js';
import { readOpenPsa } from '../../src/extras/plant/open-psa/read.js';
import { writeOpenPsa } from '../../src/extras/plant/open-psa/write.js';
import { probability } from '../../src/trees/probability.js';
import { propagateUncertainty } from '../../src/study/uncertainty.js';
import { AWKWARD_TREES } from '../extras/plant/open-psa/awkward-trees.js';
import { randomEventTree } from '../extras/plant/open-psa/event-trees.js';
import { event, floats, gate, group, model, refer, tag } from '../extras/plant/open-psa/xml.js';
import { randomTrees } from '../support/trees.js';

const SIX_DIGITS = 6e-6;
const TIME = '<system-mission-time/>';

const hasScram = spawnSync('scram', ['--version']).status === 0;
if (!hasScram)
  process.stderr.write(
    'SCRAM is not installed, so the comparisons with it are skipped. On Debian: apt-get install scram\n',
  );

describe.skipIf(!hasScram)('SCRAM', () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-scram-'));
  afterAll(() => fs.rmSync(folder, { recursive: true }));

  function report(xml, ...options) {
    const file = path.join(folder, 'model.xml');
    fs.writeFileSync(file, xml);
    const { status, stdout, stderr } = spawnSync('scram', ['--bdd', '--probability', 'true', ...options, file], {
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    return stdout;
  }
  const solve = (xml, ...options) =>
    Number(/<sum-of-products[^>]* probability="([^"]+)"/.exec(report(xml, ...options))[1]);
  const ours = (xml, time) => probability(readOpenPsa(xml).trees[0], { time });
  const withTop = (formula, ...more) => model(tag('define-fault-tree name="tree"', gate('top', formula)), ...more);

  test.each(Object.entries(AWKWARD_TREES))('accepts our file of a tree with %s, and agrees', (_, tree) => {
    expect(solve(writeOpenPsa(tree))).toBeNear(probability(tree), SIX_DIGITS);
  });

  test('agrees on the sequences of random event trees', () => {
    for (let seed = 1; seed <= 20; seed++) {
      const { xml } = randomEventTree(seed);
      const theirs = new Map(
        [...report(xml).matchAll(/<sequence name="(\w+)" value="([^"]+)"/g)].map(([, name, value]) => [
          name,
          Number(value),
        ]),
      );
      for (const { sequence, probability } of sequenceProbabilities(readOpenPsa(xml).eventTrees[0])) {
        expect(theirs.get(sequence), `${sequence} of seed ${seed}`).toBeNear(probability, SIX_DIGITS);
      }
    }
  });

  test('accepts our files of random trees, and agrees', () => {
    // SCRAM subtracts from 1, so it is no peer for very small probabilities.
    const trees = randomTrees({ probabilities: [0.5, 0.3, 0.1, 0.85] });
    fc.assert(
      fc.property(trees, (tree) => {
        expect(solve(writeOpenPsa(tree))).toBeNear(probability(tree), SIX_DIGITS);
      }),
    );
  });

  const tested = (available) => floats(1e-3, 5e-3, 0.05, 120, 40, 0.02, 10, available, 0.9, 0.03);
  test.each([
    tag('exponential', floats(1e-4), TIME),
    tag('GLM', floats(0.01, 1e-3, 0.02), TIME),
    tag('Weibull', floats(3000, 1.7, 20), TIME),
    tag('periodic-test', floats(1e-3, 120, 40), TIME),
    tag('periodic-test', floats(1e-3, 0.05, 120, 40), TIME),
    tag('periodic-test', tested(1), TIME),
    tag('periodic-test', tested(0), TIME),
  ])('agrees on %s before, at, in and between tests', (law) => {
    const xml = withTop(refer('a'), tag('model-data', event('a', law)));
    for (const time of [30, 40, 45, 50, 100, 160, 165, 8760]) {
      expect(ours(xml, time), `at ${time}`).toBeNear(solve(xml, '--mission-time', String(time)), SIX_DIGITS);
    }
  });

  test.each([
    ['beta-factor', [0.1]],
    ['MGL', [0.1, 0.2, 0.3]],
    ['MGL', [0.1]],
    ['alpha-factor', [0.9, 0.06, 0.03, 0.01]],
    ['alpha-factor', [0.9, 0.1]],
    ['phi-factor', [0.9, 0.06, 0.03, 0.01]],
  ])('agrees on a group of four under the %s model with %j, as read and as written', (kind, factors) => {
    const members = ['a', 'b', 'c', 'd'];
    const xml = withTop(tag('atleast min="3"', refer(...members)), group(kind, members, floats(0.02), factors));
    expect(ours(xml)).toBeNear(solve(xml, '--ccf', 'true'), SIX_DIGITS);
    expect(ours(xml)).toBeNear(solve(writeOpenPsa(readOpenPsa(xml))), SIX_DIGITS);
  });

  test('agrees on the example model, and on the mean of its samples, as read and as written', () => {
    const xml = fs.readFileSync('data/reactor-quench.xml', 'utf8');
    const [tree] = readOpenPsa(xml).trees;
    const { pointValue, mean, standardError } = propagateUncertainty(tree, { samples: 40_000 });
    for (const text of [xml, writeOpenPsa(tree)]) {
      expect(pointValue).toBeNear(solve(text, '--ccf', 'true'), SIX_DIGITS);
      const sampled = report(text, '--ccf', 'true', '--uncertainty', 'true', '--num-trials', '40000', '--seed', '1');
      expect(Math.abs(/<mean value="([^"]+)"/.exec(sampled)[1] - mean)).toBeLessThan(4 * Math.SQRT2 * standardError);
    }
  });
});
