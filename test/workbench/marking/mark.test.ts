import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { beforeEach, describe, expect, it } from 'vitest';
import { markClass } from '../../../src/workbench/marking/mark.js';
import { answerCell, withAnswer } from '../../../src/workbench/page/editor/answer-box.js';
import { writeClassRecord } from '../../../src/workbench/teaching/class-record.js';
import { code, markdown, notebookOf, scratchFolders } from '../../support/cli.js';

const scratch = scratchFolders();
/** Each student's seed is also the right answer to question 1. */
const SEEDS = { Ann: 20, Bo: 30, Zoë: 40 };

let cwd;
const at = (...parts) => path.join(cwd, ...parts);
const read = (name) => fs.readFileSync(at('class', name), 'utf8');

function handout(student, answers, { notebook = 'week1', seed = SEEDS[student], language = 'typescript' } = {}) {
  const boxes = Object.entries(answers).map(([question, text]) => withAnswer(answerCell(question), text));
  const faultbook = { version: 1, handout: { notebook, student, id: student } };
  const { cells } = notebookOf(code(`const seed = ${seed};`, 'parameters'), ...boxes);
  return Buffer.from(JSON.stringify({ cells, nbformat: 4, metadata: { faultbook, kernelspec: { language } } }));
}

/** Marks these files, given in this order. */
function mark(files, options) {
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(at(name), content);
  const lines = [];
  const paths = Object.keys(files).map((name) => at(name));
  const { rows } = markClass(paths, { folder: at('class'), report: (line) => lines.push(line), ...options });
  const statuses = rows.filter(({ question }) => question === '1').map(({ status }) => status);
  return { rows, statuses, log: lines.join('\n') };
}

function writeClass(questionsOf) {
  const students = Object.keys(SEEDS).map((name) => ({ name, folder: name }));
  const keys = Object.entries(SEEDS).map(([folder, seed]) => ({ folder, seed, questions: questionsOf(String(seed)) }));
  const assignments = ['week1', 'week2'].map((notebook) => ({
    notebook,
    keys,
    prompts: [{ question: '1', text: `The question of ${notebook}.` }],
  }));
  writeClassRecord(at('class'), { version: 1, students, assignments });
}

beforeEach(() => {
  cwd = scratch();
  writeClass((value) => [{ name: '1', answer: { value, isNumber: true } }, { name: '2' }]);
});

it.each([
  ['20,1', 'right', 1],
  ['21', 'close', 0],
  ['25', 'wrong', 0],
  ['about twenty', 'unreadable', 0],
  [' ', 'blank', 0],
])('marks "%s" as %s', (given, status, points) => {
  expect(mark({ a: handout('Ann', { 1: given, 2: '' }) }).rows[0]).toMatchObject({ expected: 20, status, points });
});

describe('returned files', () => {
  it('are found under any name, in nested zip files, and whatever kernel or line ends saved them', () => {
    const python = handout('Bo', { 1: '30', 2: '' }, { language: 'python' });
    const zip = zipSync({
      'x/notes.txt': Buffer.from(`\ufeff\r\n${handout('Ann', { 1: '20', 2: '' })}`),
      'y/mine.zip': zipSync({ 'a.ipynb': python, '.ipynb_checkpoints/a.ipynb': python }),
      'Zoë.ipynb': handout('Zoë', { 1: '40', 2: '' }),
      '__MACOSX/._Zoë.ipynb': Buffer.from('junk'),
    });
    expect(mark({ download: zip })).toMatchObject({ statuses: ['right', 'right', 'right'], log: '' });
  });

  it('are listed if they are damaged, unknown, doubled or from other numbers, and stop nothing', () => {
    const whole = handout('Ann', { 1: '20', 2: 'Yes' });
    const { statuses, log } = mark({
      'cut.ipynb': whole.subarray(0, 100),
      'cut.zip': zipSync({ a: whole }).subarray(0, 100),
      'odd.ipynb': '{ "cells": [null] }',
      'essay.pdf': '%PDF',
      'stranger.ipynb': handout('Eve', { 1: '1' }),
      'old.ipynb': handout('Ann', { 1: '1' }, { notebook: 'week0' }),
      'whole.ipynb': whole,
      'empty.ipynb': handout('Ann', { 1: '', 2: '' }),
      'bo.ipynb': handout('Bo', { 1: '40' }, { seed: 40 }),
    });
    expect(statuses).toEqual(['right', 'wrong', 'missing']);
    for (const line of [
      /damaged: .*cut.ipynb/,
      /damaged: .*cut.zip/,
      /damaged: .*odd.ipynb/,
      /unknown: .*essay.pdf/,
      /unknown: .*"Eve", who is not in this class/,
      /unknown: .*"week0"/,
      /doubled: .*whole.ipynb is marked, and not .*empty.ipynb, which differs in 1, 2/,
      /mismatch: .*has seed 40, but the student was dealt 30/,
      /mismatch: .*has the boxes 1, but the key has 1, 2/,
      /classmate: "Bo".* the numbers of "Zoë"/,
      /missing: "Zoë"/,
    ])
      expect(log).toMatch(line);
  });

  it('count by the later copy if both are as complete', () => {
    const zip = zipSync({ 'a (1).ipynb': handout('Ann', { 1: '20' }), 'a.ipynb': handout('Ann', { 1: '5' }) });
    expect(mark({ zip }).statuses[0]).toBe('right');
  });

  it("of a later run replace only their own student's answers, and are listed if they change any", () => {
    const ann = handout('Ann', { 1: '20', 2: '' });
    mark({ ann, bo: handout('Bo', { 1: '5', 2: '' }) });
    const late = mark({ late: handout('Zoë', { 1: '40', 2: '' }) });
    expect(late).toMatchObject({ statuses: ['right', 'wrong', 'right'], log: '' });
    const { log } = mark({ ann, again: handout('Bo', { 1: '30', 2: '' }) });
    expect(log).toMatch(/^doubled: "Bo": .*again is marked, and not .*bo of an earlier run, which differs in 1\.$/);
    expect(read('marks.csv')).toContain('Ann,,,1,1,0\nBo,,,1,1,0\nZoë,,,1,1,0\n');
  });

  it('are listed if they have no answers', () => {
    const { log } = mark({ ann: handout('Ann', { 1: '', 2: '' }), bo: handout('Bo', { 1: '', 2: 'Yes' }) });
    expect(log.match(/^blank: "\w+"/gm)).toEqual(['blank: "Ann"']);
  });

  it('of an earlier run are listed if the key has lost one of their boxes since', () => {
    mark({ ann: handout('Ann', { 1: '20', 2: 'Yes' }) });
    writeClass((value) => [{ name: '1a', answer: { value, isNumber: true } }, { name: '2' }]);
    expect(mark({}).log).toMatch(/mismatch: .*ann of an earlier run has the boxes 1, 2, but the key now has 1a, 2/);
  });

  it('are not unpacked past the limit', () => {
    const large = { 'large.ipynb': new Uint8Array(2e6) };
    const zip = zipSync({ ...large, 'small.ipynb': handout('Ann', { 1: '20', 2: '' }) });
    const { statuses, log } = mark({ zip }, { maxMegabytes: 1 });
    expect(statuses[0]).toBe('right');
    expect(log).toMatch(/too large: .*large.ipynb.*1 MB.*--max-megabytes/);
    expect(() => mark({ zip: zipSync(large) }, { maxMegabytes: 1 })).toThrow('--max-megabytes');
  });

  it('of release d6a23ae find their notebook by its text, and their renamed boxes by their order', () => {
    writeClass((value) => [
      { name: '1a' },
      { name: '1b', isAdded: true },
      { name: '1c', answer: { value, isNumber: true } },
    ]);
    const boxes = [withAnswer(answerCell('1a'), 'Yes'), withAnswer(answerCell('1b'), '20')];
    const old = {
      ...notebookOf(markdown('The question of week2.'), ...boxes),
      metadata: { authors: [{ name: 'Ann' }] },
    };
    const marks = ['to-read', 'blank', 'right'].map((status) => ({ notebook: 'week2', status }));
    expect(mark({ old: JSON.stringify(old) }).rows.slice(0, 3)).toMatchObject(marks);
  });
});

