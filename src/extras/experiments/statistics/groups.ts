// Littlewood and Miller's model (IEEE Transactions on Software Engineering, 1989): each way of building versions has
// its own intensity, and the covariance of two such intensities decides what mixing the ways is worth.
import { checkKeys, refuse, seededRandom } from '../../../papers/base/index.js';
import {
  BOOTSTRAP_KEYS,
  checkBootstrap,
  drawHalf,
  percentileInterval,
  redrawCounts,
  type BootstrapOptions,
} from './bootstrap.js';
import { requirePatterns, groupMembers, type Experiment, type VersionGroups } from './model.js';
import { failedWithin, versionMask, type Patterns } from './patterns.js';

/** Two groups of versions compared under Littlewood and Miller's model. */
export interface GroupComparison {
  /** The name of the first group. */
  first: string;
  /** The name of the second group. */
  second: string;
  /** The failure probability of one version of the first group. */
  meanFirst: number;
  /** The same for the second group. */
  meanSecond: number;
  /** The covariance of the groups' intensities over the tests. Below 0, a mixed pair beats independence. */
  covariance: number;
  /** The lower end of the covariance's interval. It is null if versions are resampled and a group has only one. */
  lower: number | null;
  /** The upper end of that interval. */
  upper: number | null;
  /** What was resampled to get the interval. */
  interval: 'tests' | 'versions' | null;
  /** The probability that both fail, for one version of each group. */
  mixed: number;
  /** The probability that two versions of the first group both fail, or null where it has only one. */
  withinFirst: number | null;
  /** The same for the second group. */
  withinSecond: number | null;
  /** How the mixed pair compares with the unmixed ones, on these tests. */
  mixing: 'better than both' | 'between the two' | 'worse than both' | 'no different' | null;
}

/** `counts[a · (sizes[1] + 1) + b]` is the number of tests on which a of the first group and b of the second failed. */
interface JointHistogram {
  sizes: number[];
  counts: number[];
}

type PairStatistics = Omit<GroupComparison, 'first' | 'second' | 'lower' | 'upper' | 'interval' | 'mixing'>;

/**
 * Says for each two groups of versions, such as languages or teams, whether mixing them helps.
 *
 * @param experiment The result of `readExperiment`, `experiment` or `simulateExperiment`.
 * @param options The groups, and how to make the intervals.
 * @example
 * const run = readExperiment('A,B,C,count\n0,0,0,90\n1,0,0,6\n1,1,0,4');
 * compareGroups(run, { groups: { old: ['A'], new: ['B', 'C'] } })[0].mixed; // → 0.02
 */
export function compareGroups(
  experiment: Experiment,
  options: BootstrapOptions & {
    /** The versions of each group; by default the experiment's own groups. */
    groups?: VersionGroups;
  } = {},
): GroupComparison[] {
  const { names, patterns } = requirePatterns(experiment, 'Comparing groups');
  const { groups = experiment.groups } = checkKeys('the options of compareGroups', options, [
    'groups',
    ...BOOTSTRAP_KEYS,
  ]);
  const { resample, samples, seed, confidence } = checkBootstrap(experiment, options);
  const members = [...groupMembers(names, groups ?? {})];
  if (members.length < 2) refuse('groups', groups, 'two or more groups of versions');
  const random = seededRandom(seed);
  return members.flatMap(([first, ofFirst], i) =>
    members.slice(i + 1).map(([second, ofSecond]) => {
      const sides = [ofFirst, ofSecond];
      const joint = jointHistogram(patterns, sides, names.length);
      const redraw = (): JointHistogram =>
        resample === 'tests'
          ? { ...joint, counts: redrawCounts(joint.counts, random) }
          : jointHistogram(
              patterns,
              sides.map((side) => drawHalf(side, random)),
              names.length,
            );
      const possible = resample === 'tests' || Math.min(...joint.sizes) > 1;
      const covariances = Array.from({ length: possible ? samples : 0 }, () => pairStatistics(redraw()).covariance);
      const interval = possible
        ? { ...percentileInterval(covariances, confidence), interval: resample }
        : { lower: null, upper: null, interval: null };
      const figures = pairStatistics(joint);
      return { first, second, ...figures, ...interval, mixing: judgeMixing(figures) };
    }),
  );
}

function jointHistogram(patterns: Patterns, sides: number[][], versions: number): JointHistogram {
  const sizes = sides.map((side) => side.length);
  const [first, second] = sides.map((side) => versionMask(side, versions));
  const counts = new Float64Array((sizes[0] + 1) * (sizes[1] + 1));
  for (let i = 0; i < patterns.counts.length; i++) {
    counts[failedWithin(patterns, i, first) * (sizes[1] + 1) + failedWithin(patterns, i, second)] += patterns.counts[i];
  }
  return { sizes, counts: [...counts] };
}

function pairStatistics({ sizes: [m, n], counts }: JointHistogram): PairStatistics {
  const total = (of: (a: number, b: number) => number): number =>
    counts.reduce((found, count, cell) => found + count * of(Math.floor(cell / (n + 1)), cell % (n + 1)), 0);
  const tests = total(() => 1);
  const [first, second, both] = [total((a) => a), total((_, b) => b), total((a, b) => a * b)];
  return {
    meanFirst: first / (m * tests),
    meanSecond: second / (n * tests),
    // The totals are whole numbers, so the difference is exact however nearly it cancels.
    covariance: Number(BigInt(both) * BigInt(tests) - BigInt(first) * BigInt(second)) / (m * n * tests ** 2),
    mixed: both / (m * n * tests),
    withinFirst: m > 1 ? total((a) => a * (a - 1)) / (m * (m - 1) * tests) : null,
    withinSecond: n > 1 ? total((_, b) => b * (b - 1)) / (n * (n - 1) * tests) : null,
  };
}

function judgeMixing({ mixed, withinFirst, withinSecond }: PairStatistics): GroupComparison['mixing'] {
  if (withinFirst === null || withinSecond === null) return null;
  if (mixed < Math.min(withinFirst, withinSecond)) return 'better than both';
  if (mixed > Math.max(withinFirst, withinSecond)) return 'worse than both';
  return withinFirst === withinSecond ? 'no different' : 'between the two';
}
