// Reads one event tree for each initiating event of a model.
import { checkNonNegative, limitError, listed, quote } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { at, fail } from '../../../text/places.js';
import { freshName } from '../../../trees/fresh-name.js';
import { constantValue, expressionValue } from '../../../trees/laws/parameters.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import type { EventTree, EventTreeBranch } from '../event-tree/model.js';
import { definitionsBeneath, isDefined, type Declaration, type Reading } from './declarations.js';
import { readDirection, readEventTreeLayer, type EventTreeLayer } from './event-tree-layer.js';
import { resolveReference } from './read-definitions.js';
import { readExpression } from './read-expression.js';
import { unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, type Element } from './xml.js';

/** The gates and events must have been read, and checked for cycles. */
export function readEventTrees(
  reading: Reading,
  settings: Pick<WalkContext, 'parameters' | 'time' | 'maxElements'>,
): EventTree[] {
  const { definitions, warn } = reading;
  const layer = readEventTreeLayer(reading);
  const context = {
    ...settings,
    reading,
    layer,
    copyGate: makeGateCopier(reading),
    count: 0,
    reported: new Set<Element>(),
  };
  const eventTrees: EventTree[] = [];
  for (const [event, initiators] of findInitiators(reading)) {
    const { frequency, occurrence } = readCollectedItem(reading, event);
    const tree = findEventTree(reading, event, initiators);
    if (!tree) {
      warn(event.element, `The initiating event ${event.name} names no event tree, so it has no sequences.`);
      continue;
    }
    const names = initiators.map(({ name }) => name);
    const { conditions, ...walked } = walkEventTree(context, tree, names, occurrence);
    eventTrees.push({
      initiatingEvent: event.name,
      ...(frequency !== undefined && { frequency }),
      ...walked,
      ...definitionsBeneath(conditions, definitions),
    });
  }
  const unused = [...layer.trees.keys()].filter(({ isUsed }) => !isUsed);
  if (unused.length > 0) {
    const names = listed(unused.map(({ name }) => name));
    warn(unused[0].element, `No initiating event leads to the event tree ${names}, so it is not solved.`);
  }
  return eventTrees;
}

/** For each initiating event: itself, and the groups that it is in, directly or through others. */
function findInitiators({ declarations: { initiatingEvents } }: Reading): Map<Declaration, Declaration[]> {
  const all = [...initiatingEvents.all.values()];
  const initiators = new Map(all.filter(({ kind }) => kind === 'initiating-event').map((event) => [event, [event]]));
  for (const group of all.filter(({ kind }) => kind === 'initiating-event-group')) {
    const reached = new Set([group]);
    // A set's iterator also reaches what is added meanwhile.
    for (const member of reached) {
      if (initiators.get(member)?.push(group)) continue;
      for (const reference of member.body) {
        if (!/^initiating-event(-group)?$/.test(reference.tag)) unexpected(reference, 'an <initiating-event>');
        const inner = initiatingEvents.resolve(reference, '');
        if (inner === group) fail(reference, `The group ${quote(group.name)} contains itself.`);
        reached.add(inner);
      }
    }
  }
  return initiators;
}

function findEventTree(
  { declarations }: Reading,
  event: Declaration,
  initiators: Declaration[],
): Declaration | undefined {
  const trees = new Set<Declaration>();
  for (const { element } of initiators) {
    const name = element.attributes['event-tree'];
    if (name === undefined) continue;
    trees.add(
      declarations.eventTrees.resolve({ ...element, tag: 'event-tree', attributes: { name }, children: [] }, ''),
    );
  }
  if (trees.size > 1) {
    const names = listed([...trees].map(({ name }) => name));
    fail(event.element, `An initiating event has one event tree, but its groups give ${event.name} several: ${names}.`);
  }
  return [...trees][0];
}

/** An initiating event may name a parameter, which is its frequency, or the gate or basic event that is its occurrence. */
function readCollectedItem(
  reading: Reading,
  { element, body }: Declaration,
): Pick<EventTree, 'frequency'> & { occurrence: string[] } {
  if (body.length === 0) return { occurrence: [] };
  const [item] = exactly(1, element, body);
  if (item.tag === 'parameter') {
    return { occurrence: [], frequency: { parameter: reading.declarations.parameters.resolve(item, '').name } };
  }
  if (item.tag !== 'gate' && item.tag !== 'basic-event') unexpected(item, 'a <parameter>, <gate> or <basic-event>');
  return { occurrence: [resolveReference(reading, item, '')] };
}

// An Open-PSA event tree is a small program. This runs it along every path from one initiating event, and keeps what
// each branch collects. Named branches, rules and links are written out where they are used.

/** What the walks from all the initiating events of a model share. */
interface WalkContext {
  reading: Reading;
  layer: EventTreeLayer;
  copyGate: (gate: string, settings: HouseSettings) => string;
  parameters: Record<string, Expression>;
  time?: number;
  maxElements: number;
  /** How many elements have been walked. */
  count: number;
  /** The tests that have brought a warning. */
  reported: Set<Element>;
}

/** A list that grows at its head, so that paths share what lies before their fork. */
type LinkedList<T> = { item: T; earlier: LinkedList<T> } | undefined;

