import { checkKeys } from '../../core/index.js';
import type { FaultTree } from '../model.js';
import { staticStructureOf } from '../structure.js';
import { Bdd } from './bdd.js';
import { TRUE, circuitOf, eventIndex, variablesOf } from './circuit.js';
import { nodeLimit, setLimit } from './options.js';
import type { ListOptions } from './options.js';
import { run } from './recursion.js';
import type { Recursion } from './recursion.js';
import { counted } from './sets/count.js';
import { everySet } from './sets/list.js';
import { checkListable } from './sets/listable.js';
import { ranksOf, setComparison } from './sets/sort.js';
import { NONE, UNIT, Zdd } from './sets/zdd.js';
import type { Family } from './sets/zdd.js';
import { solveWhole } from './solve.js';
import type { Diagram } from './solve.js';

/** A condition that is enough for the top event, and would not be with any part left out. */
export interface PrimeImplicant {
  /** The events that must occur. */
  events: string[];
  /** The events that must not. */
  negated: string[];
}

/** All prime implicants, the shortest first. In a tree without negation they are the minimal cut sets. */
export function primeImplicants(tree: FaultTree, options: ListOptions = {}): PrimeImplicant[] {
  checkKeys('the options of primeImplicants', options, ['maxNodes', 'maxSets']);
  const [maxNodes, maxSets] = [nodeLimit(options), setLimit(options)];
  const structure = staticStructureOf(tree, 'Prime implicants');
  const events = variablesOf(tree, structure);
  const diagram = solveWhole(circuitOf(tree, structure, [tree.top]), maxNodes);
  const family = primesOf(diagram, maxNodes);
  checkListable(counted(family), 'prime implicants', maxSets, 'Raise the option maxSets, or use cutSetFamily.');

  const ranks = ranksOf(events);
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
function primesOf({ nodes, edges }: Diagram, maxNodes: number): Family {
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
  return zdd.family(run(primes(edges[0])));
}
