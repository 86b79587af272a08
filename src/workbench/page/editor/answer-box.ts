// What a student adds to a handout: their name and their answers. In a notebook, an answer's box is a Markdown cell.
import { writeTitle } from '../../../figures/formulas.js';
import { escapeMarkdown } from '../../../figures/table-text.js';
import { HTML, PLAIN, writeLabel } from '../../../figures/text.js';
import { escapeXml } from '../../../text/write.js';
import { cellSource, lines, type AnswerBox, type Cell, type Handout, type Notebook } from '../../ipynb.js';

/** What the cell's text starts with. */
function answerPrompt({ question, label }: AnswerBox): string {
  return `**Answer ${question}.** ${label ? `${escapeMarkdown(writeLabel(label, PLAIN))}: ` : ''}`;
}

export function answerCell(question: string, label?: string): Cell {
  const box: AnswerBox = { version: 1, question, ...(label && { label }) };
  return { cell_type: 'markdown', metadata: { faultbook: box }, source: lines(answerPrompt(box)) };
}

export function findAnswerBox(cell: Cell): AnswerBox | undefined {
  const box = cell.metadata?.faultbook;
  return cell.cell_type === 'markdown' && box?.version === 1 && typeof box.question === 'string' ? box : undefined;
}

/** The cell holds the answer twice: as it was typed, in its metadata, and as Markdown that shows the same. */
export function withAnswer(cell: Cell, answer: string): Cell {
  const box = findAnswerBox(cell)!;
  const source = lines(answerPrompt(box) + answer.split('\n').map(escapeMarkdown).join('\n'));
  return { ...cell, metadata: { ...cell.metadata, faultbook: { ...box, answer } }, source };
}

/** What the student wrote in an answer's cell. If its text was changed in Jupyter, that text counts. */
export function readAnswer(cell: Cell): string {
  const box = findAnswerBox(cell)!;
  const text = cellSource(cell);
  const answer = typeof box.answer === 'string' ? box.answer : '';
  if (text === cellSource(withAnswer(cell, answer))) return answer;
  const prompt = [answerPrompt(box).trimEnd(), `**Answer ${box.question}.**`].find((start) => text.startsWith(start));
  const written = prompt ? text.slice(prompt.length).replace(/^ /, '') : text;
  // Only a page escapes an answer. Any other backslash is the student's own.
  return answer ? written.replace(/\\([\\`*_[\]<>|$&~#])/g, '$1') : written;
}

/** Each answer by its question. Of several cells for one question, the last that is not blank counts. */
export function readAnswers({ cells }: Notebook): Map<string, string> {
  const answers = new Map<string, string>();
  for (const cell of cells) {
    const question = findAnswerBox(cell)?.question;
    if (question === undefined || (answers.has(question) && readAnswer(cell).trim() === '')) continue;
    answers.set(question, readAnswer(cell));
  }
  return answers;
}

/** Nothing if the notebook is no handout. One of release d6a23ae has only the student's name, as its author. */
export function readHandout({ cells, metadata }: Notebook): Partial<Handout> | undefined {
  if (metadata?.faultbook?.version === 1 && metadata.faultbook.handout) return metadata.faultbook.handout;
  return cells.some(findAnswerBox) ? { student: metadata?.authors?.[0]?.name ?? '' } : undefined;
}

/**
 * `check` is the box's entry in `PageContent.checks`. With one, the box takes one line. Any other grows with its text:
 * the style sheet lays a hidden copy, from `data-text`, behind the field. That copy is also what is printed, since a
 * field prints only what fits.
 */
export function answerBoxHtml(cell: Cell, check: string | null = null): string {
  const box = findAnswerBox(cell)!;
  const typed = escapeXml(readAnswer(cell));
  const name = `<b>Answer ${escapeXml(box.question)}.</b> ${writeTitle(String(box.label ?? ''), HTML)}`;
  // HTML drops a line break that directly follows <textarea>, so the one here keeps the student's own.
  const field =
    check !== null
      ? `<input type="text" spellcheck="false" value="${typed}">`
      : `<textarea rows="3">\n${typed}</textarea>`;
  const label = `<label><span>${name}</span><span class="field" data-text="${typed}">${field}</span></label>`;
  const button = check ? '<button>Check</button><output></output>' : '';
  return `<form class="answer-box" autocomplete="off">${label}${button}</form>`;
}

/** A style sheet that prints a text at the top of every page. */
export function runningHeadCss(text: string): string {
  const escaped = text.replace(/[^\p{L}\p{N} ]/gu, (character) => `\\${character.codePointAt(0)!.toString(16)} `);
  return `@page { @top-right { content: "${escaped}"; font: 9pt system-ui, sans-serif; } }`;
}
