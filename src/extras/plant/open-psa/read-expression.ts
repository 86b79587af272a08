// Reads the numbers, laws and arithmetic of a file (the format's "stochastic layer") as expressions.
import { quote } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { at, fail } from '../../../text/places.js';
import { parseCall } from '../../../trees/laws/call.js';
import { fold, leaf, type Opened } from '../../../trees/laws/fold.js';
import { DEVIATES, LAWS, histogramBins } from '../../../trees/laws/forms.js';
import { isOperator } from '../../../trees/laws/operators.js';
import type { Reading } from './reading.js';
import { EXPRESSION_TAGS, unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, type Element } from './xml.js';

const KEYS = new Map([...EXPRESSION_TAGS].map(([key, tag]) => [tag, key]));
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** In an event tree, `test` says whether a test of the initiating event or of a functional event holds. */
export function readExpression(
  reading: Reading,
  root: Element,
  scope: string,
  test?: (element: Element) => boolean,
): Expression {
  const converted = (element: Element, value: Expression): Expression =>
    reading.conversions.has(element) ? { mul: [reading.conversions.get(element)!, value] } : value;
  return fold<Element, Expression>(root, (element) => {
    switch (element.tag) {
      case 'float':
      case 'int':
      case 'bool':
      case 'pi':
        exactly(0, element);
        return leaf(readNumber(element));
      case 'parameter':
        return leaf(converted(element, { parameter: reading.declarations.parameters.resolve(element, scope).name }));
      case 'system-mission-time':
      case 'mission-time': // XFTA's word
        exactly(0, element);
        return leaf(converted(element, { time: [] }));
      case 'test-initiating-event':
      case 'test-functional-event':
        return test ? leaf(Number(test(element))) : unexpected(element, 'an expression');
      case 'histogram':
        return openHistogram(reading, element);
      default:
        return openCall(element);
    }
  });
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

function openCall(element: Element): Opened<Element, Expression> {
  const { tag, children } = element;
  const key = KEYS.get(tag) ?? tag;
  if (isOperator(key)) {
    const combine = (inputs: Expression[]): Expression => {
      const operation = { [key]: inputs } as Expression;
      at(element, () => parseCall(operation));
      return operation;
    };
    return { children: key === 'switch' ? unpaired(children, 'case', children.length - 1) : children, combine };
  }
  const forms = [...LAWS, ...DEVIATES].filter((form) => form.key === key);
  if (forms.length === 0) unexpected(element, 'an expression, such as <float> or <exponential>');
  const form = forms.find(({ fields }) => fields.length === children.length);
  if (!form) {
    const ways = forms.map(({ fields }) => `${fields.length} (${fields.map(([name]) => name).join(', ')})`);
    fail(element, `<${tag}> has ${children.length} arguments, but it takes ${ways.join(' or ')}.`);
  }
  const combine = (inputs: Expression[]): Expression => {
    const fields = form.fields.map(([name], i) => [name, inputs[i]] as const);
    const stated = fields.filter(([name, input]) => name !== 'time' || !Object.hasOwn(Object(input), 'time'));
    return { [key]: Object.fromEntries(stated) } as Expression;
  };
  return { children, combine };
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

function openHistogram(reading: Reading, element: Element): Opened<Element, Expression> {
  if (element.children.length < 2) fail(element, '<histogram> needs a lower bound and at least one <bin>.');
  if (reading.histograms === undefined) {
    reading.warn(
      element,
      (formatOption) =>
        'Each bin is read as in SCRAM: an upper bound of the value, then a weight. In version 2.0d of the format its ' +
        `width is the weight, and the value comes second. Set the option ${formatOption('histograms')} to scram or specification.`,
    );
  }
  const combine = (inputs: Expression[]): Expression => {
    if (reading.histograms === 'specification') return histogramOfValues(element, inputs);
    const bounds = inputs.filter((_, i) => i === 0 || i % 2 === 1);
    return { histogram: { bounds, weights: inputs.filter((_, i) => i > 0 && i % 2 === 0) } };
  };
  return { children: unpaired(element.children, 'bin', 0), combine };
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
