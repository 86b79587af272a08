// Puts the content of included files in place of their <include> elements. Only the caller's function reads files.
import { FaultbookError, messageOf, quote } from '../../../papers/base/index.js';
import { fail, unsupported } from '../../../text/places.js';
import { ROOT_TAGS } from './vocabulary.js';
import { exactly, required, type Element } from './xml.js';

/**
 * Reads a file that a model includes. The reader has checked that `path`, as it is written, lies in or below `folder`,
 * the folder of the model's file. Only this function can know whether a symbolic link leads out of it.
 */
export type IncludeReader = (path: string, folder: string) => string | Uint8Array;

/** The format's own tag, or that of XInclude, which SCRAM reads. */
export function isInclude({ tag }: Element): boolean {
  return tag === 'include' || tag.endsWith(':include');
}

export function expandIncludes(
  roots: Element[],
  readFile: IncludeReader | undefined,
  parse: (content: string | Uint8Array, file: string) => Element,
): void {
  /** The files whose definitions stand directly in the model. Each counts once, however often it is included. */
  const loaded = new Set(roots.map(({ file = '' }) => normalize(file)));
  for (const root of roots) {
    const rootPath = normalize(root.file ?? '');
    const folder = parentFolder(rootPath);
    // `within` lists the files that lead to an element. The list grows while it is walked, so nothing recurses.
    const parents = [{ parent: root, within: [rootPath] }];
    for (const { parent, within: outer } of parents) {
      const waiting = parent.children.map((element) => ({ element, within: outer })).reverse();
      parent.children = [];
      while (waiting.length > 0) {
        const { element, within } = waiting.pop()!;
        if (!isInclude(element)) {
          parent.children.push(element);
          if (element.children.length > 0) parents.push({ parent: element, within });
          continue;
        }
        const path = findPath(element, within.at(-1)!, folder);
        if (within.includes(path)) fail(element, `${path} includes itself, directly or through other files.`);
        if (parent === root && loaded.has(path)) continue;
        if (parent === root) loaded.add(path);
        const included = parse(readIncluded(element, path, folder, readFile), path);
        const content = ROOT_TAGS.includes(included.tag) ? included.children : [included];
        for (const inner of content.toReversed()) waiting.push({ element: inner, within: [...within, path] });
      }
    }
  }
}

function findPath(element: Element, from: string, folder: string): string {
  exactly(0, element);
  const { href, xpointer = 'xpointer(/opsa-mef/*)', parse = 'xml' } = element.attributes;
  if (xpointer !== 'xpointer(/opsa-mef/*)' || parse !== 'xml') {
    unsupported(element, 'Only a whole XML file can be included. Remove the attributes xpointer and parse.');
  }
  const written = required(element, href === undefined ? 'file' : 'href');
  const path = normalize(parentFolder(from) + written);
  const isAbsolute = /^([/\\]|[a-z][\w+.-]*:)/i.test(written);
  if (isAbsolute || !path.startsWith(folder) || path.slice(folder.length).split('/').includes('..')) {
    fail(
      element,
      `Only a relative path in or below the model's folder can be included, and ${quote(written)} is none. ` +
        'Move that file there, or give it together with this one.',
    );
  }
  return path;
}

function readIncluded(element: Element, path: string, folder: string, readFile?: IncludeReader): string | Uint8Array {
  if (!readFile) {
    fail(element, `To include ${path}, give the option readFile: a function that reads a file.`, {
      option: 'readFile',
    });
  }
  let content;
  try {
    content = readFile(path, folder || '.');
  } catch (error) {
    const cause = error instanceof FaultbookError ? error : new FaultbookError(messageOf(error));
    throw cause.within({ file: element.file, line: element.line }, `${path} cannot be included. `);
  }
  if (typeof content === 'string' || ArrayBuffer.isView(content)) return content;
  return fail(element, `readFile must return the text or bytes of ${path}, but it gave ${quote(content)}.`);
}

/** With its last slash, or empty. */
function parentFolder(path: string): string {
  return path.slice(0, path.lastIndexOf('/') + 1);
}

/** With forward slashes, without `.`, and with `..` only at the start. */
function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[/\\]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return /^[/\\]{0,2}/.exec(path)![0].replaceAll('\\', '/') + parts.join('/');
}
