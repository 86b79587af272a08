// The package: the pure library, and what needs a notebook or Node.
export * from './library.js';
export { readData, readDataFile } from './notebook/data.js';
export type { DataFileOptions } from './notebook/data.js';
export { save } from './notebook/save.js';
export { answer, explore, show } from './page/index.js';
export type { AnswerOptions, Choice, Control, Picture, Settings, Slider, Toggle } from './page/index.js';
