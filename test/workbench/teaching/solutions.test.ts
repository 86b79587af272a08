import { expect, it } from 'vitest';
import { cellSource } from '../../../src/workbench/ipynb.js';
import { emptyRun } from '../../../src/workbench/run/execute.js';
import { cellHtml } from '../../../src/workbench/site/markdown.js';
import { readLesson } from '../../../src/workbench/teaching/handout.js';
import { makeWorksheet } from '../../../src/workbench/teaching/worksheet.js';
import { code, markdown, notebookOf } from '../../support/cli.js';

const raw = (source) => ({ cell_type: 'raw', metadata: {}, source });
const graded = (cell, solution) => ({ ...cell, metadata: { nbgrader: { solution, grade: !solution } } });

function lessonOf(...cells) {
  const warnings = [];
  const lesson = readLesson({ file: 'a.ipynb', notebook: notebookOf(...cells) }, (text) => warnings.push(text));
  return { ...lesson, warnings, left: lesson.handout.flatMap(({ cell }) => (cell ? cellSource(cell) : [])) };
}

it.each([
  ['tags in any case', [code('x', 'Solution'), markdown('x', 'SOLUTIONS'), code('a')], ['a']],
  [
    'a region in code',
    [code('f(() => {\r\n  // BEGIN SOLUTION\r\n  x\r\n  // END SOLUTION\r\n});')],
    ['f(() => {\n  // Your code here\n});'],
  ],
  [
    "nbgrader's marks",
    [code('a\n/// BEGIN SOLUTION\nx\n/// END SOLUTION\n//# BEGIN HIDDEN TESTS\nx\n//# END HIDDEN TESTS')],
    ['a\n// Your code here'],
  ],
  [
    'a region within a line',
    [code('a\nconst b = /* BEGIN SOLUTION */ x /* END SOLUTION */;\nc')],
    ['a\n// Your code here\nc'],
  ],
  [
    'regions in Markdown',
    [
      markdown(
        'Q\n<!-- begin solution -->\nx\n<!-- end solution -->\n=== BEGIN MARK SCHEME ===\nx\n=== END MARK SCHEME ===',
      ),
    ],
    ['Q\n*Your answer here*'],
  ],
  [
    "nbgrader's metadata",
    [graded(code('x'), true), graded(markdown('x'), true), graded(code('test'), false)],
    ['// Your code here', '*Your answer here*', 'test'],
  ],
  [
    "Otter's lines",
    [code('const a = x; // SOLUTION\nx; // SOLUTION NO PROMPT\n// BEGIN SOLUTION NO PROMPT\nx\n// END SOLUTION')],
    ['// Your code here'],
  ],
  [
    "Otter's blocks of cells",
    [
      raw('# BEGIN QUESTION\nname: q1'),
      markdown('Q'),
      raw('# BEGIN SOLUTION'),
      code('x'),
      markdown('x'),
      raw('# END SOLUTION'),
      raw('# BEGIN TESTS'),
      code('x'),
      raw('# END TESTS'),
      raw('# END QUESTION'),
    ],
    ['Q'],
  ],
  ['a region called an answer', [code('a\n// BEGIN ANSWER NO PROMPT\nx\n// END ANSWER')], ['a']],
  ['a line marked in a block comment', [code('x; /* SOLUTION */')], ['// Your code here']],
  ["Otter's ignored cells", [code('// ## Ignore ##\nx'), code('## ignore ##\nx')], []],
  ["Otter's solutions in words", [markdown('**SOLUTION:** x')], ['*Your answer here*']],
  ['nothing from prose', [markdown('We begin solution of the chain here.')], ['We begin solution of the chain here.']],
])('takes out %s', (_, cells, left) => {
  expect(lessonOf(...cells)).toMatchObject({ left, warnings: [] });
});

it('takes out a picture that only a solution shows', () => {
  const cell = markdown('![](attachment:q.png)\nBEGIN SOLUTION\n![](attachment:a.png)\nEND SOLUTION');
  const { handout } = lessonOf({ ...cell, attachments: { 'q.png': {}, 'a.png': {} } });
  expect(handout[0].cell.attachments).toEqual({ 'q.png': {} });
});

it.each([
  [[markdown('Q'), code('a\n// BEGIN SOLUTION\nx')], /a.ipynb: Cell 2: BEGIN SOLUTION in line 2 is never closed/],
  [[code('x\n// END SOLUTION')], /END SOLUTION in line 2 has no BEGIN/],
  [[code('// BEGIN SOLUTION\n// BEGIN SOLUTION\n// END SOLUTION')], /not closed before line 2/],
  [[raw('# BEGIN SOLUTION'), code('x')], /Cell 1: BEGIN SOLUTION is never closed/],
])('refuses a region that is not closed: %j', (cells, message) => {
  expect(() => lessonOf(...cells)).toThrow(message);
});

it('warns of a tag that looks misspelt', () => {
  const tags = ['soluton', 'Solutoin', 'soln', 'hide-solution', 'parameters', 'key-figure', 'simulation'];
  expect(lessonOf(code('x', ...tags)).warnings.map((text) => text.match(/tag "(.*?)"/)[1])).toEqual(tags.slice(0, 4));
});

