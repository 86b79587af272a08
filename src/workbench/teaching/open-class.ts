// Opens a class's folder. Release d6a23ae kept no record, so for its folders one is made from the handouts.
import fs from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readCsv } from '../../extras/csv/read.js';
import { listed } from '../../papers/base/index.js';
import { unscramble } from '../cells/answers.js';
import type { Answer } from '../cells/display.js';
import { readBytes } from '../files.js';
import { cellSource, parseNotebook } from '../ipynb.js';
import { findAnswerBox, readHandout } from '../page/editor/answer-box.js';
import type { PageContent } from '../page/editor/content.js';
import { defaultSeed } from '../run/parameters.js';
import { folderNames, readRecord, type Assignment, type ClassRecord, type Student } from './class-record.js';
import type { Question } from './exercises.js';

type AnswerRow = Record<'student' | 'notebook' | 'question' | 'answer', string>;

/** Gives nothing if no class has been built into the folder. */
export function openClass(folder: string, report: (line: string) => void): ClassRecord | undefined {
  const record = readRecord<ClassRecord>(path.join(folder, 'class.json'), 'students', 'assignments');
  const isBuilt = ['answers.csv', 'students'].every((entry) => fs.existsSync(path.join(folder, entry)));
  return record ?? (isBuilt ? migrate(folder, report) : undefined);
}

function migrate(out: string, report: (line: string) => void): ClassRecord {
  const file = path.join(out, 'answers.csv');
  const bytes = readBytes(file);
  const types = { student: 'text', notebook: 'text', question: 'text', answer: 'text' } as const;
  const hasRows = new TextDecoder().decode(bytes).trim().includes('\n');
  const rows = hasRows ? readCsv<AnswerRow>(bytes, { file, types, header: 1, comments: false, totalRow: 'keep' }) : [];
  const names = [...new Set(rows.map(({ student }) => student))];
  const listedFolders = folderNames(names);
  const onDisk = fs.readdirSync(path.join(out, 'students'), { withFileTypes: true }).filter((one) => one.isDirectory());
  const folders = new Set([...listedFolders, ...onDisk.map(({ name }) => name.normalize('NFC'))]);

  const students: Student[] = [];
  const assignments = new Map<string, Assignment>();
  const withoutTolerances = new Set<string>();
  for (const folder of folders) {
    let name: string | undefined = names[listedFolders.indexOf(folder)];
    const own = rows.filter(({ student }) => student === name);
    const place = path.join(out, 'students', folder);
    const handouts = (fs.existsSync(place) ? fs.readdirSync(place) : []).flatMap(
      (one) => one.match(/^.+(?=\.ipynb$)/) ?? [],
    );
    for (const notebook of new Set([...handouts, ...own.map((row) => row.notebook)])) {
      const listedQuestions = own.filter((row) => row.notebook === notebook).map(questionOfRow);
      // A worksheet has no notebook beside it, so only answers.csv tells of it.
      const handout = handouts.includes(notebook)
        ? readOldHandout(path.join(place, notebook), listedQuestions)
        : undefined;
      if (!handout?.hasChecks && listedQuestions.length > 0) withoutTolerances.add(notebook);
      name ??= handout?.student;
      const { seed, questions = listedQuestions, prompts = [] } = handout ?? {};
      if (!assignments.has(notebook)) assignments.set(notebook, { notebook, firstSeed: seed, prompts, keys: [] });
      assignments.get(notebook)!.keys.push({ folder, seed, questions });
    }
    if (name) students.push({ name, folder, ...(hasRows && own.length === 0 && { left: true }) });
  }
  if (withoutTolerances.size > 0) {
    const fault = `${out} does not hold the tolerances of ${listed([...withoutTolerances])}`;
    report(`warning: ${fault}. Until that is built again, a number is right within 1%.`);
  }
  return { version: 1, students, assignments: [...assignments.values()] };
}

function questionOfRow({ question, answer }: AnswerRow): Question {
  return { name: question, answer: { value: answer, isNumber: !Number.isNaN(Number(answer)) } };
}

/** What a student's notebook and page say. `stem` is their path without its ending, and `listed` is from answers.csv. */
function readOldHandout(
  stem: string,
  listed: Question[],
): { student?: string; seed?: number; questions: Question[]; prompts: Assignment['prompts']; hasChecks: boolean } {
  const { notebook } = parseNotebook(readBytes(`${stem}.ipynb`), `${stem}.ipynb`);
  const checks = readChecks(`${stem}.html`);
  const questions: Question[] = [];
  const prompts: Assignment['prompts'] = [];
  let text = '';
  for (const cell of notebook.cells) {
    const box = findAnswerBox(cell);
    if (!box && cell.cell_type === 'markdown') text = cellSource(cell);
    if (!box) continue;
    const answer = checks?.get(box.question) ?? listed.find(({ name }) => name === box.question)?.answer;
    questions.push({ name: box.question, label: box.label, answer });
    prompts.push({ question: box.question, text });
  }
  return {
    student: readHandout(notebook)?.student,
    seed: defaultSeed(notebook),
    questions,
    prompts,
    hasChecks: !!checks,
  };
}

/** The answers that a page's Check buttons hold, by their questions. Only these have the tolerances. */
function readChecks(page: string): Map<string, Answer> | undefined {
  const pack = fs.existsSync(page) && fs.readFileSync(page, 'utf8').match(/data-pack="content">([^<]*)/)?.[1];
  if (!pack) return undefined;
  const { notebook, checks }: PageContent = JSON.parse(gunzipSync(Buffer.from(pack, 'base64')).toString());
  const { cells } = parseNotebook(Buffer.from(notebook), page).notebook;
  return new Map(checks.flatMap((check, i) => (check ? [[findAnswerBox(cells[i])!.question, unscramble(check)]] : [])));
}
