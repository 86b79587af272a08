// The format's words, as the reader and the writer share them.
import type { BasicEvent } from '../../../papers/cut-sets/model.js';
import { fail, unsupported } from '../../../text/places.js';
import type { Element } from './xml.js';

/** The second is how XFTA, and the tools that export to it, name the root. */
export const ROOT_TAGS = ['opsa-mef', 'open-psa'];

/** The tag of each kind of expression whose key differs from it. */
export const EXPRESSION_TAGS = new Map([
  ['time', 'system-mission-time'],
  ['glm', 'GLM'],
  ['weibull', 'Weibull'],
  ['periodicTest', 'periodic-test'],
  ['uniform', 'uniform-deviate'],
  ['normal', 'normal-deviate'],
  ['lognormal', 'lognormal-deviate'],
  ['gamma', 'gamma-deviate'],
  ['beta', 'beta-deviate'],
]);

/** The kinds of event by their attribute `flavor`, as SCRAM writes it. */
export const FLAVORS = new Map<string, BasicEvent['kind']>([
  ['undeveloped', 'undeveloped'],
  ['conditional', 'conditioning'],
]);

/** Attributes that keep what the format cannot say: a name that is no identifier, and an inhibit or transfer gate. */
export const NAME_ATTRIBUTE = 'faultbook-name';
export const TYPE_ATTRIBUTE = 'faultbook-type';

/** Besides `name`, each attribute with the tags that have it. */
const ATTRIBUTES = new Map([
  ['value', /^(float|int|bool|constant|attribute)$/],
  ['type', /^(event|attribute)$/],
  ['role', /^define-/],
  ['unit', /^(define-parameter|parameter|(system-)?mission-time)$/],
  ['min', /^(atleast|cardinality)$/],
  ['max', /^cardinality$/],
  ['model', /^define-CCF-group$/],
  ['level', /^factor$/],
  ['event-tree', /^define-initiating-event(-group)?$/],
  ['functional-event', /^fork$/],
  ['state', /^(path|test-functional-event)$/],
  ['direction', /^set-/],
  ...['file', 'href', 'xpointer', 'parse'].map((name) => [name, /^(\w+:)?include$/] as const),
]);

/** The first attribute that the format does not give this element. One with a prefix is another vocabulary's. */
export function strayAttribute({ tag, attributes }: Element): string | undefined {
  for (const name in attributes) {
    if (name !== 'name' && !ATTRIBUTES.get(name)?.test(tag) && !/^xmlns$|:/.test(name)) return name;
  }
  return undefined;
}

const UNSUPPORTED: [tags: RegExp, advice: string][] = [
  [/^(define-)?consequence(-group)?$/, 'Let the paths end in one sequence, or link the event trees with <event-tree>.'],
  [/^set-(gate|basic-event|parameter)$/, 'Let a house event choose between the two forms, and set that on the path.'],
  [/^test-(initiating|functional)-event$/, 'It can only stand in the expression of an <if> or a <collect-expression>.'],
  [/^define-substitution$/, 'It would change the cut sets. Write its effect with gates.'],
  [/^(define-)?extern-/, 'A model cannot run outside code. Put the value in its place.'],
  [/^define-(alignment|mission|phase)$/, 'Remove it, and analyse each phase with its house events set.'],
];

/** Refuses an element that cannot stand where `expected` should. */
export function unexpected(element: Element, expected: string): never {
  const { tag, attributes } = element;
  const written = `<${tag}${attributes.name === undefined ? '' : ` name="${attributes.name}"`}>`;
  const advice = UNSUPPORTED.find(([tags]) => tags.test(tag))?.[1];
  if (advice) unsupported(element, `${written} is not supported. ${advice}`);
  return fail(element, `Expected ${expected}, but found ${written}.`);
}
