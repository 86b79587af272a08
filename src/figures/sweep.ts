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
  refuse,
} from '../core/index.js';
import { seededRandom } from '../numerics/index.js';

/** For each parameter, the values to try. */
export type Grid = Record<string, readonly unknown[]>;

/** One value of each parameter of a grid. */
export type Point<G extends Grid> = { -readonly [K in keyof G]: G[K][number] };

const MAX_POINTS = 1_000_000;

/**
 * Runs `model` at every combination of the grid's values, the last parameter changing fastest. Each row holds the
 * parameters and what the model returned: an object's fields, or else a column named `value`.
 */
export function sweep<const G extends Grid, R>(
  grid: G,
  model: (point: Point<G>) => R,
  options: { maxPoints?: number } = {},
): (Point<G> & (R extends readonly unknown[] ? { value: R } : R extends object ? R : { value: R }))[] {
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
  return points.map((point) => {
    const result = runAt(point as Point<G>, model);
    const isRecord = typeof result === 'object' && result !== null && !Array.isArray(result);
    const fields: object = isRecord ? result : { value: result };
    const clash = Object.entries(fields).find(
      ([key, value]) => Object.hasOwn(point, key) && value !== point[key as never],
    );
    if (clash)
      throw new FaultbookError(`${quote(clash[0])} is both a parameter and a result of the sweep. Rename one.`);
    return { ...point, ...fields } as never;
  });
}

function runAt<P, R>(point: P, model: (point: P) => R): R {
  try {
    return model(point);
  } catch (error) {
    throw error instanceof FaultbookError ? error.within({}, `At ${quote(point)}: `) : error;
  }
}

/** Drops the binary noise of a computed step, so that the third step of 0.1 is 0.3. */
function tidy(value: number): number {
  return Number(value.toPrecision(14));
}

/** From `from` up to and including `to`: range(1, 7, 2) is 1, 3, 5, 7. */
export function range(from: number, to: number, step = 1): number[] {
  const count = Math.floor(tidy((checkFinite('to', to) - checkFinite('from', from)) / checkPositive('step', step))) + 1;
  if (count > MAX_POINTS) refuse('The length of a range', count, `at most ${MAX_POINTS}`);
  return Array.from({ length: count }, (_, i) => (Number.isInteger(step) ? from + i * step : tidy(from + i * step)));
}

/** `count` evenly spaced values, both ends included. */
export function linearSteps(from: number, to: number, count = 51): number[] {
  checkFinite('from', from);
  checkFinite('to', to);
  return between(from, to, count, (share) => from + share * (to - from));
}

/** `count` values evenly spaced on a log scale, both ends included. */
export function logSteps(from: number, to: number, count = 51): number[] {
  const [low, high] = [Math.log10(checkPositive('from', from)), Math.log10(checkPositive('to', to))];
  return between(from, to, count, (share) => 10 ** (low + share * (high - low)));
}

function between(from: number, to: number, count: number, at: (share: number) => number): number[] {
  const last = checkInteger('count', count, 2, MAX_POINTS) - 1;
  return Array.from({ length: count }, (_, i) => (i === 0 ? from : i === last ? to : tidy(at(i / last))));
}

/** One point of the grid, drawn by the seed: the numbers of one variant of an exercise. */
export function variant<G extends Grid>(seed: number, grid: G): Point<G> {
  const random = seededRandom(seed);
  const drawn = Object.entries(checkObject('grid', grid)).map(([name, values]) => [
    name,
    checkList(`The values of ${name}`, values)[Math.floor(random() * values.length)],
  ]);
  return Object.fromEntries(drawn);
}
