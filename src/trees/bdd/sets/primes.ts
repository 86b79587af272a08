// The prime implicants of a function, from its binary decision diagram.
import { Bdd } from '../bdd.js';
import { TRUE } from '../circuit.js';
import { run, type Recursion } from '../recursion.js';
import type { Diagram } from '../solve.js';
import { NONE, UNIT, Zdd, type Family } from './zdd.js';

/**
 * Coudert and Madre (1992): the primes without the top variable are those of the conjunction of its two sides, and the
 * other primes of each side take the variable or its negation. Level 2v of the family is variable v, and 2v + 1 is not v.
 */
export function findPrimeImplicants({ nodes, edges }: Diagram, maxNodes: number): Family {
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
