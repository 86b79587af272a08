// Decides whose work each returned file is, for which notebook, and which file counts where there are several.
import { listed, quote } from '../../papers/base/index.js';
import { nameKey, type Assignment, type ClassRecord, type Student, type StudentKey } from '../teaching/class-record.js';
import type { Problem, Returned } from './returned.js';

/** One student's answers to one notebook. */
export interface Submission {
  notebook: string;
  folder: string;
  file: string;
  answers: { question: string; given: string }[];
}

export function findSubmissions(handouts: Returned[], record: ClassRecord, problems: Problem[]): Submission[] {
  const copies = new Map<StudentKey, Submission[]>();
  for (const handout of handouts) {
    const { file, id, student: name = '' } = handout;
    const student = record.students.find((one) => (id ? one.folder === id : nameKey(one.name) === nameKey(name)));
    const assignment = student && findAssignment(handout, student, record.assignments);
    const key = assignment?.keys.find(({ folder }) => folder === student!.folder);
    if (!key) {
      const fault = student
        ? `It is for ${handout.notebook ? quote(handout.notebook) : 'a notebook'}, which this class has not dealt to ${quote(name)}.`
        : `It ${name ? `is from ${quote(name)}, who is not in this class` : 'does not say whose it is'}.`;
      problems.push({ kind: 'unknown', text: `${file}: ${fault}` });
      continue;
    }
    const submission = {
      notebook: assignment!.notebook,
      folder: key.folder,
      file,
      answers: matchBoxes(handout, key, problems),
    };
    copies.set(key, [...(copies.get(key) ?? []), submission]);
  }
  return [...copies.values()].map((all) => chooseCopy(all, record.students, problems));
}

/** A new file replaces only its own student's earlier answers to its notebook. That is listed if any of them changes. */
export function mergeSubmissions(
  earlier: Submission[],
  fresh: Submission[],
  { students, assignments }: ClassRecord,
  problems: Problem[],
): Submission[] {
  const kept: Submission[] = [];
  for (const old of earlier) {
    const replacement = fresh.find(({ notebook, folder }) => notebook === old.notebook && folder === old.folder);
    if (!replacement) kept.push(old);
    else if (differingQuestions(old, replacement).length > 0)
      problems.push(doubled(replacement, { ...old, file: `${old.file} of an earlier run` }, students));
  }
  // The notebook may have been built again with other questions.
  for (const { notebook, folder, file, answers } of kept) {
    const key = assignments.find((one) => one.notebook === notebook)?.keys.find((one) => one.folder === folder);
    const [own, dealt] = [answers.map(({ question }) => question), key?.questions.map(({ name }) => name) ?? []];
    if (own.some((question) => !dealt.includes(question))) {
      const text = `${file} of an earlier run has the boxes ${listed(own)}, but the key now has ${listed(dealt) || 'none'}.`;
      problems.push({ kind: 'mismatch', text });
    }
  }
  return [...kept, ...fresh];
}

/** A handout of release d6a23ae does not name its notebook, so that is the one whose questions it shares most of. */
function findAssignment(handout: Returned, { folder }: Student, assignments: Assignment[]): Assignment | undefined {
  if (handout.notebook !== undefined) return assignments.find(({ notebook }) => notebook === handout.notebook);
  const similarity = ({ prompts }: Assignment): number =>
    prompts.filter(({ text }) => handout.texts.some((own) => `\n${text.trim()}\n`.includes(`\n${own}\n`))).length /
    Math.max(prompts.length, handout.answers.size);
  const dealt = assignments.filter(({ keys }) => keys.some((key) => key.folder === folder));
  const [best, second] = dealt.toSorted((a, b) => similarity(b) - similarity(a));
  return best && similarity(best) > (second ? similarity(second) : 0) ? best : undefined;
}

/** The answers by the key's questions. */
function matchBoxes(
  { file, notebook, seed, answers }: Returned,
  key: StudentKey,
  problems: Problem[],
): Submission['answers'] {
  const mismatch = (text: string): void => void problems.push({ kind: 'mismatch', text: `${file}: ${text}` });
  if (seed !== undefined && key.seed !== undefined && seed !== key.seed)
    mismatch(`It has seed ${seed}, but the student was dealt ${key.seed}, and is marked by that.`);
  // Release d6a23ae gave fewer boxes, and some had other names. Their order is the same.
  const older = key.questions.filter(({ isAdded }) => !isAdded);
  const isOlder =
    notebook === undefined && older.length === answers.size && older.some(({ name }) => !answers.has(name));
  const given = isOlder ? new Map([...answers.values()].map((text, i) => [older[i].name, text])) : answers;
  const [own, dealt] = [[...given.keys()], key.questions.map(({ name }) => name)];
  if (own.length !== dealt.length || own.some((question) => !dealt.includes(question)))
    mismatch(`It has the boxes ${listed([...answers.keys()]) || '(none)'}, but the key has ${listed(dealt)}.`);
  return dealt.map((question) => ({ question, given: given.get(question)?.trim() ?? '' }));
}

/** The copy with the most answers counts, and of those the last. */
function chooseCopy(copies: Submission[], students: Student[], problems: Problem[]): Submission {
  const count = ({ answers }: Submission): number => answers.filter(({ given }) => given).length;
  const chosen = copies.toSorted((a, b) => count(a) - count(b)).at(-1)!;
  problems.push(...copies.filter((copy) => copy !== chosen).map((copy) => doubled(chosen, copy, students)));
  return chosen;
}

function differingQuestions({ answers }: Submission, other: Submission): string[] {
  return answers
    .filter(({ question, given }) => given !== other.answers.find((one) => one.question === question)?.given)
    .map(({ question }) => question);
}

function doubled(chosen: Submission, other: Submission, students: Student[]): Problem {
  const { name } = students.find(({ folder }) => folder === chosen.folder)!;
  const differing = differingQuestions(other, chosen);
  const difference = differing.length > 0 ? `differs in ${listed(differing)}` : 'has the same answers';
  const text = `${quote(name)}: ${chosen.file} is marked, and not ${other.file}, which ${difference}.`;
  return { kind: 'doubled', text };
}
