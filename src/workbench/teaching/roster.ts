// A class's roster: a list of names, or a table as a spreadsheet or a course system saves it.
import { clean, mostly } from '../../extras/csv/cells.js';
import { cellsAt, filledCells, hasRepeats, type TableKind, type TextRow } from '../../extras/csv/header.js';
import {
  TableReader,
  chosenColumns,
  describeColumns,
  refuseStrayCells,
  sampleColumns,
  type Column,
  type TableHead,
} from '../../extras/csv/table.js';
import { FaultbookError, listed, located, quote } from '../../papers/base/index.js';
import { decodeText, markedEncoding } from '../../text/decode.js';

/** The flags that settle what a roster leaves open. A column is given by its heading or its number. */
export interface RosterOptions {
  /** Several columns are joined into one name. */
  nameColumn?: string[];
  idColumn?: string;
  emailColumn?: string;
  /** The line of the header, or false if there is none. */
  rosterHeader?: number | false;
  rosterDelimiter?: string;
}

export interface StudentDetails {
  id?: string;
  email?: string;
}

export interface Roster {
  /** In the order of the file. No two are alike: the second of two equal names has its id or a number behind it. */
  students: string[];
  /** The id and the e-mail address of each student, where the roster has them. */
  details: StudentDetails[];
  /** Says how many students were read, and from which columns. */
  summary: string;
  warnings: string[];
}

interface Entry extends StudentDetails {
  line: number;
  name: string;
  /** The id or address that tells two students of one name apart. */
  key?: string;
}

type Warn = (message: string, line?: number) => void;

const MAX_STUDENTS = 5000;

/** Headings, without spaces, marks or accents. Canvas, Moodle, Blackboard, Gradescope and nbgrader use these. */
const HEADINGS = {
  name: /^(names?|students?|(student|full|display|sortable)name|fullnames|nom|nombre|nome)$/,
  first: /^((student)?(first|given|fore)names?|first|vorname|prenom)$/,
  last: /^((student)?(last|family|sur)names?|last|nachname|familienname|apellidos?|cognome|nomdefamille)$/,
  id: /^((student|user|sisuser|sislogin|orgdefined)?id(number)?|student(no|number)|sid|username|login|matrikelnummer|e?mail(address|adresse)?)$/,
};

/** Canvas and spreadsheets put such rows among the students. The last case is a row of marks without a letter or digit. */
const NOT_STUDENTS = /^(points possible|student, test|test student|total|average|# .*|[^\p{L}\p{N}]+)$/iu;
/** A recipient as a mail program writes it, such as `"Lee, Ann" <ann@example.org>;`. */
const RECIPIENT = /([^<>@\n]*)<([^<>\s]+@[^<>\s]+)>[ \t]*[;,]?/g;

const headingWord = (cell: string): string =>
  cell
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z\d]/g, '');
const isHeading = (cell: string, heading: RegExp): boolean => heading.test(headingWord(cell));
const isKnownHeading = (cell: string): boolean => Object.values(HEADINGS).some((one) => isHeading(cell, one));
const isAddress = (cell: string): boolean => /\S@\S/.test(cell);
const isValue = (cell: string): boolean => isAddress(cell) || /^(\S*\d{2}\S*|\d\.?)$/.test(clean(cell));
const holds = ({ sample }: Column, is: (cell: string) => boolean): boolean => mostly(filledCells(sample), is);
/** A name has no digits, and is more than a letter such as a group has. */
const mayBeName = (cell: string): boolean => !/[\d@]/.test(cell) && /\p{L}.*\p{L}|\p{Lo}/u.test(cell);
const isOneWord = (cell: string): boolean => !cell.includes(' ');

/** Whether a row has no id or address, though the rows below have a column of them. */
function headsValues({ cells }: TextRow, below: TextRow[]): boolean {
  const holdsValues = (column: string[]): boolean => column.length > 0 && column.every(isValue);
  return !cells.some(isValue) && cells.some((cell, place) => cell && holdsValues(filledCells(cellsAt(below, place))));
}

/** The known headings of a row. A word that comes again below it, such as the role "Student", is not one. */
const knownHeadings = ({ cells }: TextRow, below: TextRow[]): string[] =>
  cells.filter((cell, place) => isKnownHeading(cell) && (place === 0 || !cellsAt(below, place).includes(cell)));

