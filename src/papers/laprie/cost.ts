// What design diversity takes and costs (Laprie et al. 1990, Table 1 and the sidebar).
import { sum } from 'simple-statistics';
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkNonNegative,
  checkPositive,
  checkProbability,
  refuse,
} from '../base/index.js';
import type { LaprieMethod } from './failure.js';

/**
 * A way to use several variants. `NSCP` checks each by comparison with a second one, and `NSCP-AT` by an acceptance
 * test.
 */
export type DiversityMethod = LaprieMethod | 'NSCP-AT';

export const DIVERSITY_METHODS: readonly DiversityMethod[] = ['RB', 'NSCP-AT', 'NSCP', 'NVP'];

/**
 * The number of variants that a method needs to tolerate some software faults. This is Laprie's Table 1.
 *
 * @param method 'RB', 'NSCP', 'NSCP-AT' or 'NVP'.
 * @param faults The number of faults to tolerate, one after another.
 * @example
 * variantsNeeded('NSCP', 1); // → 4
 */
export function variantsNeeded(method: DiversityMethod, faults: number): number {
  checkChoice('method', method, DIVERSITY_METHODS);
  checkInteger('faults', faults);
  if (method === 'NSCP') return 2 * (faults + 1);
  return method === 'NVP' ? faults + 2 : faults + 1;
}

/** A number for each activity of the life cycle. */
export interface LifeCycle {
  /** Stating the requirements. */
  requirements: number;
  /** Writing the specification. */
  specification: number;
  /** Designing the software. */
  design: number;
  /** Writing the code. */
  implementation: number;
  /** Verification and validation. */
  verification: number;
}

const ACTIVITIES = ['requirements', 'specification', 'design', 'implementation', 'verification'] as const;

/** The sidebar's shares of the cost of developing critical software. */
const SHARES: LifeCycle = {
  requirements: 0.08,
  specification: 0.08,
  design: 0.13,
  implementation: 0.19,
  verification: 0.52,
};

function checkActivities(name: string, lifeCycle: LifeCycle): number[] {
  checkKeys(name, lifeCycle, ACTIVITIES);
  return ACTIVITIES.map((activity) => checkNonNegative(`${name}.${activity}`, lifeCycle[activity]));
}

/** What the activities of the life cycle cost in software without fault tolerance. */
export interface LifeCycleCosts {
  /** The cost of each activity in ordinary software, in any unit. */
  development: LifeCycle;
  /** How many times more each activity costs in a critical application. */
  multipliers: LifeCycle;
  /**
   * Costs in the same unit. Perfective work repeats every activity, adaptive work those from the specification on, and
   * corrective work those from the design on.
   */
  maintenance?: { perfective: number; adaptive: number; corrective: number };
}

/**
 * Each activity's share of the cost of critical software without fault tolerance. This is the first table of Laprie's
 * sidebar.
 *
 * @param costs The cost of each activity in any one unit, and how much more it costs in critical software.
 * @example
 * const ones = { requirements: 1, specification: 1, design: 1, implementation: 1, verification: 1 };
 * lifeCycleShares({ development: ones, multipliers: { ...ones, verification: 4 } }).verification; // → 0.5
 */
export function lifeCycleShares(costs: LifeCycleCosts): LifeCycle {
  checkKeys('the life-cycle costs', costs, ['development', 'multipliers', 'maintenance']);
  const [development, multipliers] = [
    checkActivities('development', costs.development),
    checkActivities('multipliers', costs.multipliers),
  ];
  const kinds = ['perfective', 'adaptive', 'corrective'] as const;
  const maintenance = checkKeys(
    'maintenance',
    costs.maintenance ?? { perfective: 0, adaptive: 0, corrective: 0 },
    kinds,
  );
  // Kind i is spread over the activities from i on, in proportion to their cost in development.
  const repeats = kinds.map(
    (kind, i) =>
      checkNonNegative(`maintenance.${kind}`, maintenance[kind]) /
      checkPositive(`The development cost from ${ACTIVITIES[i]} on`, sum(development.slice(i))),
  );
  const weights = development.map((cost, i) => cost * (1 + sum(repeats.slice(0, i + 1))) * multipliers[i]);
  const total = checkPositive('The total cost', sum(weights));
  const [requirements, specification, design, implementation, verification] = weights.map((weight) => weight / total);
  return { requirements, specification, design, implementation, verification };
}

