// esbuild plugins that put something quicker to load in place of a package.
import { root } from './stamps.js';

/** Gives `contents(name)` in place of each module whose name matches. The parts of @stdlib still get one another. */
const replacing = (filter, contents) => ({
  name: `replace ${filter}`,
  setup(plugin) {
    plugin.onResolve({ filter }, ({ path, namespace, importer }) =>
      namespace === 'file' && !importer.includes('@stdlib') ? { path, namespace: 'replaced' } : undefined,
    );
    plugin.onLoad({ filter, namespace: 'replaced' }, ({ path }) => ({ contents: contents(path), resolveDir: root }));
  },
});

/**
 * Code that defines `load`, which gives a file of the built package. It requires package.ts only then, because that
 * file loads node:module, which adds about 5 ms to the start of `analyze`.
 */
const loaderOf = (file) => `let loaded;
  function load() {
    const { packagePath, requirePackage } = require('./src/workbench/package.ts');
    return (loaded ??= requirePackage(packagePath('${file}')));
  }`;

/** Each special function sets up dozens of modules, so it does that at its first call and not at every start. */
export const lazySpecialFunctions = replacing(
  /^@stdlib\//,
  (name) => `let f; export default (...values) => (f ??= require('${name}'))(...values);`,
);

export const SPECIAL_FUNCTIONS = 'dist/special-functions.cjs';

/** In Node they are in a file of their own, which most runs never read. */
export const separateSpecialFunctions = replacing(
  /^@stdlib\//,
  (name) =>
    `${loaderOf(SPECIAL_FUNCTIONS)} let f; export default (...values) => (f ??= load()['${name}']())(...values);`,
);

/** The source of that file: for each package's name, a function that sets the package up. */
export const specialFunctionsSource = (names) =>
  `module.exports = { ${names.map((name) => `'${name}': () => require('${name}')`)} };`;

/** mathjs loads ten times faster as the one file that pages use. */
export const bundledMathjs = replacing(
  /^mathjs$/,
  () => `${loaderOf('dist/browser/mathjs.cjs')} export const { bignumberDependencies, create } = load();`,
);

/** commander loads this module of Node's at its start, for a feature that `analyze` does not use. */
export const lazyChildProcess = replacing(
  /^node:child_process$/,
  (name) => `export const spawn = (...values) => process.getBuiltinModule('${name}').spawn(...values);`,
);
