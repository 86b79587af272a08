// What other folders may import.
export * from './public.js';
export { foldCertainEvents } from './certain-events.js';
export { expandEventTree } from './event-tree/sequences.js';
export type { SequenceTerm } from './event-tree/sequences.js';
export { NEGATING } from './coherent.js';
export { EVALUATION_KEYS, applyOverrides, nodeLimit } from './options.js';
export { BOUNDS_MAX_NODES, narrowTree } from './diagram/bounds.js';
export { solveTogether } from './diagram/together.js';
export { makeCutSetFamily } from './diagram/family.js';
export { SMALLEST_TOP, makeImportanceEvaluator } from './diagram/importance.js';
export { solveTree } from './diagram/solved-tree.js';
export type { SolvedTree } from './diagram/solved-tree.js';
export { beneath, walkDynamicTree, isDynamicTree } from './dynamic/rules.js';
export { parseCall, parameterOf } from './laws/call.js';
export type { Call } from './laws/call.js';
export { applyGroup, checkDivision, checkGroup, shareTotal } from './laws/common-cause.js';
export { findRateLaw } from './laws/division.js';
export type { Definitions } from './laws/common-cause.js';
export {
  ALL_BUT_CERTAIN,
  DEFAULT_TIME,
  checkExpressions,
  eventProbabilities,
  findAllButCertain,
  lawOf,
} from './laws/event-probabilities.js';
export { fold, leaf } from './laws/fold.js';
export type { Opened } from './laws/fold.js';
export { DEVIATES, LAWS, histogramBins } from './laws/forms.js';
export { OPERATORS, isOperator } from './laws/operators.js';
export { constantLaw, constantRate, constantValue, dereference } from './laws/parameters.js';
export { ExpressionError, Program } from './laws/program.js';
export { gateOf, hasData, isDynamicGate } from './model.js';
export { CycleError, checkEvent, checkGate, walkStaticTree, walkTree } from './structure.js';
export { freshName } from './fresh-name.js';
export { sampleSolvedTree } from './uncertainty.js';
