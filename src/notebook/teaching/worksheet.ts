// A sheet to write on: the title, the student's numbers and the exercises.
import { HTML, escapeXml, table, writeLabel } from '../../figures/index.js';
import { cellSource } from '../../formats/index.js';
import type { Cell } from '../../formats/index.js';
import { codeHtml } from '../../page/index.js';
import type { Result, Run } from '../run/execute.js';
import { documentHtml, nameLine } from '../site/document.js';
import type { Paper } from '../site/document.js';
import { cellHtml } from '../site/markdown.js';
import { resultHtml } from '../site/page.js';
import type { Page } from '../site/page.js';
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
  const title = cellHtml({ cell_type: 'markdown', source: heading[0] ?? '' }, file) || `<h1>${escapeXml(name)}</h1>`;
  const shown = (results: Result[]): string => results.map(resultHtml).join('');
  const text = (cell: Cell): string => cellHtml(cell, file).replace(/<h[12]>.*?<\/h[12]>/gs, '');

  const parts = exercises.map((exercise) => {
    const indices = [...handout.keys()].slice(exercise.first, exercise.last + 1);
    const content = indices.map((index) => {
      const { cell, isSolution, isStub } = handout[index];
      const whole = notebook.cells[index];
      if (isKey && isSolution)
        return `<div class="answer">${whole.cell_type === 'markdown' ? text(whole) : shown(key!.results[index])}</div>`;
      if (cell?.cell_type === 'markdown') return text(cell);
      return cell && isStub ? `<pre><code>${codeHtml(cellSource(cell))}</code></pre>` : shown(run.results[index]);
    });
    const lines = listQuestions(exercise, key).flatMap(({ name, answer }) =>
      answer ? `<p class="line"><b>${escapeXml(name)}.</b> ${writeLabel(answer.label ?? 'Answer', HTML)}</p>` : [],
    );
    const length = indices.reduce((sum, index) => sum + cellSource(handout[index].cell ?? EMPTY).length, 0);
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
  const numbers = run.notes.map((notes, index) => {
    const drawn = notes.flatMap((note) => ('variant' in note ? [note.variant.drawn] : []));
    const isInExercise = exercises.some(({ first, last }) => first <= index && index <= last);
    if (drawn.length === 0 || (isInExercise && run.results[index].length > 0)) return '';
    const own = table([Object.assign({}, ...drawn)], { caption: 'Your numbers.', digits: 15 });
    return shown(run.results[index].length > 0 ? run.results[index] : [{ shown: { figures: [own] } }]);
  });
  const plainTitle = title.replace(/<\/?h1>/g, '').trim();
  const body = `<main class="notebook worksheet">${title}${nameLine(student, isKey)}${numbers.join('')}${sections.join('\n')}</main>`;
  return { name, title: plainTitle, question: '', figure: '', html: documentHtml(plainTitle, body, { paper }) };
}

const EMPTY: Cell = { cell_type: 'raw', source: '' };
