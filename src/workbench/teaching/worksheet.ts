// A sheet to write on: the title, the student's numbers, and the exercises with their instructions.
import { table } from '../../figures/table.js';
import { HTML, writeLabel } from '../../figures/text.js';
import { escapeXml } from '../../text/write.js';
import { cellSource, notesOf, type Cell } from '../ipynb.js';
import { codeHtml } from '../page/editor/markup.js';
import type { Result, Run } from '../run/execute.js';
import { documentHtml, nameLine, type Paper } from '../site/document.js';
import { cellHtml } from '../site/markdown.js';
import { resultHtml, type Page } from '../site/page.js';
import { listQuestions } from './exercises.js';
import type { Lesson } from './handout.js';

/** In millimetres: what two pages hold below the heading, and the least and the most room for one exercise. */
const [TWO_PAGES, LEAST_ROOM, MOST_ROOM] = [400, 12, 65];

/** `run` is the handout's, and `key` the whole notebook's. With `isKey`, the solutions fill the room for writing. */
export function makeWorksheet(
  lesson: Lesson,
  { run, key, student = '', paper, isKey }: { run: Run; key?: Run; student?: string; paper: Paper; isKey: boolean },
): Page {
  const { name, file, notebook, handout, exercises } = lesson;
  const heading = handout.flatMap(
    ({ cell }) => (cell?.cell_type === 'markdown' && cellSource(cell).match(/^# .*/m)) || [],
  );
  const notes = notesOf(notebook.cells);
  const title =
    cellHtml({ cell_type: 'markdown', source: heading[0] ?? '' }, file, [], notes) || `<h1>${escapeXml(name)}</h1>`;
  const shown = (results: Result[]): string => results.map((result) => resultHtml(result, notes)).join('');
  const text = (cell: Cell): string =>
    cellHtml(cell, file, [], notes)
      .replace(/<h1>.*?<\/h1>/gs, '')
      .replace(/(<\/?)h2>/g, '$1h3>');
  const code = (cell: Cell): string => `<pre><code>${codeHtml(cellSource(cell))}</code></pre>`;
  const cells = handout.map(({ cell }) => cell ?? EMPTY);
  const section = exerciseSection(cells);

  const parts = exercises.map((exercise) => {
    const indices = [...handout.keys()].slice(exercise.first, exercise.last + 1);
    const content = indices.map((index) => {
      const { isSolution, isStub } = handout[index];
      const [cell, whole] = [section.get(index) ?? cells[index], notebook.cells[index]];
      if (isKey && isSolution && whole.cell_type !== 'raw') {
        const results = shown(key!.results[index]);
        const solution =
          whole.cell_type === 'markdown' ? text(whole) : (isStub || !results ? code(whole) : '') + results;
        return `<div class="answer">${solution}</div>`;
      }
      if (cell.cell_type === 'markdown') return text(cell);
      return isStub ? code(cell) : shown(run.results[index]);
    });
    const lines = listQuestions(exercise, key).flatMap(({ name, answer }) =>
      answer ? `<p class="line"><b>${escapeXml(name)}.</b> ${writeLabel(answer.label ?? 'Answer', HTML)}</p>` : [],
    );
    const length = indices.reduce((sum, index) => sum + cellSource(section.get(index) ?? cells[index]).length, 0);
    // A line of text holds about 100 letters in 5.5 mm, and two answers share a line of 9 mm.
    const height = 8 + 5.5 * Math.ceil(length / 100) + 9 * Math.ceil(lines.length / 2);
    return { html: content.join(''), lines: lines.join(''), height };
  });
  const free = (TWO_PAGES - parts.reduce((sum, { height }) => sum + height, 0)) / parts.length;
  // Page breaks waste up to the room of one exercise.
  const room = Math.round(Math.min(MOST_ROOM, Math.max(LEAST_ROOM, (free * parts.length) / (parts.length + 1))));
  const sections = parts.map(
    ({ html, lines }) =>
      `<section>${html}${isKey ? '' : `<div class="room" style="height:${room}mm"></div><div class="lines">${lines}</div>`}</section>`,
  );
  const blocks = cells.map((_, index) => {
    const place = exercises.findIndex(({ first, last }) => first <= index && index <= last);
    const drawn = run.notes[index].flatMap((note) => ('variant' in note ? [note.variant.drawn] : []));
    const isSilent = drawn.length > 0 && run.results[index].length === 0;
    const numbers = isSilent
      ? shown([
          { shown: { figures: [table([Object.assign({}, ...drawn)], { caption: 'Your numbers.', digits: 15 })] } },
        ])
      : '';
    if (place >= 0) return numbers + (exercises[place].last === index ? sections[place] : '');
    const instruction = section.get(index);
    if (instruction?.cell_type === 'markdown') return text(instruction);
    return numbers + (instruction || drawn.length > 0 ? shown(run.results[index]) : '');
  });
  const plainTitle = title.replace(/<\/?h1>/g, '').trim();
  const body = `<main class="notebook worksheet">${title}${nameLine(student, isKey)}${blocks.join('')}</main>`;
  return { name, title: plainTitle, question: '', figure: '', html: documentHtml(plainTitle, body, { paper }) };
}

const EMPTY: Cell = { cell_type: 'raw', source: '' };

/** The cells under a heading such as "Exercises", by their indices. The first has lost the heading, and all before it. */
function exerciseSection(cells: Cell[]): Map<number, Cell> {
  const section = new Map<number, Cell>();
  let level = 0;
  cells.forEach((cell, index) => {
    const text = cell.cell_type === 'markdown' ? cellSource(cell) : '';
    const [, marks, rest] = text.match(/^(#+) [\W\d]*(?:exercises|questions|problems|tasks)\b[^\n]*(.*)/ims) ?? [];
    if (marks) level = marks.length;
    else if ((text.match(/^(#+) /m)?.[1].length ?? Infinity) <= level) level = 0;
    if (level > 0) section.set(index, marks ? { ...cell, source: rest } : cell);
  });
  return section;
}
