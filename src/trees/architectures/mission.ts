// The architectures over a mission, and what their ranking hangs on (Dugan 1996, section 15.7).
import { checkKeys, checkObject, refuse, crossings } from '../../papers/base/index.js';
import { checkTie, type TieRule } from '../../papers/eckhardt-lee/voting.js';
import {
  DEGRADATION_KEYS,
  compareOutcomes,
  computationOutcome,
  degradingSystem,
  type ComputationOutcome,
  type DegradationOptions,
  type ReconfigurableSystem,
} from './system.js';
import {
  DESIGN_KEYS,
  PARAMETER_KEYS,
  checkDesign,
  hasVoter,
  hostCounts,
  buildTree,
  type Architecture,
  type ArchitectureOptions,
  type ArchitectureParameters,
} from './trees.js';

/**
 * An architecture over a mission: a Markov chain of its hardware, with a fault tree in each working state. Those states
 * are `full`, `degraded`, `degraded 2` and so on.
 *
 * In a vote among an even number of versions a tie fails, unless `tie` is 'succeeds'. In `votingFailure` it succeeds by
 * default.
 *
 * @param architecture 'DRB', 'NVP', 'NSCP' or 'CRB'.
 * @param parameters The probabilities of each kind of fault in one computation.
 * @param options The design, and how the hardware fails, with rates per hour.
 * @example
 * const system = architectureSystem('NVP', { pV: 0.1 }, { hostFailureRate: 1e-5 });
 * systemFailure(system, { time: 0 }); // → 0.028
 */
export function architectureSystem(
  architecture: Architecture,
  parameters: ArchitectureParameters,
  options: ArchitectureOptions & DegradationOptions,
): ReconfigurableSystem {
  checkKeys('the options of architectureSystem', options, [...new Set([...DEGRADATION_KEYS, ...DESIGN_KEYS])]);
  const { versions, vote, tie, ...degradation } = options;
  const design = checkDesign(architecture, { versions, vote, tie, measure: degradation.measure });
  const configurations = hostCounts(design).map((hosts, i) => ({
    state: ['full', 'degraded'][i] ?? `degraded ${i}`,
    hosts,
    failure: buildTree(design, parameters, hosts),
  }));
  return degradingSystem(configurations, degradation);
}

/** The architectures to compare, each with its own parameters and its default number of versions. */
export type Contenders = { [A in Architecture]?: ArchitectureParameters };

/** The mission for which architectures are ranked. */
export interface ArchitectureRankingOptions extends DegradationOptions {
  /** Hours since the start, or `Infinity` for the long run. */
  time: number;
  /** What a tie does when NVP or CRB is down to two versions. By default it `fails`. */
  tie?: TieRule;
}

function missionOutcome(
  architecture: Architecture,
  parameters: ArchitectureParameters,
  options: ArchitectureRankingOptions,
): ComputationOutcome {
  const { time, tie, ...degradation } = options;
  const rule = checkTie(tie, 'fails');
  const design = hasVoter(architecture) ? { ...degradation, tie: rule } : degradation;
  return computationOutcome(architectureSystem(architecture, parameters, design), { time });
}

/**
 * Ranks architectures by the probability that the computation at a given time fails, the best first.
 *
 * @param contenders The parameters of each architecture to compare.
 * @param options The time in hours, and how the hardware fails.
 * @example
 * const contenders = { DRB: { pV: 0.1, pD: 0.01 }, NVP: { pV: 0.1 } };
 * rankArchitectures(contenders, { hostFailureRate: 1e-5, time: 100 })[0].architecture; // → 'DRB'
 */
export function rankArchitectures(
  contenders: Contenders,
  options: ArchitectureRankingOptions,
): { architecture: Architecture; failure: number }[] {
  checkKeys('the options of a ranking', options, ['time', 'tie', ...DEGRADATION_KEYS]);
  const entries = Object.entries(checkObject('contenders', contenders)) as [Architecture, ArchitectureParameters][];
  if (entries.length === 0)
    refuse('contenders', contenders, 'parameters by architecture, such as { NVP: { pV: 0.1 } }');
  return entries
    .map(([architecture, parameters]) => ({ architecture, ...missionOutcome(architecture, parameters, options) }))
    .sort((a, b) => compareOutcomes(a, b) || a.failure - b.failure)
    .map(({ architecture, failure }) => ({ architecture, failure }));
}

