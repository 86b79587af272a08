import study from '../../data/dugan-architectures.json' with { type: 'json' };
import lyuHe from '../../data/lyu-he.json' with { type: 'json' };
import figures from '../../data/printed/architectures.json' with { type: 'json' };
import { duganEquation } from '../trees/architectures/equations.js';
import {
  architectureSystem,
  rankArchitectures,
  type ArchitectureRankingOptions,
} from '../trees/architectures/mission.js';
import { crossoverTimes } from '../trees/architectures/system.js';
import {
  architectureTree,
  transientFaultProbability,
  type ArchitectureParameters,
} from '../trees/architectures/trees.js';
import { minimalCutSets } from '../trees/diagram/cut-sets.js';
import { probability } from '../trees/probability.js';
import type { FigureGroup } from './compare.js';

type Values = Record<string, number | string>;
type Data = 'byCase' | 'byFrame';

const NAMES = ['DRB', 'NVP', 'NSCP'] as const;
const MISSION: ArchitectureRankingOptions = { ...study.hardware, time: 1000 };
const SAFETY: ArchitectureRankingOptions = { ...MISSION, measure: 'safety' };

/** The chapter's parameters of each architecture, with any `changes` to all three. */
export function duganContenders(
  data: Data,
  changes: Partial<ArchitectureParameters> = {},
): Record<(typeof NAMES)[number], ArchitectureParameters> {
  const { pH, pD } = study[data];
  const [DRB, NVP, NSCP] = NAMES.map((name) => ({
    ...lyuHe.parameters[data][study.versions[name] as 2 | 3 | 4],
    pH,
    pD: pD[name],
    ...changes,
  }));
  return { DRB, NVP, NSCP };
}

function order(data: Data, options: ArchitectureRankingOptions, changes?: Partial<ArchitectureParameters>): string {
  return rankArchitectures(duganContenders(data, changes), options)
    .map(({ architecture }) => architecture)
    .join(', ');
}

function treesAndEquations(): Values {
  // Large probabilities, so that no term of an equation is too small to be missed.
  const probe = { pV: 0.1, pRV: 0.02, pRAll: 0.01, pD: 0.03, pH: 0.2 };
  const values: Values = {};
  NAMES.forEach((name, i) => {
    const tree = architectureTree(name, probe);
    const excess = duganEquation(name, probe) / probability(tree) - 1;
    values[`cut-sets/${name.toLowerCase()}`] = minimalCutSets(tree).length;
    values[`equation-15.${4 + i}`] = Math.abs(excess) < 1e-12 ? 'equal' : `off by ${(100 * excess).toFixed(1)}%`;
  });
  return values;
}

function computeFigures(data: Data, unit: string): Values {
  const [full, base] = [duganContenders(data), duganContenders(data, { pD: 0, pH: 0 })];
  const values: Values = {
    [`transient-${unit}`]: transientFaultProbability(study.transientRate, { seconds: study[data].seconds }),
    [`order/reliability-${unit}`]: order(data, MISSION),
    [`order/safety-${unit}`]: order(data, SAFETY),
  };
  for (const name of NAMES) {
    values[`table-15.9/${name.toLowerCase()}-${unit}-base`] = probability(architectureTree(name, base[name]));
    values[`table-15.9/${name.toLowerCase()}-${unit}-full`] = probability(architectureTree(name, full[name]));
  }
  const [drb, nvp] = NAMES.map((name) => architectureSystem(name, full[name], study.hardware));
  const atFirst = rankArchitectures({ DRB: full.DRB, NVP: full.NVP }, { ...MISSION, time: 0 });
  values[`order/first-hours-${unit}`] = [0, ...crossoverTimes(drb, nvp, { to: 200 })]
    .map((_, turn) => atFirst[turn % 2].architecture)
    .join(', then ');
  return values;
}

/** Each cause is tested by taking it away. */
function causesOfUnsafety(): Values {
  const unsafety = (name: (typeof NAMES)[number], changes?: Partial<ArchitectureParameters>): number =>
    rankArchitectures({ [name]: duganContenders('byCase', changes)[name] }, SAFETY)[0].failure;
  const causes = Object.entries({
    'related faults': order('byFrame', SAFETY, { pRV: 0, pRAll: 0 }),
    'uncovered faults': order('byFrame', { ...SAFETY, coverage: 1 }),
  }).filter(([, without]) => without !== order('byFrame', SAFETY));
  return {
    'order/safety-gap-case': Math.log10(unsafety('DRB') / unsafety('NSCP')),
    'order/safety-gap-nvp-case': Math.log10(unsafety('DRB') / unsafety('NVP')),
    'order/safety-cause-case': unsafety('DRB', { pD: 0 }) < unsafety('DRB') / 2 ? 'the decider' : 'uncovered faults',
    'order/safety-cause-frame': causes.map(([cause]) => cause).join(' and '),
  };
}

function compute(): Values {
  const values = {
    ...treesAndEquations(),
    ...computeFigures('byCase', 'case'),
    ...computeFigures('byFrame', 'frame'),
    ...causesOfUnsafety(),
  };
  return Object.fromEntries(Object.entries(values).map(([id, value]) => [`dugan/architectures/${id}`, value]));
}

export const architectures: FigureGroup = { figures, compute };
