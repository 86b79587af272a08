import { checkChoice, checkObject, listed, refuse } from '../core/index.js';
import type { BasicEvent, FaultTree } from './model.js';
import { walkTree } from './structure.js';

/**
 * The tree once it is known that some events have occurred (`true`) or will not (`false`): `given(tree, { A4: true })`.
 * They become house events. Since events are independent, every result for a static tree is the conditional one.
 * In a dynamic tree, `true` means that the event occurs at the very start.
 */
export function given(tree: FaultTree, facts: Record<string, boolean>): FaultTree {
  const { events } = walkTree(tree);
  const known = new Set(events);
  const houses = Object.entries(checkObject('facts', facts)).map(([name, occurred]): [string, BasicEvent] => {
    if (!known.has(name)) refuse('Each name in facts', name, `an event of the tree (${listed(events)})`);
    checkChoice(`The fact about ${name}`, occurred, [true, false]);
    const { label } = tree.events[name];
    return [name, { kind: 'house', probability: Number(occurred), ...(label !== undefined && { label }) }];
  });
  return { ...tree, events: { ...tree.events, ...Object.fromEntries(houses) } };
}
