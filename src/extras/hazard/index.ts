// What the package exports of this folder.
export { analyzeHazard } from './analyze.js';
export { hazardOccurs } from './evaluate.js';
export type { FlatTerm } from './logic/formula.js';
export type { Calculation, Relation, TermOperation } from './logic/operations.js';
export type { HazardAnalysis, HazardFormula, HazardInputs, HazardOptions, SoftwareFaultTree } from './result.js';
export type { InputType } from './source/program.js';
export { drawHazardTree, type DrawHazardOptions } from './tree/draw.js';
