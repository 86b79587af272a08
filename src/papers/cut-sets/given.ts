import { checkChoice, checkObject, listed, refuse } from '../base/index.js';
import type { BasicEvent, FaultTree } from './model.js';
import { walkTree } from './structure.js';

/**
 * A copy of the tree in which some events are known to have occurred, or not to occur. They become house events. Since
 * events are independent, every result for a static tree is then the conditional one.
 *
 * @param tree A static or a dynamic fault tree.
 * @param facts By event name, `true` if it has occurred and `false` if it will not. In a dynamic tree, `true` means
 *   that it occurs at time 0.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * probability(given(tree, { A: true })); // → 0.19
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
