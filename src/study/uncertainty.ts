// How sure a result is, given the uncertainty of its parameters: for any model, and for a fault tree.
import {
  FaultbookError,
  checkChoice,
  checkFinite,
  checkInteger,
  checkKeys,
  checkList,
  checkObject,
  refuse,
  seededRandom,
} from '../papers/base/index.js';
import type { Deviate } from '../papers/cut-sets/expression.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { solveTree } from '../trees/diagram/solved-tree.js';
import { QUANTILES } from '../trees/laws/draw.js';
import { Program } from '../trees/laws/program.js';
import { EVALUATION_KEYS } from '../trees/options.js';
import {
  SAMPLING_KEYS,
  checkSampling,
  sampleSolvedTree,
  summarizeSamples,
  type SamplingOptions,
  type Uncertainty,
  type UncertaintyOptions,
} from '../trees/uncertainty.js';
import { checkModel, outputNames, readOutput, runAt, type ModelResult, type Values } from './model.js';
import { checkModelParameters, isSlider, type Control, type Settings, type Slider } from './parameters.js';
import { progressCounter } from './progress.js';
import { BLOCKS, sobolCoordinate, sobolIndices, type SobolIndex } from './sobol.js';

/**
 * What is known of one parameter: a plain number, a deviate, a range, or a list of samples.
 *
 * A range is drawn evenly on its own scale. Lists of the same length are paired: each run takes the same entry of all.
 * To say yourself which are paired, give each as `{ samples, source }`. Lists from different sources are independent.
 */
export type UncertainParameter =
  number | Deviate | Control | readonly number[] | { samples: readonly number[]; source: string };

/** The options of `propagateUncertainty` for a model. */
export interface ModelUncertaintyOptions extends SamplingOptions {
  /** Adds Sobol's indices, which take `samples` × (2 + the number of uncertain parameters) runs in all. */
  sobol?: boolean;
}

/** The distribution of one output of a model. */
export interface ModelUncertainty extends Uncertainty {
  /** With the option `sobol`: a row for each uncertain parameter, in their order. */
  sobol?: SobolIndex[];
  /** For a model with several outputs: the probability that this one is the lowest. A tie is shared equally. */
  probabilityLowest?: number;
}

/** What `propagateUncertainty` gives for a model that returns `R`: one distribution, or one for each output. */
export type ModelUncertainties<R> = R extends number ? ModelUncertainty : { [K in keyof R]: ModelUncertainty };

/** A parameter that varies. Those with the same `source` are drawn together. */
interface Variable {
  name: string;
  source: string;
  quantile: (level: number) => number;
}

/**
 * The distribution of a result, given the uncertainty of its parameters.
 *
 * For a fault tree, each sample draws every random deviate and solves the tree exactly. A parameter is drawn once a
 * sample, however many events use it.
 *
 * @param tree A static fault tree.
 * @param options The mission time in hours, values in place of the tree's own, and the number of samples and their
 *   seed.
 * @example
 * const tree = faultTree('A', { A: { probability: { uniform: { min: 0.1, max: 0.3 } } } });
 * propagateUncertainty(tree, { samples: 1000 }).median; // → 0.2
 */
export function propagateUncertainty(tree: FaultTree, options?: UncertaintyOptions): Uncertainty;
/**
 * The distribution of any model's result. If the model returns an object of numbers, each gets its own distribution.
 * No sample is dropped: if the model throws or gives no finite number, the error names the values at which it did.
 *
 * @param parameters For each parameter a deviate, a range, a list of samples, or a plain number.
 * @param model A function from the parameters' values to a number, or to an object of numbers.
 * @param options The number of samples and their seed, and whether to find Sobol's indices.
 * @example
 * const parameters = { p: { uniform: { min: 0, max: 0.2 } }, n: 2 };
 * propagateUncertainty(parameters, ({ p, n }) => p ** n).median; // → 0.01
 */
