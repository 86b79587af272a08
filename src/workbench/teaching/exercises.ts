// Finds a notebook's exercises: each is a question in Markdown, and the solution cells that follow it.
import { ANSWER_HEADING } from '../cells/answers.js';
import type { Answer } from '../cells/display.js';
import { cellSource, hasTag, type Cell } from '../ipynb.js';
import type { Result, Run } from '../run/execute.js';
import type { StudentCell } from './solutions.js';

/** The cells from a question to the last of its solutions. Their answer boxes stand together, below them. */
export interface Exercise {
  /** The name of its first part. */
  number: string;
  /** The indices of its first and last cell. */
  first: number;
  last: number;
  /** What its text asks, in order: one entry for each letter or number, such as "(b)" or "Exercise 3". */
  parts: Part[];
  /** The indices of the cells that hold its solutions. */
  solutions: number[];
  /** It has no solution, and goes on with the exercise above it. */
  isUnsolvedPart: boolean;
}

interface Part {
  /** Such as "2" or "2b". */
  name: string;
  /** Its words, after the letter or number. */
  text: string;
  /** The index of the cell in which it starts. */
  cell: number;
}

/** One box for a student to fill in. Without an `answer`, it is a box for words. */
export interface Question {
  name: string;
  answer?: Answer;
  label?: string;
  points?: number;
  /** For a box for words, what the author gave to `answer`. */
  modelAnswer?: string;
  /** Release d6a23ae gave no such box. Its boxes are the others, in the same order, though some had other names. */
  isAdded?: boolean;
}

