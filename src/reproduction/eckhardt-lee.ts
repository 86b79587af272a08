import paper from '../../data/eckhardt-lee.json' with { type: 'json' };
import figures from '../../data/printed/eckhardt-lee.json' with { type: 'json' };
import { bestVersions, versionsNeeded } from '../papers/eckhardt-lee/best-size.js';
import { discreteIntensity, intensityMoments, type Intensity } from '../papers/eckhardt-lee/intensity.js';
import { votingFailure, votingFailureLimit } from '../papers/eckhardt-lee/voting.js';
import type { FigureGroup } from './compare.js';

const TARGET = 1e-9;

const mean = (intensity: Intensity): number => intensityMoments(intensity).mean;
const ordersGained = (intensity: Intensity): number =>
  Math.log10(mean(intensity) / votingFailure(intensity, { versions: 5 }));
const againstOne = (intensity: Intensity, system: number): string => (system < mean(intensity) ? 'better' : 'worse');

function compute(): Record<string, number | string> {
  const [a, g1, g3, c, d, e, f] = (['a', 'g1', 'g3', 'c', 'd', 'e', 'f'] as const).map((name) =>
    discreteIntensity(paper.tables[name]),
  );
  const coins = discreteIntensity([0.4, 0.6].map((theta) => [theta, 0.5]));
  return {
    'eckhardt-lee/1a/mass-at-zero': a.masses[0].mass,
    'eckhardt-lee/1a/mean': mean(a),
    'eckhardt-lee/1a/orders-gained': ordersGained(a),
    'eckhardt-lee/1a/orders-gained-if-independent': ordersGained(mean(a)) > 5 ? 'more than 5' : '5 or fewer',
    'eckhardt-lee/1a/versions-needed': versionsNeeded(a, TARGET),
    'eckhardt-lee/1a/versions-needed-if-independent': versionsNeeded(mean(a), TARGET),
    'eckhardt-lee/1b/g1-mean': mean(g1),
    'eckhardt-lee/1b/g3-mean': mean(g3),
    'eckhardt-lee/1b/g1-versions-needed': versionsNeeded(g1, TARGET),
    'eckhardt-lee/1b/g3-versions-needed': versionsNeeded(g3, TARGET),
    'eckhardt-lee/1c/limit': votingFailureLimit(c),
    'eckhardt-lee/1d/mass-at-zero': d.masses[0].mass,
    'eckhardt-lee/1d/best-n': bestVersions(d).versions,
    'eckhardt-lee/1d/limit-against-one': againstOne(d, votingFailureLimit(d)),
    'eckhardt-lee/1e/three-against-one': againstOne(e, votingFailure(e, { versions: 3 })),
    'eckhardt-lee/1f/three-against-one': againstOne(f, votingFailure(f, { versions: 3 })),
    'eckhardt-lee/1f/limit-against-one': againstOne(f, votingFailureLimit(f)),
    'eckhardt-lee/coins': votingFailure(coins, { versions: 2, k: 2 }),
  };
}

export const eckhardtLee: FigureGroup = { figures, compute };
