// Runs a notebook's cells on the kernel's own session, and lists the numbers that each one shows.
import { format } from 'node:util';
import { decode } from '../../src/workbench/kernel/display/shown.js';
import { Session } from '../../src/workbench/kernel/session.js';

/** A longer text in a table is a sentence, which may be reworded. */
const LONGEST_LABEL = 40;

const numbersIn = (text) => (text.match(/-?\d+(\.\d+)?(e[-+]?\d+)?/g) ?? []).map(Number);

/** A text stands for the numbers in it. JSON has no infinity and no bigint, so those become text. */
function plainValue(value) {
  if (typeof value === 'number') return Number.isFinite(value) ? Number(value.toPrecision(12)) : String(value);
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'boolean') return value;
  const text = String(value ?? '');
  return text.length > LONGEST_LABEL ? [] : numbersIn(text);
}

const plainRow = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, plainValue(value)]));

/**
 * Resolves to `{ text, figures, errors }` for each cell. `text` has the numbers of what it printed and of its prose, and
 * `figures` the rows behind each table, plot and drawing. Nothing is drawn, so no style comes into it.
 */
export async function runNotebook(cells, folder) {
  const session = new Session(true, folder);
  const results = [];
  const { log } = console;
  console.log = (...parts) => results.at(-1).text.push(...numbersIn(format(...parts)));
  const before = process.cwd();
  process.chdir(folder);
  try {
    for (const { code } of cells) {
      const result = { text: [], figures: [], errors: [] };
      results.push(result);
      await session.run(code, `cell ${results.length}`, (type, content) => {
        if (type === 'error') result.errors.push(content.evalue);
        if (type !== 'display_data') return;
        for (const figure of decode(Object.values(content.data)[0]).figures) {
          if (figure.kind === 'prose') result.text.push(...numbersIn(figure.markdown));
          else result.figures.push(figure.rows.map(plainRow));
        }
      });
    }
  } finally {
    process.chdir(before);
    console.log = log;
  }
  return results;
}

/** A long figure is kept by this many of its rows, evenly spaced. */
const KEPT_ROWS = 25;

function compactFigure(rows) {
  const kept =
    rows.length <= KEPT_ROWS
      ? rows
      : Array.from({ length: KEPT_ROWS }, (_, i) => rows[Math.round((i * (rows.length - 1)) / (KEPT_ROWS - 1))]);
  const hasNumbers = (key) => kept.some((row) => key in row && row[key].length !== 0);
  const columns = [...new Set(kept.flatMap(Object.keys))].filter(hasNumbers);
  return columns.length === 0 ? [] : { columns, rows: kept.map((row) => columns.map((key) => row[key] ?? [])) };
}

/** The text of a notebook's record: a line for each code cell, with its number, its code and its results. */
export function recordText(cells, results) {
  const lines = cells.map(({ cell, code }, i) =>
    JSON.stringify({ cell, code, text: results[i].text, figures: results[i].figures.flatMap(compactFigure) }),
  );
  return `[\n${lines.join(',\n')}\n]\n`;
}

/** The rows of all figures of a recorded cell, as objects again. */
export function recordedRows({ figures }) {
  return figures.flatMap(({ columns, rows }) =>
    rows.map((row) => Object.fromEntries(columns.flatMap((key, i) => (row[i].length === 0 ? [] : [[key, row[i]]])))),
  );
}
