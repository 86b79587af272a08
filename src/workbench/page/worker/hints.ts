// Help with the slips that a student who is new to JavaScript makes in a page, where no type checker runs.
import type { ErrorReport } from '../../cells/sources.js';
import { loadPackage } from './sliders.js';

/** `p ^ 3` runs, and gives a wrong number. Code that works on bits has other operators of that kind too. */
export function powerWarning(operators: string[]): string | undefined {
  if (!operators.includes('^') || operators.some((operator) => /^(<<|>>>?|&|\|)$/.test(operator))) return undefined;
  return 'Here ^ is the exclusive or of bits. For a power, write ** as in 0.1 ** 3.';
}

/** If the error is an unknown name that the library or `Math` has, it gets a line on how to reach that. */
export function withHint(error: ErrorReport): ErrorReport {
  const name = error.evalue.match(/^(\w+) is not defined$/)?.[1] ?? '';
  const inLibrary = Object.hasOwn(loadPackage('faultbook') as object, name);
  if (!inLibrary && !Object.hasOwn(Math, name)) return error;
  const hint = inLibrary ? `First write: import { ${name} } from 'faultbook';` : `Write Math.${name}.`;
  return { ...error, traceback: [...error.traceback, hint] };
}
