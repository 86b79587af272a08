import { FaultbookError, checkProbability, checkTime, listed } from '../../papers/base/index.js';
import type { Expression } from '../../papers/cut-sets/expression.js';
import { hasData, type BasicEvent, type FaultTree } from '../../papers/cut-sets/model.js';
import { exponential } from './forms.js';
import { Program, type Draw } from './program.js';

/** One year, in hours. */
export const DEFAULT_TIME = 8760;

/** The probability of each named event at `time`, in the order of `names`. Random deviates give their means. */
export function eventProbabilities(tree: FaultTree, names: readonly string[], time = DEFAULT_TIME): Float64Array {
  return eventEvaluator(tree, names)(time);
}

/** As `eventProbabilities`, for many times or many samples: the expressions are compiled only once. */
export function eventEvaluator(tree: FaultTree, names: readonly string[]): (time: number, draw?: Draw) => Float64Array {
  requireData(tree, names);
  return partialEvaluator(tree, names, {});
}

/** As `eventEvaluator`, but an event without data gets NaN, and one that is named in `fixed` gets that probability. */
export function partialEvaluator(
  tree: FaultTree,
  names: readonly string[],
  fixed: Record<string, number>,
): (time: number, draw?: Draw) => Float64Array {
  // Plain probabilities and rates are by far the most common, so they do without the program.
  const constants = new Float64Array(names.length).fill(NaN);
  const rates: [place: number, rate: number][] = [];
  const program = new Program(tree.parameters);
  const computed: number[] = [];
  names.forEach((name, place) => {
    const event = tree.events[name];
    if (Object.hasOwn(fixed, name)) constants[place] = fixed[name];
    else if (typeof event.probability === 'number') {
      constants[place] = checkProbability(`The probability of ${name}`, event.probability);
    } else if (typeof event.rate === 'number' && event.repairRate === undefined) rates.push([place, event.rate]);
    else if (hasData(event)) {
      program.addProbability({ kind: 'event', name }, lawOf(event)!);
      computed.push(place);
    }
  });
  return (time, draw) => {
    const probabilities = constants.slice();
    program.run(checkTime('time', time), draw).forEach((value, i) => (probabilities[computed[i]] = value));
    for (const [place, rate] of rates) probabilities[place] = exponential(rate, time);
    return probabilities;
  };
}

/** An event's probability as an expression, whether it is given as one or by its rates. It is `undefined` without data. */
export function lawOf({ probability, rate, repairRate }: BasicEvent): Expression | undefined {
  if (rate === undefined) return probability;
  return repairRate === undefined ? { exponential: { rate } } : { glm: { rate, repairRate } };
}

/** Checks every parameter and law, used or not. Without a `time`, it checks what does not depend on one. */
export function checkExpressions(
  events: ReadonlyMap<string, BasicEvent>,
  parameters: Record<string, Expression>,
  time?: number,
): void {
  const program = new Program(parameters);
  for (const name of Object.keys(parameters)) program.add({ kind: 'parameter', name }, { parameter: name });
  for (const [name, event] of events) {
    const law = lawOf(event);
    if (typeof law === 'object') program.addProbability({ kind: 'event', name }, law);
  }
  program.run(time);
}

/** Refuses a result that needs these events, if any of them has neither a probability nor a rate. */
export function requireData(tree: FaultTree, names: readonly string[]): void {
  const missing = names.filter((name) => !hasData(tree.events[name]));
  if (missing.length === 0) return;
  throw new FaultbookError(
    `This result needs a probability or a rate for ${listed(missing)}, and none is given. ` +
      'The cut sets and the drawing need none.',
  );
}

/** Above this probability, a law of the time has probably been given a rate or a mission time in the wrong unit. */
export const ALL_BUT_CERTAIN = 0.999;

/** The events whose law of the time makes them all but certain at `time`. A constant probability is never suspect. */
export function findAllButCertain(tree: FaultTree, names: readonly string[], time: number): string[] {
  // In the long run, certainty is to be expected.
  if (time === Infinity) return [];
  const computed = names.filter((name) => typeof lawOf(tree.events[name]) === 'object');
  const values = eventProbabilities(tree, computed, time);
  const hasLaw = (name: string): boolean =>
    new Program(tree.parameters).add(undefined, lawOf(tree.events[name])!).hasLaw;
  return computed.filter((name, i) => values[i] > ALL_BUT_CERTAIN && hasLaw(name));
}
