// Finds what students must not see, as faultbook, nbgrader and Otter mark it.
import { FaultbookError, quote } from '../../papers/base/index.js';
import { cellSource, isSolutionTag, lines, type Cell } from '../ipynb.js';

/** What becomes of one cell in a handout. */
export interface StudentCell {
  /** Absent if the whole cell is left out. */
  cell?: Cell;
  /** Whether it holds a solution, and not only hidden tests or a marking scheme. */
  isSolution: boolean;
  /** Whether a solution was cut out of it. Such code is incomplete, so it is not run. */
  isStub: boolean;
}

const REGIONS = 'SOLUTION|ANSWER|HIDDEN TESTS|MARK SCHEME|TESTS';
/** In capitals a marker counts anywhere in a line. Otherwise it has to stand alone, so that prose is not taken for one. */
const MARKER = new RegExp(`\\b(BEGIN|END)[ _-]+(${REGIONS})S?\\b`, 'g');
const LONE_MARKER = new RegExp(`^\\W*(begin|end)[ _-]+(${REGIONS})s?(?: no prompt)?\\W*$`, 'gi');
/** Otter's mark for a solution of one line. */
const SOLUTION_LINE = /(\/\/|#|\/\*)\s*SOLUTION( NO PROMPT)?\s*(\*\/)?\s*$/;
/** Otter's mark for a cell that students do not get. */
const IGNORED_CELL = /^\s*(\/\/\s*)?##\s*Ignore\s*##/i;
/** Otter's mark for a Markdown cell that is all solution. */
const SOLUTION_NOTE = /^\s*(\*\*|<strong>)SOLUTION:?(\*\*|<\/strong>)/;
/** A comment, a paragraph or a block of HTML that announces a solution, in a way that no tool is known to remove. */
const ANNOUNCEMENTS = {
  code: /(\/\/|\/\*|^\s*#)\W*((begin|start|model|hidden|sample) (of )?)?(solutions?|answers?|hidden tests?)[ \t]*($|[^\w\s].*|(begin|start)s?\b.*)/im,
  text: /^[\s#*_>]*(<!--\s*)?(model |sample )?(solutions?|answers?)( \d+\w?)?[*_]*(:|\.|-->|[ \t]*$)[\W_]*(?!your answer)[\p{L}\p{N}].*|(<summary>[^<]*|class="[^"]*|```\{)(solution|answer).*/imu,
};
/** Otter's settings, which stand in raw cells. */
const OTTER_SETTINGS = /^\s*#\s*((BEGIN|END) QUESTION|ASSIGNMENT CONFIG)\b/;

function findMarkers(line: string): { begins: boolean; region: string }[] {
  const anywhere = [...line.matchAll(MARKER)];
  return (anywhere.length > 0 ? anywhere : [...line.matchAll(LONE_MARKER)]).map(([, word, region]) => ({
    begins: word.toUpperCase() === 'BEGIN',
    region: region.toUpperCase().replace('ANSWER', 'SOLUTION'),
  }));
}

export function hasSolutionMarker(text: string): boolean {
  return text.split('\n').some((line) => findMarkers(line).length > 0 || SOLUTION_LINE.test(line));
}

/** One entry for each cell. A region that is not closed is an error, since a guess at its end could leak a solution. */
export function forStudents(cells: Cell[], file: string, warn: (message: string) => void): StudentCell[] {
  const fault = (index: number, message: string): FaultbookError =>
    new FaultbookError(`Cell ${index + 1}: ${message}`, { file });
  /** The regions that Otter opens with a cell of their own, and that run over several cells. */
  const open: { region: string; index: number }[] = [];
  const result = cells.map((cell, index): StudentCell => {
    const text = cellSource(cell);
    const tags = [cell.metadata?.tags ?? []].flat().map(String);
    for (const tag of tags.filter(resemblesSolutionTag))
      warn(`${file}, cell ${index + 1}: the tag ${quote(tag)} is not "solution", so students will see this cell.`);

    const [marker, ...others] = text.trim().includes('\n') || cell.cell_type === 'code' ? [] : findMarkers(text);
    if (marker && others.length === 0) {
      if (marker.begins) open.push({ region: marker.region, index });
      else if (open.pop()?.region !== marker.region) throw fault(index, `END ${marker.region} has no BEGIN before it.`);
      return { isSolution: marker.region === 'SOLUTION', isStub: false };
    }
    const isInside = open.some(({ region }) => region === 'SOLUTION');
    if (open.length > 0 || tags.some(isSolutionTag))
      return { isSolution: isInside || open.length === 0, isStub: false };
    if ((cell.cell_type === 'raw' && OTTER_SETTINGS.test(text)) || IGNORED_CELL.test(text))
      return { isSolution: false, isStub: false };

    const prompt = cell.cell_type === 'code' ? '// Your code here' : '*Your answer here*';
    const cut = cutRegions(text, prompt, cell.cell_type === 'code', (message) => fault(index, message));
    // In a cell that nbgrader calls a solution, all is solution unless a region says which part.
    const isWhole = (cell.metadata?.nbgrader?.solution === true && !cut.hadSolution) || SOLUTION_NOTE.test(cut.text);
    const left = isWhole ? prompt : cut.text;
    const isSolution = isWhole || cut.hadSolution;
    return { cell: left === text ? cell : withText(cell, left), isSolution, isStub: isSolution };
  });
  if (open.length > 0) throw fault(open[0].index, `BEGIN ${open[0].region} is never closed by END ${open[0].region}.`);
  for (const index of cells.keys()) {
    const doubt = findDoubt(cells, result, index);
    if (doubt) warn(`${file}, cell ${index + 1}: ${doubt}`);
  }
  return result;
}

/** Says why a solution may be left in a cell of the handout. */
function findDoubt(cells: Cell[], handout: StudentCell[], index: number): string | undefined {
  const { cell } = handout[index];
  if (!cell) return undefined;
  const isCode = cell.cell_type === 'code';
  const line = isCode ? findPartialStatement(cellSource(cells[index])) : undefined;
  if (line !== undefined)
    return `SOLUTION removes only line ${line}, and students will see the rest of its statement. Put the statement between BEGIN SOLUTION and END SOLUTION.`;
  // A heading "Solution" gives nothing away by itself, but the cell below it may.
  const next = handout[index + 1];
  const isOverPlainCell = /(^|\n)[#*_ ]*solutions?\W*$/i.test(cellSource(cell)) && next?.cell && !next.isSolution;
  const found = cellSource(cell).match(isCode ? ANNOUNCEMENTS.code : ANNOUNCEMENTS.text)?.[0];
  const start = found?.trim().split('\n')[0].slice(0, 40) ?? (isOverPlainCell ? 'Solution' : undefined);
  return start && `${quote(start)} looks like a solution, and students will see it. To hide a cell, tag it "solution".`;
}

/** The number of the first line that is marked SOLUTION, while its statement goes on in a line that is not. */
function findPartialStatement(code: string): number | undefined {
  const all = code.split('\n');
  const bare = all.map((line) => line.replace(/\/\/.*|\/\*.*/, '').trim());
  const isJoined = (above: number): boolean =>
    /[=+*/?:&|([-]$|=>$/.test(bare[above]) || /^[.+*/?:&|)\]-]/.test(bare[above + 1]);
  const place = all.findIndex(
    (line, i) => i + 1 < all.length && SOLUTION_LINE.test(line) !== SOLUTION_LINE.test(all[i + 1]) && isJoined(i),
  );
  return place < 0 ? undefined : place + (SOLUTION_LINE.test(all[place]) ? 1 : 2);
}

function cutRegions(
  text: string,
  prompt: string,
  isCode: boolean,
  fault: (message: string) => Error,
): { text: string; hadSolution: boolean } {
  let open: { region: string; line: number } | undefined;
  let hadSolution = false;
  const kept = text.split('\n').flatMap((line, index) => {
    const markers = findMarkers(line);
    let startsSolution = !open && isCode && markers.length === 0 && SOLUTION_LINE.test(line);
    const isHidden = open !== undefined || markers.length > 0 || startsSolution;
    for (const { begins, region } of markers) {
      if (begins && open)
        throw fault(`BEGIN ${open.region} in line ${open.line} is not closed before line ${index + 1}.`);
      if (!begins && open?.region !== region) throw fault(`END ${region} in line ${index + 1} has no BEGIN before it.`);
      open = begins ? { region, line: index + 1 } : undefined;
      startsSolution ||= begins && region === 'SOLUTION';
    }
    hadSolution ||= startsSolution;
    if (!isHidden) return line;
    return startsSolution && !/NO PROMPT/i.test(line) ? line.match(/^\s*/)![0] + prompt : [];
  });
  if (open) throw fault(`BEGIN ${open.region} in line ${open.line} is never closed by END ${open.region}.`);
  return { text: kept.join('\n'), hadSolution };
}

/** A picture that only the solution showed goes with it. */
function withText({ attachments, ...cell }: Cell, text: string): Cell {
  const isShown = ([name]: [string, unknown]): boolean =>
    [name, encodeURI(name)].some((spelling) => text.includes(`attachment:${spelling}`));
  const shown = Object.entries(attachments ?? {}).filter(isShown);
  return { ...cell, source: lines(text), ...(shown.length > 0 && { attachments: Object.fromEntries(shown) }) };
}

function resemblesSolutionTag(tag: string): boolean {
  const word = tag.trim().toLowerCase();
  return (
    !isSolutionTag(tag) &&
    (/solution|^sol[ns]*$|^answers?$|^(teacher|instructor)/.test(word) || editDistance(word, 'solution') <= 2)
  );
}

/** Levenshtein's distance: how many letters must be added, dropped or changed. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (const [i, letter] of [...a].entries()) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(letter !== b[j])));
    row = next;
  }
  return row[b.length];
}
