// Checks the types of cells with tslab's compiler, and answers Jupyter's questions about names.
import fs from 'node:fs';
import path from 'node:path';
import type TypeScript from 'typescript';
import { BUNDLED_PACKAGES, ENTRY_POINTS, PLOTLY_PACKAGE } from '../cells/package-names.js';
import type { ErrorReport } from '../cells/sources.js';
import { bracketObjectLiteral } from '../cells/syntax.js';
import { packagePath, requirePackage } from '../package.js';
import { COMPILER, fromTslab, readCellDirectives } from './tslab.js';

interface Diagnostic {
  start: { line: number };
  messageText: string;
  code: number;
  fileName?: string;
}

interface Converter {
  convert: (declarations: string, code: string) => { diagnostics: Diagnostic[]; declOutput?: string };
  addModule: (name: string, code: string) => Diagnostic[];
  inspect: (declarations: string, code: string, position: number) => { displayParts?: { text: string }[] } | undefined;
  complete: (declarations: string, code: string, position: number) => { candidates: string[] };
  close: () => void;
}

const CANNOT_FIND_MODULE = 2307;
const FOR_AWAIT_OUTSIDE_FUNCTION = 1103;

/** What the cells of one notebook have declared so far. */
export interface NotebookTypes {
  folder: string;
  declarations: string;
  /** The cells that are modules, by their names. */
  modules: Record<string, string>;
  /** Whether a type error is only a warning. A cell with the comment `// @ts-nocheck` sets this, for later cells too. */
  allowErrors?: boolean;
}

/** What the type checker found in a cell: an error that keeps it from running, or warnings of one line each. */
export interface Findings {
  error?: ErrorReport;
  warnings?: string[];
}

/** What Node 20 has, and tslab's compiler is too old to know. */
const NEWER_BUILT_INS = `
interface CopyingMethods<T, Copy> {
  toSorted(compare?: (a: T, b: T) => number): Copy;
  toReversed(): Copy;
  with(index: number, value: T): Copy;
}
interface ReadonlyArray<T> extends CopyingMethods<T, T[]> { toSpliced(start: number, count?: number, ...items: T[]): T[] }
interface Array<T> extends CopyingMethods<T, T[]> { toSpliced(start: number, count?: number, ...items: T[]): T[] }
interface String { isWellFormed(): boolean; toWellFormed(): string }
${'Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64 BigInt64 BigUint64'.replace(
  /\w+/g,
  (kind) =>
    `interface ${kind}Array extends CopyingMethods<${kind.startsWith('Big') ? 'bigint' : 'number'}, ${kind}Array> {}`,
)}`;

/** tslab gives a cell's declarations only if it has no errors. While this is set, the compiler reports none. */
let hidesErrors = false;

/** Starting a converter takes over a second, so notebooks in one folder share one, unless their modules differ. */
const converters = new Map<string, Converter>();

/** The reader's files that converters have read, each with its time of change and the function that reads it again. */
const watched = new Set<{ file: string; changed?: number; notify: TypeScript.FileWatcherCallback }>();

/** The types after this cell, and what is wrong with it. */
export function checkCell(cell: {
  types: NotebookTypes;
  code: string;
  label: string;
}): Findings & { types: NotebookTypes } {
  const code = bracketObjectLiteral(cell.code);
  const allowErrors = cell.types.allowErrors || /^\s*\/\/+\s*@ts-nocheck\b/m.test(cell.code);
  const types = { ...cell.types, allowErrors };
  const findings = (diagnostics: Diagnostic[]): Findings =>
    allowErrors ? { warnings: asWarnings(diagnostics) } : { error: report(diagnostics, cell.code, cell.label) };
  const { module, browser } = readCellDirectives(cell.code);
  if (browser) return { types };
  if (module) {
    const wider = { ...types, modules: { ...types.modules, [module]: code } };
    return { types: wider, ...findings(converterFor(wider).addModule(module, code)) };
  }
  let result = converterFor(types).convert(types.declarations, code);
  // The file or package may be newer than the converter, which remembers what it did not find.
  if (result.diagnostics.some((fault) => fault.code === CANNOT_FIND_MODULE))
    result = converterFor(types, { fresh: true }).convert(types.declarations, code);
  const declarations = result.declOutput ?? (allowErrors ? declarationsDespiteErrors(types, code) : types.declarations);
  return { types: { ...types, declarations }, ...findings(result.diagnostics) };
}

