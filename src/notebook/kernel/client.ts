// A small Jupyter client: starts our kernel and sends it cells, with no Python.
import { spawn } from 'node:child_process';
import type { ChildProcess } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Dealer, Subscriber } from 'zeromq';
import { packagePath } from '../package.js';
import type { KernelNotice } from './host.js';

export interface Message {
  type: string;
  content: Record<string, unknown>;
}

interface Request {
  listen: (message: Message) => void;
  finish: (status: string) => void;
  status?: string;
  idle?: boolean;
}

const DELIMITER = '<IDS|MSG>';

export class Kernel {
  /** The files that the library read or wrote for this notebook. */
  readonly touched = new Set<string>();
  private readonly key = randomUUID();
  private readonly shell = new Dealer({ linger: 0, sendTimeout: 0 });
  private readonly iopub = new Subscriber({ linger: 0, receiveHighWaterMark: 0 });
  private readonly requests = new Map<string, Request>();
  private readonly folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
  private readonly child: ChildProcess;
  private readonly died: Promise<never>;

  /** Starts a kernel whose working folder is `cwd`. Always call `stop`. */
  constructor(cwd: string) {
    // The kernel binds free ports itself and reports them, so kernels that start together cannot collide.
    const ports = Object.fromEntries(['shell', 'iopub', 'control', 'stdin', 'hb'].map((name) => [`${name}_port`, '*']));
    const file = path.join(this.folder, 'connection.json');
    fs.writeFileSync(file, JSON.stringify({ transport: 'tcp', ip: '127.0.0.1', key: this.key, ...ports }));
    this.child = spawn(process.execPath, [packagePath('dist', 'kernel.js'), file, String(process.pid)], {
      cwd,
      env: { ...process.env, FORCE_COLOR: '0' },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let lastWords = '';
    this.child.stderr!.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(0, 2000)));
    this.died = new Promise((_, reject) => {
      this.child.on('error', (error) => reject(new Error(`The kernel did not start: ${error.message}`)));
      this.child.on('close', (code, signal) =>
        reject(new Error(`The kernel ended (${signal ?? `exit code ${code}`}). ${lastWords}`.trim())),
      );
    });
    this.died.catch(() => {});
    process.on('exit', this.stop);
  }

  /** Resolves when the kernel answers on both sockets. */
  async ready(): Promise<void> {
    const bound = new Promise<void>((resolve) => {
      let count = 0;
      this.child.on('message', (notice: KernelNotice) => {
        if ('touched' in notice) return void this.touched.add(notice.touched);
        if (this.shell.closed) return;
        (notice.socket === 'shell' ? this.shell : this.iopub).connect(notice.endpoint);
        if (++count === 2) resolve();
      });
    });
    await Promise.race([bound, this.died]);
    fs.rmSync(this.folder, { recursive: true, force: true });
    this.iopub.subscribe();
    void this.receive(this.shell);
    void this.receive(this.iopub);
    // A subscription takes a moment to arrive, and what is published before then is lost. So ask until it is heard.
    const pause = (): Promise<false> => new Promise((resolve) => setTimeout(resolve, 50, false));
    const asked: Promise<unknown>[] = [];
    do asked.push(this.flush());
    while ((await Promise.race([...asked, pause()])) === false);
  }

  /** Runs code, and resolves to whether it succeeded. `listen` also gets output that comes after the reply. */
  async execute(code: string, listen: (message: Message) => void): Promise<boolean> {
    const content = { code, silent: false, store_history: true, user_expressions: {}, allow_stdin: false };
    return (await this.request('execute_request', content, listen)) === 'ok';
  }

  /** One round trip, after which all that the kernel has published so far has been heard. */
  async flush(): Promise<void> {
    await this.request('kernel_info_request', {}, () => {});
  }

  readonly stop = (): void => {
    process.off('exit', this.stop);
    this.child.kill('SIGKILL');
    this.shell.close();
    this.iopub.close();
    fs.rmSync(this.folder, { recursive: true, force: true });
  };

  private async request(type: string, content: object, listen: Request['listen']): Promise<string> {
    const id = randomUUID();
    const header = { msg_id: id, msg_type: type, session: 'faultbook', username: 'faultbook', version: '5.3' };
    const parts = [header, {}, {}, content].map((part) => JSON.stringify(part));
    const signature = createHmac('sha256', this.key).update(parts.join('')).digest('hex');
    const finished = new Promise<string>((finish) => this.requests.set(id, { listen, finish }));
    await this.shell.send([DELIMITER, signature, ...parts]);
    return Promise.race([finished, this.died]);
  }

  private async receive(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => frame.toString() === DELIMITER) + 2;
      const [header, parent, , content] = frames.slice(start, start + 4).map((frame) => JSON.parse(frame.toString()));
      const request = this.requests.get(parent.msg_id);
      if (!request) continue;
      if (socket === this.shell) request.status = content.status ?? 'ok';
      else if (header.msg_type === 'status') request.idle = content.execution_state === 'idle';
      else request.listen({ type: header.msg_type, content });
      if (request.status && request.idle) request.finish(request.status);
    }
  }
}
