// What an arrangement of variants on hardware does with faults that strike one execution (Laprie et al., Table 3).
import {
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  choose,
  combinations,
  limitError,
  refuse,
} from '../base/index.js';
import { checkTie, type TieRule } from '../eckhardt-lee/voting.js';

/** How variants are placed on hardware, and how a result is chosen. Hosts and variants are numbered from 1. */
export interface ArchitectureLayout {
  /** For each hardware component, the variants that it runs. */
  hosts: readonly (readonly number[])[];
  /**
   * How the result is chosen.
   *
   * - `acceptance test`: any correct result is recognised and delivered.
   * - `comparison`: the first of the `pairs` of hosts that agrees delivers.
   * - `vote`: a result is delivered if it is the only one on which two or more different variants agree.
   */
  decider: 'acceptance test' | 'comparison' | 'vote';
  /** For a comparison, the pairs of hosts that check each other. */
  pairs?: readonly (readonly number[])[];
  /** What a vote does when half of the hosts are correct and the rest agree on a wrong result. By default it `fails`. */
  tie?: TieRule;
}

/** Faults in one execution. The decider itself is sound. */
export interface InjectedFaults {
  /** Hosts that fail, each with a wrong result of its own. */
  hardware?: readonly number[];
  /** Variants with an independent fault. The copies of a variant give the same wrong result. */
  independent?: readonly number[];
  /** Variants that share one related fault, and so one wrong result. */
  related?: readonly number[];
}

/** A correct result is delivered, none is, or a wrong one is. */
export type FaultOutcome = 'tolerated' | 'detected' | 'undetected';

const KINDS = ['hardware', 'independent', 'related'] as const;

/** Checks the layout, and gives its variants. */
function checkLayout(layout: ArchitectureLayout): number[] {
  const { hosts, decider, pairs, tie } = checkKeys('layout', layout, ['hosts', 'decider', 'pairs', 'tie']);
  checkTie(tie, 'fails');
  if (tie !== undefined && decider !== 'vote') refuse('tie', tie, 'left out unless the decider is a vote');
  checkChoice('decider', decider, ['acceptance test', 'comparison', 'vote']);
  checkList('hosts', hosts).forEach((variants, i) => {
    checkList(`The variants of host ${i + 1}`, variants).forEach((variant) => checkInteger('A variant', variant, 1));
    if (decider !== 'acceptance test' && variants.length > 1) {
      refuse(`The variants of host ${i + 1}`, variants, `a list of one for a ${decider}`);
    }
  });
  if (decider === 'comparison') {
    for (const pair of checkList('pairs', pairs!)) {
      if (new Set(checkList('A pair', pair)).size !== 2) refuse('A pair', pair, 'two different hosts');
      pair.forEach((host) => checkInteger('A host in pairs', host, 1, hosts.length));
    }
  } else if (pairs !== undefined) refuse('pairs', pairs, 'left out unless the decider is a comparison');
  return [...new Set(hosts.flat())];
}

/**
 * Whether an architecture masks some given faults, stops, or delivers a wrong result.
 *
 * A tied vote delivers nothing, and so counts as detected, unless the layout's `tie` is 'succeeds'.
 *
 * @param layout Which variants run on which hosts, and how a result is chosen.
 * @param faults The hosts and variants that fail in one execution.
 * @example
 * const layout = { hosts: [[1], [2], [3]], decider: 'vote' } as const;
 * faultOutcome(layout, { related: [1, 2] }); // → 'undetected'
 */
export function faultOutcome(layout: ArchitectureLayout, faults: InjectedFaults): FaultOutcome {
  const delivered = decide(layout, runVariants(layout, faults));
  if (delivered === undefined) return 'detected';
  return delivered === 'correct' ? 'tolerated' : 'undetected';
}

/** One variant on one host. Its `result` is 'correct', or names the fault behind it, so that equal results match. */
export interface VariantRun {
  host: number;
  variant: number;
  result: string;
}

