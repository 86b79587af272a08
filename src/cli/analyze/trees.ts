// The trees in the given files, whose format is told from their content.
import { FaultbookError, limitError } from '../../core/index.js';
import type { FaultTree } from '../../fault-tree/index.js';
import { readOpenPsa } from '../../formats/index.js';
import { readBytes } from '../../notebook/files.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

/** White space, byte-order marks, and the zero bytes of UTF-16. */
const LEADING_BYTES = [0, 9, 10, 13, 32, 0xef, 0xbb, 0xbf, 0xfe, 0xff];

const GALILEO_MEGABYTES = 20;

export async function readTrees(names: string[], settings: Settings): Promise<FaultTree[]> {
  const { top, time, commonCause, histograms, maxElements, maxGroupEvents, maxMegabytes } = settings;
  const files = names.map((file) => ({ file, content: readBytes(file, maxMegabytes) }));
  const xml = files.find(isXml);
  const galileo = files.find((file) => !isXml(file));
  if (xml && galileo) {
    throw new FaultbookError(`${xml.file} is XML, but ${galileo.file} is not. The files of a model share one format.`);
  }
  if (xml) {
    const { trees, warnings } = readOpenPsa(files, { top, time, commonCause, histograms, maxElements, maxGroupEvents });
    warnings.forEach(warn);
    return trees;
  }
  const megabytes = maxMegabytes ?? GALILEO_MEGABYTES;
  const large = files.find(({ content }) => content.length > megabytes * 1e6);
  if (large) throw limitError(`The file is over the limit of ${megabytes} MB.`, 'maxMegabytes', { file: large.file });
  const { readGalileo } = await import('../../formats/galileo/read.js');
  const { tree, warnings } = readGalileo(files, { top, maxLength: Math.ceil(megabytes * 1e6) });
  warnings.forEach(warn);
  return [tree];
}

function isXml({ file, content }: { file: string; content: Uint8Array }): boolean {
  const first = content.find((byte) => !LEADING_BYTES.includes(byte));
  if (first === undefined)
    throw new FaultbookError('The file is empty. Give a fault tree in Open-PSA XML or Galileo format.', { file });
  return first === '<'.charCodeAt(0);
}
