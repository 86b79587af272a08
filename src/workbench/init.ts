import fs from 'node:fs';
import path from 'node:path';
import { readBytes, writeWhole } from './files.js';
import { packagePath } from './package.js';

/** Copies the notebooks and data into a folder. A file that is there already stays as it is. */
export function initFolder(folder: string): { copied: string[]; kept: string[] } {
  const files = ['notebooks', 'data'].flatMap((top) =>
    (fs.readdirSync(packagePath(top), { recursive: true }) as string[]).map((entry) => path.join(top, entry)),
  );
  // The printed figures are compiled into the library, so a copy would only mislead.
  const wanted = files
    .filter((file) => fs.statSync(packagePath(file)).isFile() && !/[\\/](\.|printed[\\/])/.test(file))
    .sort();
  const isThere = (file: string): boolean => {
    try {
      return Boolean(fs.lstatSync(path.join(folder, file)));
    } catch {
      return false;
    }
  };
  const [kept, copied] = [wanted.filter(isThere), wanted.filter((file) => !isThere(file))];
  for (const file of copied) writeWhole(path.join(folder, file), readBytes(packagePath(file)));
  return { copied, kept };
}