/** The factors of Laprie's cost model, under the paper's symbols. */
export interface CostFactors {
  /** The multiplier for the decision points; the paper's range is 1 to 1.2. */
  r: number;
  /** The multiplier for the decider: 1 to 1.1 for a vote or a comparison, 1 to 1.3 for an acceptance test. */
  s: number;
  /** The share of testing that is done once for all variants: 0.2 to 0.5. */
  u: number;
  /** The share of each variant's testing that gains from the others, as back-to-back testing does: 0.3 to 0.6. */
  v: number;
  /** What is left of the cost of that share: 0.2 to 0.8. */
  w: number;
  /** The activities' shares, which sum to 1. The default is the paper's 8, 8, 13, 19 and 52%. */
  shares?: LifeCycle;
}

/**
 * The cost of software with several variants, as a multiple of its cost without fault tolerance.
 *
 * @param variants The number of variants.
 * @param factors The factors of Laprie's cost model.
 * @example
 * diversityCost(2, { r: 1, s: 1, u: 0.5, v: 0.6, w: 0.2 }); // → 1.3304
 */
export function diversityCost(variants: number, factors: CostFactors): number {
  const {
    r,
    s,
    u,
    v,
    w,
    shares = SHARES,
  } = checkKeys('the cost factors', factors, ['r', 's', 'u', 'v', 'w', 'shares']);
  checkInteger('variants', variants, 1);
  for (const [name, value] of Object.entries({ r, s })) {
    if (checkPositive(name, value) < 1) refuse(name, value, 'a multiplier of 1 or more');
  }
  for (const [name, value] of Object.entries({ u, v, w })) checkProbability(name, value);
  const total = sum(checkActivities('shares', shares));
  if (Math.abs(total - 1) > 1e-9) refuse('The sum of the shares', total, '1');
  return (
    shares.requirements +
    r * s * shares.specification +
    (variants * r + (s - 1)) * (shares.design + shares.implementation) +
    r * (u * s + (1 - u) * variants * (v * w + (1 - v))) * shares.verification
  );
}

/** The cost of a method, as a multiple of the cost without fault tolerance. */
export interface CostRange {
  /** The number of variants that the method needs. */
  variants: number;
  /** The least cost within the paper's ranges of the factors. */
  min: number;
  /** The greatest cost within those ranges. */
  max: number;
  /** Half way between `min` and `max`. */
  average: number;
  /** `average` divided by the number of variants. */
  perVariant: number;
}

/**
 * The least and the greatest cost of a method over Laprie's ranges of the cost factors. This is the second table of his
 * sidebar.
 *
 * @param method 'RB', 'NSCP', 'NSCP-AT' or 'NVP'.
 * @param options The faults to tolerate, and the shares of the cost.
 * @example
 * diversityCostRange('RB').average; // → 1.75
 */
export function diversityCostRange(
  method: DiversityMethod,
  options: {
    /** The number of software faults to tolerate; 1 by default. */
    faults?: number;
    /** The activities' shares of the cost; by default the paper's. */
    shares?: LifeCycle;
  } = {},
): CostRange {
  const { faults = 1, shares } = checkKeys('the options of diversityCostRange', options, ['faults', 'shares']);
  const variants = variantsNeeded(method, faults);
  const costliestDecider = method === 'RB' || method === 'NSCP-AT' ? 1.3 : 1.1;
  // The cost rises with r, s and w and falls with v. It is linear in u, so one end of u's range is the extreme.
  const atEnds = (factors: Omit<CostFactors, 'u'>): number[] =>
    [0.2, 0.5].map((u) => diversityCost(variants, { ...factors, u, shares }));
  const min = Math.min(...atEnds({ r: 1, s: 1, v: 0.6, w: 0.2 }));
  const max = Math.max(...atEnds({ r: 1.2, s: costliestDecider, v: 0.3, w: 0.8 }));
  const average = (min + max) / 2;
  return { variants, min, max, average, perVariant: average / variants };
}
