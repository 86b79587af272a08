// What the package exports of this folder.
export type { ModelResult } from './model.js';
export type { Choice, Control, ModelParameters, Settings, Slider, Toggle } from './parameters.js';
export { sensitivity, type Sensitivity } from './sensitivity.js';
export type { SobolIndex } from './sobol.js';
export { solve, type SolveOptions } from './solve.js';
export { linearSteps, logSteps, range, sweep, variant, type Grid, type Point } from './sweep.js';
export {
  propagateUncertainty,
  type ModelUncertainties,
  type ModelUncertainty,
  type ModelUncertaintyOptions,
  type UncertainParameter,
} from './uncertainty.js';
