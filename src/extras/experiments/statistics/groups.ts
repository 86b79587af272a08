// Littlewood and Miller's model (IEEE Transactions on Software Engineering, 1989): each way of building versions has
// its own intensity, and the covariance of two such intensities decides what mixing the ways is worth.
import { sum, variance } from 'simple-statistics';
import { checkKeys, choose, refuse, seededRandom } from '../../../papers/base/index.js';
import {
  BOOTSTRAP_KEYS,
  checkBootstrap,
  drawHalf,
  isRough,
  NO_INTERVAL,
  redrawCounts,
  resampledInterval,
  studentQuantile,
  type Bootstrap,
  type BootstrapOptions,
} from './bootstrap.js';
import { varianceOfMean, type Gain } from './held-out.js';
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
  interval: Bootstrap['resample'] | null;
  /** Whether the data are too few for that interval, so that it may miss more often than its level says. */
  rough: boolean;
  /** The probability that both fail, for one version of each group. */
  mixed: number;
  /** The probability that two versions of the first group both fail, or null where it has only one. */
  withinFirst: number | null;
  /** The same for the second group. */
  withinSecond: number | null;
  /** How the mixed pair compared with the unmixed ones on these tests, by chance or not. Conclude from `gain`. */
  mixing: 'better than both' | 'between the two' | 'worse than both' | 'no different' | null;
  /**
   * The mean failure probability of the two unmixed pairs, less that of a mixed pair. It is null unless each group has
   * two versions, or three if versions are resampled.
   */
  gain: Gain | null;
  /** The failure probability of a majority triple by its make-up, where A is the first group; null if it has too few. */
  triples: Record<'AAA' | 'AAB' | 'ABB' | 'BBB', number | null>;
}

/** `counts[a · (sizes[1] + 1) + b]` is the number of tests on which a of the first group and b of the second failed. */
interface JointHistogram {
  sizes: number[];
  counts: number[];
}

type PairStatistics = Pick<
  GroupComparison,
  'meanFirst' | 'meanSecond' | 'covariance' | 'mixed' | 'withinFirst' | 'withinSecond'
>;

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
  const bootstrap = checkBootstrap(experiment, options);
  const { resample, samples, seed } = bootstrap;
  const members = [...groupMembers(names, groups ?? {})];
  if (members.length < 2) refuse('groups', groups, 'two or more groups of versions');
  const random = seededRandom(seed);
  return members.flatMap(([first, ofFirst], i) =>
    members.slice(i + 1).map(([second, ofSecond]) => {
      const sides = [ofFirst, ofSecond];
      const tabulate = (some: number[][]): JointHistogram => jointHistogram(patterns, some, names.length);
      const joint = tabulate(sides);
      const redraw = (): JointHistogram => {
        const drawn = resample === 'tests' ? joint : tabulate(sides.map((side) => drawHalf(side, random)));
        return resample === 'versions' ? drawn : { ...drawn, counts: redrawCounts(drawn.counts, random) };
      };
      const possible = resample === 'tests' || Math.min(...joint.sizes) > 1;
      const covariances = Array.from({ length: possible ? samples : 0 }, () => pairStatistics(redraw()).covariance);
      const figures = pairStatistics(joint);
      const [m, n] = joint.sizes;
      const [bothFailed, bothPassed] = [
        sumOverTests(joint, (a, b) => Number(a > 0 && b > 0)),
        sumOverTests(joint, (a, b) => Number(a < m && b < n)),
      ];
      const rough = isRough(Math.min(bothFailed, bothPassed), 2 * Math.min(m, n), bootstrap);
      const interval = possible
        ? {
            ...resampledInterval(figures.covariance, covariances, Math.min(m, n), bootstrap),
            interval: resample,
            rough,
          }
        : NO_INTERVAL;
      const gain = mixingGain(sides, tabulate, bootstrap);
      return {
        first,
        second,
        ...figures,
        ...interval,
        mixing: judgeMixing(figures),
        gain,
        triples: tripleFailures(joint),
      };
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

/** A value for a test on which a versions of the first group and b of the second failed. */
type TestValue = (a: number, b: number) => number;

function sumOverTests({ sizes: [, n], counts }: JointHistogram, value: TestValue): number {
  return counts.reduce((found, count, cell) => found + count * value(Math.floor(cell / (n + 1)), cell % (n + 1)), 0);
}

function pairStatistics(joint: JointHistogram): PairStatistics {
  const [m, n] = joint.sizes;
  const total = (value: TestValue): number => sumOverTests(joint, value);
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

/** What mixing gains on one test. It is at most 1/2, where one group fails as a whole and the other passes. */
function gainOnTest([m, n]: number[]): TestValue {
  const [firstPairs, secondPairs] = [m * (m - 1), n * (n - 1)];
  // The numerator is a whole number, so a gain of 0 is exactly 0.
  return (a, b) =>
    (a * (a - 1) * secondPairs + b * (b - 1) * firstPairs - 2 * a * b * (m - 1) * (n - 1)) /
    (2 * firstPairs * secondPairs);
}

/** The variance due to the versions comes from the jackknife, since half of a small group has no unmixed pair. */
function mixingGain(
  sides: number[][],
  tabulate: (sides: number[][]) => JointHistogram,
  { resample, confidence }: Bootstrap,
): GroupComparison['gain'] {
  const joint = tabulate(sides);
  if (Math.min(...joint.sizes) < (resample === 'tests' ? 2 : 3)) return null;
  const tests = sum(joint.counts);
  const meanGain = (some: JointHistogram): number => sumOverTests(some, gainOnTest(some.sizes)) / tests;
  const [estimate, gain] = [meanGain(joint), gainOnTest(joint.sizes)];
  const squares = sumOverTests(joint, (a, b) => gain(a, b) ** 2);
  const jackknife = (side: number[], i: number): number =>
    (side.length - 1) * variance(side.map((_, v) => meanGain(tabulate(sides.with(i, side.toSpliced(v, 1))))));
  const overTests = resample === 'versions' ? 0 : varianceOfMean(estimate, squares, tests, 1 / 2);
  const overVersions = resample === 'tests' ? 0 : sum(sides.map(jackknife));
  const degrees = resample === 'tests' ? Infinity : Math.min(...joint.sizes) - 1;
  const margin = studentQuantile(confidence, degrees) * Math.sqrt(overTests + overVersions);
  return { estimate, lower: estimate - margin, upper: Math.min(1 / 2, estimate + margin) };
}

function tripleFailures(joint: JointHistogram): GroupComparison['triples'] {
  const [m, n] = joint.sizes;
  const ways = (total: number, taken: number): number => (taken < 0 || taken > total ? 0 : choose(total, taken));
  const [AAA, AAB, ABB, BBB] = [3, 2, 1, 0].map((i) => {
    // The triple has i versions of the first group and j of the second. At most one of them passes.
    const j = 3 - i;
    const outvoted: TestValue = (a, b) =>
      ways(a, i) * ways(b, j) + (m - a) * ways(a, i - 1) * ways(b, j) + (n - b) * ways(a, i) * ways(b, j - 1);
    return i > m || j > n ? null : sumOverTests(joint, outvoted) / (ways(m, i) * ways(n, j) * sum(joint.counts));
  });
  return { AAA, AAB, ABB, BBB };
}
