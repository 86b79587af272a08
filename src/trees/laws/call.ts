// Checks the shape of an expression, and parses it into a key and a list of arguments.
import { FaultbookError, checkKeys, checkList, checkObject, listed, quote, refuse } from '../../papers/base/index.js';
import type { Expression } from '../../papers/cut-sets/expression.js';
import { DEVIATES, LAWS, OPERATORS, histogramBins, isOperator, takes, type Field } from './forms.js';

export interface Call {
  key: string;
  kind: 'law' | 'deviate' | 'operation';
  /** In the order of the Open-PSA format, with defaults filled in. */
  inputs: Expression[];
  /** The inputs' names and checks, where they have them. */
  fields?: Field[];
  value?: (values: number[]) => number;
}

/** The name of the parameter, if the expression is a reference to one. */
export function parameterOf(expression: Expression): string | undefined {
  const name = (expression as { parameter?: unknown } | null)?.parameter;
  return typeof name === 'string' && Object.keys(expression).length === 1 ? name : undefined;
}

/** For an expression that is neither a number nor a parameter. */
export function parseCall(expression: Expression): Call {
  const keys = typeof expression === 'object' && expression !== null ? Object.keys(expression) : [];
  if (keys.length !== 1 || Array.isArray(expression)) {
    refuse('An expression', expression, "a number or an object with one key, such as { parameter: 'rate' }");
  }
  const [key] = keys;
  const given = expression[key as never];
  if (key === 'parameter') refuse('The name of a parameter', given, 'a text');
  if (key === 'histogram') return histogramCall(given);
  if (!isOperator(key)) return formCall(key, given);
  const rule = OPERATORS[key];
  const inputs = checkList<Expression>(`The arguments of ${key}`, given, 0) as Expression[];
  if (!takes(rule, inputs.length)) {
    throw new FaultbookError(
      `${key} takes ${rule.count} argument${rule.count === 1 ? '' : 's'}, but has ${inputs.length}.`,
    );
  }
  return { key, kind: 'operation', inputs, value: rule.value };
}

function formCall(key: string, given: Record<string, Expression | undefined>): Call {
  const all = [...LAWS, ...DEVIATES];
  const forms = all.filter((form) => form.key === key);
  if (forms.length === 0) {
    const known = new Set(['parameter', ...all.map((form) => form.key), 'histogram', ...Object.keys(OPERATORS)]);
    throw new FaultbookError(`${quote(key)} is not a kind of expression. The choices are: ${listed([...known], 16)}.`);
  }
  const names = Object.keys(checkObject(`The fields of ${key}`, given)).filter((name) => given[name] !== undefined);
  const form = forms.find(({ fields }) => names.every((name) => fields.some(([field]) => field === name)));
  if (!form) {
    checkKeys(key, given, [...new Set(forms.flatMap(({ fields }) => fields.map(([name]) => name)))]);
    const ways = forms.map(({ fields }) => fields.map(([name]) => name).join(', '));
    throw new FaultbookError(`${key} takes either ${ways.join('; or ')}. It cannot mix them.`);
  }
  const inputs = form.fields.map(([name, , fallback]) =>
    given[name] === undefined
      ? (fallback ?? refuse(`The ${name} of ${key}`, undefined, 'a number or an expression'))
      : given[name],
  );
  return { key, kind: LAWS.includes(form) ? 'law' : 'deviate', inputs, fields: form.fields, value: form.value };
}

function histogramCall(given: { bounds: Expression[]; weights: Expression[] }): Call {
  const { bounds, weights } = checkKeys('histogram', given, ['bounds', 'weights']);
  const bins = checkList('The weights of histogram', weights).length;
  if (checkList('The bounds of histogram', bounds).length !== bins + 1) {
    refuse('The number of bounds of histogram', bounds.length, `${bins + 1}, one more than its weights`);
  }
  return {
    key: 'histogram',
    kind: 'deviate',
    inputs: [bounds[0], ...weights.flatMap((weight, i) => [bounds[i + 1], weight])],
    value: (values) => histogramBins(values).reduce((mean, { from, to, share }) => mean + (share * (from + to)) / 2, 0),
  };
}
