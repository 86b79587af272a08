// What other folders may import.
export * from './public.js';
export { writeCsv } from './csv/write.js';
export type { ExperimentFileOptions } from './experiment/options.js';
export { decodeText } from './text.js';
