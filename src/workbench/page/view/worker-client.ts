// The page's side of a worker: calls its functions, and ends it when the reader says so.
import { unpack } from './packs.js';

/** The worker was ended while a call was waiting. */
export class Stopped extends Error {
  override message = 'Stopped.';
}

type Methods = Record<string, (...values: never[]) => unknown>;
type Answer = { id: number; result?: unknown; failure?: string } | { event: unknown };

export class WorkerClient<M extends Methods, Event = never> {
  /** Grows each time that the worker is ended, and so has forgotten everything. */
  generation = 0;
  private worker?: Promise<Worker>;
  private readonly waiting = new Map<number, { resolve: (result: never) => void; reject: (error: Error) => void }>();
  private readonly provided = new Map<string, Promise<unknown>>();
  private calls = 0;

  constructor(
    private readonly pack: string,
    private readonly hear: (event: Event) => void = () => {},
  ) {}

  /** Starts the worker, if it is not running. */
  start(): Promise<Worker> {
    return (this.worker ??= unpack(this.pack).then((code) => {
      const worker = new Worker(URL.createObjectURL(new Blob([code], { type: 'text/javascript' })));
      worker.onmessage = ({ data }: MessageEvent<Answer>) => {
        if ('event' in data) return this.hear(data.event as Event);
        const call = this.waiting.get(data.id);
        this.waiting.delete(data.id);
        if (data.failure === undefined) call?.resolve(data.result as never);
        else call?.reject(new Error(data.failure));
      };
      worker.onerror = ({ message }) => this.stop(new Error(`This browser could not run the code. ${message ?? ''}`));
      return worker;
    }));
  }

  call<K extends keyof M>(method: K, ...values: Parameters<M[K]>): Promise<Awaited<ReturnType<M[K]>>> {
    const id = this.calls++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject });
      this.start()
        .then((worker) => worker.postMessage({ id, method, values }))
        .catch(reject);
    });
  }

  /** Sends the worker the code of these packages, once each. It runs that code when a package is imported. */
  async provide(names: string[]): Promise<void> {
    const { generation } = this;
    const send = async (name: string): Promise<unknown> =>
      (this as WorkerClient<Methods, Event>).call('provide', ...([name, await unpack(name)] as never[]));
    for (const name of names) if (!this.provided.has(name)) this.provided.set(name, send(name));
    await Promise.all([this.start(), ...names.map((name) => this.provided.get(name))]);
    if (generation !== this.generation) throw new Stopped();
  }

  stop(reason: Error = new Stopped()): void {
    void this.worker?.then((worker) => {
      worker.onmessage = null;
      worker.terminate();
    });
    this.worker = undefined;
    this.generation++;
    this.provided.clear();
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }
}
