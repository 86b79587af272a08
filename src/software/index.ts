// What other folders may import.
export * from './public.js';
export { runHazardAnalysis } from './hazard/analyze.js';
export { checkAnalysis, occurringNodes } from './hazard/evaluate.js';
export { writeInputs } from './hazard/values.js';
export { writeHeadline } from './hazard/headline.js';
