// `faultbook mark`: from the returned files to marks.csv, points.csv and the pages. See docs/reference/marking.md.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError, quote } from '../../papers/base/index.js';
import { readBytes, writeWhole } from '../files.js';
import { nameKey, readRecord, type Assignment, type Student } from '../teaching/class-record.js';
import { openClass } from '../teaching/open-class.js';
import { findClassmatesAnswers, markAssignment, marksCsv, type Paper, type Status } from './marks.js';
import { feedbackPage, rowsToRead, summaryText, teacherPage } from './pages.js';
import { parsePoints, pointsCsv, pointsKey, readPoints, type PointsRow } from './points.js';
import { ReturnedFiles, type Problem } from './returned.js';
import { findSubmissions, mergeSubmissions, type Submission } from './submissions.js';

const MAX_MEGABYTES = 500;
/** The terminal shows this many problems of each kind. The teacher's page has all. */
const MAX_PRINTED = 20;

export interface MarkOptions {
  /** The class's folder. */
  folder: string;
  maxMegabytes?: number;
  report: (line: string) => void;
}

/** A row of `mark --json`. */
export interface MarkRow {
  student: string;
  notebook: string;
  question: string;
  given: string;
  expected: number | string | null;
  status: Status;
  points: number | null;
  outOf: number;
}

/** marks.json. It lets earlier marks stay in marks.csv while a late file or the next week's files are marked. */
interface MarksRecord {
  version: 1;
  submissions: Submission[];
  /** The SHA-256 of the marks.csv that was written last. */
  checksum?: string;
}

/** Marks each notebook for which `paths` hold a file, and gives the rows and the summary of those. */
export function markClass(paths: string[], options: MarkOptions): { rows: MarkRow[]; summary: string } {
  const { folder, maxMegabytes = MAX_MEGABYTES, report } = options;
  const record = openClass(folder, report);
  if (!record) throw new FaultbookError(`${folder} holds no class. Give the folder that "build --roster" wrote to.`);
  const { students, assignments } = record;
  const stored = readRecord<MarksRecord>(path.join(folder, 'marks.json'), 'submissions');
  const earlier = stored?.submissions ?? [];

  // Only a file that the teacher names gives points, and never one among the students' files.
  const pointsFiles = paths.filter((file) => /^points.*\.csv$/i.test(path.basename(file)));
  const ownPoints = path.join(folder, 'points.csv');
  const folderOf = (who: string): string => students.find(({ name }) => nameKey(name) === nameKey(who))?.folder ?? who;
  const points = readPoints([...(fs.existsSync(ownPoints) ? [ownPoints] : []), ...pointsFiles], folderOf);

  const returned = new ReturnedFiles(folder, maxMegabytes);
  const others = paths.filter((file) => !pointsFiles.includes(file));
  for (const file of others) returned.add(file);
  const { problems } = returned;
  const tooLarge = problems.find(({ kind }) => kind === 'too large');
  if (tooLarge && returned.handouts.length === 0) throw new FaultbookError(tooLarge.text, { code: 'limit' });
  const fresh = findSubmissions(returned.handouts, record, problems);
  const has = (list: { notebook: string }[], { notebook }: { notebook: string }): boolean =>
    list.some((one) => one.notebook === notebook);
  const submissions = mergeSubmissions(earlier, fresh, record, problems);

  const withWork = assignments.filter((one) => has(submissions, one) || has([...points.values()], one));
  const marked = withWork.length > 0 ? withWork : assignments;
  const papers = marked.flatMap((assignment) => markAssignment(assignment, students, submissions, points));
  const latest = fresh.length > 0 ? papers.filter((paper) => has(fresh, paper)) : papers;
  const inUse = new Set(papers.flatMap(({ marks }) => marks.map(({ teacher }) => teacher)));
  const unused = [...points.values()].filter((row) => !inUse.has(row));
  problems.push(
    ...marked.flatMap((assignment) => checkPapers(latest, assignment, students)),
    ...checkPoints(papers, unused, earlier),
  );

  const toRead = rowsToRead(papers).concat(unused);
  if (toRead.length > 0) writeWhole(ownPoints, pointsCsv(toRead));
  const checksum = writeMarks(folder, marksCsv(papers, students), stored?.checksum, report);
  writeWhole(path.join(folder, 'marks.json'), `${JSON.stringify({ version: 1, submissions, checksum }, null, 1)}\n`);
  writeWhole(path.join(folder, 'marks.html'), teacherPage(papers, marked, problems, unused));
  for (const student of students) {
    const own = papers.filter((paper) => paper.student === student);
    if (own.length > 0) writeWhole(path.join(folder, 'feedback', `${student.folder}.html`), feedbackPage(student, own));
  }
  printProblems(problems, report);
  const places = `The marks are in ${path.join(folder, 'marks.csv')}, and each student's feedback is in ${path.join(folder, 'feedback')}.`;
  const summary = `${summaryText(latest)}\n\n${places}\nOpen ${path.join(folder, 'marks.html')} to read the answers and give points.`;
  return { rows: latest.flatMap(jsonRows), summary };
}

