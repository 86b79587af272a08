// Every law, deviate and operator: its arguments in the order of the Open-PSA format, what each may be, and its value.
import {
  checkFinite,
  checkNonNegative,
  checkPositive,
  checkProbability,
  checkTime,
  refuse,
} from '../../papers/base/index.js';
import type { Expression, Operator } from '../../papers/cut-sets/expression.js';
import { failedBy, fullyModelledTests, renewedByTests, repairedAfterTests } from './periodic-test.js';

export type Check = (name: string, value: unknown) => number;

/** A field without a default must be given. */
export type Field = [name: string, check: Check, fallback?: Expression];

export interface Form {
  /** A law or deviate that may be written in several ways has a form for each, the simplest first. */
  key: string;
  fields: Field[];
  /** For a deviate, the mean. */
  value: (values: number[]) => number;
}

const finite = (name: string): Field => [name, checkFinite];
const positive = (name: string): Field => [name, checkPositive];
const nonNegative = (name: string, fallback?: number): Field => [name, checkNonNegative, fallback];

const time: Field = ['time', checkTime, { time: [] }];
const [rate, repairRate, firstTest] = [nonNegative('rate'), nonNegative('repairRate'), nonNegative('firstTest', 0)];
const [interval, scale, shape] = ['interval', 'scale', 'shape'].map(positive);

export const LAWS: Form[] = [
  { key: 'exponential', fields: [rate, time], value: ([rate, time]) => exponential(rate, time) },
  {
    key: 'glm',
    fields: [['onDemand', checkProbability, 0], rate, nonNegative('repairRate', 0), time],
    value: repairable,
  },
  {
    key: 'weibull',
    fields: [scale, shape, nonNegative('shift', 0), time],
    value: ([scale, shape, shift, time]) => (time <= shift ? 0 : failedBy(((time - shift) / scale) ** shape)),
  },
  { key: 'periodicTest', fields: [rate, interval, firstTest, time], value: renewedByTests },
  { key: 'periodicTest', fields: [rate, repairRate, interval, firstTest, time], value: repairedAfterTests },
  {
    key: 'periodicTest',
    fields: [
      rate,
      nonNegative('rateInTest'),
      repairRate,
      interval,
      firstTest,
      ['brokenByTest', checkProbability, 0],
      nonNegative('testDuration'),
      ['availableInTest', checkSwitch, 1],
      ['coverage', checkProbability, 1],
      ['badRestart', checkProbability, 0],
      time,
    ],
    value: fullyModelledTests,
  },
];

/** The histogram is not here, since it has no fixed number of arguments. */
export const DEVIATES: Form[] = [
  {
    key: 'uniform',
    fields: [finite('min'), finite('max')],
    value: ([min, max]) =>
      min <= max ? (min + max) / 2 : refuse('The max of uniform', max, `at least the min, ${min}`),
  },
  { key: 'normal', fields: [finite('mean'), nonNegative('standardDeviation')], value: ([mean]) => mean },
  {
    key: 'lognormal',
    fields: [positive('mean'), ['errorFactor', checkErrorFactor], ['confidence', checkUpperQuantile, 0.95]],
    value: ([mean]) => mean,
  },
  {
    key: 'lognormal',
    fields: [finite('mu'), nonNegative('sigma')],
    value: ([mu, sigma]) => Math.exp(mu + sigma ** 2 / 2),
  },
  { key: 'gamma', fields: [shape, scale], value: ([shape, scale]) => shape * scale },
  { key: 'beta', fields: [positive('alpha'), positive('beta')], value: ([alpha, beta]) => alpha / (alpha + beta) },
];

/** The bins of a histogram whose arguments are the lowest bound, then each bin's upper bound and weight. */
export function histogramBins(values: number[]): { from: number; to: number; share: number }[] {
  const bins = Array.from({ length: (values.length - 1) / 2 }, (_, i) => {
    const [from, to] = [values[Math.max(0, 2 * i - 1)], values[2 * i + 1]];
    if (to <= from) refuse(`The upper bound of bin ${i + 1} of histogram`, to, `above its lower bound, ${from}`);
    return { from, to, weight: checkNonNegative(`The weight of bin ${i + 1} of histogram`, values[2 * i + 2]) };
  });
  const total = bins.reduce((sum, { weight }) => sum + weight, 0);
  checkPositive('The sum of the weights of histogram', total);
  return bins.map(({ from, to, weight }) => ({ from, to, share: weight / total }));
}

