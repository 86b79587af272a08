// Two ESLint rules on the static imports between source files. They count `import type` too, because a circle of types
// tangles the code just as much. eslint-plugin-import-x passes over those, and so cannot do this job.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const SOURCE = path.join(import.meta.dirname, '../src');

/** The file that a relative specifier names. Source files import each other's `.ts` files as `.js`. */
function resolve(importer, specifier) {
  return specifier?.startsWith('.') ? path.join(importer, '..', specifier).replace(/\.js$/, '.ts') : undefined;
}

const parsed = new Map();

/** The files that a file imports or re-exports. An editor keeps ESLint running, so a changed file is read again. */
function listImports(file) {
  const changed = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined || !file.endsWith('.ts')) return [];
  if (parsed.get(file)?.changed !== changed) {
    const { statements } = ts.createSourceFile(file, fs.readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
    const imports = statements.flatMap(({ moduleSpecifier }) => resolve(file, moduleSpecifier?.text) ?? []);
    parsed.set(file, { changed, imports });
  }
  return parsed.get(file).imports;
}

/** The shortest chain of imports from one file to another, if there is one. */
function findChain(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of listImports(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const shortName = (file) => path.relative(SOURCE, file).replaceAll(path.sep, '/');

/** A rule from a function that is given both files of an import, and returns a message if it is wrong. */
function importRule(findFault) {
  return {
    create: (context) => ({
      'ImportDeclaration, ExportAllDeclaration, ExportNamedDeclaration'({ source }) {
        const imported = resolve(context.filename, source?.value);
        const message = imported && findFault(context.filename, imported);
        if (message) context.report({ node: source, message });
      },
    }),
  };
}

export const importRules = {
  'no-circle': importRule((importer, imported) => {
    const chain = findChain(imported, importer);
    return chain && `These files import each other in a circle: ${[importer, ...chain].map(shortName).join(' → ')}.`;
  }),
  'through-index': importRule((importer, imported) => {
    const [from] = shortName(importer).split('/');
    const [folder, ...rest] = shortName(imported).split('/');
    if (folder === from || folder === '..' || rest.length === 0) return undefined;
    if (folder === 'notebook' && (from === 'index.ts' || from === 'cli')) return undefined;
    if (folder === 'page' && from === 'index.ts') return undefined;
    const entry = from === 'library.ts' ? 'public' : 'index';
    return rest.join('/') === `${entry}.ts` ? undefined : `Import this through ${folder}/${entry}.js.`;
  }),
};
