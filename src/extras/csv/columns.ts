// Decides the type of each column of a table, and turns its cells into values.
import { FaultbookError, located, quote } from '../../papers/base/index.js';
import { DECIMAL_MARKS, cellText, clean, parseNumber } from './cells.js';
import type { ColumnType, CsvOptions, DecimalMark } from './options.js';

export interface TextColumn {
  name: string;
  cells: string[];
  /** The line of each cell. */
  lines: number[];
}

export type CellValue = number | boolean | string | undefined;

/** What R, pandas, databases and people write for "no value". In a column of text these stay as they are. */
const NO_VALUE = /^(na|n\/a|n\.a\.|#n\/a|<na>|nan|null|none|\\n|[-–—.?])?$/i;
const BOOLEANS = new Map(Object.entries({ true: true, false: false }));
/** A column that is declared boolean may also use these. */
const LOOSE_BOOLEANS = new Map([...BOOLEANS, ...Object.entries({ yes: true, no: false, 1: true, 0: false })]);

const wordIn = (cell: string): string => clean(cell).toLowerCase();
const isNumber = (cell: string): boolean =>
  !/^[a-hj-z]/i.test(cell) && DECIMAL_MARKS.some((mark) => parseNumber(cell, mark) !== undefined);

/** Whether a cell is a number or a boolean, and so is unlikely to be a heading. */
export const isValue = (cell: string): boolean => isNumber(cell) || BOOLEANS.has(wordIn(cell));

/** Digits that a number would not keep: a leading zero, as in 007, or more of them than a double holds. */
function isIdentifier(text: string): boolean {
  return /^0\d/.test(text) || (text.length > 15 && String(Number(text)) !== text && !/0{3}$/.test(text));
}

/** Two cells such as 1.1 and 1.10, in a column of what may be release numbers. As numbers they would be equal. */
function findEqualReleases(cells: string[]): string[] | undefined {
  if (!cells.every((cell) => /^\s*\d+\.(0|[1-9]\d*)\s*$/.test(cell))) return undefined;
  const written = new Set(cells.map((cell) => cell.trim()));
  const shorter = [...written].find((text) => written.has(`${text}0`) || written.has(`${text}00`));
  return shorter ? [...written].filter((text) => Number(text) === Number(shorter)) : undefined;
}

// eslint-disable-next-line no-restricted-globals -- plain rows cannot carry a warning, and an error would stop working programs
export function warn(message: string, { file, onWarning = console.warn }: CsvOptions, line?: number): void {
  onWarning(located(message, { file, line }));
}

/** A column whose type is known. `filled` has the indices of the cells that hold a value. */
interface TypedColumn extends TextColumn {
  type: ColumnType;
  filled: number[];
}

/** The values of each column. */
export function readColumns(columns: TextColumn[], delimiter: string, options: CsvOptions): CellValue[][] {
  const missing = new Set(options.missing?.map((value) => wordIn(String(value))));
  const isDeclaredMissing = (cell: string): boolean => missing.size > 0 && missing.has(wordIn(cell));
  const typed = columns.map((column, c): TypedColumn => {
    const { cells, name } = column;
    const filled = [...cells.keys()].filter((i) => !NO_VALUE.test(clean(cells[i])) && !isDeclaredMissing(cells[i]));
    const declared = options.types && Object.hasOwn(options.types, name) ? options.types[name] : undefined;
    return { ...column, filled, type: declared ?? inferType(column, filled, c === 0, options) };
  });
  const marks = typed.map((column) => possibleMarks(column, options));
  // A column that can be read in only one way shows the style of the whole file.
  const shown = new Set(marks.flatMap((possible) => (possible.length === 1 ? possible : [])));
  const usual = delimiter === ',' || (columns.length === 1 && !columns[0].cells.some((cell) => cell.includes(',')));
  const fileMark = shown.size === 1 ? [...shown][0] : shown.size === 0 && usual ? '.' : undefined;
  return typed.map((column, c) => {
    const { cells, type, filled } = column;
    if (type === 'text') return cells.map((cell) => (isDeclaredMissing(cell) ? '' : cellText(cell)) || undefined);
    const mark = marks[c].length === 1 ? marks[c][0] : (fileMark ?? eitherMark(column, options));
    const values = Array<CellValue>(cells.length).fill(undefined);
    for (const i of filled) {
      const cell = cells[i];
      if (type === 'mixed') values[i] = parseNumber(cell, mark) ?? BOOLEANS.get(wordIn(cell)) ?? cellText(cell);
      else values[i] = type === 'number' ? parseNumber(cell, mark) : LOOSE_BOOLEANS.get(wordIn(cell));
      if (values[i] === undefined) throw strayCellError(column, i, type, options);
    }
    if (type === 'number') checkPercentages(column, values, options);
    return values;
  });
}

/** A column of numbers or booleans with a few other cells is refused, since as text it would mislead. */
function inferType(column: TextColumn, filled: number[], isFirst: boolean, options: CsvOptions): ColumnType {
  const cells = filled.map((i) => column.cells[i]);
  const hasDigitsOnly = (cell: string): boolean => /^\d+$/.test(clean(cell));
  if (cells.every(hasDigitsOnly) && cells.some((cell) => isIdentifier(clean(cell)))) return 'text';
  const releases = findEqualReleases(cells);
  if (releases) {
    // A first column whose cells all differ names the rows.
    if (isFirst && new Set(cells).size === cells.length) return 'text';
    const advice = `If they differ, as releases do, give the option types: { ${quote(column.name)}: "text" }, and if not, "number".`;
    warn(
      `Column ${quote(column.name)} has ${releases.join(' and ')}, which were read as one number. ${advice}`,
      options,
    );
  }
  const tests = { number: isNumber, boolean: (cell: string) => BOOLEANS.has(wordIn(cell)) };
  for (const type of ['number', 'boolean'] as const) {
    const [fitting, others]: string[][] = [[], []];
    for (const cell of cells) (tests[type](cell) ? fitting : others).push(cell);
    if (others.length === 0) return type;
    if (fitting.length > 0 && fitting.every(hasDigitsOnly) && fitting.some((cell) => isIdentifier(clean(cell)))) break;
    if (fitting.length >= others.length || (fitting.length > 1 && new Set(fitting).size > new Set(others).size)) {
      throw strayCellError(column, column.cells.indexOf(others[0]), type, options);
    }
  }
  return 'text';
}

function strayCellError(column: TextColumn, index: number, type: ColumnType, { file }: CsvOptions): FaultbookError {
  const [name, value] = [quote(column.name), quote(cellText(column.cells[index]))];
  return new FaultbookError(
    (formatOption) =>
      `Column ${name} holds ${type === 'number' ? 'numbers' : 'true and false'}, but this cell is ${value}. ` +
      `Correct it, or give the option ${formatOption('missing')}: [${value}] if it means "no value", ` +
      `or ${formatOption('types')}: { ${name}: "text" } or "mixed" to keep it.` +
      (index < 3
        ? ` If this line is the header, give ${formatOption('header')}: ${column.lines[index]}; if it has units, start it with #.`
        : ''),
    { file, line: column.lines[index], option: 'types' },
  );
}

/** The decimal marks with which every number of the column can be read. */
function possibleMarks({ name, type, cells, lines, filled }: TypedColumn, options: CsvOptions): DecimalMark[] {
  let marks = options.decimal ? [options.decimal] : DECIMAL_MARKS;
  if (type === 'text' || type === 'boolean') return marks;
  let reason = `the option decimal is "${options.decimal}"`;
  for (const i of filled) {
    const fitting = marks.filter((mark) => parseNumber(cells[i], mark) !== undefined);
    if (fitting.length === marks.length || !isNumber(cells[i])) continue;
    if (fitting.length === 0) {
      const fault = `${quote(clean(cells[i]))} in column ${quote(name)} does not fit the decimal mark "${marks[0]}"`;
      throw new FaultbookError(
        (formatOption) =>
          `${fault}, though ${reason}. Write all numbers alike, or give the option ${formatOption('types')}: { ${quote(name)}: "text" }.`,
        { file: options.file, line: lines[i], option: 'types' },
      );
    }
    marks = fitting;
    reason = `line ${lines[i]} has ${quote(clean(cells[i]))}`;
  }
  return marks;
}

/** Where nothing shows the decimal mark, either will do as long as both give the same numbers. */
function eitherMark({ name, cells, lines, filled }: TypedColumn, { file }: CsvOptions): DecimalMark {
  const index = filled.find((i) => parseNumber(cells[i], '.') !== parseNumber(cells[i], ','));
  if (index === undefined) return '.';
  throw new FaultbookError(
    (formatOption) => {
      const readings = DECIMAL_MARKS.map(
        (mark) => `${parseNumber(cells[index], mark)} (${formatOption('decimal')}: "${mark}")`,
      );
      return `${quote(clean(cells[index]))} in column ${quote(name)} may be ${readings.join(' or ')}. Give that option.`;
    },
    { file, line: lines[index], option: 'decimal' },
  );
}

/** Beside 5%, a bare 7 is more likely to have lost its sign than to mean 700%. */
function checkPercentages(
  { name, cells, lines, filled }: TypedColumn,
  values: CellValue[],
  { file }: CsvOptions,
): void {
  if (!cells.some((cell) => cell.includes('%'))) return;
  const bare = filled.find((i) => !cells[i].includes('%') && values[i] !== 0);
  if (bare === undefined) return;
  throw new FaultbookError(
    (formatOption) =>
      `Column ${quote(name)} holds percentages, but ${quote(clean(cells[bare]))} has no % sign. ` +
      `Add it, or give the option ${formatOption('types')}: { ${quote(name)}: "mixed" } to take each cell as it stands.`,
    { file, line: lines[bare], option: 'types' },
  );
}
