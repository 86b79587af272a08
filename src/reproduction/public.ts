// What the package exports of this folder.
export type { PrintedFigure, ReproductionStatus } from './compare.js';
export { reproductionTable } from './report.js';
export { reproduce } from './reproduce.js';
export type { Reproduction } from './reproduce.js';
