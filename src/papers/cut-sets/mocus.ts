// The top-down cut-set algorithm (MOCUS) as it is worked on paper, with every step kept.
import { FaultbookError, checkInteger, checkKeys, choose, combinations, topologicalOrder } from '../base/index.js';
import { threshold, walkCoherentTree } from './structure.js';
import { gateOf, type FaultTree, type Gate } from './model.js';

/** One step of the MOCUS algorithm. */
export interface MocusStep {
  /** The number of the step, from 0. */
  step: number;
  /** What was done, in words. */
  action: string;
  /** The sets after it, as in "{A1, G5} {A2, G5} {A4, A5}". */
  sets: string;
}

/** The result of `mocus`. */
export interface Mocus {
  /** The steps, as rows for `table`. */
  steps: MocusStep[];
  /** The minimal cut sets, in the order in which the last step has them. */
  cutSets: string[][];
}

/** The options of `mocus`. */
export interface MocusOptions {
  /** How many names the steps may hold in all; 100,000 by default. */
  maxEntries?: number;
}

/**
 * Finds the minimal cut sets by the top-down MOCUS algorithm, and keeps every step. It is for teaching:
 * `minimalCutSets` is much faster.
 *
 * @param tree A static fault tree without negation.
 * @param options The limit on the size of the steps.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * mocus(tree).steps[1].sets; // → '{G2} {C}'
 */
export function mocus(tree: FaultTree, options: MocusOptions = {}): Mocus {
  const { maxEntries = 100_000 } = checkKeys('the options of mocus', options, ['maxEntries']);
  let room = checkInteger('maxEntries', maxEntries, 1);
  const { events } = walkCoherentTree(tree, 'The steps of MOCUS');
  const steps: MocusStep[] = [];
  let sets: string[][] = [];
  const record = (action: string, next: string[][]): void => {
    sets = next;
    steps.push({ step: steps.length, action, sets: sets.map(writeSet).join(' ') || 'none' });
  };

  record('Start with the top event', [[tree.top]]);
  // Each gate comes after all that it feeds, so that it is expanded only once.
  for (const name of topologicalOrder(tree.top, (name) => gateOf(tree, name)?.inputs ?? [])) {
    const gate = gateOf(tree, name);
    if (!gate) continue;
    const k = threshold(gate);
    const ways = choose(gate.inputs.length, k);
    for (const set of sets) room -= set.includes(name) ? ways * (set.length - 1 + k) : set.length;
    if (room < 0) {
      throw new FaultbookError(
        `At gate ${name} the steps of MOCUS pass the limit of ${maxEntries} entries. ` +
          'Use minimalCutSets, which has no need of them, or raise the option maxEntries.',
        { code: 'limit', option: 'maxEntries' },
      );
    }
    const choices = [...combinations(gate.inputs, k)];
    record(
      describeExpansion(name, gate),
      sets.flatMap((set) => (set.includes(name) ? choices.map((choice) => replaceGate(set, name, choice)) : [set])),
    );
  }

  const houses = new Map(
    events.flatMap((name) => (tree.events[name].kind === 'house' ? [[name, tree.events[name].probability]] : [])),
  );
  if (houses.size > 0) {
    record(
      'House events: drop sets with a false one, strike out true ones',
      sets.filter((set) => set.every((name) => houses.get(name) !== 0)).map((set) => set.filter((n) => !houses.has(n))),
    );
  }
  const distinct = sets.map((set) => [...new Set(set)]);
  const repeats = distinct.some((set, i) => set.length < sets[i].length);
  record(`Reduce: ${repeats ? 'write a repeated event once' : 'no set repeats an event'}`, distinct);
  const minimal = dropSupersets(sets);
  const dropped = sets.length - minimal.length;
  const which = dropped === 1 ? 'the set that contains' : `the ${dropped} sets that contain`;
  record(`Reduce: ${dropped === 0 ? 'no set contains' : `drop ${which}`} another`, minimal);
  return { steps, cutSets: sets };
}

function writeSet(set: string[]): string {
  return `{${set.join(', ')}}`;
}

function describeExpansion(name: string, gate: Gate): string {
  const { type, inputs, k } = gate;
  if (type === 'or') return `${name} is an OR: one set for each input`;
  if (type === 'atLeast') return `${name} is ${k} of ${inputs.length}: one set for each choice of ${k}`;
  if (type === 'transfer') return `${name} is a transfer: its input takes its place`;
  return `${name} is an ${type.toUpperCase()}: all inputs take its place`;
}

/** A gate that is in a set twice is one event, and so takes one choice of inputs. */
function replaceGate(set: string[], name: string, choice: string[]): string[] {
  const at = set.indexOf(name);
  return set.flatMap((member, i) => (i === at ? choice : member === name ? [] : member));
}

/** Without any set that contains another, or repeats an earlier one. */
function dropSupersets(sets: string[][]): string[][] {
  if (sets.some((set) => set.length === 0)) return [[]];
  // Each kept set is indexed under just one of its events, since any superset has that event too.
  const index = new Map(sets.flat().map((name): [string, string[][]] => [name, []]));
  const kept = new Set<string[]>();
  for (const set of sets.toSorted((a, b) => a.length - b.length)) {
    const members = new Set(set);
    const buckets = set.map((name) => index.get(name)!);
    if (buckets.some((bucket) => bucket.some((smaller) => smaller.every((name) => members.has(name))))) continue;
    buckets.reduce((a, b) => (b.length < a.length ? b : a)).push(set);
    kept.add(set);
  }
  return sets.filter((set) => kept.has(set));
}
