// An event tree as the usual staircase: a column for each functional event, and a row for each path.
import type { Drawing } from '../../../figures/figure.js';
import { INK } from '../../../figures/plot-style.js';
import {
  heightOf,
  numberLine,
  openSvg,
  plainLine,
  px,
  widthOf,
  wrap,
  type Line,
  type TextStyle,
} from '../../../figures/tree/lettering.js';
import { checkInteger, checkKeys, limitError } from '../../../papers/base/index.js';
import { hasData } from '../../../papers/cut-sets/model.js';
import { EVALUATION_KEYS, type DiagramOptions, type EvaluationOptions } from '../../../trees/options.js';
import { probability } from '../../../trees/probability.js';
import { mapCalls, trampoline, type Recursion } from '../../../trees/recursion.js';
import type { EventTree, EventTreeBranch } from './model.js';
import { expandEventTree } from './sequences.js';

/** The options of `drawEventTree`. */
export interface EventTreeDrawingOptions extends EvaluationOptions, DiagramOptions {
  /** Significant digits of the probabilities. The default is 4. */
  digits?: number;
  /** The most paths to draw. A larger tree is refused. The default is 500. */
  maxPaths?: number;
  /** A caption to show beneath the drawing. */
  caption?: string;
}

interface Column {
  /** The functional event, if it is the column of one. */
  name?: string;
  heading: Line[];
  /** What is written in the column, each at the height of its baseline below the headings. */
  cells: { line: Line; y: number }[];
}

/** In pixels: a row, the space beside text, the margin of the drawing, and the width at which a heading breaks. */
const [ROW, PAD, MARGIN, HEADING_WIDTH] = [30, 10, 8, 110];
const HEADING: TextStyle = { size: 13, colour: INK, bold: true };
const BODY: TextStyle = { size: 13, colour: INK };
const NOTE: TextStyle = { size: 11, colour: '#52606d' };
const KEYS = [...EVALUATION_KEYS, 'maxNodes', 'digits', 'maxPaths', 'caption'] as const;

/**
 * Draws an event tree as a staircase. At each fork the first state goes straight on, and the others step down. Each
 * path ends with its sequence and its exact probability, unless an event has no data.
 *
 * @param tree An event tree.
 * @param options The mission time in hours, values in place of the tree's own, the digits, and limits.
 * @example
 * const fire = eventTree('Fire', { Alarm: 0.1 }, { fork: 'Alarm', success: 'Safe', failure: 'Loss' });
 * drawEventTree(fire).rows[1]; // → { sequence: 'Loss', probability: 0.1 }
 */
export function drawEventTree(tree: EventTree, options: EventTreeDrawingOptions = {}): Drawing {
  const {
    time,
    maxNodes,
    digits = 4,
    maxPaths = 500,
    caption,
  } = checkKeys('the options of drawEventTree', options, KEYS);
  checkInteger('digits', digits, 1, 17);
  const { paths, join, events, frequency } = expandEventTree(tree, options);
  if (paths.length > checkInteger('maxPaths', maxPaths, 1)) {
    throw limitError(`The event tree has ${paths.length} paths, and at most ${maxPaths} are drawn.`, 'maxPaths');
  }
  const hasNumbers = Object.values(events).every(hasData);
  const rows = paths.map((path): { sequence: string; probability?: number; frequency?: number } => {
    if (!hasNumbers) return { sequence: path.sequence };
    const value = path.factor.value * probability(join([path]), { time, maxNodes });
    return {
      sequence: path.sequence,
      probability: value,
      ...(frequency !== undefined && { frequency: frequency * value }),
    };
  });

  const { columns, forks } = layOutForks(tree);
  const results = [newColumn('Sequence'), newColumn('Probability'), newColumn('Frequency')];
  rows.forEach(({ sequence, ...numbers }, i) => {
    const lines = [plainLine(sequence, BODY), ...Object.values(numbers).map((n) => numberLine('', n, digits, BODY))];
    lines.forEach((line, k) => results[k].cells.push({ line, y: rowY(i) + 0.35 * BODY.size }));
  });
  const svg = writeSvg([...columns, ...results.filter(({ cells }) => cells.length > 0)], forks, rows.length);
  return { kind: 'drawing', svg, rows, ...(caption !== undefined && { caption }) };
}

