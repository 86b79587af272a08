// A gate's formula as gates of our model. A nested formula becomes a gate of its own, named as in "pumps#1".
import { quote } from '../../../papers/base/index.js';
import type { Gate } from '../../../papers/cut-sets/model.js';
import { fail } from '../../../text/places.js';
import { freshName } from '../../../trees/fresh-name.js';
import { withoutRepeats } from '../warnings.js';
import { declare, type Declaration } from './declarations.js';
import { isDefined, type Reading } from './reading.js';
import { TYPE_ATTRIBUTE, unexpected } from './vocabulary.js';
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
    if (REFERENCES.includes(formula.tag)) return referredTo(reading, formula, scope);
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

export function referredTo(reading: Reading, reference: Element, scope: string): string {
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
