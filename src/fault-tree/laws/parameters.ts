// Working with a tree's parameters, and with one expression on its own.
import { FaultbookError, checkKeys, checkNonNegative, checkObject, listed, quote } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { DEFAULT_TIME } from './event-probabilities.js';
import type { Expression } from './expression.js';
import { Program } from './program.js';

/** A copy of the tree in which some of its parameters have other values. */
export function withParameters(tree: FaultTree, values: Record<string, Expression>): FaultTree {
  const { parameters = {} } = checkObject('tree', tree);
  const stray = Object.keys(checkObject('The parameters', values)).find((name) => !Object.hasOwn(parameters, name));
  if (stray === undefined) return { ...tree, parameters: { ...parameters, ...values } };
  const known = listed(Object.keys(parameters), 30) || 'none';
  throw new FaultbookError(`${quote(stray)} is not a parameter of this tree. It has: ${known}.`);
}

/** The value of a law or any other expression at `time`, 8760 hours by default. Deviates give their means. */
export function expressionValue(
  expression: Expression,
  options: { time?: number; parameters?: Record<string, Expression> } = {},
): number {
  const { time = DEFAULT_TIME, parameters } = checkKeys('the options of expressionValue', options, [
    'time',
    'parameters',
  ]);
  return new Program(parameters).add(undefined, expression).run(checkNonNegative('time', time))[0];
}

/** The value of an expression, unless it depends on the time. */
export function constantValue(expression: Expression, parameters?: Record<string, Expression>): number | undefined {
  return new Program(parameters).add(undefined, expression).run()[0];
}

/** The failure rate of an event whose lifetime is exponential, whether it is given as a rate or as a law. */
export function constantRate(tree: FaultTree, name: string): number | undefined {
  const { rate, probability } = tree.events[name];
  const law = typeof probability === 'object' && 'exponential' in probability ? probability.exponential : undefined;
  if (!law || law.time !== undefined) return rate;
  const owner = { kind: 'event', name } as const;
  return new Program(tree.parameters).add(owner, law.rate).add(owner, probability!).run()[0];
}
