// The text of a program that rebuilds some values. page/cells/revive.ts runs it.
import { CARRIED, VALUE } from '../../cells/names.js';

/** Source text, in which values and variables are still open. */
export type Piece = string | Entry | Variable | Piece[];

/** One object or function. */
export class Entry {
  uses = 1;
  /** The expression that makes it. */
  make: Piece = '';
  /** Statements that complete it, in which it is called `it`. */
  fill: Piece = [];
  /** For plain data, the literal that stands for it if it is used only once. */
  literal?: Piece;
  /** Why it cannot be carried. */
  failure?: unknown;
}

/** One variable that some functions captured. */
export class Variable {
  value: Piece = 'undefined';
  constructor(readonly name: string) {}
}

/** Writes out what `root` reaches, and nothing else. */
export function writeProgram(root: Piece): string {
  const entries = new Map<Entry, number>();
  const variables = new Map<Variable, string>();
  const waiting: (Entry | Variable)[] = [];
  const write = (piece: Piece): string => {
    if (typeof piece === 'string') return piece;
    if (Array.isArray(piece)) return piece.map(write).join('');
    if (piece instanceof Variable) {
      if (!variables.has(piece)) waiting.push(piece);
      variables.set(piece, variables.get(piece) ?? `v${variables.size}_${piece.name}`);
      return `${CARRIED}.${variables.get(piece)}`;
    }
    if (piece.failure) throw piece.failure;
    if (piece.literal && piece.uses === 1) return write(piece.literal);
    if (!entries.has(piece)) waiting.push(piece);
    entries.set(piece, entries.get(piece) ?? entries.size);
    return `${VALUE}(${entries.get(piece)})`;
  };
  const start = write(root);
  const [makers, captured]: string[][] = [[], []];
  for (const next of waiting) {
    if (next instanceof Variable) captured.push(`${variables.get(next)}: () => (${write(next.value)})`);
    else makers.push(`[() => (${write(next.make)}), (it) => {${write(next.fill)}}]`);
  }
  return `[() => (${start}),\n[${makers.join(',\n')}],\n{${captured.join(',\n')}}]`;
}

export function commaList(pieces: Piece[]): Piece {
  return pieces.map((piece, i) => (i === 0 ? piece : [',', piece]));
}

export function primitiveLiteral(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  return typeof value === 'bigint' ? `${value}n` : Object.is(value, -0) ? '-0' : String(value);
}

/** Something cannot go to the browser. */
export class Stranded extends Error {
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
