// The text of a program that rebuilds some values. cells/revive.ts runs it.
import { CAPTURED, VALUE } from '../../cells/names.js';

/** Source text, in which values and variables are still open. */
export type CodeFragment = string | Entry | Variable | CodeFragment[];

/** One object or function. */
export class Entry {
  uses = 1;
  /** The expression that makes it. */
  make: CodeFragment = '';
  /** Statements that complete it, in which it is called `it`. */
  fill: CodeFragment = [];
  /** For plain data, the literal that stands for it if it is used only once. */
  literal?: CodeFragment;
  /** Why it cannot be serialized. */
  failure?: unknown;
}

/** One variable that some functions captured. */
export class Variable {
  value: CodeFragment = 'undefined';
  constructor(readonly name: string) {}
}

/** Writes out what `root` reaches, and nothing else. */
export function writeProgram(root: CodeFragment): string {
  const entries = new Map<Entry, number>();
  const variables = new Map<Variable, string>();
  const waiting: (Entry | Variable)[] = [];
  const write = (fragment: CodeFragment): string => {
    if (typeof fragment === 'string') return fragment;
    if (Array.isArray(fragment)) return fragment.map(write).join('');
    if (fragment instanceof Variable) {
      if (!variables.has(fragment)) waiting.push(fragment);
      variables.set(fragment, variables.get(fragment) ?? `v${variables.size}_${fragment.name}`);
      return `${CAPTURED}.${variables.get(fragment)}`;
    }
    if (fragment.failure) throw fragment.failure;
    if (fragment.literal && fragment.uses === 1) return write(fragment.literal);
    if (!entries.has(fragment)) waiting.push(fragment);
    entries.set(fragment, entries.get(fragment) ?? entries.size);
    return `${VALUE}(${entries.get(fragment)})`;
  };
  const start = write(root);
  const [makers, captured]: string[][] = [[], []];
  for (const next of waiting) {
    if (next instanceof Variable) captured.push(`${variables.get(next)}: () => (${write(next.value)})`);
    else makers.push(`[() => (${write(next.make)}), (it) => {${write(next.fill)}}]`);
  }
  return `[() => (${start}),\n[${makers.join(',\n')}],\n{${captured.join(',\n')}}]`;
}

export function commaList(fragments: CodeFragment[]): CodeFragment {
  return fragments.map((fragment, i) => (i === 0 ? fragment : [',', fragment]));
}

export function primitiveLiteral(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

/** Something cannot go to the browser. */
export class NotSerializableError extends Error {
  /** The way to it, outermost first: names of variables, and properties, which start with a dot. */
  readonly path: string[] = [];
  /** `needsNode` names what needs Node, if that is the cause. It is `global` if no variable of the reader's holds it. */
  constructor(
    readonly needsNode?: string,
    readonly global = false,
  ) {
    super();
  }
}
