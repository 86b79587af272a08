import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { cellSource } from '../../../src/workbench/ipynb.js';
import { answerCell, readAnswer, readAnswers, withAnswer } from '../../../src/workbench/page/editor/answer-box.js';
import { carryOver, originalDraft, parseDraft } from '../../../src/workbench/page/editor/draft.js';
import { emptyRun } from '../../../src/workbench/run/execute.js';
import { listQuestions, nameAnswers } from '../../../src/workbench/teaching/exercises.js';
import { handoutWarnings, makeHandout, readLesson } from '../../../src/workbench/teaching/handout.js';
import { makeWorksheet } from '../../../src/workbench/teaching/worksheet.js';
import { code, markdown, notebookOf } from '../../support/cli.js';

const prose = (text) => ({ shown: { figures: [{ kind: 'prose', markdown: text }] } });
const showing = (cell, text) => ({ ...cell, shows: text });

/** A text is a Markdown cell, and a list is a solution that declares those answers. Nothing is executed. */
function teach(items, file = 'a.ipynb') {
  const cells = items.map((item) =>
    Array.isArray(item) ? code('solve()', 'solution') : typeof item === 'string' ? markdown(item) : item,
  );
  const lesson = readLesson({ file, name: 'a', notebook: notebookOf(...cells) }, () => {});
  const [run, key] = [emptyRun(lesson.notebook), emptyRun(lesson.notebook)];
  items.forEach((item, index) => {
    if (item.shows) [run.results[index], key.results[index]] = [[prose(item.shows)], [prose(item.shows)]];
    for (const one of Array.isArray(item) ? item : []) {
      const { value, ...options } = typeof one === 'object' ? one : { value: one };
      key.notes[index].push({ answer: { value: String(value), isNumber: typeof value === 'number', ...options } });
      key.results[index].push(prose(`**Answer.** ${value}`));
    }
  });
  const questions = lesson.exercises.flatMap((exercise) => listQuestions(exercise, key));
  const boxes = questions.map(({ name, answer }) => (answer ? `${name}=${answer.value}` : name)).join(' ');
  return { lesson, run, key, questions, boxes };
}

const WORDS = markdown('Because.', 'solution');
const THREE_PARTS = '**Exercise 1.** Two sensors.\n\n(a) Both fail?\n\n(b) Explain why.\n\n(c) One fails?';

describe('boxes', () => {
  it.each([
    ['a part in words', [THREE_PARTS, [1], WORDS, [3]], '1a=1 1b 1c=3'],
    ['a part in words that has no solution', [THREE_PARTS, [1, 3]], '1a=1 1b 1c=3'],
    ['a solution cell for each part', ['Exercise 1\na) P\nb) Warum?\nc) R', [1], WORDS, [3]], '1a=1 1b 1c=3'],
    ['letters within a sentence', ['Exercise 1. Find (a) the mean and (b) $f (c)$.', [1, 2]], '1a=1 1b=2'],
    ['letters in bold', ['**Exercise 1.** **(a)** P\n\n- **(b)** Q', [1, 2]], '1a=1 1b=2'],
    ['a reference to a part', ['Exercise 1\n(a) P, for part (b)\n(b) Use (a).\n(i) Q', [1, 2]], '1a=1 1b=2'],
    ['two answers in one part', ['Exercise 1\n(a) P and Q?\n(b) Why?', [1, 2]], '1a.1=1 1a.2=2 1b'],
    ['a stated part', [THREE_PARTS, [{ value: 3, part: 'c' }, 1]], '1a=1 1b 1c=3'],
    ['a model answer', [THREE_PARTS, [1, { value: 'So.', inWords: true }, 3]], '1a=1 1b 1c=3'],
    ['a number and a reason', ['Exercise 1. Which is less, and why?', [1]], '1=1 1-words'],
    ['a last part without a solution', ['Exercise 1\n(a) P', [1], '(b) Q', 'Exercise 2', [2]], '1a=1 1b 2=2'],
    ['letters repeated over solutions', ['Exercise 1\n(a) P\n(b) Q', '**(a)**', [1], '**(b)**', [2]], '1a=1 1b=2'],
    ['a remark with a list', ['Exercise 1', [1], 'Note:\n(a) P\n(b) Q'], '1=1'],
    ['choices', ['Exercise 1. Which?\n(a) NVP\n(b) RB', ['b'], 'Exercise 2\na) P\nb) Q', ['Q']], '1=b 2=Q'],
    [
      'two exercises in a cell',
      ['**Exercise 2.** P\n\n**Exercise 3.** Q', [2], [3], '**Ex. 4** R', [4]],
      '2=2 3=3 4=4',
    ],
    ['a reference to an exercise', ['Exercise 2. P\n\nExercise 1 showed how.', [2]], '2=2'],
    ['no letters', ['Exercise 1', [1, 2], 'Exercise 2', WORDS], '1a=1 1b=2 2'],
  ])('are named as the question names them, with %s', (_, items, expected) => {
    const { boxes, lesson, run, key } = teach(items);
    expect([boxes, handoutWarnings(lesson, run, key)]).toEqual([expected, []]);
  });

  it('keep the model answer and the points of a box for words, and give it no Check', () => {
    const { questions, lesson, run, key } = teach(['Exercise 1', [{ value: 'Secret.', inWords: true, points: 3 }]]);
    expect(questions).toEqual([{ name: '1', modelAnswer: 'Secret.', points: 3 }]);
    expect(makeHandout(lesson, run, key).checks).toEqual([null, null, null]);
  });

  it.each([
    [[1], /cell 1 asks for 1a, 1b, and it is unclear/],
    [[1, { value: 2, part: 'd' }], /cell 1 has no part \(d\)/],
  ])('get a warning if the answers %j do not fit the parts', (answers, message) => {
    const { lesson, run, key } = teach(['Exercise 1\n(a) P\n(b) Q', answers]);
    expect(handoutWarnings(lesson, run, key)).toEqual([expect.stringMatching(message)]);
  });

  it('have their names in the key', () => {
    const { lesson, key } = teach([THREE_PARTS, [{ value: 3, part: 'c' }, 1]]);
    expect(nameAnswers(lesson.exercises, key).results[1]).toEqual([
      prose('**Answer 1c.** 3'),
      prose('**Answer 1a.** 1'),
    ]);
  });

  it('take the answers that release d6a23ae saved under other names', () => {
    const second = '**Exercise 2.** P\n\n**Exercise 3.** Q';
    const { lesson, run, key } = teach([THREE_PARTS, [1], WORDS, [3], second, [4], [5]]);
    const page = originalDraft('a', 'new', makeHandout(lesson, run, key).notebook);
    const typed = (name, text) => withAnswer(answerCell(name), text);
    const cells = [markdown(THREE_PARTS), code('', 'work'), typed('1a', '1'), typed('1b', '3')];
    cells.push(markdown(second), code('', 'work'), typed('2a', '4'), typed('2b', '5'));
    const notebook = notebookOf(...cells);
    const stored = { version: 1, build: 'old', time: 1, name: 'a', notebook, origins: [...cells.keys()], opened: [] };
    const { draft, unplaced } = carryOver(parseDraft(JSON.stringify(stored), page), page);
    const answers = readAnswers({ cells: draft.cells.map(({ cell }) => cell) });
    expect(Object.fromEntries(answers)).toEqual({ '1a': '1', '1b': '', '1c': '3', 2: '4', 3: '5' });
    expect(unplaced.map(readAnswer)).toEqual([]);
  });
});

