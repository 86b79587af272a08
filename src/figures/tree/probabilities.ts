// The numbers that a drawing shows. A picture should come quickly, so it does without those that would take long.
import { gateProbabilities } from '../../fault-tree/diagram/gate-probabilities.js';
import { NodeLimitError } from '../../fault-tree/diagram/store.js';
import { eventProbabilities } from '../../fault-tree/laws/event-probabilities.js';
import { gateOf, isDynamicGate } from '../../fault-tree/model.js';
import type { FaultTree } from '../../fault-tree/model.js';
import { structureOf } from '../../fault-tree/structure.js';

export interface Shown {
  probabilities: Map<string, number>;
  /** Why some gates have none. */
  footnote?: string;
}

/** The exact probability of each of these gates and events, as far as it can be had. */
export function shownProbabilities(tree: FaultTree, names: string[], time: number, maxNodes: number): Shown {
  const isDynamic = structureOf(tree).gates.some((name) => isDynamicGate(tree.gates[name]));
  // In a dynamic tree an event may wait as a spare or be triggered, so its rate does not give its probability.
  const events = names.filter((name) => !gateOf(tree, name) && !(isDynamic && tree.events[name].rate !== undefined));
  const values = eventProbabilities(tree, events, time);
  const probabilities = new Map(events.map((name, i) => [name, values[i]]));
  if (isDynamic) return { probabilities };
  try {
    const gates = names.filter((name) => gateOf(tree, name));
    const ofGates = gateProbabilities(tree, { gates, time, maxNodes });
    return { probabilities: new Map([...probabilities, ...Object.entries(ofGates)]) };
  } catch (error) {
    if (!(error instanceof NodeLimitError)) throw error;
    return { probabilities, footnote: 'The gates’ probabilities need a larger decision diagram (option maxNodes).' };
  }
}