const rowY = (row: number): number => (row + 0.8) * ROW;

function newColumn(title: string, { name, label }: { name?: string; label?: string } = {}): Column {
  const heading = [...wrap(title, HEADING_WIDTH, HEADING), ...(label ? wrap(label, HEADING_WIDTH, NOTE) : [])];
  return { name, heading, cells: [] };
}

/** A fork's column, and the row in which each of its branches starts. */
interface PlacedFork {
  column: number;
  rows: number[];
}

function layOutForks(tree: EventTree): { columns: Column[]; forks: PlacedFork[] } {
  const columns = [newColumn(tree.initiatingEvent), ...tree.functionalEvents.map((e) => newColumn(e.name, e))];
  const forks: PlacedFork[] = [];
  let rowCount = 0;
  /** Gives the row in which the branch starts. Its next fork lies in a column to the right of `after`. */
  function* place({ end }: EventTreeBranch, after: number): Recursion<number> {
    if (typeof end === 'string') return rowCount++;
    const name = end.functionalEvent;
    let column = columns.findIndex((other, i) => i > after && other.name === name);
    // A path that forks out of the declared order gets another column for that functional event.
    if (column < 0) column = columns.push(newColumn(name, { name })) - 1;
    const rows = yield* mapCalls(end.branches, (branch) => place(branch, column));
    forks.push({ column, rows });
    end.branches.forEach(({ state = '' }, i) => {
      columns[column].cells.push({ line: plainLine(state, NOTE), y: rowY(rows[i]) - 5 });
    });
    return rows[0];
  }
  trampoline(place(tree.start, 0));
  return { columns, forks };
}

function writeSvg(columns: Column[], forks: PlacedFork[], rowCount: number): string {
  const edges = [MARGIN];
  for (const { heading, cells } of columns) {
    const widest = widthOf([...heading, ...cells.map(({ line }) => line)]);
    edges.push(edges.at(-1)! + Math.ceil(widest) + 2 * PAD);
  }
  const top = MARGIN + PAD + Math.max(...columns.map(({ heading }) => heightOf(heading)));
  const [width, height] = [edges.at(-1)! + MARGIN, Math.ceil(top + rowY(rowCount - 0.5) + MARGIN)];
  const endX = edges[columns.findLastIndex(({ name }, i) => i === 0 || name !== undefined) + 1];

  const text = ({ markup, type }: Line, x: number, y: number): string =>
    `<text x="${px(x + PAD)}" y="${px(y)}" font-size="${type.size}" fill="${type.colour}"` +
    `${type.bold ? ' font-weight="bold"' : ''}>${markup}</text>`;
  // A first branch goes on in its parent's row, so every row is one straight line to the end.
  const across = (x: number, row: number): string => `M${x} ${px(top + rowY(row))}H${endX}`;
  const steps = forks.map(({ column, rows }) => {
    const down = `M${edges[column]} ${px(top + rowY(rows[0]))}V${px(top + rowY(rows.at(-1)!))}`;
    const branches = rows.slice(1).map((row) => across(edges[column], row));
    return down + branches.join('');
  });
  const rules = edges.slice(1, -1).map((x) => `M${x} ${MARGIN}V${height - MARGIN}`);
  return [
    ...openSvg(width, height, 'An event tree'),
    `<rect x="${MARGIN}" y="${MARGIN}" width="${width - 2 * MARGIN}" height="${top - MARGIN}" fill="#eef5fa"/>`,
    `<path d="${rules.join('')}" fill="none" stroke="#d9e0e6"/>`,
    `<path d="${across(MARGIN, 0)}${steps.join('')}" fill="none" stroke="${INK}" stroke-width="1.4" stroke-linecap="square"/>`,
    ...columns.flatMap(({ heading, cells }, i) => [
      ...heading.map((line, k) => text(line, edges[i], MARGIN + 2 + heightOf(heading.slice(0, k + 1)))),
      ...cells.map(({ line, y }) => text(line, edges[i], top + y)),
    ]),
    '</svg>',
  ].join('\n');
}
