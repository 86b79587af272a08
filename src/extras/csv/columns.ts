// Decides the type of each column of a table, and turns its cells into values.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { DECIMAL_MARKS, clean, parseNumber } from './cells.js';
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

/** A cell as text. It loses its outer spaces, and the apostrophe or ="…" that kept a spreadsheet from evaluating it. */
export function cellText(cell: string): string {
  const text = cell.replace(/^[\p{Cf}\s]+|\cZ/gu, '').trimEnd();
  const quoted = /^(="|\s+")/.test(cell) ? /^=?"(.*)"$/.exec(text) : null;
  return quoted ? quoted[1] : text.replace(/^'(?=[=+\-@\t\n\d])/, '');
}

/** Digits that a number would not keep: a leading zero, as in 007, or more of them than a double holds. */
function isIdentifier(text: string): boolean {
  return /^0\d/.test(text) || (text.length > 15 && String(Number(text)) !== text && !/0{3}$/.test(text));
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
  const typed = columns.map((column): TypedColumn => {
    const { cells, name } = column;
    const filled = [...cells.keys()].filter((i) => !NO_VALUE.test(clean(cells[i])) && !isDeclaredMissing(cells[i]));
    const declared = options.types && Object.hasOwn(options.types, name) ? options.types[name] : undefined;
    return { ...column, filled, type: declared ?? inferType(column, filled, options) };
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
function inferType(column: TextColumn, filled: number[], options: CsvOptions): ColumnType {
  const cells = filled.map((i) => column.cells[i]);
  const hasDigitsOnly = (cell: string): boolean => /^\d+$/.test(clean(cell));
  if (cells.every(hasDigitsOnly) && cells.some((cell) => isIdentifier(clean(cell)))) return 'text';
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
    (spell) =>
      `Column ${name} holds ${type === 'number' ? 'numbers' : 'true and false'}, but this cell is ${value}. ` +
      `Correct it, or give the option ${spell('missing')}: [${value}] if it means "no value", ` +
      `or ${spell('types')}: { ${name}: "text" } or "mixed" to keep it.` +
      (index < 3
        ? ` If this line is the header, give ${spell('header')}: ${column.lines[index]}; if it has units, start it with #.`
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
        (spell) =>
          `${fault}, though ${reason}. Write all numbers alike, or give the option ${spell('types')}: { ${quote(name)}: "text" }.`,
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
    (spell) => {
      const readings = DECIMAL_MARKS.map(
        (mark) => `${parseNumber(cells[index], mark)} (${spell('decimal')}: "${mark}")`,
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
    (spell) =>
      `Column ${quote(name)} holds percentages, but ${quote(clean(cells[bare]))} has no % sign. ` +
      `Add it, or give the option ${spell('types')}: { ${quote(name)}: "mixed" } to take each cell as it stands.`,
    { file, line: lines[bare], option: 'types' },
  );
}
