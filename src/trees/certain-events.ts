// Plant models switch whole subtrees on and off with basic events of probability 0 or 1. As constants, these leave a far
// smaller decision diagram. That is right for one probability only: cut sets, importance and a compiled tree need them.
import type { BasicEvent, FaultTree } from '../papers/cut-sets/model.js';
import { walkStaticTree } from '../papers/cut-sets/structure.js';
import { applyOverrides, evaluateKnownEvents, type EvaluationOptions } from './options.js';

/**
 * A static tree with the same probability at the `time` of the options. Each event that is then impossible or certain
 * is a house event in it. The `probabilities` and `parameters` of the options are already put in.
 */
export function foldCertainEvents(original: FaultTree, options: EvaluationOptions): FaultTree {
  const tree = applyOverrides(original, options);
  if (Object.values(tree.events).every(isPlainlyUncertain)) return tree;
  const { events } = walkStaticTree(tree, 'A decision diagram');
  const values = evaluateKnownEvents(tree, events, { time: options.time });
  const folded = events.map((name, i): [string, BasicEvent] => {
    // A law may round to 1 while its complement is still above 0, and a negation needs that complement.
    const isConstant = values[i] === 0 || values.complements![i] === 0;
    return [name, isConstant ? { kind: 'house', probability: Number(values[i] > 0) } : tree.events[name]];
  });
  return { ...tree, events: Object.fromEntries(folded) };
}

function isPlainlyUncertain(event: BasicEvent): boolean {
  return typeof event?.probability === 'number' && event.probability > 0 && event.probability < 1;
}
