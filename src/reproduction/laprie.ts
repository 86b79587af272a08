import knightLeveson from '../../data/knight-leveson.json' with { type: 'json' };
import paper from '../../data/laprie.json' with { type: 'json' };
import figures from '../../data/printed/laprie.json' with { type: 'json' };
import { experiment } from '../extras/experiments/statistics/model.js';
import {
  DIVERSITY_METHODS,
  diversityCostRange,
  lifeCycleShares,
  variantsNeeded,
  type LifeCycleCosts,
} from '../papers/laprie/cost.js';
import { METHODS, laprieFailure } from '../papers/laprie/failure.js';
import {
  faultOutcome,
  faultOutcomeCounts,
  type ArchitectureLayout,
  type FaultOutcome,
  type InjectedFaults,
} from '../papers/laprie/layout.js';
import { observedVotingFailure } from '../papers/lyu-he/histogram.js';
import type { FigureGroup } from './compare.js';

type Name = keyof typeof paper.architectures;
type Counts = Parameters<typeof faultOutcomeCounts>[1];

const NAMES = Object.keys(paper.architectures) as Name[];
const layoutNamed = (name: Name): ArchitectureLayout => paper.architectures[name].layout as ArchitectureLayout;

function injectFaults(name: Name, ...cases: InjectedFaults[]): FaultOutcome[] {
  return cases.map((faults) => faultOutcome(layoutNamed(name), faults));
}

/** The outcome of every placement of that many faults. */
function everyOutcome(layout: ArchitectureLayout, ...counts: Counts[]): string[] {
  return counts
    .flatMap((count) => Object.entries(faultOutcomeCounts(layout, count)))
    .flatMap(([outcome, times]) => Array<string>(times).fill(outcome));
}

/** "tolerated", or "6 tolerated, 2 detected". */
function inWords(outcomes: string[]): string {
  const kinds = [...new Set(outcomes)];
  if (kinds.length === 1) return kinds[0];
  return kinds.map((kind) => `${outcomes.filter((outcome) => outcome === kind).length} ${kind}`).join(', ');
}

function table3(): [string, string][] {
  const across = [1, 2].flatMap((i) => [3, 4].map((j) => ({ related: [i, j] })));
  const mixed = [1, 2, 3, 4].flatMap((host) => [2, 3].map((variant) => ({ hardware: [host], independent: [variant] })));
  return Object.entries({
    'single-faults': NAMES.flatMap((name) => everyOutcome(layoutNamed(name), { hardware: 1 }, { independent: 1 })),
    'nscp-two-in-a-pair': injectFaults('NSCP/1/1', { independent: [1, 2] }, { independent: [3, 4] }),
    'nscp-related-across': injectFaults('NSCP/1/1', ...across),
    'nscp-three-or-four': everyOutcome(layoutNamed('NSCP/1/1'), { hardware: 3 }, { hardware: 4 }),
    'nvp-2-1-mixed': injectFaults('NVP/2/1', ...mixed),
    'nvp-2-2-independent': everyOutcome(layoutNamed('NVP/2/2'), { independent: 2 }),
    'nvp-2-2-related': everyOutcome(layoutNamed('NVP/2/2'), { related: 2 }),
  }).map(([id, outcomes]) => [`laprie/table-3/${id}`, inWords(outcomes)]);
}

/**
 * Table 3's last columns: what a further fault does once X/i/j has had i hardware areas made passive. An area is a
 * compared pair, or else one host. We drop the last areas; dropping others leaves the same system under other names.
 */
function table3Degraded(): [string, string][] {
  return NAMES.map((name) => {
    const { hosts, decider, pairs } = layoutNamed(name);
    const left = hosts.length - Number(name.split('/')[1]) * (pairs ? 2 : 1);
    const layout = { decider, hosts: hosts.slice(0, left), pairs: pairs?.filter((pair) => Math.max(...pair) <= left) };
    const outcomes = [{ hardware: 1 }, { independent: 1 }].map((fault) => inWords(everyOutcome(layout, fault)));
    return [`laprie/table-3/degraded/${name.toLowerCase().replaceAll('/', '-')}`, outcomes.join('; ')];
  });
}

/** The ways to give each host of NVP/2/1 another variant to keep idle, so that every variant is on two hosts or more. */
function countConfigurations(): number {
  const variants = [1, 2, 3];
  let placements: number[][] = [[]];
  for (const [active] of layoutNamed('NVP/2/1').hosts) {
    const others = variants.filter((variant) => variant !== active);
    placements = placements.flatMap((copies) => others.map((idle) => [...copies, active, idle]));
  }
  return placements.filter((copies) => variants.every((v) => copies.filter((copy) => copy === v).length >= 2)).length;
}

function costs(): [string, number][] {
  return METHODS.flatMap((method) =>
    [1, 2].flatMap((faults) => {
      const range = diversityCostRange(method, { faults });
      const id = `laprie/cost/${method.toLowerCase()}-${range.variants}`;
      return (['min', 'max', 'average'] as const).map((end): [string, number] => [`${id}-${end}`, range[end]]);
    }),
  );
}

function compute(): Record<string, number | string> {
  const [rb, nscp, nvp] = METHODS.map((method) => laprieFailure(method, paper.table5));
  const variants = (faults: number): string => DIVERSITY_METHODS.map((one) => variantsNeeded(one, faults)).join(', ');
  const shares = (lifeCycle: LifeCycleCosts): string =>
    Object.values(lifeCycleShares(lifeCycle))
      .map((share) => Math.round(100 * share))
      .join(', ');
  return {
    'laprie/table-1/one-fault': variants(1),
    'laprie/table-1/two-faults': variants(2),
    'laprie/figure-3/configurations': countConfigurations(),
    'laprie/table-4/separate-nvp': nvp.separate / rb.separate,
    'laprie/table-4/separate-nscp': nscp.separate / rb.separate,
    'laprie/table-5/model': nvp.total,
    'laprie/table-5/experiment': observedVotingFailure(experiment(knightLeveson).histogram, { versions: 3 }),
    'laprie/life-cycle/development': shares({ ...paper.lifeCycle, maintenance: undefined }),
    'laprie/life-cycle/with-maintenance': shares(paper.lifeCycle),
    ...Object.fromEntries([...table3(), ...table3Degraded(), ...costs()]),
  };
}

export const laprie: FigureGroup = { figures, compute };
