// Running a model over a grid of parameters.
import {
  FaultbookError,
  checkFinite,
  checkInteger,
  checkKeys,
  checkList,
  checkObject,
  checkPositive,
  limitError,
  quote,
  seededRandom,
} from '../papers/base/index.js';
import { runAt } from './model.js';
import { progressCounter } from './progress.js';

/** For each parameter, the values to try. */
export type Grid = Record<string, readonly unknown[]>;

/** One value of each parameter of a grid. */
export type Point<G extends Grid> = { -readonly [K in keyof G]: G[K][number] };

const MAX_POINTS = 1_000_000;

/**
 * Runs a model at every combination of some parameters' values, and returns one row for each. A row holds the
 * parameters and what the model returned: an object's fields, or else a column named `value`. An async model leaves
 * its promise in that column.
 *
 * @param grid For each parameter, the values to try. The last parameter changes fastest.
 * @param model A function of one value of each parameter.
 * @param options The limit on the size of the grid.
 * @example
 * const rows = sweep({ p: [0.1, 0.2], n: [1, 2, 3] }, ({ p, n }) => p ** n);
 * rows.length; // → 6
 * rows[4]; // → { p: 0.2, n: 2, value: 0.04 }
 */
export function sweep<const G extends Grid, R>(
  grid: G,
  model: (point: Point<G>) => R,
  options: {
    /** The most combinations to run; 1,000,000 by default. */
    maxPoints?: number;
  } = {},
): (Point<G> &
  (R extends readonly unknown[] | Promise<unknown> ? { value: R } : R extends object ? R : { value: R }))[] {
  const { maxPoints = MAX_POINTS } = checkKeys('the options of sweep', options, ['maxPoints']);
  const axes = Object.entries(checkObject('grid', grid));
  const size = axes.reduce((product, [name, values]) => product * checkList(`The values of ${name}`, values).length, 1);
  if (size > checkPositive('maxPoints', maxPoints)) {
    throw limitError(`The grid has ${size} points, over the limit of ${maxPoints}.`, 'maxPoints');
  }
  const points = axes.reduce<object[]>(
    (partial, [name, values]) => partial.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
  const countRun = progressCounter('sweep', size);
  return points.map((point) => {
    const result = runAt(point as Point<G>, model);
    countRun();
    const isRecord =
      typeof result === 'object' && result !== null && !Array.isArray(result) && !(result instanceof Promise);
    const fields: object = isRecord ? result : { value: result };
    const clash = Object.entries(fields).find(
      ([key, value]) => Object.hasOwn(point, key) && value !== point[key as never],
    );
    if (clash)
      throw new FaultbookError(`${quote(clash[0])} is both a parameter and a result of the sweep. Rename one.`);
    return { ...point, ...fields } as never;
  });
}

/** Rounds away the error of floating-point arithmetic, so that three steps of 0.1 give 0.3. */
function roundStep(value: number): number {
  return Number(value.toPrecision(14));
}

/** A sum that is only rounding error is 0, so that three steps of 0.1 from −0.3 end there. */
function addStep(from: number, distance: number): number {
  return Math.abs(from + distance) < 1e-15 * Math.abs(from) ? 0 : from + distance;
}

/**
 * The numbers from `from` up to and including `to`, in steps of a given size.
 *
 * @param from The first number.
 * @param to The upper end. It is included if a step lands on it.
 * @param step The size of a step, above 0.
 * @example
 * range(1, 7, 2); // → [1, 3, 5, 7]
 */
export function range(from: number, to: number, step = 1): number[] {
  const steps = (checkFinite('to', to) - checkFinite('from', from)) / checkPositive('step', step);
  // Ends such as 0.9999 and 1 are close, so their rounding errors are large beside a step.
  const slack = Number.isInteger(from) && Number.isInteger(to) ? 0 : (Number.EPSILON * Math.max(-from, to)) / step;
  const count = Math.floor(roundStep(steps + Math.min(slack, 0.01))) + 1;
  if (count > MAX_POINTS) {
    throw limitError(`The range has ${count} values, over the limit of ${MAX_POINTS}.`, 'step');
  }
  return Array.from({ length: count }, (_, i) =>
    Number.isInteger(step) ? from + i * step : roundStep(addStep(from, i * step)),
  );
}

/**
 * A given number of evenly spaced values, both ends included.
 *
 * @param from The first value.
 * @param to The last value.
 * @param count How many values there are, 2 or more.
 * @example
 * linearSteps(0, 1, 5); // → [0, 0.25, 0.5, 0.75, 1]
 */
export function linearSteps(from: number, to: number, count = 51): number[] {
  checkFinite('from', from);
  checkFinite('to', to);
  return spacedValues(from, to, count, (fraction) => addStep(from, fraction * (to - from)));
}

/**
 * A given number of values that are evenly spaced on a log scale, both ends included.
 *
 * @param from The first value, above 0.
 * @param to The last value, above 0.
 * @param count How many values there are, 2 or more.
 * @example
 * logSteps(1e-9, 1e-6, 4); // → [1e-9, 1e-8, 1e-7, 1e-6]
 */
export function logSteps(from: number, to: number, count = 51): number[] {
  const [low, high] = [Math.log10(checkPositive('from', from)), Math.log10(checkPositive('to', to))];
  return spacedValues(from, to, count, (fraction) => 10 ** (low + fraction * (high - low)));
}

function spacedValues(from: number, to: number, count: number, at: (fraction: number) => number): number[] {
  const last = checkInteger('count', count, 2, MAX_POINTS) - 1;
  return Array.from({ length: count }, (_, i) => (i === 0 ? from : i === last ? to : roundStep(at(i / last))));
}

/**
 * Draws one value of each parameter at random, which gives each student a variant of an exercise.
 *
 * @param seed A whole number from 0 to 2^32 − 1. The same seed gives the same values on every machine.
 * @param grid For each parameter, the values to draw from.
 * @example
 * const { p, n } = variant(7, { p: [0.01, 0.02], n: [3, 5] });
 * [0.01, 0.02].includes(p); // → true
 * variant(7, { p: [0.01, 0.02], n: [3, 5] }).n === n; // → true
 */
export function variant<G extends Grid>(seed: number, grid: G): Point<G> {
  const random = seededRandom(seed);
  const drawn = Object.entries(checkObject('grid', grid)).map(([name, values]) => [
    name,
    checkList(`The values of ${name}`, values)[Math.floor(random() * values.length)],
  ]);
  return Object.fromEntries(drawn);
}
