// Notebook files. Whatever a file holds that we do not use is written back as it came.
import { FaultbookError } from '../papers/base/index.js';
import { parseJson } from '../text/json.js';

/** One output in several forms, by their MIME types. */
export type MimeBundle = Record<string, unknown>;

/** nbformat stores long text either whole or as a list of lines. */
export type Text = string | string[];

export type Output =
  | { output_type: 'stream'; name: string; text: Text }
  | { output_type: 'display_data'; data: MimeBundle; metadata: object };

/** What makes a Markdown cell the box for a student's answer. */
export interface AnswerBox {
  /** The version of this format. */
  version: 1;
  question: string;
  label?: string;
  /** Exactly what the student typed into a page. The cell's text shows the same, escaped as Markdown. */
  answer?: string;
}

/** Whose handout a notebook is. */
export interface Handout {
  /** The name of the teacher's notebook, without its ending. */
  notebook: string;
  /** The student's name, from the roster or as typed into the page. It is empty until it is known. */
  student: string;
  /** With a roster, the student's folder. It tells apart students of the same name. */
  id?: string;
}

/** Where the index of a site lists a notebook. */
export interface Listing {
  /** The heading of its group, such as the paper that it follows. */
  source?: string;
  /** The main notebooks come before all others. */
  main?: boolean;
  /** Its place in the course. The lowest is read first. */
  order?: number;
}

/** What faultbook keeps among a notebook's metadata. */
export interface PageMetadata extends Listing {
  /** The version of this format. */
  version: 1;
  /** The notebook was downloaded from a page, where types are not checked. */
  fromPage?: boolean;
  handout?: Handout;
}

export interface Cell {
  cell_type: string;
  source: Text;
  id?: string;
  metadata?: {
    tags?: string[];
    format?: string;
    raw_mimetype?: string;
    nbgrader?: { solution?: boolean };
    jupyter?: { source_hidden?: boolean };
    faultbook?: AnswerBox;
  };
  attachments?: Record<string, Record<string, Text>>;
  outputs?: Output[];
  execution_count?: number | null;
}

export interface Notebook {
  cells: Cell[];
  metadata?: {
    kernelspec?: { language?: string };
    language_info?: { name?: string };
    authors?: { name?: string }[];
    faultbook?: PageMetadata;
  };
  nbformat: number;
  nbformat_minor?: number;
}

/** How a file was laid out, so that writing it back changes no more lines than it must. */
export interface Layout {
  byteOrderMark: boolean;
  lineEnd: string;
  indent: string;
}

export function joined(text: Text): string {
  return Array.isArray(text) ? text.join('') : text;
}

/** A cell's text, with plain line feeds. */
export function cellSource(cell: Cell): string {
  return joined(cell.source).replaceAll('\r\n', '\n');
}

export function lines(text: string): string[] {
  return text === '' ? [] : text.split(/(?<=\n)/);
}

export function hasTag(cell: Cell, tag: string): boolean {
  return Array.isArray(cell.metadata?.tags) && cell.metadata.tags.includes(tag);
}

export function isSolutionTag(tag: unknown): boolean {
  return /^\s*solutions?\s*$/i.test(String(tag));
}

// A number that JavaScript would rewrite, such as 1.0 or a 64-bit id, passes through as a marked string.
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;
const MARKED_NUMBER = /"\\u0000number:([^"]*)"/g;

export function parseNotebook(bytes: Uint8Array, file: string): { notebook: Notebook; layout: Layout } {
  const { text, value } = parseJson(bytes, file);
  checkNotebook(value as Notebook, file);
  const marked = text.replace(STRING_OR_NUMBER, (token) =>
    token[0] === '"' || String(Number(token)) === token ? token : `"\\u0000number:${token}"`,
  );
  const layout = {
    byteOrderMark: bytes[0] >= 0xef,
    lineEnd: bytes.includes(13) ? '\r\n' : '\n',
    indent: text.match(/^([ \t]+)"/m)?.[1] ?? ' ',
  };
  return { notebook: JSON.parse(marked), layout };
}

export function notebookText(notebook: Notebook, { byteOrderMark, lineEnd, indent }: Layout): string {
  const json = JSON.stringify(notebook, null, indent).replace(MARKED_NUMBER, '$1');
  return `${byteOrderMark ? '\ufeff' : ''}${json}\n`.replaceAll('\n', lineEnd);
}

function checkNotebook(notebook: Notebook, file: string): void {
  if (notebook?.nbformat !== 4 || !Array.isArray(notebook.cells)) {
    throw new FaultbookError('This is not a notebook in format 4. Open it in Jupyter and save it again.', { file });
  }
  const isText = (value: unknown): boolean => [value].flat().every((line) => typeof line === 'string');
  const broken = notebook.cells.findIndex((cell) => typeof cell?.cell_type !== 'string' || !isText(cell.source));
  if (broken >= 0) throw new FaultbookError(`Cell ${broken + 1} needs a cell_type and a source.`, { file });
  const language = notebook.metadata?.kernelspec?.language ?? notebook.metadata?.language_info?.name ?? 'typescript';
  if (!/^(type|java)script$/i.test(language)) {
    throw new FaultbookError(`This notebook is in ${language}. faultbook runs TypeScript notebooks.`, { file });
  }
}

/** The texts of the Markdown cells. */
export function notesOf(cells: Cell[]): string[] {
  return cells.filter((cell) => cell.cell_type === 'markdown').map(cellSource);
}
