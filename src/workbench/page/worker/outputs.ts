// Sends what cells print and show to the page, each to the cell that caused it.
import { format, inspect } from 'node-inspect-extracted';
import type { Figure } from '../../../figures/figure.js';
import type { FileContent } from '../../../figures/file-content.js';
import { tableText } from '../../../figures/table-text.js';
import { table } from '../../../figures/table.js';
import type { ExplorerView } from '../../cells/display.js';
import type { ErrorReport } from '../../cells/sources.js';
import { emit } from './serve.js';

export type Output =
  | { stream: 'stdout' | 'stderr'; text: string }
  | { figures: Figure[]; explorer?: ExplorerView & { key: number } }
  /** With `isOffer`, no cell asked for the file, so it is downloaded only on a click. */
  | { file: string; content: FileContent; isOffer?: boolean }
  | { error: ErrorReport };

export interface OutputEvent {
  /** The page's number for one run of one cell. */
  run: number;
  output: Output;
}

/** How far a long study has come. The text is empty once it has ended. */
export interface ProgressEvent {
  progress: string;
}

/** The run of a cell, as the cause of outputs and timers. */
interface Cause {
  run: number;
  /** How much it has put out, in characters. */
  size: number;
  text: string;
  /** How often it has called `explore`. */
  explorers: number;
}

/** An endless loop that prints must not bury the page. Each message counts as 100 characters more, a figure as 5,000. */
const MAX_OUTPUT = 1_000_000;

let current: Cause | undefined;

export function setCause(cause: Cause): void {
  current = cause;
}

export function currentCause(): Cause {
  return current!;
}

export function publish(output: Output): void {
  if (!current || current.size > MAX_OUTPUT) return;
  const room = MAX_OUTPUT - current.size;
  current.size += 'text' in output ? output.text.length + 100 : 5000;
  const send = (one: Output): void => emit({ run: current!.run, output: one } satisfies OutputEvent);
  send('text' in output ? { ...output, text: output.text.slice(0, room) } : output);
  if (current.size > MAX_OUTPUT)
    send({ stream: 'stderr', text: 'This cell has put out too much, so the rest is not shown.\n' });
}

/** Makes `console` print as it does in Node. */
export function captureConsole(): void {
  const printer =
    (stream: 'stdout' | 'stderr') =>
    (...values: unknown[]): void => {
      if (current && current.size <= MAX_OUTPUT) publish({ stream, text: `${format(...values)}\n` });
    };
  const [log, error] = [printer('stdout'), printer('stderr')];
  const started = new Map<string, number>();
  Object.assign(console, {
    ...{ log, info: log, debug: log, group: log, warn: error, error, trace: error },
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    assert: (holds: unknown, ...values: unknown[]) => holds || error('Assertion failed', ...values),
    time: (label = 'default') => void started.set(label, performance.now()),
    timeEnd: (label = 'default') => log(`${label}: ${(performance.now() - started.get(label)!).toFixed(1)}ms`),
    table(rows: object) {
      try {
        log(tableText(table(rows, { digits: 17 })));
      } catch {
        log(rows);
      }
    },
  });
}

/** A timer, and the promises that it resolves, belong to the cell that set it. */
export function followTimers(): void {
  for (const name of ['setTimeout', 'setInterval'] as const) {
    const start = self[name].bind(self) as (callback: () => void, delay?: number) => number;
    const follow = (callback: (...values: unknown[]) => void, delay?: number, ...values: unknown[]): number => {
      const cause = current;
      return start(() => {
        current = cause;
        callback(...values);
      }, delay);
    };
    Object.assign(self, { [name]: follow });
  }
}
