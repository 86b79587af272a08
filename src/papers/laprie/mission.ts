// Hardware and software together over a mission (Laprie et al. 1990, Figure 5 and Tables 6 and 7).
import { checkKeys, checkNonNegative, checkPositive, checkProbability, crossings } from '../base/index.js';
import { markovChain, type MarkovChain } from '../markov/chain.js';
import { stateProbabilities, steadyState } from '../markov/solve.js';
import { laprieFailure, pairFailure, type LaprieFaults, type LaprieMethod } from './failure.js';

/** The software and hardware of an architecture in Laprie's model. */
export interface LaprieSystem {
  /** The probability that one execution activates each kind of software fault. */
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

type LabelledRate = [rate: number, label: string];

/** Table 6's rates: from 1 to 2, 3 and 4, then from 2 to 3 and 4. */
function table6(method: LaprieMethod, system: LaprieSystem): LabelledRate[] {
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

const TRANSITIONS = [
  ['full', 'degraded'],
  ['full', 'detected'],
  ['full', 'undetected'],
  ['degraded', 'detected'],
  ['degraded', 'undetected'],
];

/**
 * The Markov chain of an architecture's hardware and software failures. It is Laprie's Table 6, whose states 1 to 4 are
 * named `full`, `degraded`, `detected` and `undetected`.
 *
 * @param method 'RB', 'NSCP' or 'NVP'.
 * @param system The fault probabilities, and the rates of execution and of hardware failure per hour.
 * @example
 * const system = { faults: { pI: 0.01 }, executionRate: 1, hostFailureRate: 0 };
 * laprieChain('RB', system).states; // → ['full', 'degraded', 'detected', 'undetected']
 */
export function laprieChain(method: LaprieMethod, system: LaprieSystem): MarkovChain {
  const transitions = table6(method, system).map(([rate, label], i) => ({
    from: TRANSITIONS[i][0],
    to: TRANSITIONS[i][1],
    rate,
    label,
  }));
  return markovChain(transitions, 'full');
}

/** The probabilities that an architecture has failed by some time. */
export interface LaprieMission {
  /** The probability of a failure of either kind. */
  unreliability: number;
  /** The probability of a failure that was detected. */
  detected: number;
  /** The probability that a wrong result was delivered. */
  undetected: number;
  /** Table 7's straight line for `unreliability`. On a long mission it passes 1. */
  approximateUnreliability: number;
  /** Table 7's straight line for `undetected`. */
  approximateUndetected: number;
}

function missionAt(chain: MarkovChain, time: number): LaprieMission {
  const { detected, undetected } = time === Infinity ? steadyState(chain) : stateProbabilities(chain, { time });
  // Table 7 keeps only the transitions that lead straight from the first state to a failure.
  const [, toDetected, toUndetected] = chain.transitions.map(({ rate }) => rate);
  const straightLine = (rate: number): number => (rate === 0 ? 0 : rate * time);
  return {
    unreliability: Math.min(1, detected + undetected),
    detected,
    undetected,
    approximateUnreliability: straightLine(toDetected + toUndetected),
    approximateUndetected: straightLine(toUndetected),
  };
}

/**
 * The probabilities that an architecture fails within a mission, exactly and by Laprie's approximation in Table 7.
 *
 * @param method 'RB', 'NSCP' or 'NVP'.
 * @param system The fault probabilities, and the rates of execution and of hardware failure per hour.
 * @param options The length of the mission.
 * @example
 * const system = { faults: { pI: 0.01 }, executionRate: 1, hostFailureRate: 0 };
 * laprieMission('RB', system, { time: 1000 }).unreliability; // → 0.0951626
 */
export function laprieMission(
  method: LaprieMethod,
  system: LaprieSystem,
  options: {
    /** The length of the mission in hours, or `Infinity` for the long run. */
    time: number;
  },
): LaprieMission {
  return missionAt(laprieChain(method, system), checkKeys('the options of laprieMission', options, ['time']).time);
}

/**
 * The hours for which the straight lines of Laprie's Table 7 stay near the exact values. The result is 0 for a line
 * that misses a failure altogether, and Infinity for one that is always right.
 *
 * @param method 'RB', 'NSCP' or 'NVP'.
 * @param system The fault probabilities, and the rates of execution and of hardware failure per hour.
 * @param options How near the lines must stay.
 * @example
 * const system = { faults: { pI: 0.01 }, executionRate: 1, hostFailureRate: 0 };
 * laprieApproximationHorizon('RB', system).unreliability; // → 1937
 */
export function laprieApproximationHorizon(
  method: LaprieMethod,
  system: LaprieSystem,
  options: {
    /** The relative error that is accepted; 0.1 by default. */
    tolerance?: number;
  } = {},
): { unreliability: number; undetected: number } {
  const { tolerance = 0.1 } = checkKeys('the options of laprieApproximationHorizon', options, ['tolerance']);
  checkPositive('tolerance', tolerance);
  const chain = laprieChain(method, system);
  const [toDegraded, toDetected, toUndetected, onDetected, onUndetected] = chain.transitions.map(({ rate }) => rate);
  const leaving = toDegraded + toDetected + toUndetected;
  const horizon = (measure: 'unreliability' | 'undetected', slope: number, rateWhenDegraded: number): number => {
    if (slope === 0) return toDegraded * rateWhenDegraded > 0 ? 0 : Infinity;
    const excess = (time: number): number => {
      const exact = missionAt(chain, time)[measure];
      return Math.abs(slope * time - exact) - tolerance * exact;
    };
    // The relative error grows no faster than these two rates together. By the far end the line is well above 1.
    const from = Math.min(tolerance, 0.1) / 2 / (leaving + (toDegraded * rateWhenDegraded) / slope);
    if (from === 0) return 0;
    return crossings(excess, from, (2 * (1 + tolerance)) / slope).next().value ?? from;
  };
  return {
    unreliability: horizon('unreliability', toDetected + toUndetected, onDetected + onUndetected),
    undetected: horizon('undetected', toUndetected, onUndetected),
  };
}
