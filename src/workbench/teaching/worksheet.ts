// A sheet to write on: the title, the student's numbers, and the exercises with all that they need.
import { writeTitle } from '../../figures/formulas.js';
import { table } from '../../figures/table.js';
import { HTML } from '../../figures/text.js';
import { escapeXml } from '../../text/write.js';
import { cellSource, hasTag, notesOf, type Cell } from '../ipynb.js';
import { codeHtml } from '../page/editor/markup.js';
import type { Result, Run } from '../run/execute.js';
import { documentHtml, nameLine, type Paper } from '../site/document.js';
import { cellHtml } from '../site/markdown.js';
import { resultHtml, type Page } from '../site/page.js';
import { listQuestions, nameAnswers, type Exercise } from './exercises.js';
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
  const drawnIn = (index: number): Record<string, number | string>[] =>
    run.notes[index].flatMap((note) => ('variant' in note ? [note.variant.drawn] : []));

  /** What the student sees of a cell. `isAsked` says whether it stands among the exercises. */
  const printed = (index: number, isAsked: boolean): string => {
    const cell = section.get(index) ?? cells[index];
    const [isNeeded, isCodeNeeded] = [hasTag(cell, 'worksheet'), hasTag(cell, 'worksheet-code')];
    const drawn = drawnIn(index);
    if (!isAsked && !isNeeded && !isCodeNeeded && drawn.length === 0) return '';
    if (cell.cell_type !== 'code') return cell.cell_type === 'markdown' ? text(cell) : '';
    let results = shown(run.results[index]);
    if (drawn.length > 0 && !results) {
      const numbers = table([Object.assign({}, ...drawn)], { caption: 'Your numbers.', digits: 15 });
      results = shown([{ shown: { figures: [numbers] } }]);
    }
    // The code that draws a student's numbers lists those of the whole class.
    const isOutputEnough = results !== '' && (isNeeded || drawn.length > 0);
    const isHidden = isOutputEnough || cell.metadata?.jupyter?.source_hidden || cellSource(cell).trim() === '';
    return (isCodeNeeded || !isHidden ? code(cell) : '') + results;
  };
  const solved = isKey ? nameAnswers(exercises, key!) : run;
  const solution = (index: number): string => {
    const whole = notebook.cells[index];
    if (whole.cell_type !== 'code') return whole.cell_type === 'markdown' ? text(whole) : '';
    const results = shown(solved.results[index]);
    return (handout[index].isStub || !results ? code(whole) : '') + results;
  };

  const indicesOf = ({ first, last }: Exercise): number[] => [...handout.keys()].slice(first, last + 1);
  const needsComputer = (exercise: Exercise): boolean =>
    indicesOf(exercise).some((i) => hasTag(notebook.cells[i], 'computer'));
  const heights = exercises.map((exercise) => {
    const length = indicesOf(exercise).reduce((sum, i) => sum + cellSource(section.get(i) ?? cells[i]).length, 0);
    const questions = listQuestions(exercise, key);
    const inWords = questions.filter(({ answer }) => !answer).length;
    // A line of text holds about 100 letters in 5.5 mm. Two answers share a line of 9 mm, and a box for words takes 25.
    return 8 + 5.5 * Math.ceil(length / 100) + 9 * Math.ceil((questions.length - inWords) / 2) + 25 * inWords;
  });
  const free = TWO_PAGES - heights.reduce((sum, height) => sum + height, 0);
  // Page breaks waste up to the room of one exercise.
  const share = free / (exercises.filter((exercise) => !needsComputer(exercise)).length + 1);
  const room = Math.round(Math.min(MOST_ROOM, Math.max(LEAST_ROOM, share)));

  const exerciseHtml = (exercise: Exercise): string => {
    const content = indicesOf(exercise).map((index) =>
      isKey && handout[index].isSolution && solution(index)
        ? `<div class="answer">${solution(index)}</div>`
        : printed(index, true),
    );
    const badge = needsComputer(exercise) ? '<span class="computer">Needs a computer</span>' : '';
    if (isKey) return `<section>${badge}${content.join('')}</section>`;
    const questions = listQuestions(exercise, key);
    // The room itself is the place for words, if nothing else is asked for.
    const lines = (questions.length === 1 && !questions[0].answer ? [] : questions).map(({ name, label, answer }) => {
      const caption = writeTitle(label ?? (answer ? 'Answer' : 'In words'), HTML);
      return `<p class="line${answer ? '' : ' words'}"><b>${escapeXml(name)}.</b> ${caption}</p>`;
    });
    const space = `<div class="room" style="height:${badge ? LEAST_ROOM : room}mm"></div>`;
    return `<section>${badge}${content.join('')}${space}<div class="lines">${lines.join('')}</div></section>`;
  };
  const blocks = cells.map((_, index) => {
    const exercise = exercises.find(({ first, last }) => first <= index && index <= last);
    if (!exercise) return printed(index, section.has(index));
    return exercise.last === index ? exerciseHtml(exercise) : '';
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