export function propagateUncertainty<const P extends Record<string, UncertainParameter>, R extends ModelResult>(
  parameters: P,
  model: (values: Settings<P>) => R,
  options?: ModelUncertaintyOptions,
): ModelUncertainties<R>;
export function propagateUncertainty(subject: object, second: object = {}, third: object = {}): object {
  // Parameters without a model are better told so than that they are no tree.
  const isTree = typeof subject !== 'object' || subject === null || 'top' in subject || 'gates' in subject;
  if (typeof second === 'function' || !isTree) return sampleModel(subject as never, checkModel(second), third);
  const keys = [...EVALUATION_KEYS, ...SAMPLING_KEYS, 'maxNodes'] as const;
  const options = checkKeys<UncertaintyOptions>('the options of propagateUncertainty', second, keys);
  const solved = solveTree(subject as FaultTree, 'The uncertainty', options);
  return sampleSolvedTree(solved, options, progressCounter('propagateUncertainty', checkSampling(options).samples));
}

function sampleModel(
  parameters: Record<string, UncertainParameter>,
  model: (values: Values) => unknown,
  options: ModelUncertaintyOptions,
): object {
  const { sobol = false } = checkKeys('the options of propagateUncertainty', options, [...SAMPLING_KEYS, 'sobol']);
  const { samples, seed, confidence } = checkSampling(options);
  if (checkChoice('sobol', sobol, [true, false])) checkInteger('With sobol, the number of samples', samples, BLOCKS);
  const read = Object.entries(checkObject('parameters', parameters)).map(([name, given]) => readParameter(name, given));
  const point: Values = Object.fromEntries(read.map(({ name, value }) => [name, value]));
  const variables = read.filter((one): one is typeof one & Variable => one.quantile !== undefined);
  const sources = [...new Set(variables.map(({ source }) => source))];
  checkPairing(parameters);
  const pointResult = runAt({ ...point }, model);
  const names = outputNames(pointResult, point);
  const outputs = names.length > 0 ? names : [undefined];
  const pointValues = outputs.map((name) => readOutput(pointResult, name, point));

  const random = seededRandom(seed);
  /** A column of values for each variable. Each source has a dimension of the sequence to itself. */
  const draw = (firstDimension: number): Float64Array[] => {
    const levels = sources.map((_, i) => sobolCoordinate(firstDimension + i, samples, random));
    return variables.map(({ source, quantile }) => {
      const column = levels[sources.indexOf(source)].slice();
      for (let i = 0; i < samples; i++) column[i] = quantile(column[i]);
      return column;
    });
  };
  const countRun = progressCounter('propagateUncertainty', samples * (sobol ? sources.length + 2 : 1));
  const valuesAt = valuesMaker(Object.keys(point), variables);
  /** A column of results for each output. */
  const run = (columns: Float64Array[]): Float64Array[] => {
    const results = outputs.map(() => new Float64Array(samples));
    for (let i = 0; i < samples; i++) {
      const values = valuesAt(point, columns, i);
      const result = runAt(values, model);
      for (let k = 0; k < outputs.length; k++) results[k][i] = readOutput(result, outputs[k], values);
      countRun();
    }
    return results;
  };

  const a = draw(0);
  const results = run(a);
  const found: ModelUncertainty[] = results.map((values, k) => ({
    pointValue: pointValues[k],
    ...summarizeSamples(values, confidence, 0),
  }));
  if (names.length > 1) shareLowest(results).forEach((share, k) => (found[k].probabilityLowest = share));
  if (sobol) {
    const b = draw(sources.length);
    const others = run(b);
    const mixed = sources.map((source) => ({
      name: variables.flatMap((one) => (one.source === source ? one.name : [])).join(', '),
      columns: run(variables.map((one, v) => (one.source === source ? b[v] : a[v]))),
    }));
    found.forEach((one, k) => {
      const byName = mixed.map(({ name, columns }): [string, Float64Array] => [name, columns[k]]);
      one.sobol = sobolIndices(results[k], others[k], byName);
    });
  }
  return names.length > 0 ? Object.fromEntries(names.map((name, k) => [name, found[k]])) : found[0];
}

/**
 * A function that gives the values of one sample: a variable's from its column, and the others from `point`. It is
 * compiled as one object literal, which is three times as fast as setting each name in a loop. The names are quoted.
 */