const ROSTER_TABLE: TableKind = {
  isValue,
  isHeader(row, below) {
    const [known, another] = knownHeadings(row, below);
    if (known === undefined || row.cells.some(isAddress)) return false;
    if (another !== undefined || headsValues(row, below)) return true;
    // A person may be called Sid or Last, so one such word does not make a header.
    if (/^(sid|first|last)$/i.test(known)) return false;
    return known === filledCells(row.cells)[0] || (below.length > 0 && !row.cells.some(isValue));
  },
  isData(row, below) {
    if (headsValues(row, below)) return false;
    return below.length > 0 && knownHeadings(row, below).length > 0 && !row.cells.some(isValue) ? 'unsure' : true;
  },
  mayHaveRowNames: () => false,
};

export function readRoster(content: Uint8Array, file: string, options: RosterOptions = {}): Roster {
  const found: { line: number; message: string }[] = [];
  const warn: Warn = (message, line) => void found.push({ line: line ?? 0, message: located(message, { file, line }) });
  const { entries, source } = readEntries(content, { ...options, file }, warn);
  const [students, details] = [new Map<string, string>(), [] as StudentDetails[]];
  const seen = new Map<string, Entry[]>();
  for (const entry of entries) {
    const { line, name, key, id, email } = entry;
    const namesakes = seen.get(name.toLowerCase()) ?? [];
    const twin = namesakes.find((other) => key && other.key === key);
    if (name === '') warn('This row has no name, and is left out.', line);
    else if (NOT_STUDENTS.test(name)) warn(`${quote(name)} is not a student, and is left out.`, line);
    else if (twin) warn(`This row repeats line ${twin.line}, and is left out.`, line);
    else {
      let student = namesakes.length > 0 && key ? `${name} (${key})` : name;
      for (let count = 2; students.has(student.toLowerCase()); count++) student = `${name} (${count})`;
      if (namesakes.length > 0) {
        const fault = `The name of line ${namesakes[0].line} is repeated.`;
        warn(`${fault} This row is taken for another student, ${quote(student)}.`, line);
      }
      seen.set(name.toLowerCase(), [...namesakes, entry]);
      students.set(student.toLowerCase(), student);
      if (details.push({ ...(id && { id }), ...(email && { email }) }) > MAX_STUDENTS)
        throw new FaultbookError(`A roster may have ${MAX_STUDENTS} students. Split it.`, { file, code: 'limit' });
    }
  }
  const names = [...students.values()];
  if (names.length === 0) throw new FaultbookError('The roster has no names. Write one on each line.', { file });
  const accented = names.find((student) => /[^ -~]/.test(student));
  if (accented && !markedEncoding(content) && new TextDecoder().decode(content).includes('\ufffd'))
    warn(`The file is not UTF-8, so it is read as Windows-1252. If ${quote(accented)} is wrong, save it as UTF-8.`);
  const count = names.length === 1 ? '1 student' : `${names.length} students`;
  const summary = `The roster has ${count}: ${listed(names.map(quote), 3)}. ${source}`;
  const warnings = found.sort((a, b) => a.line - b.line).map(({ message }) => message);
  return { students: names, details, summary, warnings };
}

/** Unlike `clean`, this keeps every letter of a name as it is. */
function tidy(cell = ''): string {
  const plain = cell
    .normalize('NFC')
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return plain.replace(/^=?"([^"]*)"$/, '$1').trim();
}

/** The rows that may be students, and a sentence on where their names, ids and addresses stand. */
interface Entries {
  entries: Entry[];
  source: string;
}

type Options = RosterOptions & { file: string };

function readEntries(content: Uint8Array, options: Options, warn: Warn): Entries {
  const { file, rosterHeader, rosterDelimiter } = options;
  const [rows, skipped] = [[] as TextRow[], [] as (TextRow & { reason: string })[]];
  let head!: TableHead;
  const reader = new TableReader(
    ROSTER_TABLE,
    {
      start: (found) => (head = found),
      row: (cells, line) => rows.push({ cells, line }),
      skip: (row, reason) => skipped.push({ ...row, reason }),
    },
    { file, header: rosterHeader, delimiter: rosterDelimiter, comments: false },
  );
  try {
    reader.write(content);
    const recipients = readRecipients(decodeText(content, { file }));
    if (recipients) return { entries: recipients, source: 'The names and addresses are from a list of recipients.' };
    reader.end();
  } catch (error) {
    if (!(error instanceof FaultbookError)) throw error;
    throw new FaultbookError(
      error.messageWith((option) => `--roster-${option}`),
      { code: error.code },
    );
  }
  if (rosterHeader === undefined) checkRowsAbove(head, skipped, file);
  for (const { cells, line, reason } of skipped) {
    const text = tidy(filledCells(cells).join(head.delimiter));
    // Without a header nothing shows that a short first row is a title, so it is a student like the others.
    if (reason === 'a title' && !head.headings) rows.push({ cells, line });
    else if (reason !== 'blank') warn(`${quote(text)} is taken for ${reason}, and is left out.`, line);
    else if (line > head.line && line < (rows.at(-1)?.line ?? 0)) warn('This row is blank, and is left out.', line);
  }
  rows.sort((a, b) => a.line - b.line);
  const isTable = (head.headings?.length ?? 0) > 1 || (options.nameColumn ?? options.idColumn ?? options.emailColumn);
  return isTable ? readTable(head, rows, options, warn) : readList(head, rows, options, warn);
}

