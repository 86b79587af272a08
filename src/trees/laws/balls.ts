// Ball arithmetic: how far a formula of the time can move over a step, without sampling it.
//
// A ball is a disc in the complex plane, with a real centre. If a formula is analytic and bounded on a disc around a
// step, its samples on the step determine it, so no peak can hide between them. Near a kink or a jump, the ball bounds the
// real values only.
import type { Expression } from '../../papers/cut-sets/expression.js';
import { mapCalls, trampoline, type Recursion } from '../recursion.js';
import { parameterOf, parseCall, type Call } from './call.js';
import { COMPARISONS } from './program.js';

interface Ball {
  centre: number;
  radius: number;
  isAnalytic: boolean;
}

/** A result is analytic only if its inputs are. Whatever has no finite value is unbounded. */
function ball(centre: number, radius: number, inputs: Ball[] = [], isAnalytic = true): Ball {
  if (!Number.isFinite(centre + radius)) return { centre: 0, radius: Infinity, isAnalytic: false };
  return { centre, radius, isAnalytic: radius === 0 || (isAnalytic && inputs.every((input) => input.isAnalytic)) };
}

const [ZERO, ONE, UNBOUNDED] = [ball(0, 0), ball(1, 0), ball(0, Infinity)];

/** From a function, and a bound on how far it moves when its argument moves from `c` by at most `r`. */
const unary =
  (value: (x: number) => number, spread: (c: number, r: number) => number) =>
  (x: Ball): Ball =>
    ball(value(x.centre), spread(x.centre, x.radius), [x]);

/** For f(c + z) = f(c) cos z + f′(c) sin z, and the same with cosh and sinh. */
const harmonic = (value: (x: number) => number, slope: (x: number) => number): ((x: Ball) => Ball) =>
  unary(value, (c, r) => 2 * Math.abs(value(c)) * Math.sinh(r / 2) ** 2 + Math.abs(slope(c)) * Math.sinh(r));

const spreadOfExp = (c: number, r: number): number => -Math.exp(c + r) * Math.expm1(-r);
const exp = unary(Math.exp, spreadOfExp);
const log = unary(Math.log, (c, r) => -Math.log1p(-r / c));
const [sin, cos] = [harmonic(Math.sin, Math.cos), harmonic(Math.cos, Math.sin)];
const neg = (x: Ball): Ball => ball(-x.centre, x.radius, [x]);
const add = (x: Ball, y: Ball): Ball => ball(x.centre + y.centre, x.radius + y.radius, [x, y]);
const sub = (x: Ball, y: Ball): Ball => (x === y ? ZERO : add(x, neg(y)));
const mul = (x: Ball, y: Ball): Ball =>
  ball(x.centre * y.centre, Math.abs(x.centre) * y.radius + x.radius * (Math.abs(y.centre) + y.radius), [x, y]);
const div = (x: Ball, y: Ball): Ball => {
  const [quotient, least] = [x.centre / y.centre, Math.max(0, Math.abs(y.centre) - y.radius)];
  return ball(quotient, (x.radius + Math.abs(quotient) * y.radius) / least, [x, y]);
};
const failedBy = (hazard: Ball): Ball => neg(unary(Math.expm1, spreadOfExp)(neg(hazard)));
const between = (low: number, high: number): Ball => ball((low + high) / 2, (high - low) / 2, [], false);

function max(x: Ball, y: Ball): Ball {
  const gap = sub(x, y);
  if (Math.abs(gap.centre) >= gap.radius) return gap.centre > 0 ? x : y;
  return between(
    Math.max(x.centre - x.radius, y.centre - y.radius),
    Math.max(x.centre + x.radius, y.centre + y.radius),
  );
}

function floor({ centre, radius }: Ball): Ball {
  return between(Math.floor(centre - radius), Math.floor(centre + radius));
}

function pow(x: Ball, y: Ball): Ball {
  const [size, power] = [Math.abs(x.centre), y.centre];
  if (y.radius > 0) return exp(mul(y, log(x)));
  if (x.radius === 0 || power === 0) return ball(x.centre ** power, 0);
  const [largest, isPolynomial] = [(size + x.radius) ** power, Number.isInteger(power) && power >= 0];
  if (isPolynomial) return ball(x.centre ** power, -largest * Math.expm1(-power * Math.log1p(x.radius / size)), [x]);
  if (x.radius >= size) return power > 0 ? between(0, largest) : UNBOUNDED;
  return ball(x.centre ** power, size ** power * Math.expm1(-Math.abs(power) * Math.log1p(-x.radius / size)), [x]);
}

