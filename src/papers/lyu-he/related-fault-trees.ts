// Dugan's Figures 15.13 and 15.14, for any number of versions.
import { checkInteger, checkKeys } from '../base/index.js';
import { and, atLeast, faultTree, named, or } from '../cut-sets/build.js';
import type { BasicEvent, FaultTree } from '../cut-sets/model.js';
import { checkVoting, type VotingOptions } from '../eckhardt-lee/voting.js';
import { checkFaults, type RelatedFaults } from './related-faults.js';

/** A tree has an event for each pair of versions, so a larger one is of no use. */
const MAX_VERSIONS = 200;

interface Faults {
  events: Record<string, BasicEvent>;
  unrelated: string[];
  /** For each version, the faults that it shares with one other. */
  shared: string[][];
}

function buildFaultEvents(faults: RelatedFaults, versions: number): Faults {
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

/**
 * The fault tree for every version failing on the same input, by any mixture of faults. This is Dugan's Figure 15.13.
 *
 * @param faults The probabilities that one input activates each kind of fault.
 * @param options The size of the system.
 * @example
 * probability(allVersionsFailTree({ pV: 0.1, pRV: 0, pRAll: 0 }, { versions: 3 })); // → 0.001
 */
export function allVersionsFailTree(
  faults: RelatedFaults,
  options: {
    /** The number of versions, from 2 to 200. */
    versions: number;
  },
): FaultTree {
  checkKeys('the options of allVersionsFailTree', options, ['versions']);
  const versions = checkInteger('versions', options.versions, 2, MAX_VERSIONS);
  const { events, unrelated, shared } = buildFaultEvents(faults, versions);
  const each = unrelated.map((own, i) => named(`FAIL${i + 1}`, or(own, shared[i]), `Version ${i + 1} fails`));
  const separately = named('EACH', and(each), 'Each has a fault');
  return faultTree(named('ALL', or(separately, 'RALL'), 'All versions fail'), events);
}

/**
 * The fault tree of a system that compares its versions' results. It fails at any related fault, or at `k` or more
 * unrelated ones (Dugan's Figure 15.14).
 *
 * With an even number of versions a tie is survived, unless `tie` is 'fails'.
 *
 * @param faults The probabilities that one input activates each kind of fault.
 * @param options The number of versions, at most 200, and how many unrelated faults defeat them.
 * @example
 * probability(comparisonTree({ pV: 0.1, pRV: 0, pRAll: 0 }, { versions: 3 })); // → 0.028
 */
export function comparisonTree(faults: RelatedFaults, options: VotingOptions): FaultTree {
  const { versions, k } = checkVoting('comparisonTree', options, MAX_VERSIONS);
  const { events, unrelated, shared } = buildFaultEvents(faults, versions);
  const outvoted = named('UNRELATED', k === versions ? and(unrelated) : atLeast(k, unrelated), 'Unrelated faults');
  return faultTree(named('SYSTEM', or(outvoted, [...new Set(shared.flat())], 'RALL'), 'The system fails'), events);
}