/** Refuses a header that may be a student in the middle of a list, with other students directly above. */
function checkRowsAbove({ headings = [], line }: TableHead, skipped: TextRow[], file: string): void {
  const width = filledCells(headings).length;
  const mayBeStudent = (at: number): boolean =>
    skipped.some(
      (row) => row.line === at && !row.cells[0].startsWith('#') && row.cells.filter(mayBeName).length === width,
    );
  if (headings.filter(isKnownHeading).length !== 1 || !mayBeStudent(line - 1)) return;
  if (width === 1 && !mayBeStudent(line - 2)) return;
  const advice = `Give --roster-header ${line} if it is the header, or false if the file has none.`;
  throw new FaultbookError(`This row looks like a header, but the rows above it may be students. ${advice}`, {
    file,
    line,
  });
}

/** The entries of a text that holds nothing but recipients, on one line or on several. */
function readRecipients(text: string): Entry[] | undefined {
  if (!/@\S+>/.test(text) || text.replace(RECIPIENT, '').trim() !== '') return undefined;
  return text.split('\n').flatMap((written, index) =>
    [...written.matchAll(RECIPIENT)].map(([, name, email]) => ({
      line: index + 1,
      name: tidy(name.replace(/[,;]\s*$/, '')) || email,
      key: email,
      email,
    })),
  );
}

function unclearNames(columns: Column[], line: number, { file }: Options): FaultbookError {
  const examples = columns.map(
    (column) => `${describeColumns([column])} (${quote(filledCells(column.sample)[0] ?? '')})`,
  );
  return new FaultbookError(
    (formatOption) =>
      `It is not clear which columns hold the students' names. The columns are ${listed(examples)}. ` +
      `Choose with the option ${formatOption('nameColumn')}, by heading or by number; 1,2 joins two.`,
    { file, line, option: 'nameColumn' },
  );
}

/** The columns of names, by their headings, or else the only column that may hold names. */
function findNames(columns: Column[], line: number, options: Options, warn: Warn): Column[] {
  const [whole, first, last] = [HEADINGS.name, HEADINGS.first, HEADINGS.last].map((heading) =>
    columns.find(({ name }) => isHeading(name, heading)),
  );
  // Beside a column of first names, one that is headed "Name" has the last names, and the other way round.
  const named = (first || last ? [first ?? whole, last ?? whole] : [whole]).filter((column) => column !== undefined);
  const others = columns.filter((column) => !isKnownHeading(column.name) && holds(column, mayBeName));
  if (named.length === 0) {
    const hasIds = columns.some(({ name }) => isHeading(name, HEADINGS.id));
    const varied = others.filter(({ sample }) => sample.length === 1 || new Set(sample).size > 1);
    if (varied.length > 1 || (varied.length === 0 && !hasIds)) throw unclearNames(columns, line, options);
    // Beside ids, a column of single words is more likely to hold teams than names.
    return varied.filter((column) => !hasIds || holds(column, (cell) => / |\p{Lo}/u.test(cell)));
  }
  const beside = others.find(({ place }) => Math.abs(place - named[0].place) === 1);
  if (named.length > 1 || !beside || !named[0].sample.some(isOneWord)) return named;
  // Many languages make the word for the other name from this one, as in Nome and Sobrenome.
  if (headingWord(beside.name).endsWith(headingWord(named[0].name))) return [named[0], beside];
  if (holds(named[0], isOneWord) && !hasRepeats(beside.sample)) {
    const both = `--name-column ${named[0].place + 1},${beside.place + 1}`;
    warn(`The names are single words. If column ${quote(beside.name)} is part of them, give ${both}.`, line);
  }
  return named;
}

