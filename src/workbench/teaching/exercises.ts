// Finds a notebook's exercises: each is a question in Markdown, and the solution cells that follow it.
import type { Answer } from '../cells/display.js';
import { cellSource, hasTag, type Cell } from '../ipynb.js';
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
/** "(b)", "b)" or "Part b", at the start of a line. */
const PART = /^[\s#*_>]*(?:\(?([a-z])\)|part\s+\(?([a-z])\b)/im;
/** A heading that starts another topic, as one over a hint or a solution does not. */
const TOPIC = /^#{1,6} (?![\W_]*(hint|solution|answer))/im;

/** An exercise with several parts gives one entry for each part. */
export function findExercises(cells: Cell[], handout: StudentCell[]): Exercise[] {
  const texts = handout.map(({ cell }) => (cell?.cell_type === 'markdown' ? cellSource(cell) : ''));
  /** Each exercise, as its parts. */
  const found: Span[][] = [];
  /** The exercise that goes on, and the part of it that the next solution belongs to. */
  let current: Span[] | undefined;
  let waiting: Span | undefined;
  const start = (first: number): Span => {
    const continues = !NUMBERED.test(texts[first]) && (PART.test(texts[first]) || !hasTag(cells[first], 'exercise'));
    if (!current || !continues || !NUMBERED.test(texts[current[0].first])) found.push((current = []));
    return current[current.push({ first, last: first }) - 1];
  };
  texts.forEach((text, index) => {
    const { isSolution } = handout[index];
    // A "Problem" or a "Task" may be a worked example, so it counts only if a solution follows it.
    if (/^(exercise|question)$/i.test(text.match(NUMBERED)?.[1] ?? '') || (text && hasTag(cells[index], 'exercise')))
      waiting = start(index);
    else if (TOPIC.test(text) && (NUMBERED.test(text) || !PART.test(text))) current = waiting = undefined;
    else if (waiting && handout[waiting.last].isSolution && (!isSolution || PART.test(text))) waiting = undefined;
    if (!isSolution) return;
    const after = found.at(-1)?.at(-1)!.last ?? -1;
    const since = [...texts.keys()].slice(after + 1, index + 1).filter((i) => texts[i] !== '');
    const marked = since.findLast((i) => NUMBERED.test(texts[i])) ?? since.find((i) => current && PART.test(texts[i]));
    waiting ??= start(marked ?? since.findLast((i) => !/^\W*(hint|solution|answer)/i.test(texts[i])) ?? index);
    waiting.last = index;
  });
  return withNumbers(found, texts);
}

type Span = Omit<Exercise, 'number'>;

/** An exercise keeps the number that its text states. One without gets a number that no other states. */
function withNumbers(found: Span[][], texts: string[]): Exercise[] {
  const stated = found.map(([{ first }]) => texts[first].match(NUMBERED)?.[2]);
  let unstated = 0;
  return found.flatMap((parts, index) => {
    if (!stated[index])
      do unstated++;
      while (stated.includes(String(unstated)));
    const repeats = stated.slice(0, index).filter((other) => other && other === stated[index]).length;
    const number = `${stated[index] ?? unstated}${repeats > 0 ? `-${repeats + 1}` : ''}`;
    if (parts.length === 1) return { number, ...parts[0] };
    // The text's own letters skip any part that has no solution.
    const letters = parts.map(({ first, last }) =>
      texts
        .slice(first, last + 1)
        .flatMap((text) => text.match(PART)?.slice(1).join('') ?? [])
        .at(-1),
    );
    const isLettered = new Set(letters.filter(Boolean)).size === parts.length;
    return parts.map((part, i) => ({ number: isLettered ? number + letters[i] : nameOfPart(number, i), ...part }));
  });
}

/** The parts of 1 are 1a, 1b and so on, and those of 1a are 1a.1, 1a.2 and so on. */
function nameOfPart(whole: string, index: number): string {
  return index < 26 && /\d$/.test(whole) ? whole + String.fromCharCode(97 + index) : `${whole}.${index + 1}`;
}

/** `key` is a run with the solutions. */
export function listQuestions({ number, first, last }: Exercise, key: Run | undefined): Question[] {
  const answers = (key?.notes.slice(first, last + 1).flat() ?? []).flatMap((note) =>
    'answer' in note ? note.answer : [],
  );
  if (answers.length <= 1) return [{ name: number, answer: answers[0] }];
  return answers.map((answer, i) => ({ name: nameOfPart(number, i), answer }));
}
