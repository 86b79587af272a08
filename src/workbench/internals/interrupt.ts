// Stops a cell wherever it is. Node hears of a signal only between tasks, so a second thread has to do that.
import { Worker } from 'node:worker_threads';

/** The pipe from the process that started the kernel. Each byte asks for an interrupt, and its end means "exit". */
export const LIFELINE = 3;

/** If the main thread does not answer within this time, it is stuck in a computation. */
const PATIENCE_MILLISECONDS = 150;

export class Interrupted extends Error {
  override name = 'Interrupted';
  override message = 'The cell was interrupted.';
}

const STOP_BUSY_THREAD = Symbol.for('faultbook.stop');

/** 1 while the main thread does work of the kernel's own. Both threads see it. */
const shielded = new Int32Array(new SharedArrayBuffer(4));

/** Does work that would break the kernel if it were ended halfway. An interrupt waits for it. */
export function uninterrupted<T>(work: () => T): T {
  Atomics.store(shielded, 0, 1);
  try {
    return work();
  } finally {
    Atomics.store(shielded, 0, 0);
  }
}

/** Runs in the second thread, as text, so it can use nothing else of this file. */
function watch(lifeline: number, patience: number): void {
  const { Socket } = process.getBuiltinModule('node:net');
  const { Session } = process.getBuiltinModule('node:inspector');
  const { parentPort, workerData } = process.getBuiltinModule('node:worker_threads');
  const port = parentPort!;
  const exit = (): void => {
    try {
      // Under the runner, the kernel leads a process group, which also holds whatever its cells have started.
      process.kill(-process.pid, 'SIGKILL');
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  };
  // After shielded work the main thread gets the whole of its time again.
  const wait = (): void => {
    const wasShielded = Atomics.load(workerData as Int32Array, 0) === 1;
    timer = setTimeout(
      () => (wasShielded || Atomics.load(workerData as Int32Array, 0) === 1 ? wait() : terminate()),
      patience,
    );
  };
  const terminate = (): void => {
    const session = new Session();
    session.connectToMainThread();
    session.post('Runtime.evaluate', { expression: 'process[Symbol.for("faultbook.stop")]()' });
    session.post('Runtime.terminateExecution', () => {
      session.disconnect();
      timer = undefined;
    });
  };
  let timer: NodeJS.Timeout | undefined;
  port.on('message', () => {
    clearTimeout(timer);
    timer = undefined;
  });
  new Socket({ fd: lifeline, writable: false })
    .on('data', () => {
      if (timer) return;
      wait();
      port.postMessage('interrupt');
    })
    .on('error', exit)
    .on('end', exit);
}

/** Calls `interrupt` when that is asked for. `wasBusy` says that running code had to be ended by force. */
export function watchLifeline(interrupt: (error: Error, wasBusy: boolean) => void): void {
  const watcher = new Worker(`(${watch})(${LIFELINE}, ${PATIENCE_MILLISECONDS})`, {
    eval: true,
    workerData: shielded,
    stdout: true,
    stderr: true,
  });
  let stoppedAt: Error | undefined;
  // Jupyter signals the whole process group. The launcher passes that on through the lifeline.
  process.on('SIGINT', () => {});
  watcher.on('message', () => {
    watcher.postMessage('heard');
    interrupt(stoppedAt ?? new Interrupted(), stoppedAt !== undefined);
    stoppedAt = undefined;
  });
  Object.assign(process, {
    // This runs on top of the busy code, just before that is ended, so the error has its stack.
    [STOP_BUSY_THREAD]() {
      stoppedAt = new Interrupted();
      // Node keeps a record of the callbacks that it is inside. Only its handler of uncaught errors clears that.
      (process as unknown as { _fatalException: (error: Error) => void })._fatalException(stoppedAt);
    },
  });
}
