// Builds dist/: the Node entry points, the browser bundle for sliders, and the type declarations.
// Packages under "dependencies" are loaded when used. The others are bundled, since hundreds of small files load slowly.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';
import { STAMP, root, sourceHash } from './stamps.js';

process.chdir(root);
const hash = sourceHash();
const external = Object.keys(JSON.parse(fs.readFileSync('package.json', 'utf8')).dependencies);

/** Each special function sets up dozens of modules, so it does that at its first call and not at every start. */
const lazySpecialFunctions = {
  name: 'lazy-special-functions',
  setup(plugin) {
    plugin.onResolve({ filter: /^@stdlib\// }, ({ path, kind }) =>
      kind === 'import-statement' ? { path, namespace: 'lazy' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
      contents: `export default (...values) => require('${path}')(...values);`,
      resolveDir: root,
    }));
  },
};
const common = {
  plugins: [lazySpecialFunctions],
  bundle: true,
  external,
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

const forNode = {
  ...common,
  outdir: 'dist',
  platform: 'node',
  mainFields: ['module', 'main'],
  format: 'esm',
  splitting: true,
  minifyWhitespace: true,
  lineLimit: 200,
  chunkNames: 'chunks/[name]-[hash]',
  // Bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
};

fs.rmSync('dist', { recursive: true, force: true });
const results = await Promise.all([
  // Built apart, the library is one file, which loads faster than the chunks that it would share with the commands.
  build({ ...forNode, entryPoints: { index: 'src/index.ts', kernel: 'src/notebook/kernel/main.ts' } }),
  build({ ...forNode, entryPoints: { cli: 'src/cli/main.ts' } }),
  build({ ...common, entryPoints: ['src/notebook/browser/main.ts'], outfile: 'dist/browser.js', minify: true }),
]);
fs.copyFileSync('src/notebook/site/page.css', 'dist/page.css');
fs.copyFileSync('src/notebook/display/figures.css', 'dist/figures.css');
writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));

// By path, because the tsc on PATH may be the old fork that tslab brings. Types are checked by `npm run typecheck`.
const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const { status } = spawnSync(process.execPath, [tsc, '--noCheck'], { stdio: ['ignore', 2, 2] });
if (status !== 0) process.exit(1);

fs.writeFileSync(STAMP, hash);

/** Bundled packages keep their licence texts. */
function writeNotices(inputs) {
  const folders = new Set(inputs.flatMap((input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const byText = new Map();
  for (const folder of [...folders].sort()) {
    const { name, license } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json'), 'utf8'));
    const file = fs.readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? fs.readFileSync(path.join(folder, file), 'utf8') : `Licence: ${license}`;
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  fs.writeFileSync(
    'dist/NOTICES.txt',
    [...byText].map(([text, names]) => `${names.join('\n')}\n\n${text}`).join('\n\n-----\n\n'),
  );
}
