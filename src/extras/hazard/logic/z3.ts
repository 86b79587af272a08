// Loads, runs and stops z3, which is WebAssembly with threads of its own. Every use of its internals is in this file.
import type { Z3Core, Z3_context, Z3_solver } from 'z3-solver';

/** z3 looks at its time-out only between steps, and one step on large polynomials can take minutes. */
const GRACE_SECONDS = 5;
/** Past this z3 answers "unknown", while running out of its memory would break it. */
const MAX_MEGABYTES = 1200;

/** z3 had to be stopped. Nothing more may be asked of this session. */
export class SolverStoppedError extends Error {}

export interface Session {
  z3: Z3Core;
  context: Z3_context;
  /** Gives −1 for unsatisfiable, 1 for satisfiable and 0 for unknown, or throws `SolverStoppedError`. */
  check: (solver: Z3_solver, seconds: number) => Promise<number>;
}

interface Loaded {
  Z3: Z3Core;
  em: { PThread: { terminateAllThreads: () => void } };
}

// z3 takes half a second to load, so it is kept, and it can work on only one question at a time, so analyses queue.
// Its threads hold the process open only while they work.
let loaded: Loaded | undefined;
let queue: Promise<unknown> = Promise.resolve();

/** Runs `work` in a context of its own, which remembers nothing of earlier analyses. */
export function withSession<T>(work: (session: Session) => Promise<T>): Promise<T> {
  const turn = queue.then(async () => {
    const { Z3: z3, em } = (loaded ??= (await (await import('z3-solver')).init()) as Loaded);
    z3.global_param_set('memory_max_size', String(MAX_MEGABYTES));
    const configuration = z3.mk_config();
    const context = z3.mk_context(configuration);
    z3.del_config(configuration);

    const check: Session['check'] = async (solver, seconds) => {
      let timer;
      const overdue = new Promise((_, reject) => (timer = setTimeout(reject, 1000 * (seconds + GRACE_SECONDS))));
      try {
        return (await Promise.race([withoutKeepAlive(() => z3.solver_check(context, solver)), overdue])) as number;
      } catch {
        em.PThread.terminateAllThreads();
        loaded = undefined;
        throw new SolverStoppedError();
      } finally {
        clearTimeout(timer);
      }
    };
    try {
      return await work({ z3, context, check });
    } finally {
      if (loaded) z3.del_context(context);
    }
  });
  queue = turn.catch(() => undefined);
  return turn;
}

/**
 * Each call makes z3 set a private ten-minute timer, which it clears only if its thread gets to the end. After a stop
 * that would keep the process alive, so we let go of it as it is set. Our own timer holds the process meanwhile.
 */
function withoutKeepAlive<T>(start: () => T): T {
  const original = globalThis.setTimeout;
  const detached = (...args: Parameters<typeof original>): unknown => {
    const timer = original(...args);
    timer.unref?.();
    return timer;
  };
  globalThis.setTimeout = detached as typeof original;
  try {
    return start();
  } finally {
    globalThis.setTimeout = original;
  }
}
