// The package: the pure library, and what needs a notebook or Node.
export * from './library.js';
export { readData, readDataFile } from './notebook/data.js';
export type { DataFileOptions } from './notebook/data.js';
export { save } from './notebook/save.js';
// Through page/index.ts, users' compilers would reach the types of packages that are only bundled.
export { answer } from './page/cells/answers.js';
export type { AnswerOptions } from './page/cells/answers.js';
export type { Choice, Control, Settings, Slider, Toggle } from './page/cells/controls.js';
export { explore, show } from './page/cells/display.js';
export type { Picture } from './page/cells/display.js';