function valuesMaker(
  names: string[],
  variables: Variable[],
): (point: Values, columns: Float64Array[], i: number) => Values {
  const fields = names.map((name) => {
    const [key, column] = [JSON.stringify(name), variables.findIndex((variable) => variable.name === name)];
    return `[${key}]: ${column < 0 ? `point[${key}]` : `columns[${column}][i]`}`;
  });
  return new Function('point', 'columns', 'i', `return { ${fields.join(', ')} };`) as never;
}

/** The parameter's point value and, unless it is fixed, how to draw it. */
function readParameter(
  name: string,
  given: UncertainParameter,
): { name: string; value: Values[string] } & Partial<Variable> {
  const what = `parameter ${name}`;
  if (ArrayBuffer.isView(given)) given = Array.from(given as unknown as ArrayLike<number>);
  const keys = typeof given === 'object' && given !== null ? Object.keys(given) : [];
  if (Array.isArray(given) || keys.includes('samples')) {
    const list = (Array.isArray(given) ? { samples: given } : given) as { samples: number[]; source?: string };
    const { samples, source } = checkKeys(what, list, ['samples', 'source']);
    let value = 0;
    for (const [i, sample] of checkList(`The samples of ${what}`, samples).entries()) {
      value += (checkFinite(`Sample ${i + 1} of ${what}`, sample) - value) / (i + 1);
    }
    const quantile = (level: number): number => samples[Math.floor(level * samples.length)];
    return { name, value, quantile, source: source === undefined ? `length ${samples.length}` : `source ${source}` };
  }
  if (keys.length === 1 && keys[0] !== 'value') return { name, source: what, ...readDeviate(name, given as Deviate) };
  const control = given as Control | number;
  const value = checkModelParameters({ [name]: control })[name];
  return isSlider(control) ? { name, value, source: what, quantile: rangeQuantile(control) } : { name, value };
}

/** The deviate goes through the same checks, and has the same quantiles, as in a tree. */
function readDeviate(name: string, deviate: Deviate): { value: number; quantile: Variable['quantile'] } {
  const [key] = Object.keys(deviate);
  checkChoice(`The distribution of parameter ${name}`, key, Object.keys(QUANTILES));
  const program = new Program().add({ kind: 'parameter', name }, deviate);
  const drawn: number[][] = [];
  program.run(0, (_, values) => drawn.push(values));
  if (drawn.length > 1 || program.hasLaw) {
    refuse(`The fields of parameter ${name}`, deviate, 'constants (let the model combine its parameters)');
  }
  return { value: program.run(0)[0], quantile: QUANTILES[key](drawn[0]) };
}

function rangeQuantile({ type, min, max, step = 1 }: Slider): Variable['quantile'] {
  if (type === 'integer') return (level) => min + step * Math.floor(level * (Math.floor((max - min) / step) + 1));
  if (type === 'log') return (level) => Math.min(max, Math.max(min, min ** (1 - level) * max ** level));
  return QUANTILES.uniform([min, max]);
}

function checkPairing(parameters: Record<string, UncertainParameter>): void {
  const lengths = new Map<string, number>();
  for (const [name, given] of Object.entries(parameters)) {
    if (typeof given !== 'object' || !('source' in given)) continue;
    const { source, samples } = given;
    if ((lengths.get(source) ?? samples.length) !== samples.length) {
      throw new FaultbookError(
        `Lists from one source are paired, but ${name} has ${samples.length} samples ` +
          `and another list from ${source} has ${lengths.get(source)}.`,
      );
    }
    lengths.set(source, samples.length);
  }
}

/** For each column, the share of the samples in which it is the lowest. */
function shareLowest(columns: Float64Array[]): number[] {
  const wins = columns.map(() => 0);
  for (let i = 0; i < columns[0].length; i++) {
    const least = Math.min(...columns.map((column) => column[i]));
    const winners = [...columns.keys()].filter((k) => columns[k][i] === least);
    for (const k of winners) wins[k] += 1 / winners.length;
  }
  return wins.map((count) => count / columns[0].length);
}