/** A change to one parameter that makes two architectures equally good. */
export interface TippingPoint {
  /** The architecture that is ahead before the change. */
  better: Architecture;
  /** The architecture that is behind. */
  worse: Architecture;
  /** A key of the parameters, `hostFailureRate`, `repairRate`, or `1 − coverage`. */
  parameter: string;
  /** What the parameter is multiplied by, in both architectures. */
  factor: number;
}

/** Factors beyond this, either way, are not tried. */
const LARGEST_FACTOR = 1e4;

/**
 * The changes to single parameters that would make two neighbours in a ranking swap places. Each has the factor nearest
 * to 1 that does so, within 10,000 either way. The smallest change comes first.
 *
 * @param contenders The parameters of each architecture to compare.
 * @param options The time in hours, and how the hardware fails.
 * @example
 * const contenders = { DRB: { pV: 0.1, pD: 0.01 }, NVP: { pV: 0.1 } };
 * rankingTippingPoints(contenders, { hostFailureRate: 0, time: 0 })[0].parameter; // → 'pV'
 */
export function rankingTippingPoints(contenders: Contenders, options: ArchitectureRankingOptions): TippingPoint[] {
  const ranking = rankArchitectures(contenders, options).map(({ architecture }) => architecture);
  return ranking.slice(1).flatMap((worse, i) => {
    const better = ranking[i];
    const points = adjustableParameters([contenders[better]!, contenders[worse]!], options).flatMap(
      ({ parameter, most, scale }) => {
        const gap = (factor: number): number => {
          const [a, b] = [better, worse].map((one) => missionOutcome(one, ...scale(contenders[one]!, factor)));
          return compareOutcomes(a, b);
        };
        const factors = [1 / LARGEST_FACTOR, Math.min(LARGEST_FACTOR, most)].flatMap(
          (end) => crossings(gap, 1, end, 3).next().value ?? [],
        );
        return factors
          .map((factor) => ({ better, worse, parameter, factor }))
          .sort(byChange)
          .slice(0, 1);
      },
    );
    return points.sort(byChange);
  });
}

function byChange(a: TippingPoint, b: TippingPoint): number {
  return Math.abs(Math.log(a.factor)) - Math.abs(Math.log(b.factor));
}

interface AdjustableParameter {
  parameter: string;
  /** The largest factor that keeps a probability at or below 1. */
  most: number;
  scale: (parameters: ArchitectureParameters, factor: number) => [ArchitectureParameters, ArchitectureRankingOptions];
}

/** The parameters that are not 0, since no factor moves those. */
function adjustableParameters(
  both: ArchitectureParameters[],
  options: ArchitectureRankingOptions,
): AdjustableParameter[] {
  const adjustable: AdjustableParameter[] = [];
  for (const key of PARAMETER_KEYS) {
    const largest = Math.max(...both.map((parameters) => parameters[key] ?? 0));
    const scale: AdjustableParameter['scale'] = (own, factor) => [
      { ...own, [key]: own[key] && own[key] * factor },
      options,
    ];
    if (largest > 0) adjustable.push({ parameter: key, most: 1 / largest, scale });
  }
  for (const key of ['hostFailureRate', 'repairRate'] as const) {
    const rate = options[key] ?? 0;
    const scale: AdjustableParameter['scale'] = (own, factor) => [own, { ...options, [key]: rate * factor }];
    if (rate > 0) adjustable.push({ parameter: key, most: Infinity, scale });
  }
  const uncovered = 1 - (options.coverage ?? 1);
  const scale: AdjustableParameter['scale'] = (own, factor) => [own, { ...options, coverage: 1 - uncovered * factor }];
  if (uncovered > 0) adjustable.push({ parameter: '1 − coverage', most: 1 / uncovered, scale });
  return adjustable;
}
