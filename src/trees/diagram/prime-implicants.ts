import { checkKeys } from '../../papers/base/index.js';
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../papers/cut-sets/structure.js';
import { Bdd } from '../bdd/bdd.js';
import { TRUE, eventIndex } from '../bdd/circuit.js';
import { countSets } from '../bdd/sets/count.js';
import { everySet } from '../bdd/sets/list.js';
import { NONE, UNIT, Zdd, type Family } from '../bdd/sets/zdd.js';
import { solveWhole, type Diagram } from '../bdd/solve.js';
import { nodeLimit, setLimit, type ListOptions } from '../options.js';
import { trampoline, type Recursion } from '../recursion.js';
import { checkListable, rankNames, setComparison } from './listing.js';
import { buildCircuit, listVariables } from './solved-tree.js';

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

/**
 * Coudert and Madre (1992): the primes without the top variable are those of the conjunction of its two sides, and the
 * other primes of each side take the variable or its negation. Level 2v of the family is variable v, and 2v + 1 is not v.
 */
function findPrimeImplicants({ nodes, edges }: Diagram, maxNodes: number): Family {
  const bdd = new Bdd(maxNodes);
  for (let at = 4; at < nodes.length; at += 4) bdd.node(nodes[at], nodes[at + 1], nodes[at + 2]);
  const zdd = new Zdd(maxNodes);
  const known = new Map<number, number>();
  function* primes(edge: number): Recursion<number> {
    if (edge <= TRUE) return edge === TRUE ? UNIT : NONE;
    if (known.has(edge)) return known.get(edge)!;
    const level = 2 * bdd.level(edge);
    const neither = yield primes(bdd.and(bdd.low(edge), bdd.high(edge)));
    const absent = zdd.remove(yield primes(bdd.low(edge)), neither, false);
    const present = zdd.remove(yield primes(bdd.high(edge)), neither, false);
    known.set(edge, zdd.node(level, zdd.node(level + 1, neither, absent), present));
    return known.get(edge)!;
  }
  return zdd.family(trampoline(primes(edges[0])));
}
