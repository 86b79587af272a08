// Reads the files that an Open-PSA model includes.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError } from '../../../papers/base/index.js';
import { fileError, readBytes } from '../../../workbench/files.js';

/** Refuses a file that, with symbolic links followed, is not an ordinary file in or below `folder`. */
export function readIncluded(file: string, folder: string, maxMegabytes?: number): Uint8Array {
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