/** 1 − e^(−rate × time). At a rate of 0 it is 0, even in the long run. */
export function exponential(rate: number, time: number): number {
  return rate === 0 ? 0 : failedBy(rate * time);
}

/** The unavailability of a repairable component. It moves from its value at the start to that of the steady state. */
function repairable([onDemand, rate, repairRate, time]: number[]): number {
  const total = rate + repairRate;
  if (total === 0) return onDemand;
  // The two shares add up to 1, or by rounding to slightly more.
  return Math.min(1, onDemand * Math.exp(-total * time) + (rate / total) * failedBy(total * time));
}

function checkSwitch(name: string, value: unknown): number {
  return value === 0 || value === 1 ? value : refuse(name, value, '0 or 1');
}

function checkErrorFactor(name: string, value: unknown): number {
  return checkFinite(name, value) >= 1 ? (value as number) : refuse(name, value, '1 or more');
}

function checkUpperQuantile(name: string, value: unknown): number {
  const level = checkFinite(name, value);
  return level > 0.5 && level < 1 ? level : refuse(name, value, 'above 0.5 and below 1');
}

// The arithmetic and logic of expressions.

interface Rule {
  /** How many arguments it takes. */
  count: 0 | 1 | 2 | 3 | 'one or more' | 'an odd number of';
  /**
   * `time`, `ite` and `switch` have none. `Program` computes those itself, since a branch that is not taken may have no
   * value.
   */
  value?: (values: number[]) => number;
}

const unary = (apply: (x: number) => number): Rule => ({ count: 1, value: ([x]) => apply(x) });
const binary = (apply: (x: number, y: number) => number | boolean): Rule => ({
  count: 2,
  value: ([x, y]) => Number(apply(x, y)),
});
const many = (value: (values: number[]) => number): Rule => ({ count: 'one or more', value });
const fromLeft = (apply: (x: number, y: number) => number): Rule =>
  many((values) => values.reduce((x, y) => apply(x, y)));

export const OPERATORS: Record<Operator, Rule> = {
  time: { count: 0 },
  add: fromLeft((x, y) => x + y),
  sub: fromLeft((x, y) => x - y),
  mul: fromLeft((x, y) => x * y),
  div: fromLeft((x, y) => x / y),
  min: fromLeft(Math.min),
  max: fromLeft(Math.max),
  mean: many((values) => values.reduce((x, y) => x + y) / values.length),
  pow: binary(Math.pow),
  mod: binary((x, y) => x - y * Math.floor(x / y)),
  neg: unary((x) => -x),
  abs: unary(Math.abs),
  sqrt: unary(Math.sqrt),
  exp: unary(Math.exp),
  log: unary(Math.log),
  log10: unary(Math.log10),
  ceil: unary(Math.ceil),
  floor: unary(Math.floor),
  sin: unary(Math.sin),
  cos: unary(Math.cos),
  tan: unary(Math.tan),
  asin: unary(Math.asin),
  acos: unary(Math.acos),
  atan: unary(Math.atan),
  sinh: unary(Math.sinh),
  cosh: unary(Math.cosh),
  tanh: unary(Math.tanh),
  and: many((values) => Number(values.every(Boolean))),
  or: many((values) => Number(values.some(Boolean))),
  not: unary((x) => Number(!x)),
  eq: binary((x, y) => x === y),
  df: binary((x, y) => x !== y),
  lt: binary((x, y) => x < y),
  gt: binary((x, y) => x > y),
  leq: binary((x, y) => x <= y),
  geq: binary((x, y) => x >= y),
  ite: { count: 3 },
  switch: { count: 'an odd number of' },
};

export function isOperator(key: string): key is Operator {
  return Object.hasOwn(OPERATORS, key);
}

export function takes({ count }: Rule, given: number): boolean {
  return count === 'one or more' ? given > 0 : count === 'an odd number of' ? given % 2 === 1 : given === count;
}
