// The box for a student's answer. In a notebook it is a Markdown cell, so the answer is saved and downloaded as text.
import { escapeMarkdown } from '../../../figures/table-text.js';
import { HTML, PLAIN, writeLabel } from '../../../figures/text.js';
import { escapeXml } from '../../../text/write.js';
import { lines, type AnswerBox, type Cell } from '../../ipynb.js';

/** What the cell's text starts with. */
export function answerPrompt({ question, label }: AnswerBox): string {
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

/** What the student has written, in a cell with this text. */
function typedAnswer(box: AnswerBox, text: string): string {
  const prompt = answerPrompt(box).trimEnd();
  return text.startsWith(prompt) ? text.slice(prompt.length).replace(/^ /, '') : text;
}

/** A box that can be checked takes one line. Any other has room for some sentences. */
export function answerBoxHtml(box: AnswerBox, text: string, checkable: boolean): string {
  const typed = escapeXml(typedAnswer(box, text));
  const name = `<b>Answer ${escapeXml(box.question)}.</b> ${writeLabel(String(box.label ?? ''), HTML)}`;
  const field = checkable
    ? `<input type="text" autocomplete="off" spellcheck="false" value="${typed}"></label><button>Check</button><output></output>`
    : `<textarea rows="3">${typed}</textarea></label>`;
  return `<form class="answer-box"><label><span>${name}</span>${field}</form>`;
}
