import figures from '../../data/printed/eckhardt-lee.json' with { type: 'json' };
import type { Part } from './compare.js';

export const eckhardtLee: Part = { figures, compute: () => ({}) };
