import { checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../papers/cut-sets/structure.js';
import { eventIndex } from '../bdd/circuit.js';
import { countSets } from '../bdd/sets/count.js';
import { everySet } from '../bdd/sets/list.js';
import { findPrimeImplicants } from '../bdd/sets/primes.js';
import { solveWhole } from '../bdd/solve.js';
import { nodeLimit, setLimit, type ListOptions } from '../options.js';
import { checkListable } from './listable.js';
import { rankNames, setComparison } from './sort.js';
import { buildCircuit, listVariables } from './tree-circuit.js';

/** A condition that is enough for the top event, and would not be with any part left out. */
export interface PrimeImplicant {
  /** The events that must occur. */
  events: string[];
  /** The events that must not. */
  negated: string[];
}

/**
 * The prime implicants, the shortest first. They are like minimal cut sets, but also say which events must not occur.
 * In a tree without negation the two are the same.
 *
 * @param tree A static fault tree.
 * @param options The limits on the list and on the decision diagram.
 * @example
 * const tree = faultTree(and('A', not('B')), { A: 0.1, B: 0.1 });
 * primeImplicants(tree); // → [{ events: ['A'], negated: ['B'] }]
 */
export function primeImplicants(tree: FaultTree, options: ListOptions = {}): PrimeImplicant[] {
  checkKeys('the options of primeImplicants', options, ['maxNodes', 'maxSets']);
  const [maxNodes, maxSets] = [nodeLimit(options), setLimit(options)];
  const structure = walkStaticTree(tree, 'Prime implicants');
  const events = listVariables(tree, structure);
  const diagram = solveWhole(buildCircuit(tree, structure, [tree.top]), maxNodes);
  const family = findPrimeImplicants(diagram, maxNodes);
  checkListable(countSets(family), 'prime implicants', maxSets, 'Raise the option maxSets, or use cutSetFamily.');

  const ranks = rankNames(events);
  const namesOf = (levels: number[], negated: number): string[] =>
    levels
      .filter((level) => (level & 1) === negated)
      .map((level) => events[eventIndex(diagram.variables[level >> 1])])
      .sort((a, b) => ranks.get(a)! - ranks.get(b)!);
  const compare = setComparison(ranks);
  const length = ({ events, negated }: PrimeImplicant): number => events.length + negated.length;
  return Array.from(everySet(family), (levels) => ({ events: namesOf(levels, 0), negated: namesOf(levels, 1) })).sort(
    (a, b) => length(a) - length(b) || compare(a.negated, b.negated) || compare(a.events, b.events),
  );
}
