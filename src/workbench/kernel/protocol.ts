// Answers the requests of Jupyter's messaging protocol, version 5.3, on the sockets of tslab's server.
import { messageOf } from '../../papers/base/index.js';
import type { ErrorReport } from '../cells/sources.js';
import { startServer, type Helper, type Request } from '../internals/tslab.js';
import type { Publish } from './session.js';

export interface ExecuteRequest {
  code: string;
  /** How an error names this code. */
  label: string;
  /** What the client added to the request. */
  metadata: Record<string, unknown>;
  publish: Publish;
}

export interface Executor extends Helper {
  /** Resolves to more fields for the reply. `error` makes it a failure. */
  execute: (request: ExecuteRequest) => Promise<{ error?: ErrorReport; [field: string]: unknown }>;
}

/** The fields of the requests that we answer. */
interface Content {
  code: string;
  silent?: boolean;
  store_history?: boolean;
  stop_on_error?: boolean;
  user_expressions?: Record<string, string>;
  cursor_pos: number;
  comm_id: string;
  restart?: boolean;
  hist_access_type: 'range' | 'tail' | 'search';
  output?: boolean;
  session?: number;
  start?: number;
  stop?: number;
  n?: number;
  pattern?: string;
  unique?: boolean;
}

/** After a failed cell, Jupyter expects the cells that it has sent already to be aborted. They arrive within this time. */
const ABORT_MILLISECONDS = 100;

/** The history is not kept when the kernel ends, so there is only one session. */
const SESSION = 1;

/** Serves Jupyter's protocol on the sockets of a connection file. */
export function serve(connectionFile: string, executor: Executor): void {
  /** The code of each numbered cell. Its length is the execution count. */
  const history: string[] = [];
  let abortUntil = 0;

  async function execute({ content, metadata, arrived, publish: toClient }: Request<Content>): Promise<object> {
    if (arrived < abortUntil) return { status: 'aborted', execution_count: history.length };
    const { code, silent, store_history = true, stop_on_error = true, user_expressions } = content;
    const publish = silent ? () => {} : toClient;
    const label = !silent && store_history ? `cell [${history.push(code)}]` : 'unnumbered cell';
    const execution_count = history.length;
    publish('execute_input', { code, execution_count });
    const { error, ...more } = await executor.execute({ code, label, metadata, publish });
    if (error && stop_on_error && !silent) {
      // Requests that waited in the socket while the cell ran are read now, before the client hears of the failure.
      await new Promise((resolve) => setTimeout(resolve, ABORT_MILLISECONDS));
      abortUntil = performance.now();
    }
    if (error) return { status: 'error', ...error, execution_count };
    const values: Record<string, object> = {};
    for (const [name, expression] of Object.entries(user_expressions ?? {})) values[name] = await evaluate(expression);
    return { payload: [], user_expressions: values, execution_count, ...more };
  }

  /** An expression's value is the last thing that it shows as a cell. */
  async function evaluate(expression: string): Promise<object> {
    let data: object = { 'text/plain': 'undefined' };
    const publish = (_: string, shown: { data?: object; text?: string }): void => {
      data = shown.data ?? { 'text/plain': shown.text?.replace(/\n$/, '') };
    };
    const { error } = await executor.execute({ code: `(${expression}\n)`, label: 'expression', metadata: {}, publish });
    return error ? { status: 'error', ...error } : { status: 'ok', data, metadata: {} };
  }

  /** The content of the reply, or nothing for a message that gets none. */
  async function answer(request: Request<Content>): Promise<object | void> {
    const { content, publish } = request;
    switch (request.type) {
      case 'execute_request':
        return execute(request);
      case 'kernel_info_request':
        return { help_links: [], ...tslab.handleKernel() };
      case 'is_complete_request':
        return tslab.handleIsComplete(content);
      case 'inspect_request':
        return tslab.handleInspect(inCodeUnits(content));
      case 'complete_request': {
        const reply = tslab.handleComplete(inCodeUnits(content));
        const inCodePoints = (position: number): number => [...content.code.slice(0, position)].length;
        return { ...reply, cursor_start: inCodePoints(reply.cursor_start), cursor_end: inCodePoints(reply.cursor_end) };
      }
      case 'history_request':
        return { history: selectHistory(history, content) };
      case 'comm_info_request':
        return { comms: {} };
      case 'comm_open':
        // The kernel has no target for a comm, which the protocol says by closing it at once.
        return publish('comm_close', { comm_id: content.comm_id, data: {} });
      case 'shutdown_request':
        // A cell may have left a timer or a server behind, which must not keep the kernel alive.
        setTimeout(process.exit, ABORT_MILLISECONDS, 0);
        return { restart: content.restart ?? false };
    }
  }

  const tslab = startServer<Content>(connectionFile, executor, async (request) => {
    request.publish('status', { execution_state: 'busy' });
    const reply = await answer(request).catch((error: unknown) => {
      const evalue = messageOf(error);
      return { status: 'error', ename: 'Error', evalue, traceback: [evalue] };
    });
    if (reply) request.reply({ status: 'ok', ...reply });
    request.publish('status', { execution_state: 'idle' });
  });
}

/** Jupyter counts Unicode code points, and JavaScript UTF-16 code units. They differ after a letter such as 𝜆. */
function inCodeUnits({ code, cursor_pos }: Content): { code: string; cursor_pos: number } {
  return { code, cursor_pos: [...code].slice(0, cursor_pos).join('').length };
}

/** The entries that a history request asks for, oldest first. Outputs are not kept. */
function selectHistory(history: string[], request: Content): unknown[] {
  const { hist_access_type: access, session, start, stop, n, pattern, unique, output } = request;
  let entries = history.map((code, index) => ({ code, line: index + 1 }));
  if (access === 'range') {
    // Session 0 means the current one.
    const isCurrent = !session || session === SESSION;
    entries = entries.filter(({ line }) => isCurrent && line >= (start ?? 0) && line < (stop || Infinity));
  } else if (access === 'search') {
    const wildcards: Record<string, string> = { '*': '.*', '?': '.' };
    const glob = (pattern ?? '*').replace(/[\\^$.*+?()[\]{}|]/g, (sign) => wildcards[sign] ?? `\\${sign}`);
    const matches = new RegExp(`^${glob}$`, 'su');
    entries = entries.filter(({ code, line }) => matches.test(code) && !(unique && history.includes(code, line)));
  }
  if (access !== 'range') entries = entries.slice(Math.max(0, entries.length - (n ?? Infinity)));
  return entries.map(({ code, line }) => [SESSION, line, output ? [code, null] : code]);
}
