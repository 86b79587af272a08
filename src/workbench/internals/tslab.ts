// tslab's Jupyter server. This file and type-checker.ts hold every use of tslab's internals, and its version is pinned.
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import type { ErrorReport } from '../cells/sources.js';
import { requirePackage } from '../package.js';

export const fromTslab = createRequire(requirePackage.resolve('tslab'));
export const COMPILER = '@tslab/typescript-for-tslab';

export interface ExecuteRequest {
  code: string;
  count: number;
  /** What the client added to the request. */
  metadata: Record<string, unknown>;
  publish: (type: string, content: object) => void;
}

export interface Executor {
  /** Resolves to more fields for the reply. `error` makes it a failure. */
  execute: (request: ExecuteRequest) => Promise<{ error?: ErrorReport; [field: string]: unknown }>;
  /** Gets whatever is printed, or displayed by tslab's own `display`. */
  publish: (type: string, content: object) => void;
  inspect: (code: string, position: number) => unknown;
  complete: (code: string, position: number) => unknown;
  /** Is told of the address of each socket. */
  bound?: (socket: string, endpoint: string) => void;
}

interface Message {
  header: { msg_type: string };
  metadata: Record<string, unknown>;
  content: { code: string; silent?: boolean; stop_on_error?: boolean };
  createReply: () => Message;
  signAndSend: (key: string, socket: unknown) => void;
}

/** After a failed cell, Jupyter expects the cells that it has sent already to be aborted. They arrive within this time. */
const ABORT_MILLISECONDS = 100;

/** Serves Jupyter's protocol on the sockets of a connection file. */
export function serve(connectionFile: string, executor: Executor): void {
  // These load the TypeScript compiler, which takes a second and which a headless kernel does not need.
  const jupyter = withLazyModules(['./converter.js', './inspect.js'], () => fromTslab('./jupyter.js'));
  // A cell may have left a timer or a server behind, which must not keep the kernel alive.
  const close = (): unknown => setTimeout(process.exit, ABORT_MILLISECONDS, 0);
  const server = new jupyter.ZmqServer(new jupyter.JupyterHandlerImpl(executor, false), connectionFile);
  const send = (socket: unknown, request: Message, type: string, content: object): void => {
    const reply = Object.assign(request.createReply(), { content });
    reply.header.msg_type = type;
    reply.signAndSend(server.connInfo.key, socket);
  };
  const bind = server.bindSocket.bind(server);
  let [count, abortUntil] = [0, 0];
  let queue = Promise.resolve();
  const execute = async (socket: unknown, request: Message, arrived: number): Promise<void> => {
    if (arrived < abortUntil)
      return send(socket, request, 'execute_reply', { status: 'aborted', execution_count: count });
    const { code, silent, stop_on_error } = request.content;
    const publish = (type: string, content: object): void => send(server.iopub, request, type, content);
    const execution_count = silent ? count : ++count;
    if (!silent) publish('execute_input', { code, execution_count });
    const { error, ...more } = await executor.execute({ code, count, metadata: request.metadata, publish });
    // Requests that waited in the socket while the cell ran are read now, before the client hears of the failure.
    if (error && stop_on_error !== false) await new Promise((resolve) => setTimeout(resolve, ABORT_MILLISECONDS));
    if (error && stop_on_error !== false) abortUntil = performance.now();
    const outcome = error ? { status: 'error', ...error } : { status: 'ok', payload: [], user_expressions: {} };
    send(socket, request, 'execute_reply', { ...outcome, execution_count, ...more });
  };
  const handle = server.handleShellMessage.bind(server);
  Object.assign(server, {
    close,
    // tslab does not await its sends, so with zeromq's limits it would lose output and hang after about 512 messages.
    async bindSocket(socket: { lastEndpoint: string }, port: unknown): Promise<void> {
      const name = ['iopub', 'shell', 'control'].find((key) => server[key] === socket);
      if (name) Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
      await bind(socket, port);
      if (name) executor.bound?.(name, socket.lastEndpoint);
    },
    // tslab would say "busy" for every waiting cell at once, and "idle" for a later request while a cell still runs.
    handleShellMessage(socket: unknown, ...frames: unknown[]): void {
      const arrived = performance.now();
      if (socket !== server.shell) return void handle(socket, ...frames);
      queue = queue
        .then(() => {
          server.handleExecute = (from: unknown, request: Message) => execute(from, request, arrived);
          return handle(socket, ...frames);
        })
        .catch((error: unknown) => console.error(error));
    },
    // tslab answers with the wrong type of message, which JupyterLab goes on waiting for.
    handleCommInfoRequest: (socket: unknown, request: Message) =>
      send(socket, request, 'comm_info_reply', { status: 'ok', comms: {} }),
    handleKernelInfo: (socket: unknown, request: Message) =>
      send(socket, request, 'kernel_info_reply', { status: 'ok', help_links: [], ...server.handler.handleKernel() }),
  });
  jupyter.lastWriteDisplayData = (content: object, update: boolean) =>
    executor.publish(update ? 'update_display_data' : 'display_data', content);
  for (const name of ['stdout', 'stderr'] as const) {
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      executor.publish('stream', { name, text: typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString() });
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }
  server.init();
}

/** While `load` runs, these files of tslab's are stand-ins that load the real file when one of its members is read. */
function withLazyModules<T>(names: string[], load: () => T): T {
  const files = names.map((name) => fromTslab.resolve(name)).filter((file) => !fromTslab.cache[file]);
  for (const file of files) {
    const exports = new Proxy({}, { get: (_, member) => fromTslab(file)[member] });
    fromTslab.cache[file] = { exports, loaded: true } as NodeJS.Module;
  }
  try {
    return load();
  } finally {
    for (const file of files) delete fromTslab.cache[file];
  }
}

/** tslab's comments at the top of a cell: `@module name` makes it a module to import, and `@browser` keeps it from running. */
export function readCellDirectives(source: string): { module?: string; browser?: boolean } {
  if (!/@(module|browser)\b/.test(source)) return {};
  const { module, mode } = fromTslab('./metadata.js').getCodeMetadata(source);
  return { module, browser: mode === 'browser' };
}

/** For the few parts of TypeScript that cannot simply be stripped. Lines do not keep their numbers. */
export function compileWithTslab(source: string, asModule: boolean): string {
  const ts: typeof TypeScript = fromTslab(COMPILER);
  const compilerOptions = {
    target: ts.ScriptTarget.ES2022,
    module: asModule ? ts.ModuleKind.CommonJS : ts.ModuleKind.ESNext,
    verbatimModuleSyntax: !asModule,
    esModuleInterop: true,
    experimentalDecorators: true,
  };
  return ts.transpileModule(source, { compilerOptions }).outputText;
}
