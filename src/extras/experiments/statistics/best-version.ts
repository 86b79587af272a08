// Does a vote beat the best single version? That version was picked by the same tests, which must be allowed for.
import { binomialInterval, logHypergeometricAtLeast } from '../../../papers/base/index.js';
import type { Bootstrap } from './bootstrap.js';
import { heldOutFailure, heldOutGain, splitTests } from './held-out.js';
import type { Experiment } from './model.js';
import { failedWithin, versionMask } from './patterns.js';
import type { BestVersion, VersionRow, VotingRow } from './results.js';
import { failureOfPick } from './systems.js';

export function judgeBestVersion(
  experiment: Experiment,
  perVersion: VersionRow[],
  voting: VotingRow[],
  { seed, confidence }: Bootstrap,
): BestVersion {
  const { versions, histogram, patterns } = experiment;
  const tests = experiment.tests!;
  const best = perVersion.reduce((a, b) => (b.failures < a.failures ? b : a));
  const smallest = voting.find((row) => row.versions >= Math.min(3, versions));
  const rows = smallest ? [...new Set([smallest, voting.at(-1)!])] : [];
  if (!patterns) {
    // By Bonferroni's inequality this interval holds for all versions at once, and so for whichever was picked.
    const { lower, upper } = binomialInterval(best.failures, tests, 1 - (1 - confidence) / versions);
    const votes = rows.map((row) => ({
      versions: row.versions,
      k: row.k,
      gain: { estimate: best.probability - row.probability, lower: lower - row.upper!, upper: upper - row.lower! },
    }));
    return { ...best, heldOut: null, votes };
  }
  const folds = splitTests(patterns, versions, seed);
  const single = failureOfPick(folds, versions, 1, 1);
  const everyone = versionMask([...perVersion.keys()], versions);
  const votes = rows.map(({ versions: size, k }) => {
    // Entry j is the share of such systems that fail a test which j versions failed.
    const outvoted = histogram.map((_, j) => Math.exp(logHypergeometricAtLeast(k, versions, j, size)));
    const difference = (pattern: number, fold: number): number =>
      single(pattern, fold) - outvoted[failedWithin(patterns, pattern, everyone)];
    return { versions: size, k, gain: heldOutGain(folds, difference, tests, confidence) };
  });
  return { ...best, heldOut: heldOutFailure(folds, single, best.failures, tests, confidence), votes };
}
