// What other folders may import.
export * from './public.js';
export { checkAnalysis, occurringNodes } from './hazard/evaluate.js';
export type { HazardOptions } from './hazard/result.js';
export { writeInputs } from './hazard/witness.js';
