/** The character between the whole part of a number and its fraction. */
export type DecimalMark = '.' | ',';

/** The options that every reader of CSV and TSV takes. */
export interface DelimitedTextOptions {
  /** The file's name, for messages. */
  file?: string;
  /** The character between cells. By default it is whichever of comma, semicolon, tab and bar fits the first rows. */
  delimiter?: string;
  /** The decimal mark. It is needed only where a number such as 1.234 could be read both ways. */
  decimal?: DecimalMark;
  /** The code page, such as 'shift_jis', of a file that is not in UTF-8, UTF-16 or Windows-1252. */
  encoding?: string;
  /** The longest row, in characters; 1,000,000 by default. */
  maxRowLength?: number;
  /** The line of the header, counted from 1, or false if there is none. By default it is found under any title. */
  header?: number | false;
  /** Whether every line that starts with # is a comment (true) or none is (false). By default its shape decides. */
  comments?: boolean;
  /** What to do with a last row that is labelled Total or holds sums. By default it is dropped if both hold. */
  totalRow?: 'drop' | 'keep';
}

/** What a column holds. In a `mixed` column each cell is a number, a boolean or a text, whichever it looks like. */
export type ColumnType = 'number' | 'boolean' | 'text' | 'mixed';

/** The options of `readCsv`. An ordinary file needs none, and an error names the one that would help. */
export interface CsvOptions extends DelimitedTextOptions {
  /** The type of some columns, by heading. By default a column's cells decide its type. */
  types?: Record<string, ColumnType>;
  /** Further cell values that mean "no value", such as 'unknown' or '-999'. */
  missing?: readonly string[];
  /** Gets each warning. By default they go to `console.warn`. */
  onWarning?: (message: string) => void;
  /** The largest file, in megabytes; 50 by default. */
  maxMegabytes?: number;
}

/** A row of a CSV file, by heading. Each value is a number, a boolean, a text, or undefined for an empty cell. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- only the file knows its columns, and a cell should need no cast
export type CsvRow = Record<string, any>;
