// What `analyzeExperiment` takes and gives. The result is also the JSON of `faultbook estimate`.
import type { Interval } from '../../../papers/base/index.js';
import type { IntensityMoments } from '../../../papers/eckhardt-lee/intensity.js';
import type { TieRule } from '../../../papers/eckhardt-lee/voting.js';
import type { RelatedFaults } from '../../../papers/lyu-he/related-faults.js';
import type { Bootstrap, BootstrapInterval, BootstrapOptions } from './bootstrap.js';
import type { Dependence } from './dependence.js';
import type { RelatedFaultFit } from './fault-fit.js';
import type { IntensityFit } from './fit.js';
import type { GroupComparison } from './groups.js';
import type { Gain, HeldOut } from './held-out.js';
import type { IndependenceTest } from './independence.js';
import type { SystemRanking } from './systems.js';

/** The options of `analyzeExperiment`. */
export interface ExperimentOptions extends BootstrapOptions {
  /** Lists the systems of each size that fail at `k` or more failed versions, in place of the odd-sized majorities. */
  k?: number;
  /** The sizes for which the fitted intensity predicts p_N; by default 2N + 1. */
  extrapolate?: readonly number[];
  /** The limit on the work of comparing all pairs and triples; 3e9 by default. See `rankSystems`. */
  maxSteps?: number;
  /** What a tie does, in pairs and in extrapolated systems of even size. By default it `succeeds`. */
  tie?: TieRule;
  /** Adds `draws`, the estimates from each resample, to the result; false by default. */
  draws?: boolean;
  /** How warnings write the name of an option. By default it is unchanged; the command line gives its flag. */
  spellOption?: (option: string) => string;
}

/** How often one version failed. */
export interface VersionRow extends Interval {
  /** The version's name. Those of a histogram are V1, V2, … */
  name: string;
  /** The number of tests that it failed. */
  failures: number;
  /** The share of tests that it failed. `lower` and `upper` are Clopper and Pearson's interval for it. */
  probability: number;
}

/** The version with the fewest failures. Its `probability` and interval come from the tests that picked it. */
export interface BestVersion extends VersionRow {
  /** How the best version does on tests that did not pick it. A histogram cannot show that. */
  heldOut: HeldOut | null;
  /** For the smallest and the largest vote in `voting`: by how much an average such vote beats the best version. */
  votes: { versions: number; k: number; gain: Gain }[];
}

/** How often a voting system of one size fails. */
export interface VotingRow extends BootstrapInterval {
  /** The size of the system. */
  versions: number;
  /** The system fails when this many of its versions do, or more. */
  k: number;
  /** The share of tests that such a system fails, averaged over all that these versions can form. */
  probability: number;
  /** The same if the versions failed independently. */
  independent: number;
}

/** One of Dugan's parameters, estimated for a system of one size. */
export interface FaultRow extends BootstrapInterval {
  /** The size of the system that the parameter describes. */
  versions: number;
  /** Which parameter this is. */
  parameter: keyof RelatedFaults;
  /** The estimate, or 0 where the equations give a negative value. */
  estimate: number;
  /** What the equations give, which may be negative. */
  raw: number;
}

/** All that `analyzeExperiment` finds. A part is null where the experiment cannot give it. */
export interface ExperimentAnalysis {
  /** The number of versions, N. */
  versions: number;
  /** The number of tests, or null where only frequencies are known. */
  tests: number | null;
  /** Entry k is the number of tests on which exactly k versions failed, or their share where `tests` is null. */
  histogram: number[];
  /** The failure probability of the average version. */
  meanFailureProbability: number;
  /** Each version's own failures, in the experiment's order. A histogram alone does not give them. */
  perVersion: VersionRow[] | null;
  /** The version with the fewest failures, or the first of several. A vote often loses to it. */
  bestVersion: BestVersion | null;
  /** Whether the versions fail together more or less often than chance. Draw conclusions from this test. */
  dependence: Dependence | null;
  /** Dugan's probability of an unrelated fault in one version, for all N versions together. */
  pV: number | null;
  /** Her probability of a related fault in one pair. */
  pRV: number | null;
  /** Her probability of a related fault in all versions. */
  pRAll: number | null;
  /** The same with intervals, and for systems of 2, 3 and 4 of the versions, which the architecture models need. */
  faults: FaultRow[];
  /**
   * With the option `draws`: for each size of system in `faults`, Dugan's parameters as lists of samples, which
   * `propagateUncertainty` takes. Entry i of every list comes from resample i. A size that cannot be resampled is absent.
   */
  draws?: Record<number, Record<keyof RelatedFaults, number[]>>;
  /** How well Dugan's model, with the parameters for all N versions, matches the histogram. */
  faultFit: RelatedFaultFit | null;
  /** For each odd size, the failure probability of a majority vote. */
  majorityFailure: Record<number, number>;
  /** The failure probability of each size of system, with an interval and the prediction of independence. */
  voting: VotingRow[];
  /** Knight and Leveson's test, which suits rare failures only. */
  independence: IndependenceTest | null;
  /** The moments of the intensity, free of any model. The variance is an estimate, and may fall below 0. */
  moments: IntensityMoments & {
    /** The unbiased estimates of E[θ], E[θ²], E[θ³] and E[θ⁴], as far as there are versions for them. */
    raw: number[];
    /** The interval of the correlation, and whether it is rough. It is null where few tests had two failures. */
    correlationInterval: (Interval & { rough: boolean }) | null;
  };
  /** The beta distribution that fits the intensity best, and how well it fits. */
  fit: IntensityFit;
  /** The best and the worst actual pairs. A histogram has none. */
  pairs: SystemRanking | null;
  /** What a tie does in those pairs and in extrapolated systems of even size. */
  tie: TieRule;
  /** The best and the worst actual majority triples. */
  triples: SystemRanking | null;
  /** What mixing each two groups of versions is worth. */
  groups: GroupComparison[] | null;
  /** The settings of the resampling behind the intervals. */
  bootstrap: Bootstrap | null;
  /** How the file was read, in sentences. */
  reading: string[];
  /** What to beware of, in sentences. */
  warnings: string[];
}
