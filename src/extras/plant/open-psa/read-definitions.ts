// Reads the definitions of gates, events and common-cause groups. A nested formula becomes a gate of its own, named as
// in "pumps#1".
import { checkChoice, quote } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { BasicEvent, Gate } from '../../../papers/cut-sets/model.js';
import { checkEvent } from '../../../papers/cut-sets/structure.js';
import { at, fail } from '../../../text/places.js';
import { freshName } from '../../../trees/fresh-name.js';
import {
  checkDivision,
  findRateLaw,
  type CommonCauseGroup,
  type CommonCauseOptions,
} from '../../../trees/laws/common-cause.js';
import { withoutRepeats } from '../warnings.js';
import { declare, isDefined, type Declaration, type Reading } from './declarations.js';
import { readExpression } from './read-expression.js';
import { FLAVORS, TYPE_ATTRIBUTE, unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, wholeNumber, type Element } from './xml.js';

const REFERENCES = ['gate', 'basic-event', 'event', 'house-event'];
const CONNECTIVES = ['and', 'or', 'atleast', 'not', 'xor', 'nand', 'nor', 'iff', 'imply', 'cardinality'];

/** What the formulas inside one gate's definition need. */
interface Builder {
  /** Adds a gate, and gives its name. */
  add(gate: Gate): string;
  constant(value: boolean): string;
}

export function readGate(reading: Reading, declaration: Declaration): void {
  const { name, element, body, scope, label, attributes } = declaration;
  const { gates, events } = reading.definitions;
  const declared = reading.declarations.events.all;
  let count = 0;
  const newName = (): string => freshName(`${name}#${++count}`, (taken) => declared.has(taken) || gates.has(taken));
  const builder: Builder = {
    add(gate) {
      const inner = newName();
      gates.set(inner, gate);
      return inner;
    },
    constant(value) {
      const house = freshName(String(value), (taken) => declared.has(taken));
      events.set(house, { kind: 'house', probability: Number(value) });
      return house;
    },
  };

  const waiting: [name: string, formula: Element][] = [[name, exactly(1, element, body)[0]]];
  const readInput = (formula: Element): string => {
    if (REFERENCES.includes(formula.tag)) return resolveReference(reading, formula, scope);
    if (formula.tag === 'constant') return builder.constant(booleanValue(formula));
    if (!CONNECTIVES.includes(formula.tag)) unexpected(formula, 'a formula, such as <and> or <basic-event>');
    const inner = newName();
    waiting.push([inner, formula]);
    return inner;
  };
  // The list grows while it is walked, so that nesting needs no recursion.
  for (const [gate, formula] of waiting) {
    if (!CONNECTIVES.includes(formula.tag)) gates.set(gate, { type: 'or', inputs: [readInput(formula)] });
    else {
      const warn = (fault: string): void => reading.warn(formula, `<${formula.tag}> in gate ${name} ${fault}`);
      gates.set(gate, gateFor(formula, withoutRepeats(formula.children.map(readInput), formula.tag, warn), builder));
    }
  }

  const gate = gates.get(name)!;
  const type = attributes.get(TYPE_ATTRIBUTE);
  if (type === 'inhibit' && gate.type === 'and' && gate.inputs.length === 2) gate.type = type;
  if (type === 'transfer' && gate.type === 'or' && gate.inputs.length === 1) gate.type = type;
  if (label !== undefined) gate.label = label;
}

export function resolveReference(reading: Reading, reference: Element, scope: string): string {
  const { declarations, definitions } = reading;
  const type = reference.tag === 'event' ? reference.attributes.type?.trim() : reference.tag;
  const written = required(reference, 'name');
  // The format lets a basic event go undefined. A reference without a type might mean a gate, so it is still refused.
  if (type === 'basic-event' && declarations.events.isNew(written) && !isDefined(reading, written)) {
    declare(declarations.events, type, reference).isImplicit = true;
    definitions.events.set(written, {});
  }
  const { kind, name } = declarations.events.resolve(reference, scope);
  if ((type ?? kind) !== kind) fail(reference, `${quote(name)} is used as a ${type}, but it is defined as a ${kind}.`);
  return name;
}

function gateFor(formula: Element, inputs: string[], { add, constant }: Builder): Gate {
  const { tag } = formula;
  if (tag === 'not' || tag === 'imply') exactly(tag === 'not' ? 1 : 2, formula);
  if (inputs.length === 0) fail(formula, `<${tag}> is empty. Give it at least one input.`);
  const atLeast = (k: number): Gate =>
    k === 0 ? { type: 'or', inputs: [constant(true)] } : { type: 'atLeast', inputs, k };
  const not = (input: string): Gate => ({ type: 'not', inputs: [input] });
  switch (tag) {
    case 'imply':
      return { type: 'or', inputs: [add(not(inputs[0])), inputs[1]] };
    case 'iff':
      // It is associative, and each of the n − 1 applications is a negated xor.
      return inputs.length % 2 === 1 ? { type: 'xor', inputs } : not(add({ type: 'xor', inputs }));
    case 'atleast':
      return atLeast(readMinimum(formula));
    case 'cardinality': {
      const [min, max] = [readMinimum(formula), wholeNumber(formula, 'max')];
      if (max < min) fail(formula, `The max of <cardinality> must be at least its min, ${min}, but it is ${max}.`);
      if (max >= inputs.length) return atLeast(min);
      return { type: 'and', inputs: [add(atLeast(min)), add(not(add(atLeast(max + 1))))] };
    }
    default:
      return { type: tag as Gate['type'], inputs };
  }
}

