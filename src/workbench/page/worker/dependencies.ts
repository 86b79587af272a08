// Which code can have a bearing on a cell. It tells whether the stored result of a cell that needs Node still holds.
import { compileCell, stripTypes } from '../../cells/compile.js';

interface CellNames {
  text: string;
  /** The names that it binds to a literal or to a package's export, each with its definition. */
  constants: [name: string, definition: string][];
  /** The other names that it declares or assigns, and the reader's files that it imports. */
  writes: string[];
  uses: string[];
  /** Whether it may reach variables in a way that its names do not show. */
  opaque: boolean;
}

export interface Dependencies {
  /** All the code that matters to the cell. If this is equal for two notebooks, so is the cell's result. */
  code: string;
  /** The names that the cell itself declares or assigns. */
  writes: string[];
  /** The variables that the cell can reach, and so may change. */
  variables: string[];
}

/**
 * The dependencies of the last of these cells. Any use of a variable may change it, as in `rows.push(…)`, so this is the
 * cell's connected component in the graph that joins cells which share a variable. A constant joins no cells.
 */
export function dependenciesOf(texts: string[]): Dependencies {
  const cells = texts.map(namesIn);
  const variables = new Set(cells.flatMap(({ writes }) => writes));
  const last = cells.at(-1)!;
  const connected = new Set(cells.filter((cell) => cell === last || cell.opaque || last.opaque));
  const reached = new Set<string>();
  const isShared = (name: string): boolean => variables.has(name) && reached.has(name);
  for (const { writes, uses } of connected) {
    for (const name of [...writes, ...uses]) reached.add(name);
    for (const other of cells) if ([...other.writes, ...other.uses].some(isShared)) connected.add(other);
  }
  const code = cells.flatMap((cell): unknown[] =>
    connected.has(cell) ? [cell.text.trim()] : cell.constants.filter(([name]) => reached.has(name)),
  );
  return { code: JSON.stringify(code), writes: last.writes, variables: [...reached].filter(isShared) };
}

function namesIn(text: string): CellNames {
  const cell: CellNames = { text, constants: [], writes: [], uses: [], opaque: true };
  try {
    const { imports, declarations, uses } = compileCell(stripTypes(text, false), () => false);
    for (const { specifier, names } of imports) {
      if (specifier.startsWith('.')) cell.writes.push('./', ...names.map(([name]) => name));
      else for (const [name, exported] of names) cell.constants.push([name, `${specifier} ${exported}`]);
    }
    for (const { name, origin } of declarations) {
      if (origin?.isLiteral) cell.constants.push([name, origin.statement]);
      else cell.writes.push(name);
    }
    cell.writes.push(...uses.filter(({ assigned }) => assigned).map(({ name }) => name));
    cell.uses = uses.map(({ name }) => name);
    cell.opaque = cell.uses.some((name) => ['globalThis', 'self', 'eval'].includes(name));
  } catch {
    // Code that cannot be parsed stays opaque.
  }
  return cell;
}
