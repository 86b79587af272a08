// What the package exports of this folder.
export { readCsv } from './csv/read.js';
export type { ColumnType, CsvOptions, CsvRow, DecimalMark, DelimitedTextOptions } from './csv/options.js';
export { experimentReader, readExperiment } from './experiment/read.js';
export type { ExperimentReader } from './experiment/read.js';
export type { ColumnChoice, ExperimentFile, ExperimentFileOptions, GapRule, RepeatRule } from './experiment/options.js';
export { readGalileo } from './galileo/read.js';
export type { GalileoFile, GalileoModel, GalileoOptions } from './galileo/read.js';
export { writeGalileo } from './galileo/write.js';
export { readOpenPsa } from './open-psa/read.js';
export type { OpenPsaFile, OpenPsaModel, OpenPsaOptions } from './open-psa/read.js';
export { writeOpenPsa } from './open-psa/write.js';
export type { IncludeReader } from './open-psa/include.js';
