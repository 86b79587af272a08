// What the package exports of this folder.
export type { PrintedFigure, ReproductionStatus } from './compare.js';
export type { ReproductionCause } from './findings.js';
export { reproductionTable } from './report.js';
export { reproduce, type OwnFigure, type Reproduction } from './reproduce.js';
