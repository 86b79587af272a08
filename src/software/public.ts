// What the package exports of this folder.
export { analyzeHazard } from './hazard/analyze.js';
export { hazardOccurs } from './hazard/evaluate.js';
export type { FlatTerm } from './hazard/logic/formula.js';
export type { Calculation, Relation, TermOperation } from './hazard/logic/operations.js';
export type { HazardAnalysis, HazardFormula, HazardInputs, HazardOptions, SoftwareFaultTree } from './hazard/result.js';
export type { InputType } from './hazard/source/program.js';
export { EXPANSION_RATIOS, musaFailureRate } from './musa.js';
export type { MusaEstimate, MusaProgram } from './musa.js';
