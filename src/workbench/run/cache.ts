// Keeps the last run of each notebook for as long as its code, the library and its files are the same.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parse } from '@babel/parser';
import { CELL_PACKAGES } from '../cells/package-names.js';
import { writeWhole } from '../files.js';
import { joined, type Notebook } from '../ipynb.js';
import { decode, encode } from '../kernel/display/shown.js';
import { packagePath } from '../package.js';
import { warningsOf, type Run } from './execute.js';

const UNWATCHED = /^(require|import\(|fetch|process|globalThis|Date|performance|crypto)$/;
/** The random functions of JavaScript, mathjs and simple-statistics. */
const RANDOM = /^(random(Int)?|pickRandom|shuffle(InPlace)?|sample(WithReplacement)?|permutationTest|kMeansCluster)$/;

/** Code that reaches the world by any way but faultbook's own functions depends on things that we cannot watch. */
function isWatched(source: string): boolean {
  try {
    const { program, tokens } = parse(source, { sourceType: 'module', plugins: ['typescript'], tokens: true });
    const words: string[] = tokens!.map(({ start, end }) => source.slice(start, end));
    return (
      program.body.every(
        (statement) => !('source' in statement && statement.source) || CELL_PACKAGES.includes(statement.source.value),
      ) && !words.some((word, i) => RANDOM.test(word) || UNWATCHED.test(word) || UNWATCHED.test(word + words[i + 1]))
    );
  } catch {
    return false;
  }
}

const digest = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');

function cacheKey(code: string[], { notes }: Run): string {
  const touched = new Set(notes.flat().flatMap((note) => ('file' in note ? note.file : [])));
  const content = (file: string): string =>
    fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? digest(fs.readFileSync(file)) : '';
  return digest(JSON.stringify([process.version, code, [packagePath('dist', 'stamp'), ...touched].map(content)]));
}

/** The cached run, or else that of `run`. The cache lies outside the site, since a run holds the solutions. */
export async function cachedRun(
  notebook: Notebook,
  file: string,
  run: () => Promise<Run>,
  edition: 'whole' | 'handout' = 'whole',
): Promise<Run & { cached?: true }> {
  const code = notebook.cells.map((cell) => (cell.cell_type === 'code' ? joined(cell.source) : ''));
  if (!code.every(isWatched)) return run();
  const entry = packagePath('node_modules', '.cache', 'faultbook', `${digest(path.resolve(file))}-${edition}.json`);
  try {
    const kept = decode<Run & { key: string }>(fs.readFileSync(entry, 'utf8'));
    if (kept.key === cacheKey(code, kept)) return { ...kept, cached: true };
  } catch {
    // No entry, or a damaged one: run the notebook.
  }
  const fresh = await run();
  // Under other options, a warning about types would be an error.
  if (warningsOf(fresh, file).length > 0) return fresh;
  try {
    writeWhole(entry, encode({ ...fresh, key: cacheKey(code, fresh) }));
  } catch {
    // A read-only installation works without a cache.
  }
  return fresh;
}
