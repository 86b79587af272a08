// Work that the runner does in other threads, so that it always hears Ctrl-C and can always keep to a time limit.
import { Worker } from 'node:worker_threads';
import { packagePath } from '../package.js';
import type { TASKS } from './thread-main.js';
import { within } from './within.js';

type Tasks = typeof TASKS;

/** Both kinds of task make many short-lived objects, and a larger young heap is collected less often. */
const HEAP = { maxYoungGenerationSizeMb: 192 };

/** One thread, which does one task at a time. It starts when it is first needed. */
export class Thread {
  private worker?: Worker;
  private queue: Promise<unknown> = Promise.resolve();

  /** `seconds` count from the start of the task. After them the thread is ended, and the error has the message `late`. */
  run<T extends keyof Tasks>(
    task: T,
    input: Parameters<Tasks[T]>[0],
    { seconds, late }: { seconds: number; late: string },
  ): Promise<ReturnType<Tasks[T]>> {
    const turn = this.queue.then(async () => {
      const worker = (this.worker ??= new Worker(packagePath('dist', 'thread.js'), { resourceLimits: HEAP }));
      const answered = new Promise<{ result: ReturnType<Tasks[T]>; failure?: string }>((resolve, reject) => {
        worker.removeAllListeners('error').once('error', reject).once('message', resolve).unref();
      });
      worker.postMessage({ task, input });
      const { result, failure } = await within(seconds, answered, late).catch((error: unknown) => {
        void worker.terminate();
        this.worker = undefined;
        throw error;
      });
      if (failure !== undefined) throw new Error(failure);
      return result;
    });
    this.queue = turn.catch(() => {});
    return turn;
  }
}
