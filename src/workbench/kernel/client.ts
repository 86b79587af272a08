// A small Jupyter client: starts our kernel and sends it cells, with no Python.
import { spawn, type ChildProcess } from 'node:child_process';
import { createHmac, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Dealer, Subscriber } from 'zeromq';
import { packagePath } from '../package.js';
import type { PageRecord } from './page-record.js';

export interface Message {
  type: string;
  content: Record<string, unknown>;
}

interface Request {
  listen: (message: Message) => void;
  finish: (reply: Message['content']) => void;
  reply?: Message['content'];
  idle?: boolean;
}

const DELIMITER = '<IDS|MSG>';

export class Kernel {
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
    this.child = spawn(process.execPath, [packagePath('dist', 'kernel-process.js'), file], {
      cwd,
      env: { ...process.env, FORCE_COLOR: '0' },
      // The fourth stream is the kernel's lifeline: it exits when that closes, even if this process is killed outright.
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'ipc'],
      // In a process group of its own, it can be ended together with whatever its cells have started.
      detached: process.platform !== 'win32',
    });
    let lastWords = '';
    this.child.stderr!.on('data', (chunk: Buffer) => (lastWords = (lastWords + chunk.toString()).slice(0, 2000)));
    this.died = new Promise((_, reject) => {
      this.child.on('error', (error) => reject(new Error(`The kernel did not start: ${error.message}`)));
      // A process that a cell started may hold the streams open, so the end does not wait long for last words.
      this.child.on('exit', (code, signal) =>
        setTimeout(
          () => reject(new Error(`The kernel ended (${signal ?? `exit code ${code}`}). ${lastWords}`.trim())),
          100,
        ),
      );
    });
    this.died.catch(() => {});
    process.on('exit', this.stop);
  }

  /** Resolves when the kernel answers on both sockets. */
  async ready(): Promise<void> {
    const bound = new Promise<void>((resolve) => {
      let count = 0;
      this.child.on('message', (notice: { socket: string; endpoint: string }) => {
        if (this.shell.closed || !['shell', 'iopub'].includes(notice.socket)) return;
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
    const pause = (): Promise<false> => new Promise((resolve) => setTimeout(resolve, 20, false));
    const asked: Promise<unknown>[] = [];
    do asked.push(this.request('kernel_info_request', {}));
    while ((await Promise.race([...asked, pause()])) === false);
  }

  /** Runs a cell. `listen` also gets output that comes after the reply. */
  async execute(code: string, label: string, listen: (message: Message) => void): Promise<void> {
    await this.request('execute_request', { code, stop_on_error: false }, { label }, listen);
  }

  /** Resolves to what a page needs of this run. By then all that the kernel has published has been heard. */
  async finish(): Promise<PageRecord> {
    return (await this.request('execute_request', { code: '', silent: true }, { finish: true })).record as PageRecord;
  }

  readonly stop = (): void => {
    process.off('exit', this.stop);
    if (this.shell.closed) return;
    try {
      process.kill(-this.child.pid!, 'SIGKILL');
    } catch {
      // Windows has no process groups, or the group has ended already.
      this.child.kill('SIGKILL');
    }
    this.shell.close();
    this.iopub.close();
    fs.rmSync(this.folder, { recursive: true, force: true });
  };

  private async request(
    type: string,
    content: object,
    metadata = {},
    listen: Request['listen'] = () => {},
  ): Promise<Message['content']> {
    const id = randomUUID();
    const header = { msg_id: id, msg_type: type, session: 'faultbook', username: 'faultbook', version: '5.3' };
    const parts = [header, {}, metadata, content].map((part) => JSON.stringify(part));
    const signature = createHmac('sha256', this.key).update(parts.join('')).digest('hex');
    const finished = new Promise<Message['content']>((finish) => this.requests.set(id, { listen, finish }));
    await this.shell.send([DELIMITER, signature, ...parts]);
    return Promise.race([finished, this.died]);
  }

  private async receive(socket: Dealer | Subscriber): Promise<void> {
    for await (const frames of socket) {
      const start = frames.findIndex((frame) => frame.toString() === DELIMITER) + 2;
      const [header, parent, , content] = frames.slice(start, start + 4).map((frame) => JSON.parse(frame.toString()));
      const request = this.requests.get(parent.msg_id);
      if (!request) continue;
      if (socket === this.shell) request.reply = content;
      else if (header.msg_type === 'status') request.idle = content.execution_state === 'idle';
      else request.listen({ type: header.msg_type, content });
      if (request.reply && request.idle) request.finish(request.reply);
    }
  }
}
