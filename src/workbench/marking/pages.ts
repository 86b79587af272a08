// What `mark` shows: a page for the teacher, a page for each student, and a table for the terminal.
import fs from 'node:fs';
import { writeTitle } from '../../figures/formulas.js';
import { tableText } from '../../figures/table-text.js';
import { table } from '../../figures/table.js';
import { HTML, formatNumber } from '../../figures/text.js';
import { escapeXml } from '../../text/write.js';
import { formatAnswer } from '../cells/answers.js';
import { scriptText } from '../kernel/display/html.js';
import { packagePath } from '../package.js';
import { proseHtml } from '../page/editor/markup.js';
import { documentHtml, htmlTable, nameLine } from '../site/document.js';
import type { Assignment, Student } from '../teaching/class-record.js';
import type { Question } from '../teaching/exercises.js';
import { countUnread, isMarked, sumOf, type Mark, type Paper, type Status } from './marks.js';
import { POINTS_COLUMNS, type PointsRow } from './points.js';
import type { Problem } from './returned.js';

const STATUS_WORDS: Record<Status, string> = {
  right: 'Right',
  close: 'Close',
  wrong: 'Wrong',
  unreadable: 'Unreadable',
  'to-read': 'In words',
  blank: 'Blank',
  missing: 'No file',
};

const written = (text: string): string => `<span class="written">${escapeXml(text)}</span>`;
const statusHtml = (status: Status): string => `<span class="status ${status}">${STATUS_WORDS[status]}</span>`;
const questionHtml = ({ name, label = '' }: Question): string =>
  `<b>${escapeXml(name)}.</b> ${writeTitle(label, HTML)}`;
const expectedHtml = ({ answer, modelAnswer = '' }: Question): string =>
  escapeXml(answer ? formatAnswer(answer) : modelAnswer);

/** Whether the teacher may want to give the answer other points than it got. */
const needsReading = ({ status, teacher }: Mark): boolean =>
  teacher !== undefined || status === 'to-read' || status === 'unreadable' || status === 'close';

function pointsRow({ student, notebook }: Paper, { question, given, outOf, teacher }: Mark): PointsRow {
  const { points = '', comment = '' } = teacher ?? {};
  return {
    student: student.folder,
    notebook,
    question: question.name,
    answer: given,
    'out of': String(outOf),
    points,
    comment,
  };
}

export function rowsToRead(papers: Paper[]): PointsRow[] {
  return papers.flatMap((paper) => paper.marks.filter(needsReading).map((mark) => pointsRow(paper, mark)));
}

export function summaryText(papers: Paper[]): string {
  const rows = papers.map((paper) => ({
    student: paper.student.name,
    notebook: paper.notebook,
    points: isMarked(paper) ? sumOf(paper.marks, 'points') : 'missing',
    'Out of': sumOf(paper.marks, 'outOf'),
    'To read': countUnread(paper.marks),
  }));
  return rows.length > 0 ? tableText(table(rows)) : 'There is nothing to mark.';
}

function totalText(paper: Paper): string {
  if (!isMarked(paper)) return 'Nothing was handed in';
  const unread = countUnread(paper.marks);
  const remark = unread > 0 ? `, with ${unread === 1 ? '1 answer' : `${unread} answers`} still to be read` : '';
  return `${sumOf(paper.marks, 'points')} of ${sumOf(paper.marks, 'outOf')} points${remark}`;
}

/** It names no classmate. A student who handed in nothing may still do so, and is not shown the right answers. */
export function feedbackPage({ name }: Student, papers: Paper[]): string {
  const sections = papers.map((paper) => {
    const rows = paper.marks.map(({ question, given, status, points, outOf, teacher }) => [
      questionHtml(question),
      written(given) + (teacher?.comment ? `<p class="comment">${written(teacher.comment)}</p>` : ''),
      status === 'missing' ? '' : expectedHtml(question),
      statusHtml(status),
      `${points ?? '–'}&nbsp;of&nbsp;${outOf}`,
    ]);
    const marks = isMarked(paper)
      ? htmlTable(['Question', 'Your answer', 'Right answer', 'Result', 'Points'], rows)
      : '';
    return `<h2>${escapeXml(paper.notebook)}</h2><p>${totalText(paper)}.</p>${marks}`;
  });
  const main = `<main class="notebook marks"><h1>Feedback</h1>${sections.join('\n')}</main>`;
  return documentHtml(`Feedback – ${escapeXml(name)}`, nameLine(name) + main);
}

