import figures from '../../data/printed/johnson.json' with { type: 'json' };
import type { Part } from './compare.js';

export const johnson: Part = { figures, compute: () => ({}) };
