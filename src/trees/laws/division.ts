// The two ways in which a common-cause group divides its members' total among the sets that can fail together.
import { FaultbookError, listed } from '../../papers/base/index.js';
import type { Expression } from '../../papers/cut-sets/expression.js';
import { freshName } from '../fresh-name.js';
import { dereference } from './parameters.js';
import { Program } from './program.js';

/** The laws that have a failure rate, and their fields that are a rate or a chance of failing. */
const RATE_LAWS = ['exponential', 'glm', 'periodicTest'];
const FAILURE_FIELDS = ['rate', 'rateInTest', 'onDemand', 'brokenByTest'];

/** Gives the law of the failure of one set of `level` members, from the factors of its share of the total. */
type LawAtLevel = (level: number, share: Expression[]) => Expression;

export function divideProbability(total: Expression, name: string, parameters: Map<string, Expression>): LawAtLevel {
  const q = asParameter(parameters, `${name} Q`, total);
  return (level, share) => asParameter(parameters, `${name} Q${level}`, { mul: [...share, q] });
}

/** Each set of members keeps the total's law, with its repairs and tests, at a share of its rate. */
export function divideRate(total: Expression, name: string, parameters: Map<string, Expression>): LawAtLevel {
  const law = findRateLaw(total, parameters);
  if (!law) {
    throw new FaultbookError(
      `Group ${name} has no failure rate to divide. Its members need a rate, or one of the laws ${listed(RATE_LAWS)}.`,
      { code: 'unsupported', option: 'commonCauseDivides' },
    );
  }
  const fields = Object.entries(law.fields)
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => [field, asParameter(parameters, `${name} ${field}`, value)] as const);
  return (level, share) => {
    const divided = fields.map(([field, value]) => [
      field,
      FAILURE_FIELDS.includes(field) ? { mul: [...share, value] } : value,
    ]);
    return asParameter(parameters, `${name} Q${level}`, { [law.key]: Object.fromEntries(divided) } as Expression);
  };
}

/** The law that an expression is, or refers to, if that law has a failure rate. */
export function findRateLaw(
  expression: Expression,
  parameters: Map<string, Expression>,
): { key: string; fields: Record<string, Expression> } | undefined {
  const values = Object.fromEntries(parameters);
  // Laying it out checks its fields, and that its parameters exist and have no cycle.
  new Program(values).add(undefined, expression);
  const source = dereference(expression, values);
  const key = RATE_LAWS.find((key) => Object.hasOwn(Object(source), key));
  return key === undefined ? undefined : { key, fields: source[key as never] };
}

/** What several events share becomes a parameter, so that a sample draws it once. */
export function asParameter(parameters: Map<string, Expression>, name: string, expression: Expression): Expression {
  if (typeof expression === 'number') return expression;
  const parameter = freshName(name, (candidate) => parameters.has(candidate));
  parameters.set(parameter, expression);
  return { parameter };
}