/** `unused` has the rows of points.csv that fit no answer. The page's download keeps them too. */
export function teacherPage(
  papers: Paper[],
  assignments: Assignment[],
  problems: Problem[],
  unused: PointsRow[],
): string {
  const rows = [...unused];
  const sections = assignments.toReversed().map((assignment) => {
    const own = papers.filter(({ notebook }) => notebook === assignment.notebook);
    return own.length > 0 ? assignmentHtml(assignment, own, rows) : '';
  });
  const items = problems.map(({ kind, text }) => `<li><b>${kind}:</b> ${escapeXml(text)}</li>`);
  const list = `<details${items.length <= 20 ? ' open' : ''}><summary>${items.length} to look into</summary><ul>${items.join('\n')}</ul></details>`;
  const data = JSON.stringify({ columns: POINTS_COLUMNS, rows }).replaceAll('<', '\\u003c');
  const script = scriptText(fs.readFileSync(packagePath('dist', 'browser', 'marks.js'), 'utf8'));
  return documentHtml(
    'Marks',
    `<main class="notebook marks"><h1>Marks</h1>
<p>Keep this page to yourself. The gradebook's file is <a href="marks.csv">marks.csv</a>.</p>
${items.length > 0 ? list : ''}${sections.join('\n')}
<footer><button>Download points.csv</button> <output></output> To make your points count, run
<code>faultbook mark points.csv --class …</code></footer></main>
<script type="application/json" id="points">${data}</script><script>${script}</script>`,
  );
}

/** Adds to `rows` each answer that it shows with fields for points and a comment. */
function assignmentHtml({ notebook, prompts }: Assignment, papers: Paper[], rows: PointsRow[]): string {
  const statuses = Object.keys(STATUS_WORDS) as Status[];
  const names = new Set(papers.flatMap(({ marks }) => marks.map(({ question }) => question.name)));
  const byQuestion = [...names].map((name) =>
    papers.flatMap((paper) =>
      paper.marks.filter(({ question }) => question.name === name).map((mark) => ({ paper, mark })),
    ),
  );
  const overview = byQuestion.map((answers) => {
    const marks = answers.map(({ mark }) => mark);
    const scored = marks.filter(({ status, points }) => status !== 'missing' && points !== undefined);
    const mean = scored.length > 0 ? formatNumber(sumOf(scored, 'points') / scored.length, 2) : '–';
    const counts = statuses.map((status) => String(marks.filter((mark) => mark.status === status).length || ''));
    return [questionHtml(marks[0].question), ...counts, `${mean}&nbsp;of&nbsp;${marks[0].outOf}`];
  });
  const readings = byQuestion.map((answers) => {
    const cards = answers
      .filter(({ mark }) => needsReading(mark))
      .map(({ paper, mark }) => cardHtml(paper, mark, rows.push(pointsRow(paper, mark)) - 1));
    const { question } = answers[0].mark;
    const prompt = proseHtml(prompts.find((one) => one.question === question.name)?.text ?? '');
    const model = question.modelAnswer ? `<p>The model answer: ${expectedHtml(question)}</p>` : '';
    return cards.length > 0
      ? `<h3>Question ${questionHtml(question)}</h3><blockquote>${prompt}${model}</blockquote><div class="readings">${cards.join('\n')}</div>`
      : '';
  });
  const totals = papers.map((paper) => [
    `<a href="feedback/${encodeURIComponent(paper.student.folder)}.html">${escapeXml(paper.student.name)}</a>`,
    totalText(paper),
    written(paper.file ?? ''),
  ]);
  return `<h2>${escapeXml(notebook)}</h2>
${htmlTable(['Question', ...Object.values(STATUS_WORDS), 'Mean'], overview)}
${readings.join('\n')}<h3>Students</h3>${htmlTable(['Student', 'Total', 'File'], totals)}`;
}

function cardHtml({ student }: Paper, { question, given, status, outOf, teacher }: Mark, row: number): string {
  const field = (name: 'points' | 'comment'): string =>
    `<input name="${name}" data-row="${row}" value="${escapeXml(teacher?.[name] ?? '')}" autocomplete="off">`;
  const verdict = question.answer ? `<p>${statusHtml(status)}. The key has ${expectedHtml(question)}.</p>` : '';
  return `<fieldset><legend>${escapeXml(student.name)}</legend><p>${written(given)}</p>${verdict}
<label>Points ${field('points')} of ${outOf}</label><label>Comment ${field('comment')}</label></fieldset>`;
}
