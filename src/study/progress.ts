// Tells the user how far a long study has come. It changes no result.

/** The kernel, or the worker of a page. */
export interface ProgressHost {
  /** Shows one line in place of the last. An empty text takes the line away. */
  progress: (text: string) => void;
}

/** The host is global, because a package that a cell imports may bring its own copy of faultbook. */
export const HOST = Symbol.for('faultbook.cell-host');

/** The time before the first report, and between reports. A script gets a new line each time, so it gets fewer. */
const [HOST_MILLISECONDS, SCRIPT_MILLISECONDS] = [1000, 10_000];

/** Returns the function to call after each run of the model. Without a `total`, call it with `true` at the end. */
export function progressCounter(study: string, total?: number): (isLast?: boolean) => void {
  const host = (globalThis as { [HOST]?: Partial<ProgressHost> })[HOST];
  const pause = host ? HOST_MILLISECONDS : SCRIPT_MILLISECONDS;
  const start = Date.now();
  let [done, reported, nextLook] = [0, start, 1];
  return (isLast = false) => {
    if (++done === total || isLast) return void (reported > start && host?.progress?.(''));
    if (done < nextLook) return;
    const now = Date.now();
    // Reading the clock takes longer than a simple model does, so a quick model runs up to 64 times between looks.
    nextLook = done + Math.min(64, done / (now - start + 1));
    if (now - reported < pause) return;
    reported = now;
    const left = total && ` of ${total}, about ${Math.ceil(((now - start) * (total - done)) / done / 1000)} s left`;
    const text = `${study}: run ${done}${left ?? ''}`;
    if (host) host.progress?.(text);
    // eslint-disable-next-line no-restricted-globals -- A script has no host, and would seem to hang.
    else console.warn(text);
  };
}
