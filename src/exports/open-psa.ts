export { withCommonCause } from '../fault-tree/laws/common-cause.js';
export type { CommonCauseGroup } from '../fault-tree/laws/common-cause.js';
export type { Expression } from '../fault-tree/laws/expression.js';
export { readOpenPsa } from '../formats/open-psa/read.js';
export type { OpenPsaModel } from '../formats/open-psa/read.js';
