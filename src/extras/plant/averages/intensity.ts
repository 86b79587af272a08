// How often an event occurs, which its probability alone does not tell.
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { parseCall } from '../../../trees/laws/call.js';
import { lawOf } from '../../../trees/laws/event-probabilities.js';
import { constantValue, dereference } from '../../../trees/laws/parameters.js';
import { readPlainLaw } from './schedule.js';

export interface Intensity {
  /** The event's expected occurrences per hour at `time`, given the probabilities that it is down then, and up. */
  at: (time: number, down: number, up: number) => number;
  /** Whether it can occur and then never be repaired. */
  canPersist: boolean;
}

/** The intensity of an event whose state is settled at the start of the mission. */
export const CONSTANT: Intensity = { at: () => 0, canPersist: true };

/** The event's failure intensity, or else the reason why it has none. */
export function findIntensity({ events, parameters }: FaultTree, name: string): Intensity | string {
  const expression = lawOf(events[name])!;
  if (constantValue(expression, parameters) !== undefined) return CONSTANT;

  // A common-cause group multiplies a law by a constant. The law then applies with that probability.
  const varying: Expression[] = [];
  let share = 1;
  const factors = [expression];
  for (const written of factors) {
    const factor = dereference(written, parameters);
    const value = constantValue(factor, parameters);
    if (value !== undefined) share *= value;
    else if (parseCall(factor).key === 'mul') factors.push(...parseCall(factor).inputs);
    else varying.push(factor);
  }
  const law = varying.length === 1 && share <= 1 ? readPlainLaw(varying[0], parameters) : undefined;
  if (!law) return `the probability of event ${name} is a formula of the time, which does not say how often it fails`;

  const { rate, repairRate, onDemand = 0, scale, shape, shift } = law.values;
  const { testDuration, brokenByTest, coverage, badRestart } = law.values;
  if (testDuration > 0 || brokenByTest > 0) return `the tests of event ${name} take time, or may take it down`;
  if (law.key === 'weibull') {
    if (shape < 1) return `event ${name} has a Weibull shape below 1, so its failure rate is infinite at the start`;
    const at = (time: number): number => {
      const age = (time - shift) / scale;
      const survival = age < 0 ? 0 : Math.exp(-(age ** shape));
      return survival === 0 ? 0 : share * (shape / scale) * age ** (shape - 1) * survival;
    };
    return { at, canPersist: share > 0 };
  }
  const isRepaired =
    (repairRate ?? (law.key === 'periodicTest' ? Infinity : 0)) > 0 && coverage !== 0 && badRestart !== 1;
  return {
    at: (time, down, up) => {
      if (!isRepaired && rate > 0) return rate * share * (1 - onDemand) * Math.exp(-rate * time);
      return rate * (share === 1 ? up : Math.max(0, share - down));
    },
    canPersist: !isRepaired && share * (rate + onDemand) > 0,
  };
}
