// The exercises of the shipped notebooks, solved for a sample of their variants.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readCsv, variant } from '../../src/library.js';
import { NOTEBOOKS, NOTEBOOK_NAMES as names, shippedHandouts } from '../support/built.js';
import { command, faultbook, readJson, scratchFolders } from '../support/cli.js';

const cwd = scratchFolders()();
const STUDENTS = ['Ada', 'Ben', 'Cy', 'Di', 'Eli'];

const majority = (p) => 3 * p ** 2 - 2 * p ** 3;
const trials = (bound) => Math.ceil(Math.log(0.025) / Math.log1p(-bound));

/** For each notebook, one question and its answer as a student would work it out on paper. */
const BY_HAND = {
  '00': ['1', ({ p, v }) => p / (v + (1 - v) * majority(p))],
  '01': ['1b', ({ p, q }) => q + (1 - q) * p * p],
  '02': ['2', ({ easy, easyMass, hard, hardMass }) => easyMass * majority(easy) + hardMass * majority(hard)],
  '03': ['1a', ({ none, one }) => one / (3 * none + one)],
  '04': ['4', ({ c }) => c / (c + 0.864 * (1 - c))],
  '05': ['1b', ({ p2V }) => 3 * p2V],
  '05b': ['4', ({ h, f }) => (1 - ((1 - h) * (1 - f)) ** 2) ** 2],
  '05c': ['2b', ({ u }) => 1.1 * (0.32 + 0.52 * (1 - u) * (0.45 * 0.5 + 0.55))],
  '07': ['1', ({ p }) => 2 * p * (1 - p)],
  '09': ['4', ({ bound }) => trials(bound)],
  11: ['1', ({ alpha, lambda }) => (2 + alpha) / (1 + alpha) / lambda],
};

function gridOf(name) {
  const source = readJson(path.join(NOTEBOOKS, `${name}.ipynb`))
    .cells.flatMap((cell) => cell.source)
    .join('');
  return new Function(`return ${source.match(/const yours = variant\(seed, (\{.*?\})\);/s)[1]}`)();
}

let progress, answers;
beforeAll(async () => {
  // The worksheets take their runs from the cache that this fills.
  await shippedHandouts();
  fs.writeFileSync(path.join(cwd, 'class.txt'), STUDENTS.join('\n'));
  for (const flags of [
    ['--pdf', '--paper', 'letter', '--out', 'sheets'],
    ['--roster', 'class.txt', '--out', 'class'],
  ]) {
    const result = await faultbook(['build', NOTEBOOKS, '--worksheet', ...flags], { cwd });
    expect(result, result.stderr).toMatchObject({ status: 0, stderr: expect.not.stringMatching(/warning/) });
    progress = result.stderr;
  }
  const types = { question: 'text', answer: 'text' };
  answers = readCsv(fs.readFileSync(path.join(cwd, 'class/answers.csv')), { types });
});

describe.each(names)('%s', (name) => {
  const own = () => answers.filter(({ notebook }) => notebook === name);

  it('has at least 200 variants', () => {
    expect(
      Object.values(gridOf(name)).reduce((count, values) => count * new Set(values).size, 1),
    ).toBeGreaterThanOrEqual(200);
  });

  it('has an answer to each question for every student, none of them empty, negative or infinite', () => {
    const questions = STUDENTS.map((one) =>
      own().flatMap(({ student, question }) => (student === one ? question : [])),
    );
    expect(questions[0].length).toBeGreaterThan(0);
    for (const list of questions) expect(list).toEqual(questions[0]);
    for (const { answer } of own()) expect(answer).toMatch(/^(?!Infinity)(\d[\d.e+-]*|[A-Za-z]+)$/);
  });

  it('has a worksheet of one or two pages', async () => {
    expect((await command('pdfinfo', [`sheets/${name}.pdf`], { cwd })).stdout).toMatch(/Pages: +[12]\n/);
  });
});

it.each(Object.entries(BY_HAND))(
  'gives in notebook %s the answers that are found by hand',
  (number, [question, solve]) => {
    const name = names.find((one) => one.startsWith(`${number}-`));
    for (const student of STUDENTS) {
      const seed = Number(progress.match(new RegExp(`${name}: student .*, ${student}, seed (\\d+)`))[1]);
      const row = answers.find((one) => one.notebook === name && one.student === student && one.question === question);
      expect(Number(row.answer)).toBeNear(solve(variant(seed, gridOf(name))));
    }
  },
);
