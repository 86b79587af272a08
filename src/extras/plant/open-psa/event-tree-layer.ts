// Checks the definitions of event trees and rules, whether or not a path reaches them, and resolves the names in them.
import { listed, quote } from '../../../papers/base/index.js';
import { fail } from '../../../text/places.js';
import { freshName } from '../../../trees/fresh-name.js';
import { Names, declare, isDefined, type Declaration, type Reading } from './declarations.js';
import { readGate } from './read-definitions.js';
import { readExpression } from './read-expression.js';
import { unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, type Element } from './xml.js';

/** What one `<define-event-tree>` holds. */
export interface TreeParts {
  functionalEvents: Names;
  sequences: Names;
  branches: Names;
  initialState: Element;
}

export interface EventTreeLayer {
  trees: Map<Declaration, TreeParts>;
  /** The definition that each reference, fork and `<set-house-event>` means. */
  targets: Map<Element, Declaration>;
  /** The gate of each `<collect-formula>`. */
  formulas: Map<Element, string>;
  /** Each `<test-functional-event>`. */
  tests: Element[];
  /** Whether some `<set-house-event>` changes the formulas that were collected before it. */
  setsBackward: boolean;
}

const ENDS = ['fork', 'sequence', 'branch'];

export function readEventTreeLayer(reading: Reading): EventTreeLayer {
  const { eventTrees, rules } = reading.declarations;
  const trees = new Map([...eventTrees.all.values()].map((tree) => [tree, splitTree(tree)]));
  const layer: EventTreeLayer = { trees, targets: new Map(), formulas: new Map(), tests: [], setsBackward: false };
  for (const rule of rules.all.values()) readInstructions(reading, layer, rule.name, rule.body);
  for (const [tree, parts] of trees) {
    for (const { body } of parts.sequences.all.values()) readInstructions(reading, layer, tree.name, body);
    // The list grows while it is walked, so that nesting needs no recursion.
    const branches = [...parts.branches.all.values()].map(({ element, body }) => ({ element, body }));
    branches.push({ element: parts.initialState, body: parts.initialState.children });
    for (const { element, body } of branches) {
      const end = body.at(-1);
      if (!end || !ENDS.includes(end.tag)) {
        fail(end ?? element, `<${element.tag}> must end with a <fork>, a <sequence> or a <branch>.`);
      }
      readInstructions(reading, layer, tree.name, body.slice(0, -1));
      layer.targets.set(end, resolveEnd(layer, tree, end));
      if (end.tag !== 'fork') exactly(0, end);
      else for (const path of checkPaths(end)) branches.push({ element: path, body: path.children });
    }
  }
  checkStates(reading, layer);
  return layer;
}

function splitTree({ element, body, name }: Declaration): TreeParts {
  const parts = { functionalEvents: new Names(), sequences: new Names(), branches: new Names() };
  for (const child of body) {
    if (child.tag === 'define-functional-event') {
      exactly(0, child, declare(parts.functionalEvents, 'functional-event', child).body);
    } else if (child.tag === 'define-sequence') declare(parts.sequences, 'sequence', child);
    else if (child.tag === 'define-branch') declare(parts.branches, 'branch', child);
    else if (child.tag !== 'initial-state') unexpected(child, 'a part of an event tree, such as <define-sequence>');
  }
  const starts = body.filter(({ tag }) => tag === 'initial-state');
  if (starts.length !== 1) {
    fail(starts[1] ?? element, `Event tree ${name} must have one <initial-state>, but it has ${starts.length}.`);
  }
  return { ...parts, initialState: starts[0] };
}

/** Functional events and branches belong to one tree. A sequence may be that of another tree, as in SCRAM. */
function resolveEnd({ trees }: EventTreeLayer, tree: Declaration, end: Element): Declaration {
  const { functionalEvents, sequences, branches } = trees.get(tree)!;
  const name = required(end, end.tag === 'fork' ? 'functional-event' : 'name');
  const { all } = end.tag === 'fork' ? functionalEvents : end.tag === 'branch' ? branches : sequences;
  if (all.has(name)) return all.get(name)!;
  const others = end.tag === 'sequence' ? [...trees.values()].flatMap((t) => t.sequences.all.get(name) ?? []) : [];
  if (others.length === 1) return others[0];
  const kind = end.tag === 'fork' ? 'functional event' : end.tag;
  const known = listed([...all.keys()]) || 'none';
  return fail(end, `The ${kind} ${quote(name)} is not defined in event tree ${tree.name}. It has: ${known}.`);
}