it('warns of a cell below a solution that differs in the key, unless it failed or had a part cut out', () => {
  const tested = code('a\n// BEGIN HIDDEN TESTS\nb\n// END HIDDEN TESTS');
  const { lesson, run, key } = teach(['Exercise 1', [1], code('random()'), code('needsSolution()'), tested]);
  for (const index of [2, 3, 4]) key.results[index] = [prose('other')];
  const warnings = handoutWarnings(lesson, { ...run, failed: [3] }, key);
  expect(warnings).toEqual([expect.stringContaining('cell 3 gave another result')]);
});

it("puts the pictures of a note into the student's notebook", () => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  for (const name of ['a b.png', 'c(1).jpg', 'd.svg']) fs.writeFileSync(path.join(folder, name), 'abc');
  const note = '![A](a%20b.png "T") <img src="a b.png"> ![C][c] ![D](d.svg) `![](no.png)`\n\n[c]: c(1).jpg';
  const { lesson, run } = teach([note], path.join(folder, 'a.ipynb'));
  const [cell] = makeHandout(lesson, run).notebook.cells;
  expect(cellSource(cell)).toBe(
    '![A](attachment:1-a-b.png "T") <img src="attachment:2-a-b.png"> ![C][c] ' +
      '<img alt="D" src="data:image/svg+xml;base64,YWJj"> `![](no.png)`\n\n[c]: attachment:3-c-1-.jpg',
  );
  expect(Object.values(cell.attachments)).toEqual(
    ['png', 'png', 'jpeg'].map((type) => ({ [`image/${type}`]: 'YWJj' })),
  );
});

it('prints on a worksheet what is tagged for it, the code among the exercises, and what needs a computer', () => {
  const { lesson, run, key } = teach([
    '# Title',
    showing(code('lecture'), 'Lecture'),
    markdown('Needed', 'worksheet'),
    showing(code('draw', 'worksheet'), 'Tree'),
    code('constants', 'worksheet'),
    showing(code('model', 'worksheet-code'), 'Result'),
    '## Exercises',
    showing(code('deal'), 'Numbers'),
    markdown('Exercise 1 (a) P (b) Why?', 'computer'),
    showing(code('valve'), 'Shown'),
    [7],
  ]);
  run.notes[7].push({ variant: { drawn: { p: 1 } } });
  const words = (isKey) =>
    makeWorksheet(lesson, { run, key, paper: 'a4', isKey })
      .html.match(/<main.*<\/main>/s)[0]
      .replace(/(<[^>]*>|\s)+/g, ' ');
  const given = 'Needed Tree constants model Result Numbers Needs a computer Exercise 1 (a) P (b) Why? valve Shown';
  expect(words(false)).toBe(` Title Name: ${given} 1a. Answer 1b. In words `);
  expect(words(true)).toContain(`${given} Answer 1a. 7`);
});
