// The reader's own code: evaluates it, and turns an error into a traceback through it.
import { PREFIX, withoutCompiledNames } from './names.js';

/** An error as Jupyter stores it. */
export interface ErrorReport {
  ename: string;
  evalue: string;
  traceback: string[];
}

/** A cell, or a file that a cell imports. */
export interface Source {
  /** What a traceback calls it: "cell 3" or "helper.ts". */
  label: string;
  text: string;
}

const MAX_FRAMES = 12;

/** A frame as V8 writes it (`at f (url:1:2)`), or as Firefox and Safari do (`f@url:1:2`). */
const FRAME = /^(?:\s*at (?:async )?(?:(.*?) \()?|(?:async\*)?(.*?)@)faultbook-source-(\d+):(\d+):\d+\)?$/gm;

export class Sources {
  private readonly all: (Source & { code: string })[] = [];

  /** The value of `code`, which is `source` compiled line for line. */
  evaluate<T>(code: string, source: Source): T {
    this.all.push({ ...source, code });
    return (0, eval)(`${code}\n//# sourceURL=faultbook-source-${this.all.length - 1}`);
  }

  /** Whether this text of a function was written by the reader, and not in a package. */
  includes(functionText: string): boolean {
    return this.all.some(({ code }) => code.includes(functionText));
  }

  /** The error with the reader's own frames, innermost first. `place` stands in if the stack does not reach it. */
  report(thrown: unknown, place?: { source: Source; line?: number }): ErrorReport {
    const error = thrown as Partial<Error> | undefined;
    const isError = typeof error?.message === 'string';
    const ename = (isError && error.name) || 'Error';
    const evalue = withoutCompiledNames(isError ? error.message! : `A value was thrown: ${describeThrown(thrown)}`);
    const frames = [...String(error?.stack ?? '').matchAll(FRAME)].flatMap(([, v8Name, otherName, index, line]) =>
      this.all[+index] ? { source: this.all[+index], line: +line, name: functionName(v8Name ?? otherName ?? '') } : [],
    );
    const reached = frames.some(({ source, name }) => source.label === place?.source.label && name === '');
    const outermost = place?.line && !reached ? [{ source: place.source, line: place.line, name: '' }] : [];
    const lines = [...frames, ...outermost]
      .map(({ source, line, name }) => {
        const text = source.text.split('\n')[line - 1]?.trim().slice(0, 120) ?? '';
        return `  ${source.label}, line ${line}${name && `, in ${name}`}: ${text}`;
      })
      .filter((line, i, all) => line !== all[i - 1]);
    const shown = lines.length > MAX_FRAMES ? [...lines.slice(0, MAX_FRAMES - 2), '  …', lines.at(-1)!] : lines;
    return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...shown] };
  }
}

function describeThrown(value: unknown): string {
  try {
    return JSON.stringify(value) ?? String(value);
  } catch {
    return typeof value;
  }
}

/** The function's own name, without what the engine puts before it. Nothing for top-level or unnamed code. */
function functionName(frameName: string): string {
  const name = frameName.replace(/ \[as .*/, '').match(/[\p{L}\d_$]+$/u)?.[0] ?? '';
  return /^(eval|_on(Timeout|Immediate))$/.test(name) || name.startsWith(PREFIX) ? '' : name;
}

/** If the error is an unknown name that the library or `Math` has, it gets a line on how to reach that. */
export function withHint(error: ErrorReport, library: object): ErrorReport {
  const [, atRunTime, name = atRunTime ?? ''] =
    error.evalue.match(/^(\w+) is not defined$|^Cannot find name '(\w+)'/) ?? [];
  const inLibrary = Object.hasOwn(library, name);
  if (!inLibrary && !Object.hasOwn(Math, name)) return error;
  const hint = inLibrary ? `First write: import { ${name} } from 'faultbook';` : `Write Math.${name}.`;
  return { ...error, traceback: [...error.traceback, hint] };
}
