// Several top gates of one model in one set of diagrams, so that what they share is built once.
import type { FaultTree } from '../../papers/cut-sets/model.js';
import { walkTree } from '../../papers/cut-sets/structure.js';
import { makeEvaluator } from '../bdd/evaluate.js';
import { solve } from '../bdd/solve.js';
import { withinLimit } from '../bdd/store.js';
import { foldCertainEvents } from '../certain-events.js';
import { isDynamicTree } from '../dynamic/rules.js';
import { evaluateKnownEvents } from '../options.js';
import { buildCircuit, listVariables } from './tree-circuit.js';

/**
 * The exact probability of each tree's top, by name. The trees must come from one model, in which a name means the same
 * in all of them. It leaves out dynamic trees and those that lack data, and is empty past `maxNodes`.
 */
export function solveTogether(trees: readonly FaultTree[], time: number, maxNodes: number): Map<string, number> {
  const members = trees.filter((tree) => !isDynamicTree(tree));
  if (members.length < 2) return new Map();
  const tops = members.map(({ top }) => top);
  const merge = <T>(records: (Record<string, T> | undefined)[]): Record<string, T> =>
    Object.fromEntries([...new Set(records)].flatMap((record) => Object.entries(record ?? {})));
  const merged: FaultTree = {
    top: tops[0],
    // A walk starts from the constraints too, and so reaches all the tops.
    constraints: tops,
    gates: merge(members.map(({ gates }) => gates)),
    events: merge(members.map(({ events }) => events)),
    parameters: merge(members.map(({ parameters }) => parameters)),
  };
  const model = foldCertainEvents(merged, { time });
  const structure = walkTree(model);
  const solution = withinLimit(() => solve(buildCircuit(model, structure, tops), maxNodes));
  if (!solution) return new Map();
  const chances = makeEvaluator(solution)(evaluateKnownEvents(model, listVariables(model, structure), { time }));
  const found = tops.map((top, i): [string, number] => [top, chances[solution.roots[i]]]);
  return new Map(found.filter(([, probability]) => !Number.isNaN(probability)));
}