function readTable(head: TableHead, rows: TextRow[], options: Options, warn: Warn): Entries {
  const { headings = [], line } = head;
  const width = headings.length || Math.max(...rows.map(({ cells }) => cells.length));
  const columns = sampleColumns(headings, head.sample, width);
  const names = chosenColumns('nameColumn', columns, options) ?? findNames(columns, line, options, warn);
  const rest = columns.filter((column) => !names.includes(column));
  const headed = rest.filter(({ name }) => isHeading(name, HEADINGS.id));
  const holdsIds = (column: Column): boolean =>
    holds(column, (cell) => /^[a-z]*\d{3,}[a-z]*$/i.test(cell)) && !hasRepeats(filledCells(column.sample));
  const addresses = [...headed, ...rest].filter((column) => holds(column, isAddress));
  const [email] = chosenColumns('emailColumn', columns, options) ?? [
    addresses.find(({ key }) => /mail/.test(key)) ?? addresses[0],
  ];
  const [id] = chosenColumns('idColumn', columns, options) ?? [
    ...headed.filter((column) => column !== email && !/mail/.test(column.key) && column.sample.some(Boolean)),
    ...rest.filter(holdsIds),
  ];
  if (
    headings.length > 0 &&
    options.rosterHeader === undefined &&
    !options.nameColumn &&
    !headings.some(isKnownHeading)
  )
    warn(`${quote(headings)} is taken for the header. If it is a student, give --roster-header false.`, line);
  const entries = rows.map((row): Entry => {
    refuseStrayCells(row, (place) => place < width, options.file);
    const cell = (column?: Column): string => (column ? tidy(row.cells[column.place]) : '');
    const key = [...(options.idColumn ? [id] : headed), id, email].map(cell).find(Boolean);
    return {
      line: row.line,
      name: tidy(names.map(cell).join(' ')) || (key ?? ''),
      key,
      id: cell(id),
      email: cell(email),
    };
  });
  return { entries, source: describeSources({ names, ids: id ? [id] : [], addresses: email ? [email] : [] }) };
}

function describeSources(sources: Record<string, Column[]>): string {
  const parts = Object.entries(sources)
    .filter(([, columns]) => columns.length > 0)
    .map(([what, columns]) => `${what} from ${columns.length > 1 ? 'columns' : 'column'} ${describeColumns(columns)}`);
  return `It gives ${parts.join('; ')}.`;
}

/** Each row is one student. A cell with digits or an @ is an id or an address, and the others make up the name. */
function readList(head: TableHead, written: TextRow[], options: Options, warn: Warn): Entries {
  const rows = written.map(({ cells, line }) => {
    // In a list of names alone, a few may have an address behind them.
    const parts = cells.length === 1 && isAddress(cells[0]) ? cells[0].split(/[,;|]/) : cells;
    return { cells: parts.map(tidy), line };
  });
  const columns = sampleColumns([], rows, Math.max(0, ...rows.map(({ cells }) => cells.length)));
  const words = columns.filter((column) => !holds(column, isValue));
  // A column that repeats itself beside a whole name holds a role or a group.
  const isAfterComma = (place: number): boolean =>
    place === words[0].place + 1 && written.every(({ cells }) => cells[place]?.startsWith(' ') ?? true);
  const isCategory = ({ sample, place }: Column, index: number): boolean =>
    index > 0 &&
    hasRepeats(filledCells(sample)) &&
    (index > 1 || (!words[0].sample.some(isOneWord) && !isAfterComma(place)));
  const categories = new Set(words.filter(isCategory).map(({ place }) => place));
  const names = words.filter(({ place, sample }) => !categories.has(place) && mostly(sample, Boolean));
  if (names.length > 2 || (rows.length === 1 && rows[0].cells.filter(isAddress).length > 1))
    throw unclearNames(columns, head.line, options);
  const entries = rows.map(({ cells, line }): Entry => {
    const name = cells.filter((cell, place) => cell !== '' && !isValue(cell) && !categories.has(place));
    const ids = cells.filter((cell) => isValue(cell) && /@|\d{2}/.test(cell));
    const [id, email] = [ids.find((cell) => !isAddress(cell)), ids.find(isAddress)];
    return {
      line,
      name: name.join(head.delimiter === ',' ? ', ' : ' ') || (filledCells(cells)[0] ?? ''),
      key: ids[0],
      id,
      email,
    };
  });
  // A first row that lacks what all the others have may be a heading in unknown words.
  const standsOut = (has: (row: TextRow) => boolean): boolean =>
    rows.length > 2 && !has(rows[0]) && rows.slice(1).every(has);
  const signs = [
    ({ cells }: TextRow) => cells.some(isValue),
    ({ cells }: TextRow) => !isOneWord(cells[words[0]?.place] ?? ''),
    ({ line }: TextRow) => line >= head.line,
  ];
  if (!head.headings && options.rosterHeader === undefined && signs.some(standsOut)) {
    const [{ name, line }] = entries;
    warn(`${quote(name)} is taken for a student. If it is a heading, give --roster-header ${line}.`, line);
  }
  const isOneColumn = columns.length < 2 || names.length === 0;
  return { entries, source: isOneColumn ? 'Each line is one name.' : describeSources({ names }) };
}
