// The exercises of the shipped notebooks, solved for a sample of their variants.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { range, readCsv, variant } from '../../src/library.js';
import { NOTEBOOKS, NOTEBOOK_NAMES as names, shippedHandouts } from '../support/built.js';
import { command, faultbook, readJson, scratchFolders } from '../support/cli.js';
import { WORKED } from '../support/worked-exercises.js';

const cwd = scratchFolders()();
const STUDENTS = ['Ada', 'Ben', 'Cy', 'Di', 'Eli'];

/** Where one side is an estimate or is rounded, the two agree within the tolerance of the box. */
const ESTIMATES = {
  '05-laprie-architectures': { 3: 0.01 },
  '06b-architecture-trees': { '1c': 0.01, 3: 0.02 },
  '07b-simulating-a-tree': { '2b': 1e-6 },
  '07d-failure-rate-before-testing': { '2a': 1e-6 },
  '10-real-fault-trees': { '2b': 0.02 },
  '12-studying-a-model': { 1: 0.01, '2a': 0.01 },
};

function gridOf(name) {
  const source = readJson(path.join(NOTEBOOKS, `${name}.ipynb`))
    .cells.flatMap((cell) => cell.source)
    .join('');
  return new Function('range', `return ${source.match(/const yours = variant\(seed, (\{.*?\})\);/s)[1]}`)(range);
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

  it('has a worksheet of at most three pages', async () => {
    expect((await command('pdfinfo', [`sheets/${name}.pdf`], { cwd })).stdout).toMatch(/Pages: +[1-3]\n/);
  });

  const worked = WORKED[name.split('-')[0]];

  it('has a key that agrees with the answers worked from the worksheet', () => {
    for (const student of STUDENTS) {
      const seed = Number(progress.match(new RegExp(`${name}: student .*, ${student}, seed (\\d+)`))[1]);
      for (const [question, value] of Object.entries(worked(variant(seed, gridOf(name))))) {
        const row = own().find((one) => one.student === student && one.question === question);
        expect(Number(row?.answer), `${question} of ${student}`).toBeNear(value, ESTIMATES[name]?.[question] ?? 1e-9);
      }
    }
  });

  it('has no question with the same answer for most students', () => {
    const solved = range(1, 20).map((seed) => worked(variant(seed, gridOf(name))));
    for (const question of Object.keys(solved[0])) {
      expect(new Set(solved.map((one) => one[question])).size, question).toBeGreaterThanOrEqual(4);
    }
  });
});
