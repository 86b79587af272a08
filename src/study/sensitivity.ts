// Which parameter matters: each one's elasticity, and the model's swing over its range.
import { FaultbookError, checkKeys, refuse } from '../papers/base/index.js';
import { checkModel, chooseOutput, outputNames, readOutput, runAt, type ModelResult } from './model.js';
import { checkModelParameters, isSlider, type ModelParameters, type Settings, type Slider } from './parameters.js';
import { progressCounter } from './progress.js';

/** How a model depends on one parameter, with the others at their values. */
export interface Sensitivity {
  /** The parameter's name. */
  parameter: string;
  /** The label of its range, if that has one. */
  label?: string;
  /**
   * The model's relative change for each relative change of the parameter: at 2, a rise of 1% raises the model by 2%.
   * It is null where there is none, because the model is 0 or jumps there.
   */
  elasticity: number | null;
  /** The model's value at the `min` of the range. It may be above `high`. */
  low: number;
  /** The model's value at the `max` of the range. */
  high: number;
  /** The model's value with every parameter at its own value. It is the same in every row. */
  baseline: number;
}

interface Estimate {
  value: number;
  error: number;
}

/**
 * How much each parameter matters to a model, one at a time. It gives a row for each parameter that has a range, with
 * the widest swing from `low` to `high` first. The model is never run outside a range.
 *
 * @param parameters Each parameter's range and value, as `explore` takes them, or a plain number.
 * @param model A function from the parameters' values to a number, or to an object of numbers.
 * @param options The output to study.
 * @example
 * const [row] = sensitivity({ p: { min: 0, max: 0.5, value: 0.1 }, n: 3 }, ({ p, n }) => p ** n);
 * row; // → { parameter: 'p', elasticity: 3, low: 0, high: 0.125, baseline: 0.001 }
 */
export function sensitivity<const P extends ModelParameters>(
  parameters: P,
  model: (values: Settings<P>) => ModelResult,
  options: {
    /** Which output to study, if the model has several. */
    output?: string;
  } = {},
): Sensitivity[] {
  checkKeys('the options of sensitivity', options, ['output']);
  const [fixed, run] = [checkModelParameters(parameters), checkModel(model)];
  const ranges = Object.entries(parameters).filter((entry): entry is [string, Slider] => isSlider(entry[1]));
  if (ranges.length === 0) {
    throw new FaultbookError('No parameter has a range. Give one such as { min: 0, max: 1, value: 0.5 }.');
  }
  for (const [name, { min, max, value }] of ranges) {
    if (value < min || value > max) refuse(`The value of parameter ${name}`, value, `from ${min} to ${max}`);
  }
  const result = runAt({ ...fixed }, run);
  const output = chooseOutput('output', options.output, outputNames(result, fixed));
  const baseline = readOutput(result, output, fixed);
  const countRun = progressCounter('sensitivity');
  const rows = ranges.map(([parameter, range]): Sensitivity => {
    const f = (x: number): number => {
      // The clamp only undoes rounding.
      const values = { ...fixed, [parameter]: Math.min(range.max, Math.max(range.min, x)) };
      countRun();
      return readOutput(runAt(values, run), output, values, true);
    };
    const [low, high] = [f(range.min), f(range.max)];
    const found = (range.type === 'integer' ? arcElasticity : pointElasticity)(f, range, baseline);
    // Adding 0 turns −0 into 0.
    const elasticity = Number.isFinite(found) ? found + 0 : null;
    return { parameter, ...(range.label !== undefined && { label: range.label }), elasticity, low, high, baseline };
  });
  countRun(true);
  const swing = ({ low, high }: Sensitivity): number => (low === high ? 0 : Math.abs(high - low));
  return rows.sort((a, b) => swing(b) - swing(a));
}