/** Checks a layout and its faults, and gives the result of each variant on each host. */
export function runVariants(layout: ArchitectureLayout, faults: InjectedFaults): VariantRun[] {
  const variants = checkLayout(layout);
  const { hardware = [], independent = [], related = [] } = checkKeys('faults', faults, KINDS);
  checkList('hardware', hardware, 0).forEach((host) => checkInteger('A failed host', host, 1, layout.hosts.length));
  for (const variant of [...checkList('independent', independent, 0), ...checkList('related', related, 0)]) {
    checkChoice('A faulty variant', variant, variants);
  }
  const resultOn = (host: number, variant: number): string => {
    if (hardware.includes(host)) return `host ${host}`;
    if (independent.includes(variant)) return `variant ${variant}`;
    return related.includes(variant) ? 'related' : 'correct';
  };
  return layout.hosts.flatMap((own, i) =>
    own.map((variant) => ({ host: i + 1, variant, result: resultOn(i + 1, variant) })),
  );
}

function decide(layout: ArchitectureLayout, runs: VariantRun[]): string | undefined {
  if (layout.decider === 'acceptance test') return runs.find(({ result }) => result === 'correct')?.result;
  if (layout.decider === 'comparison') {
    const pair = layout.pairs!.find(([a, b]) => runs[a - 1].result === runs[b - 1].result);
    return pair && runs[pair[0] - 1].result;
  }
  if (layout.tie === 'succeeds') {
    const votes = (result: string): number => runs.filter((run) => run.result === result).length;
    const isTied = runs.some(({ result }) => result !== 'correct' && votes(result) === votes('correct'));
    if (isTied && 2 * votes('correct') === runs.length) return 'correct';
  }
  const agreed = runs.filter((a) => runs.some((b) => a.result === b.result && a.variant !== b.variant));
  return new Set(agreed.map(({ result }) => result)).size === 1 ? agreed[0].result : undefined;
}

/**
 * Tries every way to place some faults in an architecture, and counts the outcomes.
 *
 * A tied vote delivers nothing, and so counts as detected, unless the layout's `tie` is 'succeeds'.
 *
 * @param layout Which variants run on which hosts, and how a result is chosen.
 * @param counts How many faults there are of each kind.
 * @param options The limit on the work.
 * @example
 * const layout = { hosts: [[1], [2], [3]], decider: 'vote' } as const;
 * faultOutcomeCounts(layout, { hardware: 1, independent: 1 }); // → { tolerated: 3, detected: 6, undetected: 0 }
 */
export function faultOutcomeCounts(
  layout: ArchitectureLayout,
  counts: {
    /** The number of failed hosts; 0 by default. */
    hardware?: number;
    /** The number of variants with an independent fault; 0 by default. */
    independent?: number;
    /** The number of other variants that share one related fault; 0 by default. */
    related?: number;
  },
  options: {
    /** The most placements to try; a million by default. */
    maxCases?: number;
  } = {},
): Record<FaultOutcome, number> {
  const variants = checkLayout(layout);
  const hosts = layout.hosts.map((_, i) => i + 1);
  const { maxCases = 1e6 } = checkKeys('the options of faultOutcomeCounts', options, ['maxCases']);
  checkKeys('the counts of faults', counts, KINDS);
  const [h, i, r] = KINDS.map((kind) => checkInteger(kind, counts[kind] ?? 0));
  const outcomes = { tolerated: 0, detected: 0, undetected: 0 };
  if (h > hosts.length || i + r > variants.length) return outcomes;
  const cases = choose(hosts.length, h) * choose(variants.length, i) * choose(variants.length - i, r);
  if (cases > checkInteger('maxCases', maxCases)) {
    throw limitError(`There are ${cases} cases, over the limit of ${maxCases}.`, 'maxCases');
  }
  for (const independent of combinations(variants, i)) {
    const others = variants.filter((variant) => !independent.includes(variant));
    for (const related of combinations(others, r)) {
      for (const hardware of combinations(hosts, h))
        outcomes[faultOutcome(layout, { hardware, independent, related })]++;
    }
  }
  return outcomes;
}
