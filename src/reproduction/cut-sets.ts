import figures from '../../data/printed/cut-sets.json' with { type: 'json' };
import type { Part } from './compare.js';

export const cutSets: Part = { figures, compute: () => ({}) };
