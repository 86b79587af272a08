export { drawHazardTree } from '../figures/hazard-tree.js';
export { analyzeHazard } from '../software/hazard/analyze.js';
export { hazardOccurs } from '../software/hazard/evaluate.js';
export type { HazardAnalysis, HazardInputs, HazardOptions, SoftwareFaultTree } from '../software/hazard/result.js';
