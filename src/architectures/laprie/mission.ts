// Hardware and software together over a mission (Laprie et al. 1990, Figure 5 and Tables 6 and 7).
import { markovChain, stateProbabilities } from '../../markov/index.js';
import type { MarkovChain } from '../../markov/index.js';
import { checkKeys, checkNonNegative, checkPositive, checkProbability } from '../../core/index.js';
import { crossings } from '../crossings.js';
import { laprieFailure, pairFailure } from './failure.js';
import type { LaprieFaults, LaprieMethod } from './failure.js';

export interface LaprieSystem {
  faults: LaprieFaults;
  /** Executions per hour, γ. */
  executionRate: number;
  /** Permanent failures of one hardware component per hour, λ_H. */
  hostFailureRate: number;
  /** The share of hardware failures that RB's diagnosis locates; 1 by default. In NSCP and NVP the decider finds all. */
  coverage?: number;
  /** For the two variants left of NSCP or NVP after a hardware failure. Each defaults to its value in `faults`. */
  pair?: Partial<Pick<LaprieFaults, 'pI' | 'pID' | 'pRVD'>>;
}

type Arrow = [rate: number, label: string];

/** Table 6's rates: from 1 to 2, 3 and 4, then from 2 to 3 and 4. */
function table6(method: LaprieMethod, system: LaprieSystem): Arrow[] {
  checkKeys('the system', system, ['faults', 'executionRate', 'hostFailureRate', 'coverage', 'pair']);
  const gamma = checkNonNegative('executionRate', system.executionRate);
  const lambda = checkNonNegative('hostFailureRate', system.hostFailureRate);
  const c = checkProbability('coverage', system.coverage ?? 1);
  const pairFaults = checkKeys('pair', system.pair ?? {}, ['pI', 'pID', 'pRVD']);
  const full = laprieFailure(method, system.faults);
  const [detected, undetected] = [gamma * full.detected, gamma * full.undetected];
  if (method === 'RB') {
    return [
      [2 * c * lambda, '2cλ_{H}'],
      [2 * (1 - c) * lambda + detected, '2(1−c)λ_{H} + λ_{SD}'],
      [undetected, 'λ_{SU}'],
      [c * lambda + detected, 'cλ_{H} + λ_{SD}'],
      [(1 - c) * lambda + undetected, '(1−c)λ_{H} + λ_{SU}'],
    ];
  }
  const pair = pairFailure({ ...system.faults, ...pairFaults });
  const hosts = method === 'NSCP' ? 4 : 3;
  return [
    [hosts * lambda, `${hosts}λ_{H}`],
    [detected, 'λ_{SD}'],
    [undetected, 'λ_{SU}'],
    [2 * lambda + gamma * pair.detected, '2λ_{H} + λ_{SD,2V}'],
    [gamma * pair.undetected, 'λ_{SU,2V}'],
  ];
}

const ENDS = [
  ['full', 'degraded'],
  ['full', 'detected'],
  ['full', 'undetected'],
  ['degraded', 'detected'],
  ['degraded', 'undetected'],
];

/** The chain of Table 6. Its states 1 to 4 are named `full`, `degraded`, `detected` and `undetected`. */
export function laprieChain(method: LaprieMethod, system: LaprieSystem): MarkovChain {
  const transitions = table6(method, system).map(([rate, label], i) => ({
    from: ENDS[i][0],
    to: ENDS[i][1],
    rate,
    label,
  }));
  return markovChain(transitions, 'full');
}

export interface LaprieMission {
  /** The probability of a failure of either kind. */
  unreliability: number;
  detected: number;
  undetected: number;
  /** Table 7's straight line for `unreliability`. On a long mission it passes 1. */
  approximateUnreliability: number;
  /** Table 7's straight line for `undetected`. */
  approximateUndetected: number;
}

function missionAt(chain: MarkovChain, time: number): LaprieMission {
  const { detected, undetected } = stateProbabilities(chain, { time });
  // Table 7 keeps only the arrows that lead straight from the first state to a failure.
  const [, toDetected, toUndetected] = chain.transitions.map(({ rate }) => rate);
  return {
    unreliability: Math.min(1, detected + undetected),
    detected,
    undetected,
    approximateUnreliability: (toDetected + toUndetected) * time,
    approximateUndetected: toUndetected * time,
  };
}

/** The probabilities of failure within `time` hours: exactly, and by Table 7. */
export function laprieMission(method: LaprieMethod, system: LaprieSystem, options: { time: number }): LaprieMission {
  return missionAt(laprieChain(method, system), checkKeys('the options of laprieMission', options, ['time']).time);
}

/**
 * The hours after which each line of Table 7 is first off the exact value by more than `tolerance`, relative (0.1 by
 * default). It is 0 for a line that misses a failure altogether, and infinite for one that is always right.
 */
export function laprieApproximationHorizon(
  method: LaprieMethod,
  system: LaprieSystem,
  options: { tolerance?: number } = {},
): { unreliability: number; undetected: number } {
  const { tolerance = 0.1 } = checkKeys('the options of laprieApproximationHorizon', options, ['tolerance']);
  checkPositive('tolerance', tolerance);
  const chain = laprieChain(method, system);
  const [toDegraded, toDetected, toUndetected, onDetected, onUndetected] = chain.transitions.map(({ rate }) => rate);
  const leaving = toDegraded + toDetected + toUndetected;
  const horizon = (measure: 'unreliability' | 'undetected', slope: number, detour: number): number => {
    if (slope === 0) return toDegraded * detour > 0 ? 0 : Infinity;
    const excess = (time: number): number => {
      const exact = missionAt(chain, time)[measure];
      return Math.abs(slope * time - exact) - tolerance * exact;
    };
    // The relative error grows no faster than these two rates together. By the far end the line is well above 1.
    const from = Math.min(tolerance, 0.1) / 2 / (leaving + (toDegraded * detour) / slope);
    if (from === 0) return 0;
    return crossings(excess, from, (2 * (1 + tolerance)) / slope).next().value ?? from;
  };
  return {
    unreliability: horizon('unreliability', toDetected + toUndetected, onDetected + onUndetected),
    undetected: horizon('undetected', toUndetected, onUndetected),
  };
}
