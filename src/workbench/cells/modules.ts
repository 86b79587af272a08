// The reader's own TypeScript, JavaScript and JSON files, as cells import them.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { runModule, wrapModule, type ModuleMeta } from './common-js.js';
import { META } from './names.js';
import type { Sources } from './sources.js';

/** What differs between the kernel and a page. Paths start at the notebook's folder, and are written with `/`. */
export interface Environment {
  /** The text of a file, or nothing if there is no such file. */
  readModule: (path: string) => string | undefined;
  /** Whatever is not one of the reader's files: a package, or one of Node's modules. */
  loadPackage: (specifier: string, importer: string) => unknown;
  stripTypes: (source: string, asModule: boolean) => string;
  meta: (path: string) => ModuleMeta;
}

export interface LoadedModule {
  path: string;
  source: string;
  /** Its code as `wrapModule` writes it. */
  code: string;
  exports: unknown;
  /** What each of its imports gave. */
  imports: Map<string, unknown>;
}

export class Modules {
  readonly loaded = new Map<string, LoadedModule>();

  constructor(
    private readonly environment: Environment,
    private readonly sources: Sources,
  ) {}

  /** Forgets all modules if one of their files has changed, so that the next import reads them again. */
  refresh(): void {
    const modules = [...this.loaded.values()];
    if (modules.some(({ path, source }) => this.environment.readModule(path) !== source)) this.loaded.clear();
  }

  require(specifier: string, importer = ''): unknown {
    if (!/^\.\.?(\/|$)/.test(specifier) || /\.node$|\/node_modules\//.test(specifier))
      return this.environment.loadPackage(specifier, importer);
    for (const path of candidates(joinPaths(importer, specifier))) {
      const known = this.loaded.get(path);
      if (known) return known.exports;
      const source = this.environment.readModule(path);
      if (source !== undefined) return this.load(path, source);
    }
    throw new FaultbookError(`There is no file for the import ${quote(specifier)}.`, { code: 'invalid-file' });
  }

  private load(path: string, source: string): unknown {
    const code = wrapModule(this.compile(path, source));
    const module: LoadedModule = { path, source, code, exports: {}, imports: new Map() };
    const require = (specifier: string): unknown =>
      module.imports.set(specifier, this.require(specifier, path)).get(specifier);
    // It is listed before it runs, so that two files can import each other.
    this.loaded.set(path, module);
    try {
      const wrapped = this.sources.evaluate<() => void>(code, { label: path, text: source });
      return runModule(wrapped, module, require, this.environment.meta(path));
    } catch (error) {
      this.loaded.delete(path);
      throw error;
    }
  }

  private compile(path: string, source: string): string {
    if (path.endsWith('.d.ts')) return '';
    try {
      if (path.endsWith('.json')) return `module.exports = JSON.parse(${JSON.stringify(source)});`;
      const code = this.environment.stripTypes(
        source.replace(/^#!.*/, '').replace(/\bimport\.meta\b/g, () => META),
        true,
      );
      // In a function of its own, the file may declare `require` or `__dirname` again.
      const compiled = `(() => {${code}\n})();`;
      new Function(compiled);
      return compiled;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      const cause = /\bawait\b/.test(error.message) ? 'Only a cell may use await outside a function.' : error.message;
      throw new FaultbookError(cause, { file: path, line: syntaxErrorLine(error) });
    }
  }
}

/** Sucrase and Babel both say where a syntax error is. */
export function syntaxErrorLine(error: unknown): number | undefined {
  return (error as { loc?: { line: number } } | undefined)?.loc?.line;
}

/** The file itself comes first. After that `./helper` and `./helper.js` may both mean helper.ts, as in TypeScript. */
function candidates(path: string): string[] {
  if (/\.[cm]?js$/.test(path)) return [path, path.replace(/js$/, 'ts')];
  if (/\.([cm]?ts|json)$/.test(path)) return [path];
  const endings = ['.ts', '.js', '.mts', '.mjs', '.json', '/index.ts', '/index.js', '.d.ts'];
  return endings.map((ending) => (path === '' ? ending.replace('/', '') : path + ending));
}

function joinPaths(importer: string, specifier: string): string {
  const parts = importer.split('/').slice(0, -1);
  for (const part of specifier.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

/** Plotly draws only in a document, which no cell has. So a cell can import its types, but not call it. */
export const PLOTLY_FOR_CELLS = new Proxy(
  {},
  {
    get(_, name) {
      if (typeof name !== 'string' || ['__esModule', 'then'].includes(name)) return undefined;
      throw new FaultbookError(
        `Plotly.${name} cannot be called in a cell, which imports only Plotly's types. To draw a figure, use show({ data, layout }).`,
        { code: 'unsupported' },
      );
    },
  },
);