function readMinimum(formula: Element): number {
  const [min, count] = [wholeNumber(formula, 'min'), formula.children.length];
  return min <= count
    ? min
    : fail(formula, `The min of <${formula.tag}> must be at most its ${count} inputs, but it is ${min}.`);
}

export function readEvent(reading: Reading, declaration: Declaration): void {
  const { kind, name, element, body, scope, label, isMember } = declaration;
  const { events } = reading.definitions;
  const [value] = body.length === 0 ? [] : exactly(1, element, body);
  if (kind === 'house-event') {
    if (value && value.tag !== 'constant') unexpected(value, 'a <constant>');
    const probability = value ? Number(booleanValue(value)) : 0;
    events.set(name, { kind: 'house', probability, ...(label !== undefined && { label }) });
  } else if (!isMember) {
    events.set(name, eventWith(value && readExpression(reading, value, scope), declaration));
  }
}

export function eventWith(
  probability: Expression | undefined,
  { name, element, label, attributes }: Declaration,
): BasicEvent {
  const law = typeof probability === 'object' && 'exponential' in probability ? probability.exponential : undefined;
  const kind = FLAVORS.get(attributes.get('flavor') ?? '');
  const event: BasicEvent =
    typeof law?.rate === 'number' && law.time === undefined
      ? { rate: law.rate }
      : probability === undefined
        ? {}
        : { probability };
  if (kind !== undefined) event.kind = kind;
  if (label !== undefined) event.label = label;
  return at(element, () => checkEvent(name, event));
}

const MODELS = { 'beta-factor': 'beta', MGL: 'mgl', 'alpha-factor': 'alpha', 'phi-factor': 'phi' } as const;

export function readGroup(reading: Reading, declaration: Declaration): CommonCauseGroup & { probability: Expression } {
  const { name, element, body, scope, members = [] } = declaration;
  const written = required(element, 'model') as keyof typeof MODELS;
  at(element, () => checkChoice(`The model of group ${name}`, written, Object.keys(MODELS)));
  const model = MODELS[written];
  const expressionIn = (holder: Element): Expression => readExpression(reading, exactly(1, holder)[0], scope);

  const distributions = body.filter(({ tag }) => tag === 'distribution');
  if (distributions.length !== 1) fail(element, `Group ${name} needs one <distribution>: each member's probability.`);
  const factors = body
    .filter(({ tag }) => tag !== 'members' && tag !== 'distribution')
    .flatMap((child) => (child.tag === 'factors' ? child.children : [child]));
  const firstLevel = model === 'beta' ? members.length : model === 'mgl' ? 2 : 1;
  const values = inOrderOfLevel(factors, firstLevel).map(expressionIn);
  if (model === 'beta' && values.length !== 1)
    fail(element, `Group ${name} needs one <factor>, but has ${values.length}.`);
  return {
    name,
    members: members.map((member) => member.name),
    probability: expressionIn(distributions[0]),
    [model]: model === 'beta' ? values[0] : values,
  };
}

/** A file may have groups that fail on demand beside groups that fail at a rate, and the former have no rate to divide. */
export function chooseDivision(
  { definitions, warn }: Reading,
  { name, element }: Declaration,
  total: Expression,
  options: CommonCauseOptions,
): 'probability' | 'rate' {
  if (checkDivision(options) === 'probability') return 'probability';
  if (findRateLaw(total, definitions.parameters)) return 'rate';
  warn(element, `Group ${name} has no failure rate to divide, so its factors divide its probability.`);
  return 'probability';
}

/** A factor without a level has the one after the factor before it. */
function inOrderOfLevel(factors: Element[], firstLevel: number): Element[] {
  let previous = firstLevel - 1;
  const levelled = factors.map((factor) => {
    if (factor.tag !== 'factor') unexpected(factor, 'a <factor>');
    previous = factor.attributes.level === undefined ? previous + 1 : wholeNumber(factor, 'level');
    return { factor, level: previous };
  });
  return levelled
    .sort((a, b) => a.level - b.level)
    .map(({ factor, level }, i) =>
      level === firstLevel + i
        ? factor
        : fail(factor, `Expected a factor of level ${firstLevel + i}, but found one of level ${level}.`),
    );
}