describe("the teacher's points", () => {
  const ann = (words) => ({ ann: handout('Ann', { 1: '20', 2: words }) });
  const fillIn = (change) => fs.writeFileSync(at('class/points.csv'), change(read('points.csv')));

  it("stay through a resubmission and the next week's marking", () => {
    mark(ann('Yes'));
    fillIn((text) => text.replace('Yes,1,,', 'Yes,1,0.5,Why?').replaceAll(',', ';').replace('0.5', '0,5'));
    const { rows, log } = mark(ann('Yes, because'));
    expect(rows[1].points).toBe(0.5);
    expect(log).toContain('The answer has changed');
    expect(mark({ bo: handout('Bo', { 1: '30', 2: '' }, { notebook: 'week2' }) }).rows).toHaveLength(6);
    expect(read('marks.csv')).toBe(
      'student,id,email,week1 total,week1 1,week1 2,week2 total,week2 1,week2 2\nAnn,,,1.5,1,0.5,,,\nBo,,,,,,1,1,0\nZoë,,,,,,,,\n',
    );
    expect(read('feedback/Ann.html')).toContain('Why?');
  });

  it('are kept and listed where they cannot count', () => {
    mark(ann('Yes'));
    fillIn((text) => `${text.replace('Yes,1,,', 'Yes,1,half,')}Ann,week1,9,,,3,\n`);
    expect(mark(ann('Yes')).log).toMatch(/"half" is not a number.*week1, 9: There is no such/s);
    expect(read('points.csv')).toMatch(/half.*\nAnn,week1,9,,,3/);
  });

  it("do not come from among the students' files", () => {
    const points = Buffer.from('student,notebook,question,points\nAnn,week1,2,1\n');
    expect(mark({ zip: zipSync({ ...ann('Yes'), 'points.csv': points }) }).rows[1].points).toBe(null);
    expect(mark({ 'points.csv': points }).rows[1].points).toBe(1);
  });

  it('are not lost if they were typed into marks.csv', () => {
    mark(ann('Yes'));
    fs.writeFileSync(at('class/marks.csv'), 'my own');
    expect(mark(ann('Yes')).log).toContain('had been edited');
    expect(read('marks-edited-1.csv')).toBe('my own');
  });
});

it("keeps a student's text as text in pages and spreadsheets", () => {
  mark({ ann: handout('Ann', { 1: '<i>x</i>', 2: '=1+1</script><i>' }) });
  for (const page of ['marks.html', 'feedback/Ann.html']) expect(read(page).split('<body>')[1]).not.toMatch(/<i>[x<]/);
  expect(read('points.csv')).toContain(`"'=1+1</script><i>"`);
});

it('refuses a folder without a class, a newer record, and a file that is not there', () => {
  expect(() => mark({}, { folder: scratch() })).toThrow('holds no class');
  expect(() => markClass([at('none.zip')], { folder: at('class'), report() {} })).toThrow('there is no such file');
  fs.writeFileSync(at('class/class.json'), '{ "version": 2 }');
  expect(() => mark({})).toThrow('A newer faultbook');
});