/** The start of a branch, with what is known there. */
interface Position {
  branch: EventTreeBranch;
  instructions: Element[];
  /** The trees, named branches, sequences and rules that have been entered and not left. */
  entered: LinkedList<Declaration>;
  /** The forks that the path has passed, each with the state that it took and the event tree that it is in. */
  states: LinkedList<{ name: string; state: string; tree: Declaration }>;
  houses: HouseSettings;
  /** The formulas that the path has collected, and that no earlier branch holds. */
  collected: { gate: string; houses: HouseSettings }[];
  /** Which of `collect-formula` and `collect-expression` the path has met. */
  tags: Set<string>;
}

type Walked = Pick<EventTree, 'start' | 'functionalEvents' | 'assumptions'> & { conditions: string[] };

/**
 * `initiators` are the names that `<test-initiating-event>` is true of: the event's own, and those of its groups.
 * `occurrence` names what every path collects first.
 */
function walkEventTree(context: WalkContext, tree: Declaration, initiators: string[], occurrence: string[]): Walked {
  const { reading, layer, parameters, time, maxElements } = context;
  const conditions: string[] = [];
  const assumptions = new Map<string, { condition: Expression; holds: boolean }>();
  const ends = new Map<EventTreeBranch, Declaration>();
  const tagsBySequence = new Map<Declaration, Set<string>>();
  const treesWalked = new Set([tree]);
  const start: EventTreeBranch = { conditions: [], factors: [], end: '' };
  const waiting: Position[] = [
    {
      branch: start,
      instructions: layer.trees.get(tree)!.initialState.children,
      entered: { item: tree, earlier: undefined },
      states: undefined,
      houses: new Map(),
      collected: occurrence.map((gate) => ({ gate, houses: new Map() })),
      tags: new Set(),
    },
  ];

  const walkBranch = ({ branch, instructions, entered: outer, states, houses, collected, tags }: Position): void => {
    let here = find(outer, ({ kind }) => kind === 'event-tree')!;
    const keepCollected = (): void => {
      branch.conditions = collected.map((formula) => context.copyGate(formula.gate, formula.houses));
      for (const gate of branch.conditions) conditions.push(gate);
      collected = [];
    };
    const steps: { element: Element; entered: LinkedList<Declaration> }[] = [];
    const schedule = (elements: Element[], entered: LinkedList<Declaration>): void => {
      for (const element of elements.toReversed()) steps.push({ element, entered });
    };
    const readValue = (expression: Element): Expression =>
      readExpression(reading, expression, '', (test) => {
        const name = required(test, 'name');
        if (test.tag === 'test-initiating-event') return initiators.includes(name);
        const taken = find(states, (known) => known.name === name);
        if (taken?.state !== required(test, 'state')) return false;
        if (taken.tree !== here && !context.reported.has(test)) {
          context.reported.add(test);
          reading.warn(
            test,
            `This test is false in ${here.name}, because a linked tree does not see the states of ${taken.tree.name}. ` +
              'Set a house event before the link.',
          );
        }
        return taken.tree === here;
      });
    schedule(instructions, outer);
    while (steps.length > 0) {
      const { element, entered } = steps.pop()!;
      const { tag, children } = element;
      const target = layer.targets.get(element)!;
      if (++context.count > maxElements) {
        const message = `With branches, rules and links written out, the event trees pass ${maxElements} elements.`;
        throw limitError(message, 'maxElements', { file: element.file, line: element.line });
      }
      if (tag.startsWith('collect-')) tags.add(tag);
      if (tag === 'block') schedule(children, entered);
      else if (tag === 'collect-formula') collected.push({ gate: layer.formulas.get(element)!, houses });
      else if (tag === 'set-house-event') {
        const set = (old: HouseSettings): HouseSettings => new Map(old).set(target.name, booleanValue(children[0]));
        const direction = readDirection(element);
        if (direction !== 'backward') houses = set(houses);
        if (direction !== 'forward')
          collected = collected.map((formula) => ({ ...formula, houses: set(formula.houses) }));
      } else if (tag === 'collect-expression') {
        const factor = readValue(children[0]);
        at(element, () => {
          const value =
            time === undefined ? constantValue(factor, parameters) : expressionValue(factor, { time, parameters });
          checkNonNegative('A collected expression', value ?? 0);
        });
        branch.factors.push(factor);
      } else if (tag === 'if') {
        const condition = readValue(children[0]);
        const holds = at(element, () => expressionValue(condition, { time, parameters })) !== 0;
        if (typeof condition !== 'number') assumptions.set(JSON.stringify(condition), { condition, holds });
        schedule(holds ? children.slice(1, 2) : children.slice(2), entered);
      } else if (tag === 'fork') {
        const { name } = target;
        if (find(states, (known) => known.name === name && known.tree === here)) {
          fail(element, `One path forks twice on ${quote(name)}.`);
        }
        // While a later instruction may still change these formulas, each path takes its own copy along.
        if (!layer.setsBackward) keepCollected();
        context.count += collected.length * children.length;
        const next = children.map((path): Position => {
          const state = required(path, 'state');
          return {
            branch: { state, conditions: [], factors: [], end: '' },
            instructions: path.children,
            entered,
            states: { item: { name, state, tree: here }, earlier: states },
            houses,
            collected: [...collected],
            tags: new Set(tags),
          };
        });
        ends.delete(branch);
        branch.end = { functionalEvent: name, branches: next.map((position) => position.branch) };
        for (const position of next.reverse()) waiting.push(position);
      } else if (tag === 'event-tree') {
        // While instructions of a branch run, its end is still to come, so this also refuses a link outside a sequence.
        if (steps.length > 0) fail(element, 'A link to an event tree must be the last instruction of a sequence.');
        treesWalked.add(target);
        here = target;
        schedule(layer.trees.get(target)!.initialState.children, enter(element, target, entered));
      } else {
        // A rule, a named branch or a sequence.
        if (tag === 'sequence') ends.set(branch, target);
        schedule(target.body, enter(element, target, entered));
      }
    }
    const sequence = ends.get(branch);
    if (!sequence) return;
    keepCollected();
    tagsBySequence.set(sequence, new Set([...(tagsBySequence.get(sequence) ?? []), ...tags]));
  };
  while (waiting.length > 0) walkBranch(waiting.pop()!);

  const names = nameSequences(layer, new Set(ends.values()));
  for (const [branch, sequence] of ends) branch.end = names.get(sequence)!;
  const mixed = [...tagsBySequence].filter(([, tags]) => tags.size > 1).map(([sequence]) => sequence);
  if (mixed.length > 0) {
    reading.warn(
      mixed[0].element,
      `After ${initiators[0]}, the paths to ${listed(mixed.map((sequence) => names.get(sequence)!))} collect both ` +
        'formulas and expressions. Each expression multiplies its path as if it were independent of the formulas, ' +
        'and paths with expressions of their own are added, so an overlap between them counts twice.',
    );
  }
  const functionalEvents = [...treesWalked]
    .flatMap((walked) => [...layer.trees.get(walked)!.functionalEvents.all.values()])
    .map(({ name, label }) => ({ name, ...(label !== undefined && { label }) }));
  return {
    functionalEvents,
    start,
    conditions,
    ...(assumptions.size > 0 && { assumptions: [...assumptions.values()] }),
  };
}

