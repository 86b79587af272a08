// A draft is all that one reader has done in one page: what the browser stores, and what a download is made from.
import { cellSource, hasTag, type Cell, type Handout, type Notebook } from '../../ipynb.js';
import { findAnswerBox, readAnswer, readHandout, withAnswer } from './answer-box.js';

/** A cell of the page has its index in the built notebook. A cell that the reader added has a random text. */
export type CellId = number | string;

export interface DraftCell {
  id: CellId;
  cell: Cell;
}

/** What a draft remembers of a cell as it was built, so that a newer build can find its counterpart. */
interface BaseCell {
  /** A hash of its text. Version 1 did not record it. */
  text?: number;
  /** Hashes by which to recognise the cell. The more telling one comes first. */
  marks: [number, number];
}

export interface Draft {
  /** The version of this format. */
  version: 2;
  /** The build of the page in which it was made. */
  build: string;
  /** Whose it is; see `ownerOf`. A page offers no draft of another owner. */
  owner: string;
  /** When it was last changed, in milliseconds since 1970. */
  time: number;
  /** The name of the notebook's file, without its ending. */
  name: string;
  /** All of the notebook but its cells. */
  notebook: Omit<Notebook, 'cells'>;
  cells: DraftCell[];
  base: BaseCell[];
  /** For each file that the reader opened, the key of its content in the browser's database. */
  files: Record<string, string>;
  /** The cells that were deleted or moved, each with the place that it had. The latest is last. */
  undo: (DraftCell & { index: number })[];
  /** The drafts of other builds that were carried into this one, each with its cells that found no place. */
  carried: Record<string, Cell[]>;
  /** The reader has left it for the original or for another draft, so it opens only on request. */
  setAside?: boolean;
}

/** What release d6a23ae stored. */
interface DraftVersion1 extends Pick<Draft, 'build' | 'time' | 'name'> {
  version: 1;
  notebook: Notebook;
  /** For each cell, its index in that build's notebook, or null for a new cell. */
  origins: (number | null)[];
  /** The names of opened files. Their content was not kept. */
  opened: string[];
}

export function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** A student of a roster is known by their folder, and any other by the name that they typed. */
export function ownerOf(handout: Handout | undefined): string {
  if (!handout) return '';
  return handout.id ? `id:${handout.id}` : `name:${handout.student.normalize('NFC').toLowerCase()}`;
}

/** The draft of a page that has not been edited. */
export function originalDraft(name: string, build: string, { cells, ...notebook }: Notebook): Draft {
  return {
    version: 2,
    build,
    owner: ownerOf(notebook.metadata?.faultbook?.handout),
    time: 0,
    name,
    notebook,
    cells: cells.map((cell, id) => ({ id, cell })),
    base: describeBase(cells),
    files: {},
    undo: [],
    carried: {},
  };
}

/** For a handout without a roster. */
export function withStudent(draft: Draft, student: string): Draft {
  const { metadata } = draft.notebook;
  const handout = { ...metadata!.faultbook!.handout!, student };
  const faultbook = { ...metadata!.faultbook!, handout };
  const notebook = { ...draft.notebook, metadata: { ...metadata, authors: [{ name: student }], faultbook } };
  return { ...draft, notebook, owner: ownerOf(handout) };
}