/** An arc function moves by at most the radius times its greatest slope. At ±1 it moves like a square root. */
const arc = (value: (x: number) => number) => (x: Ball) => {
  const room = 1 - Math.abs(x.centre) - x.radius;
  return ball(value(x.centre), room > 0 ? x.radius / Math.sqrt(room) : 3 * Math.sqrt(x.radius), [x], room > 0);
};

/** A test has one value all over the ball, unless the ball reaches 0. */
function test(x: Ball, holds: (value: number) => boolean): Ball {
  return x.radius === 0 || Math.abs(x.centre) > x.radius ? ball(Number(holds(x.centre)), 0) : between(0, 1);
}
const truth = (x: Ball): Ball => test(x, (value) => value !== 0);

/** Conditions and values in turn, then the default. */
function choose(...inputs: Ball[]): Ball {
  let rest = inputs.at(-1)!;
  for (let i = inputs.length - 3; i >= 0; i -= 2) {
    const [condition, value] = [truth(inputs[i]), inputs[i + 1]];
    const ends = [value, rest].flatMap(({ centre, radius }) => [centre - radius, centre + radius]);
    if (condition.radius > 0) rest = between(Math.min(...ends), Math.max(...ends));
    else if (condition.centre === 1) rest = value;
  }
  return rest;
}

const RULES: Record<string, (...inputs: Ball[]) => Ball> = {
  ...{ neg, exp, log, sin, cos, floor, pow, ite: choose, switch: choose },
  add: (...terms) => terms.reduce(add),
  sub: (...terms) => terms.reduce(sub),
  mul: (...terms) => terms.reduce(mul),
  div: (...terms) => terms.reduce(div),
  max: (...terms) => terms.reduce(max),
  min: (...terms) => terms.reduce((x, y) => (x === y ? x : neg(max(neg(x), neg(y))))),
  mean: (...terms) => div(terms.reduce(add), ball(terms.length, 0)),
  abs: (x) => max(x, neg(x)),
  ceil: (x) => neg(floor(neg(x))),
  mod: (x, y) => sub(x, mul(y, floor(div(x, y)))),
  sqrt: (x) => pow(x, ball(0.5, 0)),
  log10: (x) => div(log(x), ball(Math.LN10, 0)),
  tan: (x) => div(sin(x), cos(x)),
  asin: arc(Math.asin),
  acos: arc(Math.acos),
  atan: unary(Math.atan, (c, r) => r / Math.max(0, Math.hypot(c, 1) - r) ** 2),
  sinh: harmonic(Math.sinh, Math.cosh),
  cosh: harmonic(Math.cosh, Math.sinh),
  tanh: unary(Math.tanh, (c, r) =>
    Math.min(r < 1.5 ? r / Math.cos(r) ** 2 : Infinity, 4 / Math.expm1(2 * Math.max(0, Math.abs(c) - r))),
  ),
  and: (...terms) => truth(terms.map(truth).reduce(mul)),
  or: (...terms) => truth(terms.map(truth).reduce(add)),
  not: (x) => sub(ONE, truth(x)),
  exponential: (rate, time) => failedBy(mul(rate, time)),
  weibull: (scale, shape, shift, time) => failedBy(pow(div(max(ZERO, sub(time, shift)), scale), shape)),
  glm: (onDemand, rate, repairRate, time) => {
    const total = add(rate, repairRate);
    const share = repairRate.centre === 0 && repairRate.radius === 0 ? ONE : div(rate, total);
    return add(mul(onDemand, exp(neg(mul(total, time)))), mul(share, failedBy(mul(total, time))));
  },
  // A deviate stands for its mean.
  normal: (mean) => mean,
  uniform: (low, high) => RULES.mean(low, high),
  gamma: mul,
  beta: (alpha, beta) => div(alpha, add(alpha, beta)),
  lognormal: (first, sigma, level) => (level ? first : exp(add(first, mul(mul(sigma, sigma), ball(0.5, 0))))),
};

/** It holds between two tests, for constant fields. What is up fails at its rate, and what is in repair comes back. */
function periodicTest({ fields, value }: Call, inputs: Ball[]): Ball {
  const named = Object.fromEntries(fields!.map(([name], i) => [name, inputs[i].centre]));
  const { rate, rateInTest = 0, repairRate = 0, interval, firstTest, testDuration = 0, time } = named;
  const [{ radius }, failureRate] = [inputs.at(-1)!, Math.max(rate, rateInTest)];
  const sinceTest = time > firstTest ? (time - firstTest) % interval : Infinity;
  const repairHours = sinceTest > testDuration ? sinceTest - testDuration : sinceTest;
  const exponent = Math.max(failureRate, repairRate) * radius - repairRate * repairHours;
  const repaired = repairRate > 0 ? repairRate * radius * Math.exp(exponent) : 0;
  return ball(value!(Object.values(named)), Math.expm1(failureRate * radius) + repaired, inputs);
}

