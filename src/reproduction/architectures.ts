import figures from '../../data/printed/architectures.json' with { type: 'json' };
import type { Part } from './compare.js';

export const architectures: Part = { figures, compute: () => ({}) };