function find<T>(list: LinkedList<T>, isWanted: (item: T) => boolean): T | undefined {
  while (list && !isWanted(list.item)) list = list.earlier;
  return list?.item;
}

function enter(reference: Element, target: Declaration, entered: LinkedList<Declaration>): LinkedList<Declaration> {
  if (find(entered, (open) => open === target)) {
    fail(reference, `The ${target.kind.replace('-', ' ')} ${quote(target.name)} leads back to itself.`);
  }
  return { item: target, earlier: entered };
}

/** Where linked trees each define a sequence of one name, these stay apart, as in "tree.S1". */
function nameSequences({ trees }: EventTreeLayer, reached: Set<Declaration>): Map<Declaration, string> {
  const counts = new Map<string, number>();
  for (const { name } of reached) counts.set(name, (counts.get(name) ?? 0) + 1);
  const names = new Map<Declaration, string>();
  for (const [tree, { sequences }] of trees) {
    for (const [name, sequence] of sequences.all) {
      if (reached.has(sequence)) names.set(sequence, counts.get(name) === 1 ? name : `${tree.name}.${name}`);
    }
  }
  return names;
}

// A house event that is set on a path changes the formulas that are collected after it. Those get copies of the gates
// above that event. All other gates and all basic events stay shared.

type HouseSettings = ReadonlyMap<string, boolean>;

/** Makes the function that gives the name of a gate's copy under some settings. Equal settings share their copies. */
function makeGateCopier(reading: Reading): (gate: string, settings: HouseSettings) => string {
  const { gates, events } = reading.definitions;
  const copiesBySettings = new Map<string, Map<string, string>>();
  let count = 0;
  const newName = (name: string): string => freshName(`${name}#${++count}`, (taken) => isDefined(reading, taken));
  function* copy(name: string, settings: HouseSettings, copies: Map<string, string>): Recursion<string> {
    if (settings.has(name) && !copies.has(name)) {
      copies.set(name, newName(name));
      events.set(copies.get(name)!, { ...events.get(name), probability: Number(settings.get(name)) });
    }
    const gate = gates.get(name);
    if (!gate || copies.has(name)) return copies.get(name) ?? name;
    const inputs = yield* mapCalls(gate.inputs, (input) => copy(input, settings, copies));
    const copyName = inputs.every((input, i) => input === gate.inputs[i]) ? name : newName(name);
    if (copyName !== name) gates.set(copyName, { ...gate, inputs });
    copies.set(name, copyName);
    return copyName;
  }
  return (top, settings) => {
    if (settings.size === 0) return top;
    const key = JSON.stringify([...settings].sort(([a], [b]) => (a < b ? -1 : 1)));
    if (!copiesBySettings.has(key)) copiesBySettings.set(key, new Map());
    return trampoline(copy(top, settings, copiesBySettings.get(key)!));
  };
}