function applyRule(call: Call, inputs: Ball[]): Ball {
  const { key, value } = call;
  if (value && inputs.every(({ radius }) => radius === 0)) return ball(value(inputs.map(({ centre }) => centre)), 0);
  if (key === 'periodicTest') return periodicTest(call, inputs);
  if (COMPARISONS.includes(key)) return test(sub(inputs[0], inputs[1]), (gap) => value!([gap, 0]) === 1);
  return RULES[key]?.(...inputs) ?? UNBOUNDED;
}

/**
 * On a disc of twice a step's size, the error of interpolation in 33 Chebyshev points is below this share of the
 * radius: 4 ρ^−32 / (ρ − 1), with ρ = 2 + √3.
 */
const INTERPOLATION_ERROR = 1e-18;
const CHEBYSHEV_POINTS = Array.from({ length: 33 }, (_, k) => Math.sin((k * Math.PI) / 64) ** 2);
/** The polynomial through those points strays at most this many times as far as its values at them do. */
const LEBESGUE_CONSTANT = 3.3;

/**
 * The input of a `max` or `min` that is its value all over the step, if the samples show one. Balls alone cannot tell
 * for inputs that are equal, or nearly so, since they do not know that the two move together.
 */
function findDominantInput(key: string, places: number[], balls: Ball[], sample: () => Ball[][]): Ball | undefined {
  const sign = key === 'max' ? 1 : key === 'min' ? -1 : 0;
  if (sign === 0 || places.some((place) => !balls[place].isAnalytic)) return undefined;
  const best = places.reduce((a, b) => (sign * balls[a].centre >= sign * balls[b].centre ? a : b));
  const beats = (other: number): boolean => {
    const gaps = sample().map((values) => sign * (values[best].centre - values[other].centre));
    const { centre, radius } = between(Math.min(...gaps), Math.max(...gaps));
    const error = LEBESGUE_CONSTANT * radius + INTERPOLATION_ERROR * (balls[best].radius + balls[other].radius);
    return centre - error >= -1e-14 * Math.abs(balls[best].centre);
  };
  return places.every((place) => place === best || beats(place)) ? balls[best] : undefined;
}

/**
 * Gives a function of a step of time. It returns the probability at the step's middle, and a bound on how much of the
 * probability the 33 samples of `integrate` can miss anywhere on the step.
 */
export function samplingErrorBound(
  probability: Expression,
  parameters: Record<string, Expression> = {},
): (from: number, to: number) => { value: number; error: number } {
  // Equal parts become one node, so that x − x is known to be 0.
  const nodes: (number | { call: Call; inputs: number[] })[] = [];
  const places = new Map<string, number>();
  const placeOf = (key: string, node: (typeof nodes)[number]): number =>
    places.get(key) ?? places.set(key, nodes.push(node) - 1).get(key)!;
  function* addNodes(part: Expression): Recursion<number> {
    if (typeof part === 'number') return placeOf(`${part}`, part);
    const name = parameterOf(part);
    if (name === undefined) {
      const call = parseCall(part);
      const inputs = yield* mapCalls(call.inputs, addNodes);
      return placeOf(`${call.key} ${inputs}`, { call, inputs });
    }
    const key = `parameter ${name}`;
    if (!places.has(key)) places.set(key, yield addNodes(parameters[name]));
    return places.get(key)!;
  }
  const top = trampoline(addNodes(probability));
  const evaluate = (time: Ball, sample?: () => Ball[][]): Ball[] => {
    const balls: Ball[] = [];
    for (const node of nodes) {
      if (typeof node === 'number') balls.push(ball(node, 0));
      else if (node.call.key === 'time') balls.push(time);
      else {
        const result = applyRule(
          node.call,
          node.inputs.map((place) => balls[place]),
        );
        const dominant = sample && !result.isAnalytic && findDominantInput(node.call.key, node.inputs, balls, sample);
        balls.push(dominant || result);
      }
    }
    return balls;
  };
  return (from, to) => {
    let samples: Ball[][] | undefined;
    const sampleAt = (share: number): Ball[] => evaluate(ball(from + (to - from) * share, 0));
    const balls = evaluate(ball((from + to) / 2, to - from), () => (samples ??= CHEBYSHEV_POINTS.map(sampleAt)));
    const { centre, radius, isAnalytic } = balls[top];
    return { value: Math.min(1, centre), error: Math.min(1, radius * (isAnalytic ? INTERPOLATION_ERROR : 2)) };
  };
}
