import redux from '../../data/knight-leveson-redux.json' with { type: 'json' };
import knightLeveson from '../../data/knight-leveson.json' with { type: 'json' };
import figures from '../../data/printed/experiments.json' with { type: 'json' };
import { independenceTest } from '../extras/experiments/statistics/independence.js';
import { experiment } from '../extras/experiments/statistics/model.js';
import { observedVotingFailure } from '../papers/lyu-he/histogram.js';
import type { FigureGroup } from './compare.js';

function compute(): Record<string, number> {
  const agents = experiment(redux);
  const [then, now] = [experiment(knightLeveson), agents].map(independenceTest);
  return {
    'experiments/knight-leveson/coincident': then.observed,
    'experiments/knight-leveson/z': then.z,
    'experiments/redux/coincident': now.observed,
    'experiments/redux/expected': now.expected,
    'experiments/redux/z': now.z,
    'experiments/redux/triple': redux.tests * observedVotingFailure(agents.histogram, { versions: 3 }),
  };
}

export const experiments: FigureGroup = { figures, compute };