function declarationsDespiteErrors(types: NotebookTypes, code: string): string {
  hidesErrors = true;
  try {
    // If the compiler could not write the cell's own declarations, tslab puts "undefined" in their place.
    return converterFor(types)
      .convert(types.declarations, code)
      .declOutput!.replace(/^undefined/, '');
  } catch {
    return types.declarations;
  } finally {
    hidesErrors = false;
  }
}

/** The messages that share a place describe one fault, so only the first of them is kept. */
function asWarnings(diagnostics: Diagnostic[]): string[] {
  return diagnostics
    .filter(({ start }, i) => start !== diagnostics[i - 1]?.start)
    .map(
      ({ start, fileName, messageText }) =>
        `Types, ${fileName ? `${fileName}, ` : ''}line ${start.line + 1}: ${messageText}`,
    );
}

/** The notebook's declarations, and behind them the library's `names`, so that those have help before their import. */
function withLibrary({ declarations }: NotebookTypes, names: string[]): string {
  const aliases = names.map((name) => `export import ${name} = __library.${name};`);
  return `${declarations}\nimport * as __library from 'faultbook';\ndeclare global { ${aliases.join(' ')} }`;
}

/** What Tab offers. */
export function completeAt(types: NotebookTypes, libraryNames: string[], code: string, position: number): object {
  const found = converterFor(types).complete(withLibrary(types, libraryNames), code, position);
  return { ...found, candidates: found.candidates.filter((name) => name !== '__library') };
}

/** What Shift+Tab shows: the function whose call the cursor is in, or else the name at the cursor. */
export function inspectAt(types: NotebookTypes, libraryNames: string[], code: string, position: number): unknown {
  const found = converterFor(types).inspect(withLibrary(types, libraryNames), code, calleePosition(code, position));
  const signature = (found?.displayParts ?? []).map(({ text }) => text).join('');
  return (
    found && { ...found, displayParts: [{ text: signature.replace(/^\(alias\) |__library\.|\nimport .*$/g, '') }] }
  );
}

