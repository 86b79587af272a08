// Evaluates CommonJS: the reader's own files, and the bundles that a page unpacks.
import { META, PREFIX } from './names.js';

/** What `import.meta` is in a file. */
export interface ModuleMeta {
  filename: string;
  dirname: string;
  url: string;
}

/** The text of a function that runs this code. It hides `define`, or Jupyter's RequireJS would take the module for itself. */
export function wrapModule(code: string): string {
  return `(function ${PREFIX}module(require, module, exports, ${META}, __filename, __dirname, define) {${code}\n})`;
}

/** Calls the function that `wrapModule` wrote, and returns the module's exports. */
export function runModule(
  wrapped: (...values: unknown[]) => void,
  module: { exports: unknown } = { exports: {} },
  require?: (specifier: string) => unknown,
  meta?: ModuleMeta,
): unknown {
  wrapped(require, module, module.exports, meta, meta?.filename, meta?.dirname);
  return module.exports;
}

/** The exports of a bundle, which imports nothing. */
export function evaluateModule<T>(code: string): T {
  return runModule((0, eval)(wrapModule(code))) as T;
}