/** What a download is called: a handout after its student, and a notebook of the blank page after its title. */
export function draftName({ name, notebook, cells }: Draft): string {
  const forFile = (text: string): string =>
    [...(text.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join('-')].slice(0, 60).join('');
  const handout = notebook.metadata?.faultbook?.handout;
  const student = forFile(String(handout?.id ?? handout?.student ?? ''));
  if (student && !name.includes(`-${student}`)) return `${name}-${student}`;
  const notes = cells.flatMap(({ cell }) => (cell.cell_type === 'markdown' ? cellSource(cell) : []));
  return (name === 'blank' && forFile(notes.join('\n').match(/^#+ (.*)/m)?.[1] ?? '')) || name;
}

export function hasEdits({ cells, base, files }: Draft): boolean {
  const isAsBuilt = ({ id, cell }: DraftCell, index: number): boolean =>
    id === index && hash(cellSource(cell)) === base[index].text;
  return Object.keys(files).length > 0 || cells.length !== base.length || !cells.every(isAsBuilt);
}

/** Whether the reader has typed into a cell. Code whose built text is not known may have been edited, so it counts. */
export function isEdited({ id, cell }: DraftCell, { base }: Draft): boolean {
  if (findAnswerBox(cell)) return readAnswer(cell) !== '';
  return cell.cell_type === 'code' && hash(cellSource(cell)) !== (base[id as number]?.text ?? hash(''));
}

/** Reads a stored draft of any version, for the page whose draft is `original`. Nothing if the text is not one. */
export function parseDraft(text: string | null, original: Draft): Draft | undefined {
  try {
    const stored: Draft | DraftVersion1 = JSON.parse(text!);
    const draft = stored.version === 1 ? migrate(stored, original) : stored;
    // This also throws for a draft that is damaged.
    hasEdits(draft);
    return draft.version === 2 ? draft : undefined;
  } catch {
    return undefined;
  }
}

function migrate({ build, time, name, notebook, origins, opened }: DraftVersion1, original: Draft): Draft {
  // Version 1 could restore another build's notebook whole, and then knew the origin of none of its cells.
  const hasOrigins = origins.some((origin) => origin !== null);
  const cells = notebook.cells.map((cell, index) => ({
    id: hasOrigins ? (origins[index] ?? `v1-${index}`) : index,
    cell,
  }));
  const draft = { ...originalDraft(name, hasOrigins ? build : '', notebook), time, cells };
  draft.files = Object.fromEntries(opened.map((file) => [file, '']));
  if (draft.build === original.build) draft.base = original.base;
  else {
    const built: Cell[] = [];
    for (const { id, cell } of cells) if (typeof id === 'number') built[id] = cell;
    // A cell that the reader deleted leaves a gap.
    const filled = Array.from(built, (cell): Cell => cell ?? { cell_type: 'raw', source: '' });
    draft.base = describeBase(filled).map(({ marks }) => ({ marks }));
  }
  // It knew a student only by the notebook's author.
  const page = original.notebook.metadata?.faultbook?.handout;
  const student = notebook.metadata?.authors?.[0]?.name ?? '';
  const isHandout = readHandout(notebook) || (page && build === original.build);
  if (!isHandout || original.name === 'blank') return draft;
  return page?.student === student
    ? { ...draft, owner: original.owner, notebook: original.notebook }
    : { ...draft, owner: `author:${student}` };
}

/** A handout rewrites the address of a picture, so pictures do not count among the words of an exercise. */
const PICTURE = /!\[[^\]]*\]\([^)]*\)|<img\b[^>]*>/g;

/** FNV-1a, of 32 bits. */
function hash(text: string): number {
  let value = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) value = Math.imul(value ^ text.charCodeAt(i), 0x01000193);
  return value >>> 0;
}

/**
 * An answer box or a cell for the student's work is known by the words of its exercise, which outlive a new numbering,
 * and then by its number, which outlives a new wording. Any other cell is known by its text.
 */
function describeBase(cells: Cell[]): BaseCell[] {
  let exercise = '';
  return cells.map((cell, index) => {
    const [source, box] = [cellSource(cell), findAnswerBox(cell)];
    const text = hash(source);
    if (!box && !hasTag(cell, 'work')) {
      if (cell.cell_type === 'markdown') exercise = source.replace(PICTURE, '').replace(/\d+/, '');
      return { text, marks: [hash(cell.cell_type + source), hash(cell.cell_type + source.replace(/\s/g, ''))] };
    }
    const { question } = box ?? cells.slice(index).map(findAnswerBox).find(Boolean) ?? {};
    const kind = box ? `answer ${box.label}` : 'work';
    return { text, marks: [hash(`${kind} ${exercise}`), hash(`${kind} ${question}`)] };
  });
}

/** Maps the indices of one build's cells to those of another's. Cells that look alike are paired in order. */
function matchCells(from: BaseCell[], to: BaseCell[]): Map<CellId, number> {
  const matches = new Map<CellId, number>();
  const free = new Set(to.keys());
  for (const mark of [0, 1]) {
    for (const [index, { marks }] of from.entries()) {
      const match = matches.has(index) ? undefined : [...free].find((i) => to[i].marks[mark] === marks[mark]);
      if (match === undefined) continue;
      matches.set(index, match);
      free.delete(match);
    }
  }
  return matches;
}

/**
 * A three-way merge, cell by cell, of the edits in `old` into `current`, which may be of another build. An edit is
 * `unplaced` if its cell has since been changed or removed, whether by the author or in `current`.
 */
export function carryOver(old: Draft, current: Draft): { draft: Draft; unplaced: Cell[] } {
  const matches = matchCells(old.base, current.base);
  const typed = (cell: Cell): string => (findAnswerBox(cell) ? readAnswer(cell) : cellSource(cell));

  const deleted = [...old.base.keys()].filter((index) => !old.cells.some(({ id }) => id === index));
  const cells = current.cells.filter(
    (one) => !deleted.some((index) => matches.get(index) === one.id) || isEdited(one, current),
  );
  const find = (id: CellId | undefined): number => cells.findIndex((one) => one.id === id);
  const unplaced: Cell[] = [];
  /** The place of the last cell that was carried over, and the highest index in the old build so far. */
  let [previous, highest] = [-1, -1];
  for (const one of old.cells) {
    let place = find(typeof one.id === 'string' ? one.id : matches.get(one.id));
    if (typeof one.id === 'string') {
      if (place < 0) cells.splice((place = previous + 1), 0, one);
      else if (typed(cells[place].cell) !== typed(one.cell)) unplaced.push(one.cell);
    } else if (place < 0) {
      if (isEdited(one, old)) unplaced.push(one.cell);
      continue;
    } else {
      const { id, cell } = cells[place];
      if (isEdited(one, old) && typed(cell) !== typed(one.cell)) {
        const edited = findAnswerBox(cell) ? withAnswer(cell, typed(one.cell)) : { ...cell, source: one.cell.source };
        if (isEdited(cells[place], current)) unplaced.push(one.cell);
        else cells[place] = { id, cell: edited };
      }
      // The reader had moved this cell below one that was built after it.
      if (one.id < highest && place < previous) {
        cells.splice(previous, 0, ...cells.splice(place, 1));
        place = previous;
      }
      highest = Math.max(highest, one.id);
    }
    previous = place;
  }
  return { draft: { ...current, cells, files: { ...old.files, ...current.files } }, unplaced };
}
