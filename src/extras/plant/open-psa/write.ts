// Writes the Open-PSA Model Exchange Format, keeping to the part of it that SCRAM accepts.
import { FaultbookError, checkList, checkProbability, quote } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { gateOf, type BasicEvent, type FaultTree, type Gate } from '../../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../../papers/cut-sets/structure.js';
import { freshName } from '../../../trees/fresh-name.js';
import { parameterOf, parseCall, type Call } from '../../../trees/laws/call.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import { checkExpressions, lawOf } from '../../../trees/laws/event-probabilities.js';
import { OPERATORS, isOperator } from '../../../trees/laws/forms.js';
import { constantValue, dereference } from '../../../trees/laws/parameters.js';
import { Program } from '../../../trees/laws/program.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import { identifierLike, identifiersFor, markup, xmlText, type Markup } from './markup.js';
import { EXPRESSION_TAGS, FLAVORS, NAME_ATTRIBUTE, TYPE_ATTRIBUTE } from './vocabulary.js';

/**
 * Writes fault trees in the Open-PSA Model Exchange Format (XML), in a form that SCRAM accepts. A name that the format
 * does not allow is replaced, and `readOpenPsa` restores it.
 *
 * @param model A static tree, a list of them, or a result of `readOpenPsa`. Several trees must agree on the names that
 *   they share.
 * @example
 * const xml = writeOpenPsa(faultTree(or('A', 'B'), { A: 0.1, B: 0.2 }));
 * xml.includes('<define-gate name="G1">'); // → true
 */
export function writeOpenPsa(model: FaultTree | readonly FaultTree[] | { trees: readonly FaultTree[] }): string {
  const trees = checkList('The trees', [Object(model).trees ?? model].flat() as FaultTree[]);
  const { gates, events, parameters: values } = mergeTrees(trees.map(withTopGate));
  checkExpressions(events, Object.fromEntries(values));
  const identifiers = identifiersFor([...gates.keys(), ...events.keys()]);
  const parameters = { values: Object.fromEntries(values), identifiers: identifiersFor(values.keys()) };
  const reference = (name: string): Markup => {
    const tag = gates.has(name) ? 'gate' : events.get(name)!.kind === 'house' ? 'house-event' : 'basic-event';
    return markup(tag, { name: identifiers.get(name)! });
  };

  const logic = [...gates].map(([name, gate]) => {
    const { type, label } = gate;
    const attributes: Record<string, string> =
      type === 'inhibit' || type === 'transfer' ? { [TYPE_ATTRIBUTE]: type } : {};
    return definition('gate', name, identifiers, writeFormula(gate, reference), { label, attributes });
  });
  const data = [
    ...[...events].map(([name, event]) => eventDefinition(name, event, identifiers, parameters)),
    ...[...values].map(([name, value]) =>
      definition('parameter', name, parameters.identifiers, expressionMarkup(value, parameters)),
    ),
  ];
  const tree = markup('define-fault-tree', { name: identifierLike(trees[0].top) }, logic);
  return xmlText(markup('opsa-mef', {}, [tree, markup('model-data', {}, data)]));
}

/** The format analyses only gates. */
function withTopGate(tree: FaultTree): FaultTree {
  walkStaticTree(tree, 'An Open-PSA file');
  if (gateOf(tree, tree.top)) return tree;
  const top = freshName(`${tree.top} occurs`, (name) => Object.hasOwn(tree.events, name));
  return { ...tree, top, gates: { [top]: { type: 'or', inputs: [tree.top] } } };
}

