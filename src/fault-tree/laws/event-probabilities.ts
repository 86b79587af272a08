import { checkNonNegative, checkProbability } from '../../core/index.js';
import type { BasicEvent, FaultTree } from '../model.js';
import type { Expression } from './expression.js';
import { failedBy } from './periodic-test.js';
import { Program } from './program.js';
import type { Draw } from './program.js';

/** One year, in hours. */
export const DEFAULT_TIME = 8760;

/** The probability of each named event at `time`, in the order of `names`. Random deviates give their means. */
export function eventProbabilities(tree: FaultTree, names: readonly string[], time = DEFAULT_TIME): Float64Array {
  return eventEvaluator(tree, names)(time);
}

/** As `eventProbabilities`, for many times or many samples: the expressions are laid out only once. */
export function eventEvaluator(tree: FaultTree, names: readonly string[]): (time: number, draw?: Draw) => Float64Array {
  const events = names.map((name) => tree.events[name]);
  const program = new Program(tree.parameters);
  events.forEach(({ probability, rate }, i) => {
    if (typeof probability === 'object') program.addProbability({ kind: 'event', name: names[i] }, probability);
    else if (rate === undefined) checkProbability(`The probability of ${names[i]}`, probability);
  });
  return (time, draw) => {
    const computed = program.run(checkNonNegative('time', time), draw);
    const probabilities = new Float64Array(events.length);
    let next = 0;
    events.forEach(({ probability, rate }, i) => {
      if (typeof probability === 'object') probabilities[i] = computed[next++];
      else probabilities[i] = probability ?? failedBy(rate! * time);
    });
    return probabilities;
  };
}

/** An event's probability as an expression, whether it is given as one or by a rate. */
export function lawOf({ probability, rate }: BasicEvent): Expression {
  return rate === undefined ? probability! : { exponential: { rate } };
}

/** Checks every parameter and law, used or not. Without a `time`, it checks what does not depend on one. */
export function checkExpressions(
  events: ReadonlyMap<string, BasicEvent>,
  parameters: Record<string, Expression>,
  time?: number,
): void {
  const program = new Program(parameters);
  for (const name of Object.keys(parameters)) program.add({ kind: 'parameter', name }, { parameter: name });
  for (const [name, { probability }] of events) {
    if (typeof probability === 'object') program.addProbability({ kind: 'event', name }, probability);
  }
  program.run(time);
}
