import figures from '../../data/printed/experiments.json' with { type: 'json' };
import type { Part } from './compare.js';

export const experiments: Part = { figures, compute: () => ({}) };
