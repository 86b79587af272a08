// Builds dist/: the Node entry points, the browser's bundles, and the type declarations.
// Packages under "dependencies" are loaded when used. The others are bundled, since hundreds of small files load slowly.
import { execFileSync, spawn } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import {
  SPECIAL_FUNCTIONS,
  bundledMathjs,
  lazyChildProcess,
  lazySpecialFunctions,
  separateSpecialFunctions,
  specialFunctionsSource,
} from './replacements.js';
import { STAMP, root, sourceHash } from './stamps.js';
import { summaries } from './summaries.js';

process.chdir(root);
const hash = sourceHash();
const { dependencies, devDependencies } = JSON.parse(fs.readFileSync('package.json', 'utf8'));
const external = Object.keys(dependencies);
const specialFunctions = Object.keys(devDependencies).filter((name) => name.startsWith('@stdlib/'));

const common = {
  plugins: [lazySpecialFunctions],
  bundle: true,
  define: { FAULTBOOK_BUILD: JSON.stringify(hash.slice(0, 12)) },
  target: 'es2022',
  legalComments: 'none',
  metafile: true,
  logLevel: 'warning',
};

const forNode = {
  ...common,
  plugins: [separateSpecialFunctions, bundledMathjs],
  external,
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

const forBrowser = { ...common, outdir: 'dist/browser', minify: true };
const forWorkers = {
  ...forBrowser,
  // A worker's own `require` gives mathjs. z3 is never reached there.
  external: ['mathjs', 'z3-solver'],
  supported: { 'dynamic-import': false },
};

fs.rmSync('dist', { recursive: true, force: true });
// By path, because the tsc on PATH may be the old fork that tslab brings. Types are checked by `npm run typecheck`.
const { resolve } = createRequire(import.meta.url);
const tsc = spawn(process.execPath, [resolve('typescript/bin/tsc'), '--noCheck'], { stdio: ['ignore', 2, 2] });
const declared = new Promise((done) => tsc.on('exit', done));

const results = await Promise.all([
  // These two share their code, so that both give the same functions and the same error class.
  build({ ...forNode, entryPoints: { index: 'src/index.ts', papers: 'src/papers/index.ts' } }),
  // Each of these is built apart, because one file loads faster than the chunks that it would share with the others.
  ...Object.entries({
    cli: 'src/cli/main.ts',
    kernel: 'src/workbench/kernel/launcher.ts',
    'kernel-process': 'src/workbench/kernel/main.ts',
    thread: 'src/workbench/run/thread-main.ts',
  }).map(([name, file]) => build({ ...forNode, entryPoints: { [name]: file } })),
  // One function in one file, which bin/analyze.js compiles and calls.
  build({
    ...forNode,
    entryPoints: { analyze: 'src/cli/analyze-main.ts' },
    // It needs only a few functions of this package, which would take 5 ms to load whole.
    external: external.filter((name) => name !== 'simple-statistics'),
    plugins: [...forNode.plugins, lazyChildProcess],
    define: { ...common.define, 'import.meta.filename': '__filename' },
    format: 'cjs',
    splitting: false,
    minify: true,
    supported: { 'dynamic-import': false },
    banner: { js: "(function (require, __filename) { 'use strict';" },
    footer: { js: '})' },
  }),
  build({
    ...common,
    stdin: { contents: specialFunctionsSource(specialFunctions), resolveDir: root },
    outfile: SPECIAL_FUNCTIONS,
    platform: 'node',
    minify: true,
  }),
  build({
    ...forBrowser,
    entryPoints: {
      page: 'src/workbench/page/view/page-main.ts',
      jupyter: 'src/workbench/page/view/jupyter-main.ts',
      marks: 'src/workbench/marking/page-main.ts',
    },
  }),
  build({
    ...forWorkers,
    entryPoints: {
      'cell-worker': 'src/workbench/page/worker/cell-main.ts',
      'slider-worker': 'src/workbench/page/worker/slider-main.ts',
    },
  }),
  build({
    ...forBrowser,
    format: 'cjs',
    define: { ...common.define, FAULTBOOK_SUMMARIES: JSON.stringify(summaries()) },
    entryPoints: { editor: 'src/workbench/page/editor/main.ts' },
  }),
  build({
    ...forBrowser,
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
    entryPoints: { mathjs: 'mathjs', 'simple-statistics': 'simple-statistics' },
  }),
]);

// What pages carry is compressed once, here. The kernel also loads the two .cjs files as they are.
const packs = {
  plotly: resolve('plotly.js-cartesian-dist-min'),
  ...Object.fromEntries(['mathjs', 'simple-statistics'].map((name) => [name, `dist/browser/${name}.cjs`])),
  ...Object.fromEntries(['editor', 'cell-worker', 'slider-worker'].map((name) => [name, `dist/browser/${name}.js`])),
};
for (const [name, file] of Object.entries(packs)) {
  fs.writeFileSync(`dist/browser/${name}.js.gz`, gzipSync(fs.readFileSync(file)));
  fs.rmSync(`dist/browser/${name}.js`, { force: true });
}
const styles = (...files) => files.map((file) => fs.readFileSync(file, 'utf8')).join('');
const siteStyles = ['page', 'gallery', 'print'].map((name) => `src/workbench/site/${name}.css`);
const otherStyles = ['src/workbench/marking/marks.css', 'src/workbench/page/editor/editor.css'];
fs.writeFileSync('dist/page.css', styles(...siteStyles, ...otherStyles));
fs.writeFileSync(
  'dist/figures.css',
  styles('src/workbench/page/view/figures.css', 'src/workbench/page/view/tools.css'),
);
writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile.inputs)));
execFileSync(process.execPath, ['scripts/bytecode.js', 'analyze', 'data/reactor-quench.xml']);
if ((await declared) !== 0) process.exit(1);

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
