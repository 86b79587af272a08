import figures from '../../data/printed/laprie.json' with { type: 'json' };
import type { Part } from './compare.js';

export const laprie: Part = { figures, compute: () => ({}) };