/** For whole numbers: the slope between the value's two neighbours, on log axes if those can show them. */
function arcElasticity(f: (x: number) => number, { min, max, value, step = 1 }: Slider, baseline: number): number {
  const [from, to] = [value - step < min ? value : value - step, value + step > max ? value : value + step];
  const [atFrom, atTo] = [f(from), f(to)];
  if (from * to > 0 && Math.sign(atFrom) * Math.sign(atTo) > 0) return Math.log(atTo / atFrom) / Math.log(to / from);
  return ((atTo - atFrom) / baseline) * (value / (to - from));
}

/** The elasticity x f′(x) / f(x), or NaN if there is none. */
function pointElasticity(f: (x: number) => number, { min, max, value: x }: Slider, baseline: number): number {
  // The signed distance to the farther end of the range.
  const room = max - x > x - min ? max - x : min - x;
  if (x === 0) {
    if (baseline !== 0) return 0;
    // The formula is 0/0 here. Its limit is the power of x with which the model starts.
    const power = (h: number): Estimate => ({ value: Math.log2(f(h) / f(h / 2)), error: 4 * Number.EPSILON });
    return settled(extrapolate(power, room / 64, 1, 50));
  }
  if (baseline === 0) return NaN;
  const slope = (from: number, to: number): Estimate => {
    const [atFrom, atTo] = [from === x ? baseline : f(from), f(to)];
    const [stretch, size] = [x / (to - from), Math.max(...[atFrom, atTo, baseline].map(Math.abs))];
    const error = 4 * Number.EPSILON * Math.abs((size / baseline) * stretch);
    return { value: ((atTo - atFrom) / baseline) * stretch, error };
  };
  const central = (h: number): Estimate => slope(x - h, x + h);
  const oneSided = (h: number): Estimate => slope(x, x + h);
  const near = Math.abs(x) / 16;
  const margin = Math.min(near, x - min, max - x);
  let best =
    margin > 1e-11 * Math.abs(x)
      ? extrapolate(central, margin, 2)
      : extrapolate(oneSided, Math.sign(room) * Math.min(near, Math.abs(room)), 1);
  if (relativeError(best) > 1e-8) {
    // A parameter with little effect needs long steps to move the model by more than its rounding error. Long steps
    // can also pass over a bend, so their result must agree with that of the short ones.
    const wide = extrapolate(oneSided, room, 1, 50);
    if (relativeError(wide) < relativeError(best) && Math.abs(wide.value - best.value) <= 10 * best.error) best = wide;
  }
  return settled(best);
}

function relativeError({ value, error }: Estimate): number {
  return error / Math.abs(value);
}

/** The value, if the extrapolation converged. At a jump it does not. */
function settled(estimate: Estimate): number {
  if (relativeError(estimate) < 1e-3) return estimate.value;
  return estimate.error < 1e-6 ? (relativeError(estimate) < 1 ? estimate.value : 0) : NaN;
}

/**
 * The limit of `quotient(h)` as h goes to 0, by Richardson's extrapolation over halved steps (Ridders' method). The
 * quotient's truncation error is a series in h^`power`, and its own `error` is that of rounding.
 */
function extrapolate(quotient: (h: number) => Estimate, step: number, power: number, halvings = 36): Estimate {
  let best: Estimate = { value: 0, error: Infinity };
  let previous: number[] = [];
  for (let i = 0; i < halvings && relativeError(best) > 1e-10; i++) {
    const { value, error: rounding } = quotient(step / 2 ** i);
    const row = [value];
    previous.slice(0, 6).forEach((coarser, order) => {
      const next = row[order] + (row[order] - coarser) / (2 ** (power * (order + 1)) - 1);
      const candidate = { value: next, error: Math.abs(next - coarser) + rounding };
      // Until some estimate has a digit or two right, the elasticity may be 0, and relative errors mean nothing.
      const hasDigits = Math.min(relativeError(candidate), relativeError(best)) < 0.01;
      if (hasDigits ? relativeError(candidate) < relativeError(best) : candidate.error < best.error) best = candidate;
      row.push(next);
    });
    previous = row;
  }
  return best;
}
