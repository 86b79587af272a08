// The trees in the given files, whose format is told from their content.
import { FaultbookError } from '../../../papers/base/index.js';
import { readBytes } from '../../../workbench/files.js';
import { readOpenPsaDetails, type OpenPsaDetails } from '../open-psa/read.js';
import type { Settings } from './flags.js';
import { readIncluded } from './included.js';
import { setValues } from './overrides.js';
import { warn } from './warn.js';

/** White space, byte-order marks, and the zero bytes of UTF-16. */
const LEADING_BYTES = [0, 9, 10, 13, 32, 0xef, 0xbb, 0xbf, 0xfe, 0xff];

export async function readTrees(names: string[], settings: Settings): Promise<Omit<OpenPsaDetails, 'warnings'>> {
  const { top, time, commonCause, commonCauseDivides, convertUnits, histograms } = settings;
  const { maxElements, maxGroupEvents, maxMegabytes } = settings;
  const files = names.map((file) => ({ file, content: readBytes(file, maxMegabytes) }));
  const xml = files.find(isXml);
  const galileo = files.find((file) => !isXml(file));
  if (xml && galileo) {
    throw new FaultbookError(`${xml.file} is XML, but ${galileo.file} is not. The files of a model share one format.`);
  }
  if (galileo) {
    // The format has neither house events nor parameters, so this refuses any name.
    setValues({ events: new Map(), parameters: new Map() }, settings);
    const { readGalileoTree } = await import('./galileo.js');
    return { trees: [readGalileoTree(files, settings)], eventTrees: [], divisions: new Map() };
  }
  const options = { top, time, commonCause, commonCauseDivides, convertUnits, histograms, maxElements, maxGroupEvents };
  const readFile = (file: string, folder: string): Uint8Array => readIncluded(file, folder, maxMegabytes);
  const model = readOpenPsaDetails(files, { ...options, readFile }, (definitions) => setValues(definitions, settings));
  model.warnings.forEach(warn);
  return model;
}

function isXml({ file, content }: { file: string; content: Uint8Array }): boolean {
  const first = content.find((byte) => !LEADING_BYTES.includes(byte));
  if (first === undefined)
    throw new FaultbookError('The file is empty. Give a fault tree in Open-PSA XML or Galileo format.', { file });
  return first === '<'.charCodeAt(0);
}
