// Working with a tree's parameters, and with one expression on its own.
import { FaultbookError, checkKeys, checkObject, checkTime, listed, quote } from '../../papers/base/index.js';
import type { Expression, GlmLaw } from '../../papers/cut-sets/expression.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { parameterOf } from './call.js';
import { DEFAULT_TIME, lawOf } from './event-probabilities.js';
import { Program } from './program.js';

/**
 * A copy of the tree in which some of its parameters have other values.
 *
 * @param tree A fault tree with `parameters`.
 * @param values The new values by name, as numbers or expressions.
 * @example
 * const tree = faultTree('A', { A: { rate: { parameter: 'lambda' } } }, { parameters: { lambda: 1e-3 } });
 * meanTimeToFailure(withParameters(tree, { lambda: 0.01 })); // → 100
 */
export function withParameters(tree: FaultTree, values: Record<string, Expression>): FaultTree {
  const { parameters = {} } = checkObject('tree', tree);
  const stray = Object.keys(checkObject('The parameters', values)).find((name) => !Object.hasOwn(parameters, name));
  if (stray === undefined) return { ...tree, parameters: { ...parameters, ...values } };
  const known = listed(Object.keys(parameters), 30) || 'none';
  throw new FaultbookError(`${quote(stray)} is not a parameter of this tree. It has: ${known}.`, {
    option: 'parameters',
  });
}

/** The options of `expressionValue`. */
export interface ExpressionOptions {
  /** The time in hours, or `Infinity` for the long run. The default is 8760, one year. */
  time?: number;
  /** The values of the parameters that the expression refers to, by name. */
  parameters?: Record<string, Expression>;
}

/**
 * The value of a law, or of any other expression, at one time. A random deviate gives its mean.
 *
 * @param expression The law or expression.
 * @param options The time in hours, and the values of any parameters.
 * @example
 * expressionValue({ weibull: { scale: 1000, shape: 2 } }, { time: 500 }); // → 0.221199
 */
export function expressionValue(expression: Expression, options: ExpressionOptions = {}): number {
  const { time = DEFAULT_TIME, parameters } = checkKeys('the options of expressionValue', options, [
    'time',
    'parameters',
  ]);
  return new Program(parameters).add(undefined, expression).run(checkTime('time', time))[0];
}

/** The value of an expression, unless it depends on the time. */
export function constantValue(expression: Expression, parameters?: Record<string, Expression>): number | undefined {
  return new Program(parameters).add(undefined, expression).run()[0];
}

/** What an expression stands for, once references to parameters are followed. They must have been checked for cycles. */
export function dereference(expression: Expression, parameters: Record<string, Expression> = {}): Expression {
  for (let name; (name = parameterOf(expression)) !== undefined;) expression = parameters[name];
  return expression;
}

/** The rate of an exponential lifetime, or a probability that does not change with time. Without data it has neither. */
export interface ConstantLaw {
  rate?: number;
  probability?: number;
}

/**
 * An event's constant rate or constant probability, however it is written, or `undefined` if it has any other law.
 * These two kinds of event are the ones that a Markov chain, or a Galileo file, can hold.
 */
export function constantLaw({ events, parameters }: FaultTree, name: string): ConstantLaw | undefined {
  const event = events[name];
  if (typeof event.rate === 'number' && event.repairRate === undefined) return { rate: event.rate };
  const written = lawOf(event);
  if (typeof written !== 'object') return { probability: written };
  const [probability] = new Program(parameters).addProbability({ kind: 'event', name }, written).run();
  if (probability !== undefined) return { probability };

  const law = dereference(written, parameters) as { exponential?: GlmLaw; glm?: GlmLaw };
  const fields = law.exponential ?? law.glm;
  if (!fields) return undefined;
  const { rate, repairRate = 0, onDemand = 0, time } = fields;
  const followsTheClock = time === undefined || Object.hasOwn(Object(dereference(time, parameters)), 'time');
  const isPlain = followsTheClock && [repairRate, onDemand].every((field) => constantValue(field, parameters) === 0);
  const value = isPlain ? constantValue(rate, parameters) : undefined;
  return value === undefined ? undefined : { rate: value };
}

/** The failure rate of an event whose lifetime is exponential. */
export function constantRate(tree: FaultTree, name: string): number | undefined {
  return constantLaw(tree, name)?.rate;
}