const NUMBERED = /^[\s#*_>]*(exercise|question|problem|task|ex\.)\s+(\d+(?:\.\d+)*[a-z]?)\b/im;
/** "(b)", "b)" or "Part b", at the start of a line. */
const PART = /^[\s#*_>]*(?:\(?([a-z])\)|part\s+\(?([a-z])\b)/im;
/** A heading that starts another topic, as one over a hint or a solution does not. */
const TOPIC = /^#{1,6} (?![\W_]*(hint|solution|answer))/im;
const STARTING_LETTER = /^[ \t#*_>-]*(?:\(|part +\(?|(?=[a-z]\)))([a-z])\b\)?/;
/** "(b)" within a line, but not in "part (b)" or "Fig. 3 (b)". */
const INNER_LETTER = /(?<=[\s*_])(?<!(?:part|(?:fig\.|figure|table) [\d.]+) )\(([a-z])\)/;
const NUMBER_OR_LETTER = new RegExp(`${NUMBERED.source}|${STARTING_LETTER.source}|${INNER_LETTER.source}`, 'gim');
const CODE_OR_FORMULA = /```.*?```|`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$/gs;
const ASKS_FOR_WORDS =
  /\b(why|explain|describe|discuss|justify|argue|prove|show that|comment on|in (your own )?words)\b/i;
const ASKS_ONLY_FOR_WORDS = new RegExp(String.raw`^\W*(briefly )?(${ASKS_FOR_WORDS.source}|draw|sketch)`, 'i');

/** An exercise whose parts each have their own solution gives one entry for each part. */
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
    // A later part needs a box even if no solution follows it. A list that starts again at (a) may be a remark.
    const isLaterPart = /[b-h]/i.test(text.match(PART)?.slice(1).join('') ?? '');
    if (current && !waiting && isLaterPart && NUMBERED.test(texts[current[0].first])) waiting = start(index);
    if (!isSolution) {
      if (waiting && PART.test(text)) waiting.last = index;
      return;
    }
    const after = found.at(-1)?.at(-1)!.last ?? -1;
    const since = [...texts.keys()].slice(after + 1, index + 1).filter((i) => texts[i] !== '');
    const marked = since.findLast((i) => NUMBERED.test(texts[i])) ?? since.find((i) => current && PART.test(texts[i]));
    waiting ??= start(marked ?? since.findLast((i) => !/^\W*(hint|solution|answer)/i.test(texts[i])) ?? index);
    waiting.last = index;
  });
  return withNames(found, texts).map((exercise) => ({
    ...exercise,
    solutions: [...handout.keys()].slice(exercise.first, exercise.last + 1).filter((i) => handout[i].isSolution),
    isUnsolvedPart: !handout[exercise.last].isSolution && !found.some(([{ first }]) => first === exercise.first),
  }));
}

type Span = Pick<Exercise, 'first' | 'last'>;

/** An exercise keeps the number that its text states. One without gets a number that no other states. */
function withNames(found: Span[][], texts: string[]): Pick<Exercise, keyof Span | 'number' | 'parts'>[] {
  const stated = found.map(([{ first }]) => texts[first].match(NUMBERED)?.[2]);
  const taken = new Set<string>();
  /** A name that comes again is followed by -2, -3 and so on. */
  const unique = (name: string): string => {
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name}-${count}`;
    taken.add(free);
    return free;
  };
  return found.flatMap((spans, index) => {
    let unstated = 1;
    while (stated.includes(String(unstated)) || taken.has(String(unstated))) unstated++;
    const number = unique(stated[index] ?? String(unstated));
    const parts = readParts(spans, texts, number, unique);
    return spans.map((span, i) => {
      const own = parts.filter(({ cell }) => span.first <= cell && cell <= span.last);
      // A question without a letter, among others of the same exercise, is lettered by its place.
      if (spans.length > 1 && own.every(({ name }) => name === number)) {
        const text = texts.slice(span.first, span.last + 1).join('\n');
        const name = i === 0 && taken.has(nameOfPart(number, i)) ? number : unique(nameOfPart(number, i));
        own.splice(0, 1, { name, text, cell: span.first });
      }
      return { ...span, number: own[0].name, parts: own };
    });
  });
}

/** Splits the text of an exercise at its letters, and at the numbers of further exercises in its first cell. */
function readParts(spans: Span[], texts: string[], number: string, unique: (name: string) => string): Part[] {
  const start = spans[0].first;
  const parts: Part[] = [{ name: number, text: '', cell: start }];
  let [whole, lastLetter, isFirstNumber] = [number, '', true];
  for (let cell = start; cell <= spans.at(-1)!.last; cell++) {
    if (!spans.some(({ first, last }) => first <= cell && cell <= last)) continue;
    const text = texts[cell].replace(CODE_OR_FORMULA, '…');
    let from = 0;
    for (const match of text.matchAll(NUMBER_OR_LETTER)) {
      const [marker, , stated, startingLetter, innerLetter] = match;
      const end = match.index + marker.length;
      const letter = (startingLetter ?? innerLetter)?.toLowerCase();
      // "Exercise 1 showed" and "as in (a)" refer back, and "(i)" is a Roman numeral unless it follows "(h)".
      const isNext = letter === (lastLetter ? String.fromCharCode(lastLetter.charCodeAt(0) + 1) : 'a');
      const isPart = /\d$/.test(whole) && (isNext || (startingLetter && letter > lastLetter && letter < 'i'));
      const isExercise =
        stated && cell === start && (isFirstNumber || /^([.:*_]|\s*\(|\s*$)/.test(text.slice(end).split('\n')[0]));
      // A letter that comes again over its own solution moves its box there.
      const repeated = startingLetter && parts.find(({ name }) => name === whole + letter);
      if (repeated) repeated.cell = cell;
      if (!isPart && !isExercise) continue;
      parts.at(-1)!.text += text.slice(from, match.index);
      from = end;
      // What stands before the first number or the first letter is an introduction.
      if (isExercise ? isFirstNumber : lastLetter === '') parts.pop();
      if (isExercise && !isFirstNumber) whole = unique(stated);
      lastLetter = letter ?? '';
      isFirstNumber &&= !isExercise;
      parts.push({ name: isExercise ? whole : unique(whole + letter), text: '', cell });
    }
    parts.at(-1)!.text += `${text.slice(from)}\n`;
  }
  return parts;
}

/** The parts of 1 are 1a, 1b and so on, and those of 1a are 1a.1, 1a.2 and so on. */
function nameOfPart(whole: string, index: number): string {
  return index < 26 && /\d$/.test(whole) ? whole + String.fromCharCode(97 + index) : `${whole}.${index + 1}`;
}

/** `key` is a run with the solutions. `warn` is told if it is unclear which part an answer belongs to. */
export function listQuestions(exercise: Exercise, key: Run | undefined, warn?: (text: string) => void): Question[] {
  return matchAnswers(exercise, key, warn).map(({ question }) => question);
}

/** A question, with the answer that was declared for it. */
interface Box {
  question: Question;
  declared?: Answer;
}

function matchAnswers(exercise: Exercise, key: Run | undefined, warn?: (text: string) => void): Box[] {
  const answers = (key?.notes.slice(exercise.first, exercise.last + 1).flat() ?? []).flatMap(answerOf);
  const parts = isMultipleChoice(exercise, answers)
    ? [{ ...exercise.parts[0], name: exercise.number.slice(0, -1) }]
    : exercise.parts;
  const names = assignParts({ ...exercise, parts }, answers, key, warn);
  return parts.flatMap(({ name, text }, place): Box | Box[] => {
    const own = answers.filter((_, i) => names[i] === name);
    const declared = own.map((answer, i) => {
      const { label, points, inWords, value } = answer;
      const content = inWords ? { modelAnswer: value } : { answer };
      const question = { name: own.length > 1 ? nameOfPart(name, i) : name, label, points, ...content };
      return { question, declared: answer };
    });
    if (own.length === 0 && parts.length === 1 && !exercise.isUnsolvedPart) return { question: { name } };
    if (own.length > 0 && (own.some(({ inWords }) => inWords) || !ASKS_FOR_WORDS.test(text))) return declared;
    // The label keeps an answer that release d6a23ae saved for a later part from being carried into this box.
    const isAdded = answers.length > 0 || place > 0 || exercise.isUnsolvedPart;
    const question = { name: own.length > 0 ? `${name}-words` : name, label: 'In words', isAdded };
    return [...declared, { question }];
  });
}

function answerOf(note: Run['notes'][number][number]): Answer[] {
  return 'answer' in note ? [note.answer] : [];
}

/** Whether the letters are choices and not parts, since the only answer is one of them. */
function isMultipleChoice({ parts, number }: Exercise, answers: Answer[]): boolean {
  if (answers.length !== 1 || answers[0].isNumber || answers[0].part || !number.endsWith('a')) return false;
  const plain = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
  const choices = parts.flatMap(({ name, text }) => [name.at(-1), plain(text)]);
  return parts.length > 1 && choices.includes(plain(answers[0].value));
}

/** The name of the part that each answer belongs to. The rules are tried in order. */
function assignParts(
  { parts, solutions }: Exercise,
  answers: Answer[],
  key: Run | undefined,
  warn?: (text: string) => void,
): string[] {
  const stated = answers.map(({ part }) => parts.find(({ name }) => part && name.endsWith(part))?.name);
  for (const { part } of answers.filter(({ part }, i) => part && !stated[i]))
    warn?.(`has no part (${part}), though answer(…) names it.`);
  const count = stated.filter((name) => !name).length;
  const open = parts.filter(({ name }) => !stated.includes(name));
  const checked = open.filter(({ text }) => !ASKS_ONLY_FOR_WORDS.test(text));
  const perCell = solutions.map((cell) => key?.notes[cell].flatMap(answerOf).length ?? 0);
  const isOneCellEach = count === answers.length && perCell.length === parts.length && Math.max(...perCell) <= 1;
  const hasWords = answers.some(({ inWords }, i) => inWords && !stated[i]);
  let chosen: Part[];
  if (count === 0 || parts.length === 1) chosen = parts;
  else if (!hasWords && (checked.length === count || checked.length === 1)) chosen = checked;
  else if (open.length === count) chosen = open;
  else if (isOneCellEach) chosen = parts.filter((_, i) => perCell[i] === 1);
  else {
    // The parts in the cell next to the solution are the likeliest.
    const pool = checked.length > 0 ? checked : parts;
    const nearest = pool.findIndex(({ cell }) => cell === pool.at(-1)!.cell);
    chosen = pool.slice(Math.max(0, Math.min(nearest, pool.length - count)));
    const names = parts.map(({ name }) => name).join(', ');
    warn?.(
      `asks for ${names}, and it is unclear which of them each answer is for. Say so with answer(…, { part: 'a' }).`,
    );
  }
  // Any answers that are left over go to the last part.
  let next = 0;
  return stated.map((name) => name ?? chosen[Math.min(next++, chosen.length - 1)].name);
}

/** A key's run, in which the line that each call of `answer` showed has the name of its question. */
export function nameAnswers(exercises: Exercise[], key: Run): Run {
  const boxes = exercises.flatMap((exercise) => matchAnswers(exercise, key));
  const results = key.results.map((all, cell) => {
    const waiting = key.notes[cell].flatMap(answerOf);
    return all.map((result): Result => {
      const figure = 'shown' in result && result.shown.figures[0];
      if (!figure || figure.kind !== 'prose' || !figure.markdown.startsWith(ANSWER_HEADING)) return result;
      const answer = waiting.shift();
      const name = answer && boxes.find(({ declared }) => declared === answer)?.question.name;
      const markdown = figure.markdown.replace(ANSWER_HEADING, `**Answer ${name}.**`);
      return name ? { shown: { figures: [{ ...figure, markdown }] } } : result;
    });
  });
  return { ...key, results };
}
