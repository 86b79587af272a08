// The package: the pure library, and what needs Node.
export * from './library.js';
export { readData, readDataFile } from './notebook/data.js';
export { show } from './notebook/display/show.js';
export type { Control } from './notebook/explore/controls.js';
export { explore } from './notebook/explore/explore.js';
export { save } from './notebook/save.js';
