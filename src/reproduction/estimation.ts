import chen from '../../data/chen.json' with { type: 'json' };
import lyuHe from '../../data/lyu-he.json' with { type: 'json' };
import figures from '../../data/printed/estimation.json' with { type: 'json' };
import { observedVotingFailure } from '../papers/lyu-he/histogram.js';
import { comparisonTree } from '../papers/lyu-he/related-fault-trees.js';
import { estimateRelatedFaults, relatedFaultHistogram } from '../papers/lyu-he/related-faults.js';
import { probability } from '../trees/probability.js';
import type { FigureGroup } from './compare.js';

const COUNTING_UNITS = { case: 'byCase', frame: 'byFrame' } as const;
const INDEPENDENCE_TABLES: Record<string, string> = { '3-case': '15.4', '3-frame': '15.5', '4-case': '15.7' };

function compute(): Record<string, number> {
  const values: Record<string, number> = {};
  const record = (prefix: string, found: object): void => {
    for (const [name, value] of Object.entries(found)) values[`dugan/estimation/${prefix}/${name}`] = value;
  };
  const { parameters } = estimateRelatedFaults(chen.histogram);
  record('chen', { ...parameters, 'pV-in-prose': parameters.pV });
  for (const [unit, key] of Object.entries(COUNTING_UNITS)) {
    for (const versions of [2, 3, 4] as const) {
      const name = `${versions}-${unit}`;
      const histogram = lyuHe.histograms[key][versions];
      record(name, estimateRelatedFaults(histogram).parameters);
      // The chapter's later tables start from the rounded parameters that it prints.
      const printed = lyuHe.parameters[key][versions];
      record('table-15.8', { [name]: probability(comparisonTree(printed, { versions })) });
      record('table-15.8/observed', { [name]: observedVotingFailure(histogram, { versions }) });
      const independent = relatedFaultHistogram({ pV: printed.pV, pRV: 0, pRAll: 0 }, { versions });
      if (name in INDEPENDENCE_TABLES) record(`table-${INDEPENDENCE_TABLES[name]}`, independent);
    }
  }
  return values;
}

export const estimation: FigureGroup = { figures, compute };