/** What lies beneath the tops, from the top down. */
function mergeTrees(trees: FaultTree[]): Definitions {
  const definitions: Definitions = { gates: new Map(), events: new Map(), parameters: new Map() };
  const add = <T>(all: Map<string, T>, name: string, value: T, others?: Map<string, unknown>): void => {
    const known = all.get(name) ?? value;
    if (others?.has(name) || (known !== value && JSON.stringify(known) !== JSON.stringify(value))) {
      throw new FaultbookError(`${quote(name)} differs between the trees. Rename one, or write each to its own file.`);
    }
    all.set(name, value);
  };
  for (const tree of trees) {
    const { gates, events } = walkStaticTree(tree, 'An Open-PSA file');
    for (const name of gates.reverse()) add(definitions.gates, name, tree.gates[name], definitions.events);
    for (const name of events) {
      // In one form, so that trees agree on an event whether they give it a rate or the law of that rate.
      const { kind = 'basic', label } = tree.events[name];
      add(definitions.events, name, { kind, label, probability: lawOf(tree.events[name]) }, definitions.gates);
    }
    for (const [name, value] of Object.entries(tree.parameters ?? {})) add(definitions.parameters, name, value);
  }
  return definitions;
}

function definition(
  kind: string,
  name: string,
  identifiers: Map<string, string>,
  body: Markup | undefined,
  { label, attributes }: { label?: string; attributes?: Record<string, string> } = {},
): Markup {
  const identifier = identifiers.get(name)!;
  const all = Object.entries({ ...attributes, ...(identifier !== name && name !== '' && { [NAME_ATTRIBUTE]: name }) });
  const list = all.map(([name, value]) => markup('attribute', { name, value }));
  return markup(`define-${kind}`, { name: identifier }, [
    ...(label?.trim() ? [markup('label', {}, label)] : []),
    ...(list.length > 0 ? [markup('attributes', {}, list)] : []),
    ...(body ? [body] : []),
  ]);
}

function eventDefinition(
  name: string,
  event: BasicEvent,
  identifiers: Map<string, string>,
  parameters: WrittenParameters,
): Markup {
  const { kind, label, probability } = event;
  if (kind === 'house') {
    return definition('house-event', name, identifiers, markup('constant', { value: String(probability === 1) }), {
      label,
    });
  }
  const flavor = [...FLAVORS.keys()].find((flavor) => FLAVORS.get(flavor) === kind);
  const body =
    probability === undefined ? undefined : expressionMarkup(boundedProbability(probability, parameters), parameters);
  return definition('basic-event', name, identifiers, body, { label, attributes: flavor ? { flavor } : {} });
}

/** SCRAM wants different inputs, two or more of them, exactly two under xor, and 1 < k < n. */
function writeFormula({ type, inputs, k }: Gate, reference: (name: string) => Markup): Markup {
  const not = (input: Markup): Markup => markup('not', {}, [input]);
  const over = (tag: string): Markup => {
    const distinct = [...new Set(inputs)].map(reference);
    if (distinct.length > 1) return markup(tag, {}, distinct);
    return tag === 'and' || tag === 'or' ? distinct[0] : not(distinct[0]);
  };
  // Where every occurrence counts, a repeated input is written as a double negation.
  const counted = (): Markup[] => {
    const unseen = new Set(inputs);
    return inputs.map((input) => (unseen.delete(input) ? reference(input) : not(not(reference(input)))));
  };
  switch (type) {
    case 'atLeast':
      if (k === 1 || k === inputs.length) return over(k === 1 ? 'or' : 'and');
      return markup('atleast', { min: String(k) }, counted());
    case 'xor':
      return writeParity(counted());
    case 'inhibit':
    case 'transfer':
      return over('and');
    default:
      return over(type);
  }
}

/** Balanced, since XML parsers limit the depth. */
function writeParity(inputs: Markup[]): Markup {
  if (inputs.length === 1) return inputs[0];
  const half = Math.ceil(inputs.length / 2);
  return markup('xor', {}, [writeParity(inputs.slice(0, half)), writeParity(inputs.slice(half))]);
}

interface WrittenParameters {
  values: Record<string, Expression>;
  identifiers: Map<string, string>;
}

/** Stands for 0 where SCRAM wants a positive number. */
const TINY = 1e-300;

function expressionMarkup(root: Expression, parameters: WrittenParameters): Markup {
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
function boundedProbability(expression: Expression, parameters: WrittenParameters): Expression {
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
