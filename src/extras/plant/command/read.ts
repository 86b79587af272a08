// The trees in the given files, whose format is told from their content.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError, limitError } from '../../../papers/base/index.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { fileError, readBytes } from '../../../workbench/files.js';
import { readGalileo, type GalileoFile } from '../galileo/read.js';
import { readOpenPsaDetails, type OpenPsaDetails } from '../open-psa/read.js';
import { setValues, warn, type Settings } from './flags.js';

/** White space, byte-order marks, and the zero bytes of UTF-16. */
const LEADING_BYTES = [0, 9, 10, 13, 32, 0xef, 0xbb, 0xbf, 0xfe, 0xff];

export function readTrees(names: string[], settings: Settings): Omit<OpenPsaDetails, 'warnings'> {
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

const MAX_MEGABYTES = 20;

function readGalileoTree(
  files: GalileoFile[],
  { top, time, convertUnits, maxMegabytes = MAX_MEGABYTES }: Settings,
): FaultTree {
  const maxLength = Math.ceil(maxMegabytes * 1e6);
  const large = files.find(({ content }) => content.length > maxLength);
  if (large)
    throw limitError(`The file is over the limit of ${maxMegabytes} MB.`, 'maxMegabytes', { file: large.file });
  const { tree, warnings } = readGalileo(files, { top, time, maxLength });
  warnings.forEach(warn);
  if (convertUnits)
    warn('A Galileo file states no units, so --convert-units has no effect. Its rates are taken as per hour.');
  return tree;
}

/** Reads a file that a model includes. Refuses one that, with symbolic links followed, is not an ordinary file in or below `folder`. */
function readIncluded(file: string, folder: string, maxMegabytes?: number): Uint8Array {
  try {
    const target = fs.realpathSync(file);
    const way = path.relative(fs.realpathSync(folder), target);
    if (way.split(path.sep)[0] === '..' || path.isAbsolute(way)) {
      throw new FaultbookError(
        "A symbolic link leads out of the model's folder. Move the file there, or give it together with this one.",
      );
    }
    if (!fs.statSync(target).isFile()) throw new FaultbookError('It is not an ordinary file.');
    return readBytes(target, maxMegabytes);
  } catch (error) {
    throw fileError('read', file, error);
  }
}
