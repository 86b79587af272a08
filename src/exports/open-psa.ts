export { withCommonCause } from '../fault-tree/laws/common-cause.js';
export type { CommonCauseGroup } from '../fault-tree/laws/common-cause.js';
export type { Expression } from '../fault-tree/laws/expression.js';
export { readOpenPsa } from '../formats/open-psa/read.js';
export type { OpenPsaModel } from '../formats/open-psa/read.js';
export { expressionValue, withParameters } from '../fault-tree/laws/parameters.js';
export { propagateUncertainty } from '../fault-tree/laws/uncertainty.js';
export type { Uncertainty } from '../fault-tree/laws/uncertainty.js';
export { writeOpenPsa } from '../formats/open-psa/write.js';