it.each([
  code("const one =\n  'x' +\n  'end'; // SOLUTION"),
  code('const one = f( // SOLUTION\n  x,\n);'),
  code('const one = a // SOLUTION\n  .map(x);'),
  code('x; // Solution'),
  code('// Answer: 42'),
  code('// --- START OF SOLUTION ---\nx'),
  code('// SOLUTION BEGINS\nx'),
  markdown('**Solution.** x'),
  markdown('Q\n\n*Answer:* $3p^2$'),
  markdown('### Solution\n\nx'),
  markdown('<details><summary>Show the solution</summary>x</details>'),
  markdown('<div class="alert solution">x</div>'),
  markdown('<!-- answer: 42 -->'),
  markdown('### Solution'),
])('warns that a solution may be left in $source', (cell) => {
  expect(lessonOf(markdown('Q'), cell, code('x')).warnings).toEqual([expect.stringMatching(/^a.ipynb, cell 2: /)]);
});

it('does not warn of prompts, of prose, or of a heading over a solution that is taken out', () => {
  const notes = ['**Answer:**', 'Answer: *your answer here*', 'Answer in words.', 'Solutions differ.', '### Solution'];
  const cells = [code('// answer the question below'), ...notes.map((text) => markdown(text)), code('x', 'solution')];
  expect(lessonOf(...cells).warnings).toEqual([]);
});

it('finds exercises by their words, or else by their solutions', () => {
  const cells = [
    markdown('**Problem 15.6** is worked here.'),
    code('a'),
    markdown('## Exercises\n\n**Exercise 3.** Q'),
    code('given'),
    code('x', 'solution'),
    markdown('x', 'solution'),
    markdown('What if it rains?'),
    code('x', 'solution'),
    markdown('Exercise 7: discuss.'),
    markdown('## End'),
  ];
  expect(lessonOf(...cells).exercises).toMatchObject([
    { number: '3a', first: 2, last: 5 },
    { number: '3b', first: 6, last: 7 },
    { number: '7', first: 8, last: 8 },
  ]);
});

/** Each text is a Markdown cell, but "=" is a solution. */
const outline = (...texts) => texts.map((text) => (text === '=' ? code('solved()', 'solution') : markdown(text)));

it.each([
  ['parts', ['Exercise 1', '(a) Q', '=', '(b) Q', '=', 'Exercise 2', '='], '1a 1b 2'],
  ['parts under headings', ['## Exercise 1', '### Part a', '=', '### Part b', '=', '## Exercise 2', '='], '1a 1b 2'],
  ['a part without a solution', ['Exercise 1\n\na) Q', '=', 'b) Q', 'c) Q', '='], '1a 1b 1c'],
  [
    'parts with their own solutions',
    ['Exercise 1', ...['a', 'b'].map((x) => `(${x}) Q\nBEGIN SOLUTION\nEND SOLUTION`)],
    '1a 1b',
  ],
  [
    'headings over hints and solutions',
    ['## Exercise 4', '### Hint', '### Solution', '=', '## Exercise 5', '='],
    '4 5',
  ],
  ['a problem with a hint', ['**Problem 7.** Q', 'Use the table.', '=', '**Problem 8.** Q', '='], '7 8'],
  ['no numbers', ['Q', '=', 'Q', '='], '1 2'],
  ['a warm-up without a number', ['Q', '=', 'Exercise 1', '=', 'Exercise 2', '='], '3 1 2'],
  ['numbers that start again', ['Exercise 1', '=', 'Exercise 2', '=', '# Next', 'Exercise 1', '='], '1 2 1-2'],
])('numbers exercises as their text does, with %s', (_, texts, numbers) => {
  const { exercises } = lessonOf(...outline(...texts));
  expect(exercises.flatMap(({ parts }) => parts.map(({ name }) => name)).join(' ')).toBe(numbers);
});

it('keeps the instructions and headings of exercises on a worksheet, and the code of a solution in its key', () => {
  const lesson = lessonOf(
    ...outline('# Title', 'Lecture', 'Lecture\n\n## Exercises\n\nRound.', '### Exercise 1', '=', 'Next, assume.'),
    ...outline('## Appendix', 'Lecture', '## Exercise 2', '='),
  );
  const run = emptyRun(lesson.notebook);
  const words = (isKey) =>
    makeWorksheet({ ...lesson, name: 'a' }, { run, key: run, paper: 'a4', isKey })
      .html.match(/<main.*<\/main>/s)[0]
      .replace(/(<[^>]*>|\s)+/g, ' ');
  expect(words(false)).toBe(' Title Name: Round. Exercise 1 Next, assume. Exercise 2 ');
  expect(words(true)).toContain('Exercise 1 solved () Next');
});

it('links only to notebooks that are handed out too', () => {
  const cell = markdown('[one](<./Übung 1.ipynb#Top>), [two](2.ipynb)');
  expect(cellHtml(cell, 'a.ipynb', ['Übung 1'])).toBe('<p><a href="%C3%9Cbung%201.html#Top">one</a>, two</p>\n');
});
