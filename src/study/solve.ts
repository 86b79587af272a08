// The values of one parameter at which a model meets a target. docs/reference/studying.md states what can be missed.
import { FaultbookError, checkChoice, checkFinite, checkInteger, checkKeys, findRoot } from '../papers/base/index.js';
import { checkModel, chooseOutput, outputNames, readOutput, runAt, type ModelResult } from './model.js';
import { checkModelParameters, isSlider, type ModelParameters, type Settings, type Slider } from './parameters.js';
import { progressCounter } from './progress.js';

/** The options of `solve`. */
export interface SolveOptions<Name extends string = string> {
  /** The parameter to solve for. It must have a range. */
  for: Name;
  /** The value that the model should have, or the name of a second output that it should equal. */
  target: number | string;
  /** Which output to solve for, if the model has several. */
  output?: string;
  /** The number of steps in which the range is scanned: by default 200, or 1,000 for whole numbers. */
  steps?: number;
}

/** One run of the model. */
interface Probe {
  x: number;
  /** The output less the target. */
  gap: number;
  /** The sign of the gap, or 0 if the gap is only rounding error. */
  side: number;
  /** The larger of the output and the target, without its sign. */
  size: number;
}

type ProbeAt = (x: number) => Probe;

const ROUNDING = 8 * Number.EPSILON;

/**
 * Every value of one parameter at which a model crosses a target, in ascending order and to ten digits. The list is
 * empty if there is none. A jump or a pole is no crossing. For a range of whole numbers, a crossing is the first number
 * at which the model has reached or passed the target.
 *
 * Two crossings are sure to be found if they lie more than one step of the scan apart, which is 1/200 of the range.
 *
 * @param parameters Each parameter's range and value, as `explore` takes them, or a plain number.
 * @param model A function from the parameters' values to a number, or to an object of numbers.
 * @param options The parameter to solve for, and the target. The other parameters stay at their values.
 * @example
 * const parameters = { p: { min: 0, max: 1, value: 0.5 } };
 * solve(parameters, ({ p }) => p * (1 - p), { for: 'p', target: 0.21 }); // → [0.3, 0.7]
 * solve(parameters, ({ p }) => ({ one: p, two: 4 * p * p }), { for: 'p', output: 'one', target: 'two' }); // → [0, 0.25]
 */
export function solve<const P extends ModelParameters>(
  parameters: P,
  model: (values: Settings<P>) => ModelResult,
  options: SolveOptions<keyof P & string>,
): number[] {
  const { for: name, target } = checkKeys('the options of solve', options, ['for', 'target', 'output', 'steps']);
  const [fixed, run] = [checkModelParameters(parameters), checkModel(model)];
  const range = parameters[checkChoice('for', name, Object.keys(parameters))];
  if (!isSlider(range)) {
    throw new FaultbookError(`To solve for ${name}, give it a range, such as { min: 0, max: 1, value: 0.5 }.`);
  }
  const { steps = range.type === 'integer' ? 1000 : 200 } = options;
  checkInteger('steps', steps, 2, 1_000_000);
  const first = { ...fixed, [name]: range.min };
  const names = outputNames(runAt(first, run), first);
  const output = chooseOutput('output', options.output, names);
  if (typeof target !== 'string') checkFinite('target', target);
  else if (chooseOutput('target', target, names) === output) {
    throw new FaultbookError(`The output and the target are both ${target}. Name two different outputs.`);
  }

  const countRun = progressCounter('solve');
  const probe: ProbeAt = (x) => {
    const values = { ...fixed, [name]: x };
    const result = runAt(values, run);
    countRun();
    const value = readOutput(result, output, values, true);
    // Two infinite outputs have no difference, so the second must be finite wherever the first is not.
    const wanted = typeof target === 'string' ? readOutput(result, target, values, Number.isFinite(value)) : target;
    const [gap, size] = [value - wanted, Math.max(Math.abs(value), Math.abs(wanted))];
    return { x, gap, size, side: Number.isFinite(gap) && Math.abs(gap) <= ROUNDING * size ? 0 : Math.sign(gap) };
  };
  const found = range.type === 'integer' ? wholeCrossings(probe, range, steps) : crossings(probe, range, steps, name);
  countRun(true);
  return found;
}

/** Evenly spaced points, and on a linear scale also points that close in on each end and on 0, a decade at a time. */
function scanPoints({ type, min, max }: Pick<Slider, 'type' | 'min' | 'max'>, steps: number): number[] {
  const [from, to] = type === 'log' ? [Math.log(min), Math.log(max)] : [min, max];
  const even = Array.from({ length: steps - 1 }, (_, i) => from + ((to - from) * (i + 1)) / steps);
  const points = type === 'log' ? even.map(Math.exp) : [...even, 0];
  for (let decade = 1; type !== 'log' && decade <= 13; decade++) {
    const distance = (max - min) / steps / 10 ** decade;
    points.push(min + distance, max - distance, distance, -distance);
  }
  return [...new Set([min, max, ...points.filter((x) => x > min && x < max)])].sort((a, b) => a - b);
}

