// The package: the pure library, and what needs a notebook or Node.
export * from './library.js';
export { readData, readDataFile, type DataFileOptions } from './workbench/data.js';
export { save } from './workbench/export/save.js';
export { answer } from './workbench/cells/answers.js';
export { explore, show, type Picture, type AnswerOptions } from './workbench/cells/display.js';
