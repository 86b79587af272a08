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

const layoutNamed = (name: Name): ArchitectureLayout => paper.architectures[name].layout as ArchitectureLayout;

function injectFaults(name: Name, ...cases: InjectedFaults[]): FaultOutcome[] {
  return cases.map((faults) => faultOutcome(layoutNamed(name), faults));
}

/** The outcome of every placement of that many faults. */
function everyOutcome(name: Name, ...counts: Counts[]): string[] {
  return counts
    .flatMap((count) => Object.entries(faultOutcomeCounts(layoutNamed(name), count)))
    .flatMap(([outcome, times]) => Array<string>(times).fill(outcome));
}

/** "tolerated", or "6 tolerated, 2 detected". */
function inWords(outcomes: string[]): string {
  const kinds = [...new Set(outcomes)];
  if (kinds.length === 1) return kinds[0];
  return kinds.map((kind) => `${outcomes.filter((outcome) => outcome === kind).length} ${kind}`).join(', ');
}

function table3(): [string, string][] {
  const names = Object.keys(paper.architectures) as Name[];
  const across = [1, 2].flatMap((i) => [3, 4].map((j) => ({ related: [i, j] })));
  const mixed = [1, 2, 3, 4].flatMap((host) => [2, 3].map((variant) => ({ hardware: [host], independent: [variant] })));
  return Object.entries({
    'single-faults': names.flatMap((name) => everyOutcome(name, { hardware: 1 }, { independent: 1 })),
    'nscp-two-in-a-pair': injectFaults('NSCP/1/1', { independent: [1, 2] }, { independent: [3, 4] }),
    'nscp-related-across': injectFaults('NSCP/1/1', ...across),
    'nscp-three-or-four': everyOutcome('NSCP/1/1', { hardware: 3 }, { hardware: 4 }),
    'nvp-2-1-mixed': injectFaults('NVP/2/1', ...mixed),
    'nvp-2-2-independent': everyOutcome('NVP/2/2', { independent: 2 }),
    'nvp-2-2-related': everyOutcome('NVP/2/2', { related: 2 }),
  }).map(([id, outcomes]) => [`laprie/table-3/${id}`, inWords(outcomes)]);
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
    'laprie/table-4/separate-nvp': nvp.separate / rb.separate,
    'laprie/table-4/separate-nscp': nscp.separate / rb.separate,
    'laprie/table-5/model': nvp.total,
    'laprie/table-5/experiment': observedVotingFailure(experiment(knightLeveson).histogram, { versions: 3 }),
    'laprie/life-cycle/development': shares({ ...paper.lifeCycle, maintenance: undefined }),
    'laprie/life-cycle/with-maintenance': shares(paper.lifeCycle),
    ...Object.fromEntries([...table3(), ...costs()]),
  };
}

export const laprie: FigureGroup = { figures, compute };
