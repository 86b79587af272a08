// Judges each answer against its student's key, and adds the teacher's points.
import { writeCsv } from '../../figures/csv.js';
import { listed, quote } from '../../papers/base/index.js';
import { judge, type Verdict } from '../cells/answers.js';
import type { Assignment, Student } from '../teaching/class-record.js';
import type { Question } from '../teaching/exercises.js';
import { parsePoints, pointsKey, type PointsRow } from './points.js';
import type { Problem } from './returned.js';
import type { Submission } from './submissions.js';

export type Status = Verdict | 'blank' | 'to-read' | 'missing';

export interface Mark {
  question: Question;
  given: string;
  status: Status;
  /** Nothing while the teacher has yet to read the answer. */
  points?: number;
  outOf: number;
  /** The teacher's row of points.csv, if it has points or a comment. */
  teacher?: PointsRow;
}

/** One student's marks for one notebook. */
export interface Paper {
  student: Student;
  notebook: string;
  /** Nothing if the student returned none. */
  file?: string;
  marks: Mark[];
}

/** A paper for each student who was dealt the notebook, except for those who left and returned nothing. */
export function markAssignment(
  { notebook, keys }: Assignment,
  students: Student[],
  submissions: Submission[],
  teacherPoints: Map<string, PointsRow>,
): Paper[] {
  return students.flatMap((student) => {
    const key = keys.find(({ folder }) => folder === student.folder);
    const submission = submissions.find((one) => one.notebook === notebook && one.folder === student.folder);
    if (!key || (student.left && !submission)) return [];
    const marks = key.questions.map((question): Mark => {
      const given = submission?.answers.find((one) => one.question === question.name)?.given ?? '';
      const status = submission ? statusOf(given, question) : 'missing';
      const outOf = question.points ?? 1;
      const teacher = teacherPoints.get(pointsKey(student.folder, notebook, question.name));
      const automatic = status === 'right' ? outOf : status === 'to-read' ? undefined : 0;
      return { question, given, status, outOf, teacher, points: parsePoints(teacher?.points ?? '') ?? automatic };
    });
    return { student, notebook, file: submission?.file, marks };
  });
}

function statusOf(given: string, { answer }: Question): Status {
  if (given === '') return 'blank';
  return answer ? judge(given, answer) : 'to-read';
}

/** Lists each number that is not right for its student, but is for a classmate. With words, that would be most answers. */
export function findClassmatesAnswers(papers: Paper[], { keys }: Assignment, students: Student[]): Problem[] {
  const names = new Map(students.map(({ folder, name }) => [folder, quote(name)]));
  return papers.flatMap(({ student, notebook, marks }) =>
    marks.flatMap(({ question, given, status }): Problem | [] => {
      if (!question.answer?.isNumber || (status !== 'wrong' && status !== 'close')) return [];
      const owners = keys.filter(({ questions }) =>
        questions.some(({ name, answer }) => name === question.name && answer && judge(given, answer) === 'right'),
      );
      if (owners.length === 0) return [];
      const whose = listed(
        owners.map(({ folder }) => names.get(folder)!),
        3,
      );
      const text = `${quote(student.name)}, ${notebook}, ${question.name}: ${quote(given)} is right for the numbers of ${whose}.`;
      return { kind: 'classmate', text };
    }),
  );
}

/** Rounding keeps 0.1 + 0.2 from showing as 0.30000000000000004. */
export const sumOf = (marks: Mark[], part: 'points' | 'outOf'): number =>
  Number(marks.reduce((sum, mark) => sum + (mark[part] ?? 0), 0).toPrecision(12));

/** An unreadable answer earns 0 points but may be right, so the teacher should read it too. */
export const countUnread = (marks: Mark[]): number =>
  marks.filter(({ status, points, teacher }) => points === undefined || (status === 'unreadable' && !teacher)).length;

/** Whether there is anything to give a total for. A worksheet on paper has no file, but has the teacher's points. */
export const isMarked = ({ file, marks }: Paper): boolean => file !== undefined || marks.some(({ teacher }) => teacher);

/** A row for each student, with a column for each notebook's total and for each of its questions. */
export function marksCsv(papers: Paper[], students: Student[]): string {
  const columns = new Set(['student', 'id', 'email']);
  const rows = new Map<Student, Record<string, unknown>>();
  for (const paper of papers) {
    const { student, notebook, marks } = paper;
    const cells: [string, number | undefined][] = [
      [`${notebook} total`, sumOf(marks, 'points')],
      ...marks.map(({ question, points }): [string, number | undefined] => [`${notebook} ${question.name}`, points]),
    ];
    for (const [column] of cells) columns.add(column);
    const row = rows.get(student) ?? { student: student.name, id: student.id, email: student.email };
    rows.set(student, { ...row, ...(isMarked(paper) && Object.fromEntries(cells)) });
  }
  return writeCsv(
    [...columns],
    students.filter((student) => rows.has(student)).map((student) => rows.get(student)!),
  );
}
