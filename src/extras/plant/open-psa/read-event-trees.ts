// Reads one event tree for each initiating event of a model.
import { listed, quote } from '../../../papers/base/index.js';
import { fail } from '../../../text/places.js';
import type { EventTree } from '../event-tree/model.js';
import type { Declaration } from './declarations.js';
import { readEventTreeLayer } from './event-tree-layer.js';
import { referredTo } from './read-formula.js';
import { definitionsBeneath, type Reading } from './reading.js';
import { unexpected } from './vocabulary.js';
import { makeGateCopier, walkEventTree, type Walking } from './walk-event-tree.js';
import { exactly, type Element } from './xml.js';

/** The gates and events must have been read, and checked for cycles. */
export function readEventTrees(
  reading: Reading,
  settings: Pick<Walking, 'parameters' | 'time' | 'maxElements'>,
): EventTree[] {
  const { definitions, warn } = reading;
  const layer = readEventTreeLayer(reading);
  const walking = {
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
    const { conditions, ...walked } = walkEventTree(walking, tree, names, occurrence);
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
  return { occurrence: [referredTo(reading, item, '')] };
}
