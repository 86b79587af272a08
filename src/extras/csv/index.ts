// What the package exports of this folder.
export type { ColumnType, CsvOptions, CsvRow, DecimalMark, DelimitedTextOptions } from './options.js';
export { readCsv } from './read.js';