function checkPapers(all: Paper[], assignment: Assignment, students: Student[]): Problem[] {
  const papers = all.filter(({ notebook }) => notebook === assignment.notebook);
  const missing = papers.flatMap(({ student, notebook, file }): Problem | [] =>
    file ? [] : { kind: 'missing', text: `${quote(student.name)} has no file for ${notebook}.` },
  );
  const blank = papers
    .filter(({ marks }) => marks.length > 0 && marks.every(({ status }) => status === 'blank'))
    .map(({ student, file }): Problem => ({
      kind: 'blank',
      text: `${quote(student.name)}: ${file} has no answers. It may be the handout, and not the student's download.`,
    }));
  return [...missing, ...blank, ...findClassmatesAnswers(papers, assignment, students)];
}

function checkPoints(papers: Paper[], unused: PointsRow[], earlier: Submission[]): Problem[] {
  const givenBefore = new Map(
    earlier.flatMap(({ folder, notebook, answers }) =>
      answers.map(({ question, given }) => [pointsKey(folder, notebook, question), given]),
    ),
  );
  const problem = (row: PointsRow, fault: string): Problem => ({
    kind: 'points',
    text: `points.csv, ${[row.student, row.notebook, row.question].join(', ')}: ${fault}`,
  });
  const faults = papers.flatMap(({ student, notebook, marks }) =>
    marks.flatMap(({ question, given, teacher, outOf, points }) => {
      if (!teacher?.points) return [];
      if (parsePoints(teacher.points) === undefined)
        return problem(teacher, `${quote(teacher.points)} is not a number.`);
      if ((givenBefore.get(pointsKey(student.folder, notebook, question.name)) ?? given) !== given)
        return problem(teacher, 'The answer has changed since you gave these points. They still count.');
      return (question.answer || question.points !== undefined) && points! > outOf
        ? problem(teacher, `${points} is more than ${outOf}. It counts all the same.`)
        : [];
    }),
  );
  return [
    ...faults,
    ...unused.map((row) => problem(row, 'There is no such student or question. The row is kept, but does not count.')),
  ];
}

/** Returns the checksum of what it wrote. A marks.csv that the teacher has edited is kept under another name. */
function writeMarks(
  folder: string,
  csv: string,
  lastChecksum: string | undefined,
  report: MarkOptions['report'],
): string {
  const checksumOf = (content: string | Uint8Array): string => createHash('sha256').update(content).digest('hex');
  const file = path.join(folder, 'marks.csv');
  if (fs.existsSync(file) && ![lastChecksum, checksumOf(csv)].includes(checksumOf(readBytes(file)))) {
    let count = 1;
    const copy = (): string => path.join(folder, `marks-edited-${count}.csv`);
    while (fs.existsSync(copy())) count++;
    writeWhole(copy(), readBytes(file));
    report(`warning: ${file} had been edited, and is kept as ${copy()}. Only the points in points.csv count.`);
  }
  writeWhole(file, csv);
  return checksumOf(csv);
}

function printProblems(problems: Problem[], report: MarkOptions['report']): void {
  for (const kind of new Set(problems.map((problem) => problem.kind))) {
    // A file's name must not reach the terminal with control characters in it.
    const texts = problems.filter((problem) => problem.kind === kind).map(({ text }) => text.replace(/\p{Cc}/gu, ' '));
    for (const text of texts.slice(0, MAX_PRINTED)) report(`${kind}: ${text}`);
    if (texts.length > MAX_PRINTED) report(`${kind}: ${texts.length - MAX_PRINTED} more are listed in marks.html.`);
  }
}

function jsonRows({ student, notebook, marks }: Paper): MarkRow[] {
  return marks.map(({ question: { name, answer }, given, status, points = null, outOf }) => {
    // A count past 2^53 stays a decimal string.
    const isLargeCount = /^\d+$/.test(answer?.value ?? '') && !Number.isSafeInteger(Number(answer!.value));
    const expected = answer?.isNumber && !isLargeCount ? Number(answer.value) : (answer?.value ?? null);
    return { student: student.name, notebook, question: name, given, expected, status, points, outOf };
  });
}
