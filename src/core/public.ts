// What the package exports of this folder.
export { FaultbookError } from './errors.js';
export type { ErrorCode, ErrorDetails, Place, Wording } from './errors.js';
