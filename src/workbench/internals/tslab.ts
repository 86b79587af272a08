// tslab's Jupyter server. This file and type-checker.ts hold every use of tslab's internals, and its version is pinned.
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import type { Socket } from 'zeromq';
import { requirePackage } from '../package.js';

export const fromTslab = createRequire(requirePackage.resolve('tslab'));
export const COMPILER = '@tslab/typescript-for-tslab';

/** What tslab's server asks of the kernel. */
export interface Helper {
  /** Gets whatever is printed, or displayed by tslab's own `display`. */
  publish: (type: string, content: object) => void;
  inspect: (code: string, position: number) => unknown;
  complete: (code: string, position: number) => unknown;
  /** Is told of the address of each socket. */
  bound?: (socket: string, endpoint: string) => void;
}

/** A message from a client. */
export interface Request<Content> {
  type: string;
  content: Content;
  metadata: Record<string, unknown>;
  /** When it was read from its socket, by `performance.now()`. */
  arrived: number;
  reply: (content: object) => void;
  publish: (type: string, content: object) => void;
}

/** The replies that tslab makes well. */
interface Handler {
  handleKernel: () => object;
  handleIsComplete: (request: { code: string }) => object;
  handleInspect: (request: { code: string; cursor_pos: number }) => object;
  handleComplete: (request: { code: string; cursor_pos: number }) => { cursor_start: number; cursor_end: number };
}

interface Message<Content> extends Pick<Request<Content>, 'content' | 'metadata'> {
  header: { msg_type: string };
  createReply: () => Message<object>;
  signAndSend: (key: string, socket: unknown) => void;
}

/** Opens the sockets of a connection file. `handle` gets the shell's requests one at a time, and the others at once. */
export function startServer<Content>(
  connectionFile: string,
  helper: Helper,
  handle: (request: Request<Content>) => Promise<void>,
): Handler {
  // These load the TypeScript compiler, which takes a second and which a headless kernel does not need.
  const jupyter = withLazyModules(['./converter.js', './inspect.js'], () => fromTslab('./jupyter.js'));
  const server = new jupyter.ZmqServer(new jupyter.JupyterHandlerImpl(helper, false), connectionFile);
  // tslab does not export its parser. Its own dispatch passes a checked message to publishStatus first, and ends there.
  const parse = (frames: unknown[]): Promise<Message<Content>> =>
    new Promise((resolve, reject) => {
      const publishStatus = (_: string, message: Message<Content>): never => {
        resolve(message);
        throw new Error('The message is parsed.');
      };
      const { connInfo } = server;
      jupyter.ZmqServer.prototype.handleShellMessage.call({ connInfo, publishStatus }, null, ...frames).catch(reject);
    });
  const receive = async (socket: unknown, frames: unknown[], arrived: number): Promise<void> => {
    const message = await parse(frames);
    const send = (to: unknown, type: string, content: object): void => {
      const reply = Object.assign(message.createReply(), { content });
      reply.header.msg_type = type;
      reply.signAndSend(server.connInfo.key, to);
    };
    const { header, content, metadata } = message;
    await handle({
      type: header.msg_type,
      content,
      metadata,
      arrived,
      reply: (answer) => send(socket, header.msg_type.replace(/_request$/, '_reply'), answer),
      publish: (type, news) => send(server.iopub, type, news),
    });
  };
  let queue = Promise.resolve();
  Object.assign(server, {
    async bindSocket(socket: Socket, port: unknown): Promise<void> {
      const name = ['iopub', 'shell', 'control'].find((key) => server[key] === socket);
      // tslab does not await its sends, so with zeromq's limits it would lose output and hang after about 512 messages.
      if (name) Object.assign(socket, { sendTimeout: 0, sendHighWaterMark: 0 });
      const { transport, ip } = server.connInfo;
      await socket.bind(`${transport}://${ip}${transport === 'ipc' ? '-' : ':'}${port}`);
      if (name) helper.bound?.(name, socket.lastEndpoint!);
    },
    handleShellMessage(socket: unknown, ...frames: unknown[]): void {
      const arrived = performance.now();
      const work = (): Promise<void> => receive(socket, frames, arrived).catch((error) => console.error(error));
      if (socket === server.shell) queue = queue.then(work);
      else void work();
    },
  });
  jupyter.lastWriteDisplayData = (content: object, update: boolean) =>
    helper.publish(update ? 'update_display_data' : 'display_data', content);
  for (const name of ['stdout', 'stderr'] as const) {
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
      helper.publish('stream', { name, text: typeof chunk === 'string' ? chunk : Buffer.from(chunk).toString() });
      const done = rest.at(-1);
      if (typeof done === 'function') process.nextTick(done);
      return true;
    };
  }
  server.init();
  return server.handler;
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