/** Inside the brackets of a call, the position of the function's name. Anywhere else, `position` itself. */
export function calleePosition(code: string, position: number): number {
  const ts: typeof TypeScript = fromTslab(COMPILER);
  // A call that is not closed yet ends at its last token, so white space before the cursor does not count.
  const cursor = code.slice(0, position).trimEnd().length;
  let found = position;
  const visit = (node: TypeScript.Node): void => {
    if (cursor <= node.pos || cursor > node.end) return;
    if (ts.isFunctionLike(node) && cursor < node.end) found = position;
    if ((ts.isCallExpression(node) || ts.isNewExpression(node)) && node.arguments) {
      const isClosed = node.end > node.arguments.end;
      if (cursor < node.arguments.pos) found = position;
      else if (cursor < node.end || !isClosed) found = node.expression.end - 1;
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile('cell.ts', code, ts.ScriptTarget.Latest));
  return found;
}

let createConverter: ((folder: string) => Converter) | undefined;

/** A converter that knows the reader's files as they are now. */
export function converterFor({ folder, modules }: NotebookTypes, { fresh = false } = {}): Converter {
  for (const watch of [...watched]) {
    const [before, now] = [watch.changed, changeTime(watch.file)];
    watch.changed = now;
    // TypeScript's kinds of event are 0 for created, 1 for changed and 2 for deleted.
    if (now !== before) watch.notify(watch.file, before === undefined ? 0 : now === undefined ? 2 : 1);
  }
  const key = JSON.stringify([folder, modules]);
  if (fresh || !converters.has(key)) {
    converters.get(key)?.close();
    const converter = (createConverter ??= loadConverter())(folder);
    for (const [name, code] of Object.entries(modules)) converter.addModule(name, code);
    converters.set(key, converter);
  }
  return converters.get(key)!;
}

function changeTime(file: string): number | undefined {
  return fs.existsSync(file) ? fs.statSync(file).ctimeMs : undefined;
}

function report(diagnostics: Diagnostic[], code: string, label: string): ErrorReport | undefined {
  if (diagnostics.length === 0) return undefined;
  const ename = diagnostics[0].code < 2000 ? 'SyntaxError' : 'TypeError';
  // One fault may come as several messages, each more detailed than the last, which share their place.
  const faults = new Map<object, Diagnostic[]>();
  for (const part of diagnostics) faults.set(part.start, [...(faults.get(part.start) ?? []), part]);
  const traceback = [...faults.values()].flatMap(([{ start, fileName, messageText }, ...details]) => [
    `${ename}: ${messageText}`,
    ...details.map((detail) => `    ${detail.messageText}`),
    `  ${fileName ?? label}, line ${start.line + 1}${fileName ? '' : `: ${code.split('\n')[start.line]?.trim() ?? ''}`}`,
  ]);
  return { ename, evalue: diagnostics[0].messageText, traceback };
}

/** Where the types are of the packages that a cell can import in any folder. */
function bundledTypePaths(): Record<string, string[]> {
  const folderOf = (name: string): string =>
    requirePackage.resolve
      .paths(name)!
      .map((base) => path.join(base, name))
      .find(fs.existsSync)!;
  const own = Object.entries(ENTRY_POINTS).map(([name, file]) => [name, [packagePath(`dist/types/src/${file}.d.ts`)]]);
  return {
    ...Object.fromEntries(own),
    ...Object.fromEntries([...BUNDLED_PACKAGES, PLOTLY_PACKAGE].map((name) => [name, [folderOf(name)]])),
    'mathjs/number': [folderOf('mathjs')],
  };
}

/** tslab's converter, over a compiler that is set up for our cells. */
function loadConverter(): (folder: string) => Converter {
  const ts = fromTslab(COMPILER);
  const overrides = {
    // Cells are compiled by workbench/cells/, so only their declarations are needed from here.
    emitDeclarationOnly: true,
    allowImportingTsExtensions: true,
    // A JavaScript file was not written for a type checker.
    checkJs: false,
    // Loading every @types package nearby would take seconds.
    types: ['node'],
    typeRoots: [path.dirname(path.dirname(fromTslab.resolve('@types/node/package.json')))],
    paths: bundledTypePaths(),
    lib: ['lib.es2023.d.ts'],
  };
  // This file exists only for the compiler.
  const builtIns = ts.normalizePath(packagePath('dist', 'built-ins.d.ts'));
  const { readFile } = ts.sys;
  ts.sys.readFile = (file: string, encoding?: string) =>
    file === builtIns ? NEWER_BUILT_INS : readFile(file, encoding);
  // tslab's own watchers throw, and so stall the kernel, when a file changes at the wrong moment.
  ts.sys.watchDirectory = () => ({ close() {} });
  ts.sys.watchFile = (file: string, notify: TypeScript.FileWatcherCallback) => {
    const watch = { file, notify, changed: changeTime(file) };
    if (!/node_modules|package\.json$/.test(file) && !file.startsWith(packagePath('dist'))) watched.add(watch);
    return { close: () => watched.delete(watch) };
  };
  // TypeScript's usual builder works out what each change affects, twice for each cell. Nothing here needs that.
  const createBuilder = (...given: unknown[]): object => {
    const builder = ts.createAbstractBuilder(...given);
    const program: TypeScript.Program = builder.getProgram();
    const isReaders = (file: TypeScript.SourceFile): boolean =>
      !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file) && /\.ts$/.test(file.fileName);
    return Object.assign(builder, {
      // A fault in one of the reader's files stops only a cell that imports from such a file.
      getAllDependencies: (cell: TypeScript.SourceFile) =>
        (/['"]\.\.?\//.test(cell.text) ? program.getSourceFiles().filter(isReaders) : [cell]).map(
          (file) => file.fileName,
        ),
      getSourceFile(name: string) {
        const file = program.getSourceFile(name);
        if (file) ts.bindSourceFile(file, program.getCompilerOptions());
        return file;
      },
    });
  };
  fromTslab.cache[fromTslab.resolve(COMPILER)]!.exports = {
    ...ts,
    createWatchCompilerHost: (
      files: string[],
      options: { rootDir: string },
      system: unknown,
      _: unknown,
      ...rest: unknown[]
    ) =>
      ts.createWatchCompilerHost(
        [...files, builtIns],
        { ...options, ...overrides, pathsBasePath: options.rootDir },
        system,
        createBuilder,
        ...rest,
      ),
    transpileModule: (code: string | undefined, options: object) =>
      code === undefined ? { outputText: '' } : ts.transpileModule(code, options),
    getPreEmitDiagnosticsOfFiles: (...given: unknown[]) =>
      ts
        .getPreEmitDiagnosticsOfFiles(...given)
        .filter(({ code }: Diagnostic) => !hidesErrors && code !== FOR_AWAIT_OUTSIDE_FUNCTION),
  };
  const converter = fromTslab('./converter.js');
  return (folder) => {
    ts.sys.getCurrentDirectory = () => folder;
    return converter.createConverter({});
  };
}
