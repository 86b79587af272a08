import figures from '../../data/printed/carrasco.json' with { type: 'json' };
import type { Part } from './compare.js';

export const carrasco: Part = { figures, compute: () => ({}) };
