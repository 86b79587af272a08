// A class's roster: a list of names, or a table as a spreadsheet or a course system saves it.
import Papa from 'papaparse';
import { FaultbookError, located, quote } from '../../papers/base/index.js';
import { decodeText, markedEncoding } from '../../text/decode.js';

export interface Roster {
  /** In the order of the file. No two are alike: the second of two equal names has its id or a number behind it. */
  students: string[];
  warnings: string[];
}

const MAX_STUDENTS = 5000;

/** Headings, without spaces, marks or accents. Canvas, Moodle, Blackboard, Gradescope and nbgrader use these. */
const HEADINGS = {
  name: /^(names?|students?|(student|full|display|sortable)name|fullnames|nom|nombre|nome)$/,
  first: /^((student)?(first|given|fore)names?|first|vorname|prenom)$/,
  last: /^((student)?(last|family|sur)names?|last|nachname|familienname|apellidos?|cognome|nomdefamille)$/,
  id: /^((student|user|sisuser|sislogin|orgdefined)?id(number)?|student(no|number)|sid|username|login|matrikelnummer|e?mail(address|adresse)?)$/,
};

/** Canvas and spreadsheets put such rows among the students. The last case is a row of marks without a letter or digit. */
const NOT_STUDENTS = /^(points possible|student, test|test student|total|average|```\w*|[^\p{L}\p{N}]+)$/iu;

interface Row {
  line: number;
  cells: string[];
}

interface Entry {
  line: number;
  name: string;
  id: string;
  isBlank: boolean;
}

export function readRoster(content: Uint8Array, file: string): Roster {
  if (content[0] === 0x50 && content[1] === 0x4b && content[2] === 3)
    throw new FaultbookError('This is a workbook. Save it as CSV.', { file });
  const text = decodeText(content, { file })
    .replace(/^"?sep=."?[ \t]*(?=\n)/i, '')
    .replace(/[\s\cZ]+$/, '');
  const [students, warnings]: string[][] = [[], []];
  const seen: Entry[] = [];
  for (const entry of readEntries(text, file)) {
    const { line, name, id } = entry;
    const warn = (message: string): unknown => warnings.push(located(message, { file, line }));
    const namesake = seen.find((other) => other.name.toLowerCase() === name.toLowerCase());
    const twin = seen.find((other) => id !== '' && other.id === id && other.name.toLowerCase() === name.toLowerCase());
    if (name === '')
      warn(entry.isBlank ? 'This row is blank, and is left out.' : 'This row has no name, and is left out.');
    else if (NOT_STUDENTS.test(name)) warn(`${quote(name)} is not a student, and is left out.`);
    else if (twin) warn(`This row repeats line ${twin.line}, and is left out.`);
    else {
      let student = namesake && id ? `${name} (${id})` : name;
      for (let count = 2; students.some((other) => other.toLowerCase() === student.toLowerCase()); count++)
        student = `${name} (${count})`;
      if (namesake)
        warn(
          `The name of line ${namesake.line} is repeated. This row is taken for another student, ${quote(student)}.`,
        );
      seen.push(entry);
      if (students.push(student) > MAX_STUDENTS)
        throw new FaultbookError(`A roster may have ${MAX_STUDENTS} students. Split it.`, { file, code: 'limit' });
    }
  }
  if (students.length === 0) throw new FaultbookError('The roster has no names. Write one on each line.', { file });
  const accented = students.find((student) => /[^ -~]/.test(student));
  if (accented && !markedEncoding(content) && new TextDecoder().decode(content).includes('\ufffd')) {
    const message = `The file is not UTF-8, so it is read as Windows-1252. If ${quote(accented)} is wrong, save it as UTF-8.`;
    warnings.push(located(message, { file }));
  }
  return { students, warnings };
}

function splitRows(text: string, delimiter: string): Row[] & { broken?: number } {
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: '\n' });
  let line = 1;
  const rows = data.map((cells) => {
    const row = { line, cells: cells.map(tidy) };
    line += cells.join().split('\n').length;
    return row;
  });
  return Object.assign(rows, { broken: rows[errors[0]?.row ?? -1]?.line });
}

function tidy(cell: string): string {
  const plain = cell
    .normalize('NFC')
    .replace(/[\ufeff\u200b\u200e\u200f]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return plain.replace(/^=?"([^"]*)"$/, '$1').trim();
}

function findColumn(cells: string[], heading: RegExp): number {
  return cells.findIndex((cell) =>
    heading.test(
      cell
        .normalize('NFD')
        .toLowerCase()
        .replace(/[^a-z]/g, ''),
    ),
  );
}

function readEntries(text: string, file: string): Entry[] {
  const tables = [',', ';', '\t', '|'].map((delimiter) => splitRows(text, delimiter));
  const isHeader = ({ cells }: Row): boolean =>
    Object.values(HEADINGS).some((heading) => findColumn(cells, heading) >= 0);
  const headed = tables
    .map((rows) => ({ rows, top: rows.slice(0, 10).findIndex(isHeader) }))
    .filter(({ top }) => top >= 0)
    .sort((a, b) => b.rows[b.top].cells.length - a.rows[a.top].cells.length)[0];
  if (!headed) return readList(text, file, 0);
  const { rows, top } = headed;
  const header = rows[top].cells;
  // Under a single heading, a comma is part of a name.
  if (header.length === 1) return readList(text, file, rows[top].line);
  if (rows.broken) throw new FaultbookError('A quote is out of place.', { file, line: rows.broken });
  const [whole, first, last] = [HEADINGS.name, HEADINGS.first, HEADINGS.last].map((heading) =>
    findColumn(header, heading),
  );
  // Beside a column of first names, one that is headed "Name" has the last names, and the other way round.
  const parts = first < 0 && last < 0 ? [whole] : [first < 0 ? whole : first, last < 0 ? whole : last];
  const ids = [...header.keys()].filter((column) => findColumn([header[column]], HEADINGS.id) === 0);
  return rows.slice(top + 1).map(({ line, cells }) => {
    if (cells.slice(header.length).some(Boolean))
      throw new FaultbookError('This row has more cells than the header. Put quotes around a name with a comma.', {
        file,
        line,
      });
    const id = ids.map((column) => cells[column]).find(Boolean) ?? '';
    const name = parts
      .map((column) => cells[column] ?? '')
      .join(' ')
      .trim();
    return { line, name: name || id, id, isBlank: !cells.some(Boolean) };
  });
}

/** Each line after line `after` is one student. A cell with a digit or an @ beside the name is taken for an id. */
function readList(text: string, file: string, after: number): Entry[] {
  const isId = (cell: string): boolean => /@|^\S*\d{2}\S*$/.test(cell);
  const lines = text.split('\n').slice(after);
  const delimiter = ['\t', ';', '|'].find((mark) => text.includes(mark)) ?? ',';
  const entries = lines.map((written, index): Entry => {
    const cells = (
      /^\s*"|[,;|\t]/.test(written) ? (splitRows(written, delimiter)[0]?.cells ?? []) : [tidy(written)]
    ).filter(Boolean);
    const names = cells.filter((cell) => !isId(cell));
    const name = (names.length > 0 ? names : cells.slice(0, 1)).join(delimiter === ',' ? ', ' : ' ');
    return { line: after + index + 1, name, id: cells.find(isId) ?? '', isBlank: cells.length === 0 };
  });
  const [top, ...rest] = entries.filter(({ isBlank }) => !isBlank);
  if (after === 0 && rest.length > 1 && top.id === '' && rest.every(({ id, name }) => id !== '' && id !== name)) {
    const advice = 'Head the column of names "name", or two columns "first name" and "last name".';
    throw new FaultbookError(`${quote(top.name)} looks like a header, but its words are not known. ${advice}`, {
      file,
      line: top.line,
    });
  }
  return entries;
}
