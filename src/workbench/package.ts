// Where this package's own files are.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** Loads a heavy package at the moment that it is needed, without making the caller asynchronous. */
export const requirePackage = createRequire(import.meta.filename);

/** A path inside the installed package. This module lies in dist/ when bundled, and deeper in src/ under test. */
export function packagePath(...parts: string[]): string {
  const here = path.dirname(import.meta.filename);
  return path.join(
    ancestors(here).find((folder) => fs.existsSync(path.join(folder, 'package.json')))!,
    ...parts,
  );
}

/** The folder itself, then each of its parents. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}
