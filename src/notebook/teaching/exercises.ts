// Finds a notebook's exercises: each is a question in Markdown, and the solution cells that follow it.
import { cellSource, hasTag } from '../../formats/index.js';
import type { Cell } from '../../formats/index.js';
import type { Answer } from '../../page/index.js';
import type { Run } from '../run/execute.js';
import type { StudentCell } from './solutions.js';

export interface Exercise {
  number: string;
  /** The indices of its first and last cell. */
  first: number;
  last: number;
}

/** One thing that a student is asked for. Without an `answer`, it is asked for in words. */
export interface Question {
  name: string;
  answer?: Answer;
}

const NUMBERED = /^[\s#*_>]*(exercise|question|problem|task)\s+(\d+(?:\.\d+)*[a-z]?)\b/im;

export function findExercises(cells: Cell[], handout: StudentCell[]): Exercise[] {
  const exercises: Exercise[] = [];
  const add = (first: number, last: number): Exercise => {
    const stated = cellSource(cells[first]).match(NUMBERED)?.[2] ?? String(exercises.length + 1);
    const number = exercises.some((other) => other.number === stated) ? `${stated}-${exercises.length + 1}` : stated;
    return exercises[exercises.push({ number, first, last }) - 1];
  };
  /** The exercise that the next solution belongs to. */
  let waiting: Exercise | undefined;
  cells.forEach((cell, index) => {
    const { cell: shown, isSolution } = handout[index];
    const text = shown?.cell_type === 'markdown' ? cellSource(shown) : '';
    // A "Problem" or a "Task" may be a worked example, so it counts only if a solution follows it.
    if (/^(exercise|question)$/i.test(text.match(NUMBERED)?.[1] ?? '') || (text && hasTag(cell, 'exercise')))
      waiting = add(index, index);
    else if (/^#{1,6} /m.test(text) || (!isSolution && waiting && handout[waiting.last].isSolution))
      waiting = undefined;
    if (!isSolution) return;
    const after = exercises.at(-1)?.last ?? -1;
    const question = handout.findLastIndex(
      (other, i) => i <= index && i > after && other.cell?.cell_type === 'markdown',
    );
    waiting ??= add(question < 0 ? index : question, index);
    waiting.last = index;
  });
  return exercises;
}

/** `key` is a run with the solutions. Several answers to one exercise are named 1a, 1b and so on. */
export function listQuestions({ number, first, last }: Exercise, key: Run | undefined): Question[] {
  const answers = (key?.notes.slice(first, last + 1).flat() ?? []).flatMap((note) =>
    'answer' in note ? note.answer : [],
  );
  if (answers.length <= 1) return [{ name: number, answer: answers[0] }];
  return answers.map((answer, i) => ({ name: number + (i < 26 ? String.fromCharCode(97 + i) : `-${i + 1}`), answer }));
}
