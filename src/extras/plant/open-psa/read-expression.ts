// Reads the numbers, laws and arithmetic of a file (the format's "stochastic layer") as expressions.
import { quote } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { at, fail } from '../../../text/places.js';
import { parseCall } from '../../../trees/laws/call.js';
import { DEVIATES, LAWS, histogramBins, isOperator, type Form } from '../../../trees/laws/forms.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import type { Reading } from './declarations.js';
import { EXPRESSION_TAGS, unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, type Element } from './xml.js';

const KEYS = new Map([...EXPRESSION_TAGS].map(([key, tag]) => [tag, key]));
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** In an event tree: whether a test of the initiating event or of a functional event holds. */
type Test = (element: Element) => boolean;

export function readExpression(reading: Reading, root: Element, scope: string, test?: Test): Expression {
  return trampoline(readElement(reading, root, scope, test));
}

function* readElement(reading: Reading, element: Element, scope: string, test?: Test): Recursion<Expression> {
  const { tag, children } = element;
  const read = (inner: Element): Recursion<Expression> => readElement(reading, inner, scope, test);
  const converted = (value: Expression): Expression =>
    reading.conversions.has(element) ? { mul: [reading.conversions.get(element)!, value] } : value;
  switch (tag) {
    case 'float':
    case 'int':
    case 'bool':
    case 'pi':
      exactly(0, element);
      return readNumber(element);
    case 'parameter':
      return converted({ parameter: reading.declarations.parameters.resolve(element, scope).name });
    case 'system-mission-time':
    case 'mission-time': // XFTA's word
      exactly(0, element);
      return converted({ time: [] });
    case 'test-initiating-event':
    case 'test-functional-event':
      return test ? Number(test(element)) : unexpected(element, 'an expression');
    case 'histogram':
      return buildHistogram(reading, element, yield* mapCalls(histogramArguments(reading, element), read));
  }
  const key = KEYS.get(tag) ?? tag;
  if (isOperator(key)) {
    const inputs = yield* mapCalls(key === 'switch' ? unpaired(children, 'case', children.length - 1) : children, read);
    const operation = { [key]: inputs } as Expression;
    at(element, () => parseCall(operation));
    return operation;
  }
  const { fields } = findForm(element, key);
  const inputs = (yield* mapCalls(children, read)).map((input, i) => [fields[i][0], input] as const);
  const stated = inputs.filter(([name, input]) => name !== 'time' || !Object.hasOwn(Object(input), 'time'));
  return { [key]: Object.fromEntries(stated) } as Expression;
}

function readNumber(element: Element): number {
  if (element.tag === 'pi') return Math.PI;
  if (element.tag === 'bool') return Number(booleanValue(element));
  const text = required(element, 'value');
  const value = DECIMAL.test(text) ? Number(text) : NaN;
  if (element.tag === 'int' ? Number.isInteger(value) : Number.isFinite(value)) return value;
  const allowed = element.tag === 'int' ? 'a whole number' : 'a finite number such as 0.0012 or 1.2e-3';
  return fail(element, `The value of <${element.tag}> must be ${allowed}, but it is ${quote(text)}.`);
}

/** The form of a law or a deviate that takes as many arguments as the element has. */
function findForm(element: Element, key: string): Form {
  const { tag, children } = element;
  const forms = [...LAWS, ...DEVIATES].filter((form) => form.key === key);
  if (forms.length === 0) unexpected(element, 'an expression, such as <float> or <exponential>');
  const form = forms.find(({ fields }) => fields.length === children.length);
  if (form) return form;
  const ways = forms.map(({ fields }) => `${fields.length} (${fields.map(([name]) => name).join(', ')})`);
  return fail(element, `<${tag}> has ${children.length} arguments, but it takes ${ways.join(' or ')}.`);
}

/**
 * The expressions inside a list of `<case>` or `<bin>` pairs, in order. The element at `single` is an expression on its
 * own.
 */
function unpaired(elements: Element[], tag: string, single: number): Element[] {
  return elements.flatMap((element, i) => {
    if (i === single) return [element];
    return element.tag === tag ? exactly(2, element) : unexpected(element, `a <${tag}>`);
  });
}

function histogramArguments(reading: Reading, element: Element): Element[] {
  if (element.children.length < 2) fail(element, '<histogram> needs a lower bound and at least one <bin>.');
  if (reading.histograms === undefined) {
    reading.warn(
      element,
      (formatOption) =>
        'Each bin is read as in SCRAM: an upper bound of the value, then a weight. In version 2.0d of the format its ' +
        `width is the weight, and the value comes second. Set the option ${formatOption('histograms')} to scram or specification.`,
    );
  }
  return unpaired(element.children, 'bin', 0);
}

function buildHistogram({ histograms }: Reading, element: Element, inputs: Expression[]): Expression {
  if (histograms === 'specification') return histogramOfValues(element, inputs);
  const bounds = inputs.filter((_, i) => i === 0 || i % 2 === 1);
  return { histogram: { bounds, weights: inputs.filter((_, i) => i > 0 && i % 2 === 0) } };
}

/** Each value gets a bin that is a few roundings wide, with empty bins between. */
function histogramOfValues(element: Element, inputs: Expression[]): Expression {
  if (!inputs.every((input) => typeof input === 'number'))
    fail(element, 'The bins of this histogram must hold plain numbers.');
  const widths = new Map<number, number>();
  at(element, () => histogramBins(inputs)).forEach(({ from, to }, i) => {
    const value = inputs[2 * i + 2];
    widths.set(value, (widths.get(value) ?? 0) + (to - from));
  });
  const bins = [...widths].sort(([a], [b]) => a - b);
  const bounds = bins.flatMap(([value]) => [value, value * (1 + 2 * Number.EPSILON) + 1e-300]);
  return { histogram: { bounds, weights: bins.flatMap(([, width]) => [width, 0]).slice(0, -1) } };
}
