// What other folders may import.
export * from './public.js';
export { writeCsv } from './csv/write.js';
export { readOpenPsaDetails } from './open-psa/read.js';
export type { OpenPsaDetails } from './open-psa/read.js';
export { nameVersions } from './experiment/read.js';
export { decodeText } from './text.js';
export { cellSource, hasTag, isSolutionTag, joined, lines, notebookText, parseNotebook } from './ipynb.js';
export type { AnswerBox, Cell, Layout, MimeBundle, Notebook, Output, Text } from './ipynb.js';
export { parseJson } from './json-text.js';
export { readRoster } from './roster.js';