function wholeCrossings(probe: ProbeAt, { min, max, step = 1 }: Slider, steps: number): number[] {
  const last = Math.floor((max - min) / step);
  const indices = [...new Set(scanPoints({ min: 0, max: last }, steps).map(Math.round))];
  const sideAt = (index: number): number => probe(min + index * step).side;
  const sides = indices.map(sideAt);
  return indices.flatMap((high, i) => {
    if (i === 0) return sides[0] === 0 ? [min] : [];
    if (sides[i - 1] === 0 || sides[i - 1] === sides[i]) return [];
    for (let low = indices[i - 1]; high - low > 1;) {
      const middle = low + Math.floor((high - low) / 2);
      if (sideAt(middle) === sides[i - 1]) low = middle;
      else high = middle;
    }
    return [min + high * step];
  });
}

function crossings(probe: ProbeAt, range: Slider, steps: number, name: string): number[] {
  const scan = scanPoints(range, steps).map(probe);
  const probes = [...scan, ...turningPoints(probe, scan)].sort((a, b) => a.x - b.x);
  const scale = range.type === 'log' ? Math.log : (x: number): number => x;
  const step = (scale(range.max) - scale(range.min)) / steps;
  const found: number[] = [];
  for (let i = 0; i < probes.length; i++) {
    const before: Probe | undefined = probes[i - 1];
    if (probes[i].side !== 0) {
      if (before?.side === -probes[i].side) found.push(...bisect(probe, before, probes[i]));
      continue;
    }
    // Rounding can put several neighbouring points on the target. They count as one crossing.
    const start = i;
    while (probes[i + 1]?.side === 0) i++;
    const [from, to, after] = [probes[start].x, probes[i].x, probes.at(i + 1)];
    if (scale(to) - scale(from) > 0.99 * step) {
      throw new FaultbookError(
        `The model equals the target for every ${name} from ${from} to ${to}, so it has no single crossing there. ` +
          'Leave that stretch out of the range.',
      );
    }
    if (!before || !after) found.push(before ? to : from);
    else if (from <= 0 && to >= 0) found.push(0);
    else if (before.side === after.side || from === to) found.push(probes[(start + i) >> 1].x);
    else found.push(...bisect(probe, before, after));
  }
  return found;
}

/** The crossing between two points on opposite sides of the target, or nothing if the model jumps over it. */
function bisect(probe: ProbeAt, low: Probe, high: Probe): number[] {
  const root = probe(findRoot((x) => probe(x).gap, low.x, high.x));
  if (Number.isFinite(root.gap) && Math.abs(root.gap) <= 1e-12 * root.size) return [root.x];
  const rise = (share: number): number => {
    const distance = Math.max(share * Math.abs(root.x), Number.MIN_VALUE);
    return Math.abs(probe(Math.min(high.x, root.x + distance)).gap - probe(Math.max(low.x, root.x - distance)).gap);
  };
  // As the interval narrows, the rise across it shrinks at a crossing, stays the same at a jump, and grows at a pole.
  const narrow = rise(2 * Number.EPSILON);
  if (narrow < rise(1e-6) / 4) return [root.x];
  // A difference from 1 moves in whole multiples of 2^-53. To pass over such a step as a jump would hide a real crossing.
  const multiple = narrow / 2 ** -53;
  if (!(multiple > 0.5 && multiple < 1000 && Math.abs(multiple - Math.round(multiple)) < 1e-9)) return [];
  throw new FaultbookError(
    `The model passes the target near ${root.x.toPrecision(4)}, but only in steps of its rounding error. ` +
      'It probably computes 1 − (nearly 1). Compute the small probability itself, with Math.expm1 and Math.log1p.',
  );
}

/**
 * Where the scan comes near the target and turns back, two crossings may hide between its points. A golden-section
 * search for the closest approach gives a point between them, or the point at which the model touches the target.
 */
function turningPoints(probe: ProbeAt, scan: Probe[]): Probe[] {
  return scan.flatMap((best, i) => {
    let [low, high] = [scan[i - 1] ?? best, scan[i + 1] ?? best];
    const { side } = best;
    const excess = (other: Probe): number => side * (other.gap - best.gap);
    // A turn within the rounding error is not followed.
    const [least, most] = [Math.min(excess(low), excess(high)), Math.max(excess(low), excess(high))];
    if (side === 0 || !(least >= 0 && most > 1e-12 * best.size)) return [];
    for (let round = 0; round < 60 && best.side !== -side; round++) {
      const far = high.x - best.x > best.x - low.x ? high : low;
      const next = probe(best.x + 0.381966 * (far.x - best.x));
      const [better, worse] = excess(next) < 0 ? [next, best] : [best, next];
      if (worse.x > better.x) high = worse;
      else low = worse;
      best = better;
    }
    return best.side === side ? [] : [best];
  });
}
