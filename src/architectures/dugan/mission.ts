// The architectures over a mission, and what their ranking hangs on (Dugan 1996, section 15.7).
import { checkKeys, checkObject, refuse } from '../../core/index.js';
import { crossings } from '../crossings.js';
import { DEGRADATION_KEYS, clearDifference, degradingSystem, systemFailure } from '../system.js';
import type { DegradationOptions, ReconfigurableSystem } from '../system.js';
import { DESIGN_KEYS, PARAMETER_KEYS, designOf, hostCounts, treeOf } from './trees.js';
import type { Architecture, ArchitectureOptions, ArchitectureParameters } from './trees.js';

/** The architecture's chain with a tree in each working state: `full`, `degraded`, then `degraded 2` and so on. */
export function architectureSystem(
  architecture: Architecture,
  parameters: ArchitectureParameters,
  options: ArchitectureOptions & DegradationOptions,
): ReconfigurableSystem {
  checkKeys('the options of architectureSystem', options, [...new Set([...DEGRADATION_KEYS, ...DESIGN_KEYS])]);
  const { versions, vote, ...degradation } = options;
  const design = designOf(architecture, { versions, vote, measure: degradation.measure });
  const configurations = hostCounts(design).map((hosts, i) => ({
    state: ['full', 'degraded'][i] ?? `degraded ${i}`,
    hosts,
    failure: treeOf(design, parameters, hosts),
  }));
  return degradingSystem(configurations, degradation);
}

/** The architectures to compare, each with its own parameters and its default number of versions. */
export type Contenders = { [A in Architecture]?: ArchitectureParameters };

export interface RankingOptions extends DegradationOptions {
  /** Hours since the start. */
  time: number;
}

function failureOf(architecture: Architecture, parameters: ArchitectureParameters, options: RankingOptions): number {
  const { time, ...degradation } = options;
  return systemFailure(architectureSystem(architecture, parameters, degradation), { time });
}

/** Each architecture's Q(t), the best first. */
export function rankArchitectures(
  contenders: Contenders,
  options: RankingOptions,
): { architecture: Architecture; failure: number }[] {
  checkKeys('the options of a ranking', options, ['time', ...DEGRADATION_KEYS]);
  const entries = Object.entries(checkObject('contenders', contenders)) as [Architecture, ArchitectureParameters][];
  if (entries.length === 0)
    refuse('contenders', contenders, 'parameters by architecture, such as { NVP: { pV: 0.1 } }');
  return entries
    .map(([architecture, parameters]) => ({ architecture, failure: failureOf(architecture, parameters, options) }))
    .sort((a, b) => a.failure - b.failure);
}

/** Multiplying `parameter` by `factor`, in both architectures, makes `worse` as good as `better`. */
export interface TippingPoint {
  better: Architecture;
  worse: Architecture;
  /** A key of the parameters, `hostFailureRate`, `repairRate`, or `1 − coverage`. */
  parameter: string;
  factor: number;
}

/** Factors beyond this, either way, are not tried. */
const REACH = 1e4;

/**
 * What a ranking hangs on. For each two neighbours in it, the parameters that alone can make them change places, each
 * with the factor nearest to 1, within 10,000 either way, that does so. The smallest change comes first.
 */
export function rankingTippingPoints(contenders: Contenders, options: RankingOptions): TippingPoint[] {
  const ranking = rankArchitectures(contenders, options).map(({ architecture }) => architecture);
  return ranking.slice(1).flatMap((worse, i) => {
    const better = ranking[i];
    const points = knobsOf([contenders[better]!, contenders[worse]!], options).flatMap(({ parameter, most, turn }) => {
      const gap = (factor: number): number => {
        const [a, b] = [better, worse].map((one) => failureOf(one, ...turn(contenders[one]!, factor)));
        return clearDifference(a, b);
      };
      const factors = [1 / REACH, Math.min(REACH, most)].flatMap((end) => crossings(gap, 1, end, 3).next().value ?? []);
      return factors
        .map((factor) => ({ better, worse, parameter, factor }))
        .sort(byChange)
        .slice(0, 1);
    });
    return points.sort(byChange);
  });
}

function byChange(a: TippingPoint, b: TippingPoint): number {
  return Math.abs(Math.log(a.factor)) - Math.abs(Math.log(b.factor));
}

interface Knob {
  parameter: string;
  /** The largest factor that keeps a probability at or below 1. */
  most: number;
  turn: (parameters: ArchitectureParameters, factor: number) => [ArchitectureParameters, RankingOptions];
}

/** The parameters that are not 0, since no factor moves those. */
function knobsOf(both: ArchitectureParameters[], options: RankingOptions): Knob[] {
  const knobs: Knob[] = [];
  for (const key of PARAMETER_KEYS) {
    const largest = Math.max(...both.map((parameters) => parameters[key] ?? 0));
    const turn: Knob['turn'] = (own, factor) => [{ ...own, [key]: own[key] && own[key] * factor }, options];
    if (largest > 0) knobs.push({ parameter: key, most: 1 / largest, turn });
  }
  for (const key of ['hostFailureRate', 'repairRate'] as const) {
    const rate = options[key] ?? 0;
    const turn: Knob['turn'] = (own, factor) => [own, { ...options, [key]: rate * factor }];
    if (rate > 0) knobs.push({ parameter: key, most: Infinity, turn });
  }
  const uncovered = 1 - (options.coverage ?? 1);
  const turn: Knob['turn'] = (own, factor) => [own, { ...options, coverage: 1 - uncovered * factor }];
  if (uncovered > 0) knobs.push({ parameter: '1 − coverage', most: 1 / uncovered, turn });
  return knobs;
}