function checkPaths(fork: Element): Element[] {
  if (fork.children.length === 0) fail(fork, '<fork> is empty. Give it at least one <path>.');
  const states = new Set<string>();
  for (const path of fork.children) {
    if (path.tag !== 'path') unexpected(path, 'a <path>');
    const state = required(path, 'state');
    if (states.has(state)) fail(path, `This fork has two paths with the state ${quote(state)}. Rename one.`);
    states.add(state);
  }
  return fork.children;
}

function readInstructions(reading: Reading, layer: EventTreeLayer, owner: string, instructions: Element[]): void {
  const { declarations } = reading;
  const checkExpression = (expression: Element): unknown =>
    readExpression(reading, expression, '', (test) => checkTest(reading, layer, test));
  const waiting = [...instructions];
  for (const element of waiting) {
    const { tag, children } = element;
    if (tag === 'block') for (const child of children) waiting.push(child);
    else if (tag === 'rule') layer.targets.set(element, declarations.rules.resolve(element, ''));
    else if (tag === 'event-tree') layer.targets.set(element, declarations.eventTrees.resolve(element, ''));
    else if (tag === 'set-house-event') layer.targets.set(element, findHouseEvent(reading, layer, element));
    else if (tag === 'collect-expression') checkExpression(exactly(1, element)[0]);
    else if (tag === 'collect-formula') {
      const name = freshName(`${owner}#${layer.formulas.size + 1}`, (taken) => isDefined(reading, taken));
      readGate(reading, { kind: 'gate', name, element, body: children, scope: '', attributes: new Map() });
      layer.formulas.set(element, name);
    } else if (tag === 'if') {
      if (children.length < 2 || children.length > 3) {
        fail(element, '<if> must hold a condition and one or two instructions. Put several in a <block>.');
      }
      checkExpression(children[0]);
      waiting.push(...children.slice(1));
    } else unexpected(element, 'an instruction, such as <collect-formula>');
  }
}

export function readDirection(element: Element): string {
  const direction = element.attributes.direction?.trim() ?? 'forward';
  if (['forward', 'backward', 'both'].includes(direction)) return direction;
  return fail(element, `The direction must be forward, backward or both, but it is ${quote(direction)}.`);
}

function findHouseEvent({ declarations }: Reading, layer: EventTreeLayer, element: Element): Declaration {
  if (readDirection(element) !== 'forward') layer.setsBackward = true;
  const [value] = exactly(1, element);
  // The specification's grammar has a constant here, and its examples have a bool.
  if (value.tag !== 'constant' && value.tag !== 'bool') unexpected(value, 'a <constant>');
  booleanValue(value);
  const house = declarations.events.resolve({ ...element, tag: 'house-event', children: [] }, '');
  if (house.kind !== 'house-event') {
    fail(element, `${quote(house.name)} is set as a house-event, but it is defined as a ${house.kind}.`);
  }
  return house;
}

/** A misspelt name would make a test false on every path, so the names are checked. The value is for checking only. */
function checkTest({ declarations, warn }: Reading, { trees, tests }: EventTreeLayer, test: Element): boolean {
  exactly(0, test);
  const name = required(test, 'name');
  if (test.tag === 'test-initiating-event') {
    // An event tree may serve several models, each with some of the initiating events.
    const { all } = declarations.initiatingEvents;
    if (all.has(name)) return false;
    const known = listed([...all.keys()]) || 'none';
    warn(
      test,
      `The initiating event ${quote(name)} is not defined, so this test is never true. The model has: ${known}.`,
    );
    return false;
  }
  required(test, 'state');
  if (![...trees.values()].some(({ functionalEvents }) => functionalEvents.all.has(name))) {
    fail(test, `The functional event ${quote(name)} is not defined in any event tree.`);
  }
  tests.push(test);
  return false;
}

/** States are not declared, so a test of one that no path has may be meant. More often it is misspelt. */
function checkStates({ warn }: Reading, { targets, tests }: EventTreeLayer): void {
  const states = new Map(tests.map((test) => [required(test, 'name'), new Set<string>()]));
  for (const [{ tag, children }, { name }] of targets) {
    if (tag === 'fork') for (const path of children) states.get(name)?.add(required(path, 'state'));
  }
  for (const test of tests) {
    const [name, state] = [required(test, 'name'), required(test, 'state')];
    if (states.get(name)!.has(state)) continue;
    const known = listed([...states.get(name)!]) || 'none';
    warn(
      test,
      `No path gives ${name} the state ${quote(state)}, so this test is never true. Its states are: ${known}.`,
    );
  }
}
