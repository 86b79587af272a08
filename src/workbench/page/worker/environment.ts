// What a cell can import in a page, with stand-ins for whatever needs Node.
import { fileContent } from '../../../figures/file-content.js';
import * as library from '../../../library.js';
import { FaultbookError, checkKeys, listed, quote, refuse } from '../../../papers/base/index.js';
import { decodeText } from '../../../text/decode.js';
import { parseJson } from '../../../text/json.js';
import { answer } from '../../cells/answers.js';
import { needsCompiler, stripTypes } from '../../cells/compile.js';
import { NODE_FUNCTIONS, explore, offerUnderSliders, show } from '../../cells/display.js';
import { PLOTLY_FOR_CELLS, type Environment } from '../../cells/modules.js';
import { PLOTLY_PACKAGE } from '../../cells/package-names.js';
import { publish } from './outputs.js';
import { loadPackage, packages } from './sliders.js';

/** The files of the page, and those that the reader has opened. */
export interface Files {
  data: Map<string, Uint8Array>;
  modules: Record<string, string>;
  /** The files that were read when the page was built, and were too large to be embedded. */
  tooLarge: string[];
  /** The reader's own files whose content is missing. They must not be mistaken for the page's files of the same names. */
  toOpenAgain: string[];
  /** The cells and modules that the page was built with. The packages that they import exist, if only on the kernel. */
  builtCode: string[];
}

export const files: Files = { data: new Map(), modules: {}, tooLarge: [], toOpenAgain: [], builtCode: [] };

/** Why the running cell cannot run in a page. It is noted here, since the cell may catch the error. */
export const obstacle: { reason?: string } = {};

export function cannotRun(reason: string): FaultbookError {
  obstacle.reason ??= reason;
  return new FaultbookError(`This cannot run in a page, because ${reason}.`, { code: 'unsupported' });
}

/** It can be imported and passed around, but any use of it stops the cell. */
function standIn(reason: string): unknown {
  const stop = (): never => {
    throw cannotRun(reason);
  };
  const get = (_: unknown, key: PropertyKey): unknown =>
    key === '__esModule' ? true : key === 'then' ? undefined : typeof key === 'symbol' ? stop() : proxy;
  const proxy = new Proxy(function () {}, { get, has: () => true, apply: stop, construct: stop });
  return proxy;
}

/** On the kernel a file's bytes are a Buffer, and `String(bytes)` is the file's text. */
class Bytes extends Uint8Array {
  override toString(): string {
    return new TextDecoder().decode(this);
  }
}

const baseName = (file: string): string => file.split(/[\\/]/).at(-1)!;

function readDataFile(name: string, options: { maxMegabytes?: number } = {}): Uint8Array {
  if (typeof name !== 'string') refuse('name', name, 'a file name');
  checkKeys('the options of readDataFile', options, ['maxMegabytes']);
  const problem = (text: string): FaultbookError =>
    new FaultbookError(`${text} Choose it with "Open data file" at the top of the page.`, { code: 'invalid-file' });
  if (files.toOpenAgain.includes(baseName(name)))
    throw problem(`This notebook uses your own file ${quote(name)}, which the page does not have.`);
  const bytes = files.data.get(name) ?? files.data.get(baseName(name));
  if (bytes) return new Bytes(bytes);
  if (files.tooLarge.includes(name))
    throw cannotRun(`${name} is too large to be part of the page, unless you choose it with "Open data file"`);
  throw problem(`This page has ${listed([...files.data.keys()], 30)}, but no file ${quote(name)}.`);
}

function save(...[content, file, options = {}]: Parameters<typeof fileContent>): void {
  const made = fileContent(content, file, options);
  if ('text' in made) files.data.set(file, new TextEncoder().encode(made.text));
  if (!offerUnderSliders(file, made)) publish({ file: baseName(file), content: made });
}

const faultbook = {
  ...library,
  ...{ answer, explore, show, save, readDataFile },
  readData: (name: string, options = {}): unknown => parseJson(readDataFile(name, options), name).value,
  ...Object.fromEntries(NODE_FUNCTIONS.map((name) => [name, standIn(`${name} needs the solver z3, which needs Node`)])),
};
packages.set('faultbook', () => Object.defineProperty(faultbook, '__esModule', { value: true }));

const NODE_MODULE =
  /^(node:|mathjs\/|(assert|buffer|child_process|crypto|events|fs|https?|module|net|os|path|perf_hooks|process|readline|stream|timers|tslab|url|util|v8|vm|worker_threads|zlib)(\/|$))/;

export const environment: Environment = {
  readModule(path) {
    const opened = files.toOpenAgain.includes(path) ? readDataFile(path) : files.data.get(path);
    return opened ? decodeText(opened, { file: path }) : files.modules[path];
  },
  loadPackage(specifier) {
    if (specifier === PLOTLY_PACKAGE) return PLOTLY_FOR_CELLS;
    if (packages.has(specifier)) return loadPackage(specifier);
    const wasImported = files.builtCode.some((code) =>
      [...`'"`].some((mark) => code.includes(mark + specifier + mark)),
    );
    if (wasImported || NODE_MODULE.test(specifier)) return standIn(`${specifier} needs Node`);
    throw new FaultbookError(
      `This page has no package ${quote(specifier)}. It has ${listed([...packages.keys()])}. The name of a file starts with "./". ` +
        'For another package, download the notebook and run it on the kernel.',
    );
  },
  stripTypes(source, asModule) {
    if (needsCompiler(source)) throw cannotRun("a namespace or a decorator needs the kernel's compiler");
    return stripTypes(source, asModule);
  },
  meta: (path) => ({ filename: path, dirname: '.', url: `file:///${path}` }),
};
