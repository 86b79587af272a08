import { checkProbability, checkTime } from '../../core/index.js';
import type { BasicEvent, FaultTree } from '../model.js';
import type { Expression } from './expression.js';
import { exponential } from './forms.js';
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
  const program = new Program(tree.parameters);
  // Plain numbers are by far the most common, so they do without the program.
  const readers = names.map((name): ((time: number, computed: number[]) => number) => {
    const event = tree.events[name];
    const { probability, rate, repairRate } = event;
    if (typeof probability === 'number') {
      checkProbability(`The probability of ${name}`, probability);
      return () => probability;
    }
    if (typeof rate === 'number' && repairRate === undefined) return (time) => exponential(rate, time);
    const place = program.resultCount;
    program.addProbability({ kind: 'event', name }, lawOf(event));
    return (_, computed) => computed[place];
  });
  return (time, draw) => {
    const computed = program.run(checkTime('time', time), draw);
    const probabilities = new Float64Array(names.length);
    for (let i = 0; i < readers.length; i++) probabilities[i] = readers[i](time, computed);
    return probabilities;
  };
}

/** An event's probability as an expression, whether it is given as one or by its rates. */
export function lawOf({ probability, rate, repairRate }: BasicEvent): Expression {
  if (rate === undefined) return probability!;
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
