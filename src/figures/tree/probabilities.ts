// The numbers that a drawing shows. A picture should come quickly, so it does without those that would take long.
import { FaultbookError, listed } from '../../papers/base/index.js';
import { gateOf, hasData, type FaultTree } from '../../papers/cut-sets/model.js';
import { walkTree } from '../../papers/cut-sets/structure.js';
import { NodeLimitError } from '../../trees/bdd/store.js';
import { gateProbabilities } from '../../trees/diagram/gate-probabilities.js';
import { isDynamicTree } from '../../trees/dynamic/rules.js';
import { eventProbabilities } from '../../trees/laws/event-probabilities.js';
import { constantRate } from '../../trees/laws/parameters.js';
import { probability } from '../../trees/probability.js';

export interface Shown {
  probabilities: Map<string, number>;
  /** For the events of a dynamic tree that have one. */
  rates?: Map<string, number>;
  /** Why some gates have none. */
  footnote?: string;
}

const SMALL_CHAINS = { maxStates: 2000, maxOperations: 5e7 };

/** The exact probability of each of these gates and events, as far as it can be had. */
export function shownProbabilities(tree: FaultTree, names: string[], time: number, maxNodes: number): Shown {
  const isDynamic = isDynamicTree(tree);
  const unknown = findUnknown(tree);
  const known = names.filter((name) => !unknown.has(name));
  const missing = [...unknown].filter((name) => !gateOf(tree, name));
  // A sketch with no numbers at all needs no explanation.
  const isPartial =
    missing.length > 0 && known.some((name) => !gateOf(tree, name) && tree.events[name].kind !== 'house');
  const footnote = isPartial ? `No probability is given for ${listed(missing, 6)}.` : undefined;
  const leaves = known.filter((name) => !gateOf(tree, name));
  // In a dynamic tree an event may wait as a spare or be triggered, so its rate does not give its probability.
  const rates = new Map<string, number>();
  for (const name of isDynamic ? leaves : []) {
    const rate = constantRate(tree, name);
    if (rate !== undefined) rates.set(name, rate);
  }
  const events = leaves.filter((name) => !rates.has(name));
  const values = eventProbabilities(tree, events, time);
  const probabilities = new Map(events.map((name, i) => [name, values[i]]));
  if (isDynamic) {
    const showsTop = names.includes(tree.top) && missing.length === 0;
    return { rates, ...(showsTop ? withDynamicTop(tree, probabilities, time, maxNodes) : { probabilities, footnote }) };
  }
  try {
    const gates = known.filter((name) => gateOf(tree, name));
    const ofGates = gateProbabilities(tree, { gates, time, maxNodes });
    return { probabilities: new Map([...probabilities, ...Object.entries(ofGates)]), footnote };
  } catch (error) {
    if (!(error instanceof NodeLimitError)) throw error;
    return { probabilities, footnote: 'The gates’ probabilities need a larger decision diagram (option maxNodes).' };
  }
}

/** The events without data, and the gates above them. */
function findUnknown(tree: FaultTree): Set<string> {
  const { gates, events } = walkTree(tree);
  const unknown = new Set(events.filter((name) => !hasData(tree.events[name])));
  for (const name of gates) if (tree.gates[name].inputs.some((input) => unknown.has(input))) unknown.add(name);
  return unknown;
}

/** Only the top: a gate that shares a spare with others has no probability apart from them. */
function withDynamicTop(tree: FaultTree, probabilities: Map<string, number>, time: number, maxNodes: number): Shown {
  try {
    return { probabilities: probabilities.set(tree.top, probability(tree, { time, maxNodes, ...SMALL_CHAINS })) };
  } catch (error) {
    if (!(error instanceof FaultbookError)) throw error;
    return { probabilities, footnote: 'The top event’s Markov chain is not solved for this drawing.' };
  }
}
