// Running a user's model, so that whatever goes wrong names the parameter values at which it did.
import { FaultbookError, checkChoice, messageOf, quote, refuse } from '../papers/base/index.js';
import type { Setting } from './parameters.js';

/** What a model returns: one number, or several by name. */
export type ModelResult = number | object;

export type Values = Record<string, Setting>;

/** The start of a message about one run. Every value is given in full, so that the run can be repeated. */
export function atValues(values: object): string {
  const fields = Object.entries(values).map(([name, value]) => `${quote(name)}:${quoteSafely(value)}`);
  return `At {${fields.join(',')}}: `;
}

/** A sweep's values may be any objects. One that refers to itself has no JSON, and must not hide the model's error. */
function quoteSafely(value: unknown): string {
  try {
    return quote(value);
  } catch {
    return '{…}';
  }
}

/** Runs the model. An error of the model's own keeps its class and its stack, so that a caller can still tell it. */
export function runAt<P extends object, R>(values: P, model: (values: P) => R): R {
  try {
    return model(values);
  } catch (error) {
    if (error instanceof FaultbookError) throw error.within({}, atValues(values));
    const message = atValues(values) + messageOf(error);
    if (!(error instanceof Error)) throw Object.assign(new FaultbookError(message), { cause: error });
    const stack = error.stack?.replace(`: ${error.message}`, () => `: ${message}`);
    // Reflect.set does not throw for a read-only message, such as a DOMException has.
    Reflect.set(error, 'message', message);
    Reflect.set(error, 'stack', stack);
    throw error;
  }
}

export function checkModel(model: unknown): (values: Values) => unknown {
  if (typeof model === 'function') return model as (values: Values) => unknown;
  return refuse('model', model, 'a function of an object of values');
}

/** The names of the outputs of a model that returned `result`. A model that returns one number has no names. */
export function outputNames(result: unknown, values: Values): string[] {
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new FaultbookError('The model cannot be async. Await what it needs before the study begins.');
  }
  const names = typeof result === 'object' && result !== null && !Array.isArray(result) ? Object.keys(result) : [];
  if (names.length > 0 || typeof result === 'number') return names;
  throw new FaultbookError(
    `${atValues(values)}The model must return a number or an object of numbers, but it returned ${quote(result)}.`,
  );
}

/** Checks an option that names one output. It may be left out if there is only one. */
export function chooseOutput(option: string, name: string | undefined, names: string[]): string | undefined {
  if (names.length > 0) return checkChoice(option, name ?? (names.length === 1 ? names[0] : undefined), names);
  if (name === undefined) return undefined;
  throw new FaultbookError(`The model returns one number, so it has no output ${quote(name)} for ${option} to name.`, {
    option,
  });
}

/** The output of that name, or without a name the result itself. NaN is always refused. */
export function readOutput(result: unknown, name: string | undefined, values: Values, mayBeInfinite = false): number {
  const value = name === undefined ? result : (result as Record<string, unknown> | undefined)?.[name];
  if (typeof value === 'number' && (mayBeInfinite ? !Number.isNaN(value) : Number.isFinite(value))) return value;
  const [which, wanted] = [name === undefined ? '' : ` for ${name}`, mayBeInfinite ? 'number' : 'finite number'];
  throw new FaultbookError(`${atValues(values)}The model gave ${quote(value)}${which}, where a ${wanted} is needed.`);
}
