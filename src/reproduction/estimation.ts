import figures from '../../data/printed/estimation.json' with { type: 'json' };
import type { Part } from './compare.js';

export const estimation: Part = { figures, compute: () => ({}) };
