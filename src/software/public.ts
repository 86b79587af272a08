// What the package exports of this folder.
export { analyzeHazard } from './hazard/analyze.js';
export { hazardOccurs } from './hazard/evaluate.js';
export type { HazardAnalysis, HazardInputs, SoftwareFaultTree } from './hazard/result.js';
export { EXPANSION_RATIOS, musaFailureRate } from './musa.js';
export type { MusaEstimate, MusaProgram } from './musa.js';
