// Every use of tslab's internals. The version is pinned, and test/e2e/run.test.ts covers each repair made here.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import type TypeScript from 'typescript';
import { ancestors, packagePath, requirePackage } from '../package.js';
import { setHost } from './host.js';
import type { KernelNotice } from './host.js';

const fromTslab = createRequire(requirePackage.resolve('tslab'));

interface Socket {
  sendTimeout: number;
  sendHighWaterMark: number;
  lastEndpoint: string;
}

/** Starts tslab on Jupyter's connection file. `notify` is the runner's side channel, absent under Jupyter. */
export function startTslab(connectionFile: string, notify?: (notice: KernelNotice) => void): void {
  const hasOwnCopy = ancestors(process.cwd()).some((folder) =>
    fs.existsSync(path.join(folder, 'node_modules', 'faultbook')),
  );
  configureCompiler(hasOwnCopy);
  if (!hasOwnCopy) lendLibrary();

  const jupyter = fromTslab('./jupyter.js');
  repairSockets(jupyter.ZmqServer.prototype, notify);
  setHost({
    headless: notify !== undefined,
    // tslab's public display sends only one MIME type at a time.
    display: (data) => jupyter.lastWriteDisplayData({ data, metadata: {}, transient: {} }, false),
    variables: () => (globalThis as unknown as { __tslab__: { exports: Record<string, unknown> } }).__tslab__.exports,
    touch: (file) => notify?.({ touched: file }),
  });

  // tslab keeps the console.error of this moment for a failed cell. A stack would point into compiled code.
  const { error } = console;
  console.error = (...parts: unknown[]) => error(...parts.map((part) => (part instanceof Error ? String(part) : part)));
  fromTslab('./main.js').startKernel({ configPath: connectionFile, enableFindLocal: false });
  console.error = error;
}

/** tslab does not await its sends, so after about 512 messages it would lose output and hang. */
function repairSockets(server: Record<string, unknown>, notify?: (notice: KernelNotice) => void): void {
  const bind = server.bindSocket as (socket: Socket, port: unknown) => Promise<void>;
  server.bindSocket = async function (this: Record<string, unknown>, socket: Socket, port: unknown): Promise<void> {
    const name = ['iopub', 'shell'].find((key) => this[key] === socket);
    if (name) Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
    await bind.call(this, socket, port);
    if (name) notify?.({ socket: name, endpoint: socket.lastEndpoint });
  };
}

/** Cells see Node's types alone, since loading every @types package nearby takes seconds, and always find ours. */
function configureCompiler(hasOwnCopy: boolean): void {
  const name = '@tslab/typescript-for-tslab';
  const ts = fromTslab(name);
  const overrides = {
    types: ['node'],
    typeRoots: [path.dirname(path.dirname(fromTslab.resolve('@types/node/package.json')))],
    ...(!hasOwnCopy && { baseUrl: process.cwd(), paths: { faultbook: [packagePath('dist/types/src/index.d.ts')] } }),
  };
  fromTslab.cache[fromTslab.resolve(name)]!.exports = {
    ...ts,
    createWatchCompilerHost: (files: string[], options: object, ...rest: unknown[]) =>
      ts.createWatchCompilerHost(files, { ...options, ...overrides }, ...rest),
    ...repairEarlierNames(ts),
  };
}

/**
 * tslab rewrites a name from an earlier cell to `exports.name`, and gets two cases wrong: it misses the shorthand
 * `{ tree }`, and it also rewrites the key in `const { key: other } = earlier`.
 */
function repairEarlierNames(ts: typeof TypeScript): object {
  let watch: TypeScript.WatchOfFilesAndCompilerOptions<TypeScript.BuilderProgram> | undefined;
  const isEarlier = (node: TypeScript.Node): boolean => {
    const symbol = watch!
      .getProgram()
      .getProgram()
      .getTypeChecker()
      .getShorthandAssignmentValueSymbol(ts.getOriginalNode(node));
    return symbol?.declarations?.some((place) => place.getSourceFile().fileName.endsWith('__prev__.d.ts')) ?? false;
  };
  return {
    createWatchProgram: (host: TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>) => {
      const created = ts.createWatchProgram(host);
      watch ??= created;
      return created;
    },
    visitEachChild: (node: TypeScript.Node, visit: TypeScript.Visitor, context: TypeScript.TransformationContext) => {
      if (visit.name !== 'wrapPrevIdentifier') return ts.visitEachChild(node, visit, context);
      if (ts.isShorthandPropertyAssignment(node) && isEarlier(node)) {
        const value = ts.factory.createPropertyAccessExpression(ts.factory.createIdentifier('exports'), node.name.text);
        return ts.factory.createPropertyAssignment(node.name.text, value);
      }
      const key = ts.isBindingElement(node) && node.propertyName;
      return ts.visitEachChild(
        node,
        (child) => (child === key && ts.isIdentifier(child) ? child : visit(child)),
        context,
      );
    },
  };
}

/** Lets a notebook in a folder without an installation import the kernel's own faultbook. */
function lendLibrary(): void {
  const loader = Module as unknown as { _resolveFilename: (request: string, ...rest: unknown[]) => string };
  const resolve = loader._resolveFilename;
  loader._resolveFilename = (request, ...rest) =>
    resolve.call(Module, request === 'faultbook' ? packagePath('dist/index.js') : request, ...rest);
}
