// The files that travel in a downloaded notebook. Jupyter shows a kernel nothing of a notebook but the cells that it runs,
// so the files stand as comments in a code cell, the preamble. It also tells that kernel to forgive type findings.
import { FaultbookError } from '../../papers/base/index.js';
import { fromBase64, toBase64 } from '../../text/base64.js';

/** Files by name. One without content did not fit into the notebook, and must be supplied by the reader. */
export type AttachedFiles = Map<string, Uint8Array | undefined>;

/** The limit on all the files of one notebook together. */
export const MAX_ATTACHED_MEGABYTES = 5;

const HEADING = /^\/\/ faultbook preamble (\d+)\b/;
const NO_CHECK = '// @ts-nocheck';
const FILE_LINE = /^\/\/ ("(?:[^"\\]|\\.)*") (?:base64:([\w+/=]*)|is not included\b.*)$/s;

/** The text of the preamble. The smallest files are the first to get room in it. */
export function writePreamble(files: AttachedFiles): string {
  let room = MAX_ATTACHED_MEGABYTES * 1e6;
  const bySize = [...files].sort(([, a], [, b]) => (a?.length ?? 0) - (b?.length ?? 0));
  const lines = bySize.map(([name, bytes]) => {
    room -= bytes?.length ?? 0;
    const content = bytes && room >= 0 ? `base64:${toBase64(bytes)}` : 'is not included. Put it beside this notebook.';
    // JavaScript ends a comment at a line separator, which JSON leaves as it is.
    const quoted = JSON.stringify(name).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
    return `// ${quoted} ${content}`;
  });
  const heading = '// faultbook preamble 1: run this cell first. It brings along what the notebook had in its page.';
  return [heading, NO_CHECK, ...lines].join('\n');
}

export function isPreamble(cellText: string): boolean {
  return HEADING.test(cellText);
}

/** Any other cell gives no files. */
export function readAttachedFiles(cellText: string): AttachedFiles {
  const files: AttachedFiles = new Map();
  const version = cellText.match(HEADING)?.[1];
  if (version === undefined) return files;
  if (version !== '1') throw new FaultbookError('A later release of faultbook attached these files. Please upgrade.');
  for (const [index, line] of cellText.split('\n').entries()) {
    if (index === 0 || ['', NO_CHECK].includes(line.trim())) continue;
    try {
      const [, name, content] = line.trim().match(FILE_LINE)!;
      files.set(JSON.parse(name), content === undefined ? undefined : fromBase64(content));
    } catch {
      const advice = 'Delete that line, and put the file beside the notebook. Code belongs in another cell.';
      throw new FaultbookError(`Line ${index + 1} of the notebook's preamble is damaged. ${advice}`);
    }
  }
  return files;
}

/** The name under which a path is attached. As in a page, a file stands in for any path that ends in its name. */
export function attachedName(files: AttachedFiles, path: string): string | undefined {
  return [path, path.split(/[\\/]/).at(-1)!].find((name) => files.has(name));
}
