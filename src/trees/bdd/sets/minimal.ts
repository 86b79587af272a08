// From the binary diagrams of a tree's modules to its minimal cut sets.
import { trampoline, type Recursion } from '../../recursion.js';
import { eventIndex } from '../circuit.js';
import type { Diagram, Solution } from '../solve.js';
import { NONE, UNIT, Zdd, type Family } from './zdd.js';

/**
 * The smallest sets of variables that make a module true while all others are false (Rauzy, 1993). Those with the top
 * variable are the ones of its high side that contain none of its low side. In a monotone function they could only
 * contain one by being equal to it, which is much cheaper to find.
 */
export function minimalSets({ nodes, edges, monotone }: Diagram, maxNodes: number): Family {
  const zdd = new Zdd(maxNodes);
  const sets = new Int32Array(nodes.length >> 2);
  // An odd edge holds with every variable false, so the empty set is its only minimal one.
  const setsOf = (edge: number): number => (edge & 1 ? UNIT : sets[edge >> 1]);
  for (let at = 4; at < nodes.length; at += 4) {
    const low = setsOf(nodes[at + 1]);
    sets[at >> 2] = zdd.node(nodes[at], low, zdd.remove(setsOf(nodes[at + 2]), low, !monotone));
  }
  return zdd.family(setsOf(edges[0]));
}

/** A family over the events themselves. */
export interface EventFamily extends Family {
  /** For each level, the index of the event. */
  events: number[];
}

/** Puts each module's sets in the place of its variable. `families` has the minimal sets of each diagram. */
export function substitute({ diagrams }: Solution, families: readonly Family[], maxNodes: number): EventFamily {
  const last = diagrams.length - 1;
  const moduleOf = new Map(diagrams.slice(0, last).map(({ outputs }, module) => [outputs[0], module]));

  // A module's events take consecutive levels, where its variable stood.
  const levelOf = new Map<number, number>();
  for (const pending = diagrams[last].variables.toReversed(); pending.length > 0;) {
    const literal = pending.pop()!;
    const module = moduleOf.get(literal);
    if (module === undefined) levelOf.set(literal, levelOf.size);
    else diagrams[module].variables.toReversed().forEach((inner) => pending.push(inner));
  }

  const zdd = new Zdd(maxNodes);
  const memos = new Map<number, Map<number, number>>();
  /** Each set of `edge` joined with each of `tail`, and then the sets of `rest`. Both lie below the module's events. */
  function* expand(module: number, edge: number, tail: number, rest: number): Recursion<number> {
    if (edge === NONE || tail === NONE) return rest;
    if (edge === UNIT) return tail;
    const key = tail * diagrams.length + module;
    const memo = memos.get(key) ?? memos.set(key, new Map()).get(key)!;
    if (rest === NONE && memo.has(edge)) return memo.get(edge)!;
    const { nodes } = families[module];
    const literal = diagrams[module].variables[nodes[2 * edge]];
    const low = yield expand(module, nodes[2 * edge + 1], tail, rest);
    const high = yield expand(module, nodes[2 * edge + 2], tail, NONE);
    const inner = moduleOf.get(literal);
    const result =
      inner === undefined
        ? zdd.node(levelOf.get(literal)!, low, high)
        : yield expand(inner, families[inner].root, high, low);
    if (rest === NONE) memo.set(edge, result);
    return result;
  }
  const root = trampoline(expand(last, families[last].root, UNIT, NONE));
  return { ...zdd.family(root), events: [...levelOf.keys()].map(eventIndex) };
}
