// esbuild puts every file that an index.ts re-exports into the chunks of whatever imports that index, used or not. A
// command would then load most of the library before it starts. This plugin bundles each name that is imported through
// an index as if it were imported from the file that defines it.
import fs from 'node:fs';
import path from 'node:path';

const INDEX_IMPORT = /^import \{([^}]*)\} from '(\.[^']*\/index\.js)';/gm;
const RE_EXPORT = /^export (?:\*|\{([^}]*)\}) from '(\.[^']*)';/gm;

const resolve = (from, specifier) => path.resolve(path.dirname(from), specifier).replace(/\.js$/, '.ts');
const splitNames = (list) => list.split(',').flatMap((name) => name.trim() || []);

/** For each name that an index re-exports under the same name, the file that it comes from. */
function readSources(index, sources = new Map()) {
  for (const [, names, specifier] of fs.readFileSync(index, 'utf8').matchAll(RE_EXPORT)) {
    const file = resolve(index, specifier);
    if (names === undefined) readSources(file, sources);
    else for (const name of splitNames(names)) sources.set(name, file);
  }
  return sources;
}

export const directImports = {
  name: 'direct-imports',
  setup(plugin) {
    plugin.onLoad({ filter: /[\\/]src[\\/].*\.ts$/ }, ({ path: file }) => {
      const contents = fs.readFileSync(file, 'utf8').replace(INDEX_IMPORT, (_, names, specifier) => {
        const index = resolve(file, specifier);
        const sources = readSources(index);
        // Any other name still comes through the index.
        const imports = splitNames(names).map(
          (name) => `import { ${name} } from ${JSON.stringify(sources.get(name) ?? index)};`,
        );
        return imports.join(' ');
      });
      return { contents, loader: 'ts' };
    });
  },
};
