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

/** In millimetres: a little less than a page holds, the heading, and the least and the most room for one exercise. */
const [PAGE, HEADING, LEAST_ROOM, MOST_ROOM] = [238, 22, 15, 65];

const ROOM = '<div class="room"></div>';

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
    const isRoomEnough = !badge && questions.length === 1 && !questions[0].answer;
    const lines = (isRoomEnough ? [] : questions).map(({ name, label, answer }) => {
      const caption = writeTitle(label ?? (answer ? 'Answer' : 'In words'), HTML);
      return `<p class="line${answer ? '' : ' words'}"><b>${escapeXml(name)}.</b> ${caption}</p>`;
    });
    return `<section>${badge}${content.join('')}${badge ? '' : ROOM}<div class="lines">${lines.join('')}</div></section>`;
  };
  const blocks = cells.map((_, index) => {
    const exercise = exercises.find(({ first, last }) => first <= index && index <= last);
    if (!exercise) return printed(index, section.has(index));
    return exercise.last === index ? exerciseHtml(exercise) : '';
  });
  const plainTitle = title.replace(/<\/?h1>/g, '').trim();
  const body = `<main class="notebook worksheet" style="--room:${chooseRoom(blocks)}mm">${title}${nameLine(student, isKey)}${blocks.join('')}</main>`;
  return { name, title: plainTitle, question: '', figure: '', html: documentHtml(plainTitle, body, { paper }) };
}

/** The most room to write in that takes no more pages than the least does, or than two. No block is split. */
function chooseRoom(blocks: string[]): number {
  const heights = blocks.map(estimateHeight);
  const countPages = (room: number): number => {
    let [pages, filled] = [1, HEADING];
    blocks.forEach((html, i) => {
      const height = heights[i] + (html.includes(ROOM) ? room : 0);
      if (filled + height > PAGE) [pages, filled] = [pages + 1, 0];
      filled += height;
    });
    return pages;
  };
  let room = MOST_ROOM;
  while (countPages(room) > Math.max(2, countPages(LEAST_ROOM))) room--;
  return room;
}

/** Roughly how high some HTML is in print, in millimetres. A worksheet is built without a browser. */
function estimateHeight(html: string): number {
  const sum = (pattern: RegExp, height: (match: RegExpExecArray) => number): number =>
    [...html.matchAll(pattern)].reduce((total, match) => total + height(match), 0);
  const letters = (text: string): number => text.replace(/<math.*?<\/math>|<[^>]*>/gs, '').length;
  return (
    sum(/<(p|li|h\d|caption|figcaption)>(.*?)<\/\1>/gs, ([, , text]) => 2 + 5.5 * Math.ceil(letters(text) / 110)) +
    sum(/<pre.*?<\/pre>/gs, ([code]) => 8 + 4.2 * code.split('\n').length) +
    sum(/<tr>|<table|katex-display/g, () => 6.5) +
    sum(/class="fb-drawing"[^>]*><svg[^>]* height="([\d.]+)"/g, ([, pixels]) => Math.min(220, 0.26 * Number(pixels))) +
    sum(/<img /g, () => 90) +
    sum(/class="line( words)?"/g, ([, isWords]) => (isWords ? 28 : 7))
  );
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
