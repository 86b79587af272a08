// Writes expressions as XML, keeping to what SCRAM accepts.
import { checkProbability } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { parameterOf, parseCall, type Call } from '../../../trees/laws/call.js';
import { OPERATORS, isOperator } from '../../../trees/laws/operators.js';
import { constantValue, dereference } from '../../../trees/laws/parameters.js';
import { Program } from '../../../trees/laws/program.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import { markup, type Markup } from './markup.js';
import { EXPRESSION_TAGS } from './vocabulary.js';

export interface WrittenParameters {
  values: Record<string, Expression>;
  identifiers: Map<string, string>;
}

/** Stands for 0 where SCRAM wants a positive number. */
const TINY = 1e-300;

export function expressionMarkup(root: Expression, parameters: WrittenParameters): Markup {
  function* write(expression: Expression): Recursion<Markup> {
    if (typeof expression === 'number') return markup('float', { value: String(expression) });
    const name = parameterOf(expression);
    if (name !== undefined) return markup('parameter', { name: parameters.identifiers.get(name)! });
    const call = parseCall(expression);
    const equal = rewriteForScram(call, parameters);
    if (equal !== undefined) return yield write(equal);
    const written = yield* mapCalls(call.kind === 'law' ? argumentsOfLaw(call, parameters) : call.inputs, write);
    return markup(EXPRESSION_TAGS.get(call.key) ?? call.key, {}, paired(call.key, written));
  }
  return trampoline(write(root));
}

/** SCRAM refuses a probability that its estimate of a deviate's range could take past 0 or 1. A law is always safe. */
export function boundedProbability(expression: Expression, parameters: WrittenParameters): Expression {
  const source = followParameters(expression, parameters);
  const isSafe = source === undefined || source.kind === 'law' || isBounded(source);
  return isSafe || !isUncertain(expression, parameters) ? expression : { min: [1, { max: [0, expression] }] };
}

/** Another way to say what SCRAM would refuse or would compute otherwise. */
function rewriteForScram({ key, kind, inputs }: Call, { values }: WrittenParameters): Expression | undefined {
  const [x, y] = inputs;
  if (isOperator(key) && OPERATORS[key].count === 'one or more' && inputs.length === 1) {
    return key === 'and' || key === 'or' ? { df: [x, 0] } : x;
  }
  // SCRAM rounds the arguments of mod to whole numbers.
  if (key === 'mod') return { sub: [x, { mul: [y, { floor: [{ div: [x, y] }] }] }] };
  if (kind !== 'deviate') return undefined;
  // SCRAM refuses a deviate without any spread.
  const spread = constantValue(key === 'uniform' ? { sub: [y, x] } : y, values);
  if (key === 'lognormal' && inputs.length === 3) return spread === 1 ? x : undefined;
  if (spread !== 0 || key === 'histogram') return undefined;
  return key === 'lognormal' ? { exp: [x] } : x;
}

/** SCRAM checks a law's arguments over their whole range, and wants some above 0 that may as well be 0. */
function argumentsOfLaw({ key, inputs, fields }: Call, parameters: WrittenParameters): Expression[] {
  return inputs.map((input, i) => {
    const [name, check] = fields![i];
    if (check === checkProbability) return boundedProbability(input, parameters);
    const source = followParameters(input, parameters);
    if (source && (source.key === 'lognormal' || source.key === 'gamma' || isBounded(source))) return input;
    const needsPositive = (name === 'rate' && key !== 'exponential') || name === 'testDuration';
    const isAtRisk = isUncertain(input, parameters) || (needsPositive && constantValue(input, parameters.values) === 0);
    return isAtRisk ? { max: [TINY, input] } : input;
  });
}

/** What an expression is once parameters are followed, unless that is a number. */
function followParameters(expression: Expression, { values }: WrittenParameters): Call | undefined {
  const source = dereference(expression, values);
  return typeof source === 'number' ? undefined : parseCall(source);
}

/** Whether it carries our bounds already, from an earlier writing. */
function isBounded({ key, inputs: [bound, inner] }: Call): boolean {
  if (key === 'max') return bound === TINY;
  return key === 'min' && bound === 1 && typeof inner === 'object' && 'max' in inner && inner.max[0] === 0;
}

function isUncertain(expression: Expression, { values }: WrittenParameters): boolean {
  return new Program(values).add(undefined, expression).isUncertain;
}

/** A switch has its cases before its default, and a histogram its bins after its lower bound. */
function paired(key: string, inputs: Markup[]): Markup[] {
  const pairs = (tag: string, items: Markup[]): Markup[] =>
    items.flatMap((item, i) => (i % 2 === 0 ? [markup(tag, {}, [item, items[i + 1]])] : []));
  if (key === 'switch') return [...pairs('case', inputs.slice(0, -1)), ...inputs.slice(-1)];
  return key === 'histogram' ? [inputs[0], ...pairs('bin', inputs.slice(1))] : inputs;
}
