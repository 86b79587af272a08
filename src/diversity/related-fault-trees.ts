// Dugan's Figures 15.13 and 15.14, for any number of versions.
import { and, atLeast, faultTree, named, or } from '../fault-tree/index.js';
import type { BasicEvent, FaultTree } from '../fault-tree/index.js';
import { checkInteger, checkKeys } from '../core/index.js';
import { checkFaults } from './related-faults.js';
import type { RelatedFaults } from './related-faults.js';
import { checkVoting } from './voting.js';
import type { VotingOptions } from './voting.js';

/** A tree has an event for each pair of versions, so a larger one is of no use. */
const MOST_VERSIONS = 200;

interface Faults {
  events: Record<string, BasicEvent>;
  unrelated: string[];
  /** For each version, the faults that it shares with one other. */
  shared: string[][];
}

function faultsOf(faults: RelatedFaults, versions: number): Faults {
  const { pV, pRV, pRAll } = checkFaults(faults);
  const numbers = Array.from({ length: versions }, (_, i) => i + 1);
  const pairName = (i: number, j: number): string => `RV${Math.min(i, j)}${versions > 9 ? '_' : ''}${Math.max(i, j)}`;
  const unrelated = numbers.map((i) => `V${i}`);
  const shared = numbers.map((i) => numbers.filter((j) => j !== i).map((j) => pairName(i, j)));
  const events = Object.fromEntries([
    ...unrelated.map((name) => [name, { probability: pV }]),
    ...shared.flat().map((name) => [name, { probability: pRV }]),
    ['RALL', { probability: pRAll }],
  ]);
  return { events, unrelated, shared };
}

/** Figure 15.13: every version fails on the same input, by whatever mixture of faults. */
export function allVersionsFailTree(faults: RelatedFaults, options: { versions: number }): FaultTree {
  checkKeys('the options of allVersionsFailTree', options, ['versions']);
  const versions = checkInteger('versions', options.versions, 2, MOST_VERSIONS);
  const { events, unrelated, shared } = faultsOf(faults, versions);
  const each = unrelated.map((own, i) => named(`FAIL${i + 1}`, or(own, shared[i]), `Version ${i + 1} fails`));
  const separately = named('EACH', and(each), 'Each has a fault');
  return faultTree(named('ALL', or(separately, 'RALL'), 'All versions fail'), events);
}

/** Figure 15.14: a system that compares results fails at any related fault, or at `k` or more unrelated ones. */
export function comparisonTree(faults: RelatedFaults, options: VotingOptions): FaultTree {
  const { versions, k } = checkVoting('comparisonTree', options, MOST_VERSIONS);
  const { events, unrelated, shared } = faultsOf(faults, versions);
  const outvoted = named('UNRELATED', k === versions ? and(unrelated) : atLeast(k, unrelated), 'Unrelated faults');
  return faultTree(named('SYSTEM', or(outvoted, [...new Set(shared.flat())], 'RALL'), 'The system fails'), events);
}
