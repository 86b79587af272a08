import { limitError } from '../../../papers/base/index.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { readGalileo, type GalileoFile } from '../galileo/read.js';
import type { Settings } from './flags.js';
import { warn } from './warn.js';

const MAX_MEGABYTES = 20;

export function readGalileoTree(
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
