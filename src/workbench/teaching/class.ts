// `faultbook build --roster`: a handout and a key for each student, and one file of answers.
import fs from 'node:fs';
import path from 'node:path';
import { writeCsv } from '../../figures/csv.js';
import { FaultbookError, listed } from '../../papers/base/index.js';
import { escapeXml } from '../../text/write.js';
import { readBytes, writeWhole } from '../files.js';
import { cellSource } from '../ipynb.js';
import { runJobs } from '../run/batch.js';
import { Execution, warningsOf, type Run } from '../run/execute.js';
import { defaultSeed, withValues } from '../run/parameters.js';
import { documentHtml } from '../site/document.js';
import type { BuildOptions } from '../site/options.js';
import { Site, printSites } from '../site/site.js';
import { listQuestions, nameAnswers } from './exercises.js';
import {
  firstAfterSolution,
  handoutWarnings,
  makeHandout,
  readLesson,
  withoutSolutions,
  type Lesson,
} from './handout.js';
import { readRoster } from './roster.js';
import { SeedDealer } from './seeds.js';
import { makeWorksheet } from './worksheet.js';

interface Member {
  name: string;
  folder: string;
  handouts: Site;
  keys: Site;
  /** The rows of answers.csv, by notebook. */
  answers: Map<string, Record<string, unknown>[]>;
}

/** Resolves to the path of the teacher's index, or to nothing if a notebook failed. */
export async function buildClass(
  lessons: Lesson[],
  roster: string,
  options: BuildOptions,
): Promise<string | undefined> {
  const { out, report } = options;
  const { students, summary, warnings } = readRoster(readBytes(roster), roster, options);
  for (const warning of warnings) report(`warning: ${warning}`);
  report(summary);
  const unseeded = lessons.find((lesson) => defaultSeed(lesson.notebook) === undefined && lesson.exercises.length > 0);
  if (unseeded && students.length > 1) {
    const advice = 'Put "const seed = 1;" in a cell tagged "parameters", and draw the numbers with variant(seed, …).';
    throw new FaultbookError(`This notebook has only 1 variant, as it has no parameter seed. ${advice}`, {
      file: unseeded.file,
    });
  }
  // What is wrong with one student's page is wrong with all, so it is said once.
  const said = new Set<string>();
  const reportOnce = (text: string): void => {
    if (!said.has(text)) report(text);
    said.add(text);
  };
  const forSites = { ...options, pages: lessons.map(({ name }) => name), report: reportOnce };
  const members = folderNames(students).map((folder, i): Member => ({
    name: students[i],
    folder,
    handouts: new Site(path.join(out, 'students', folder), { ...forSites, withNotebooks: !options.worksheet }),
    keys: new Site(path.join(out, 'keys', folder), forSites),
    answers: new Map(),
  }));
  const failed = await runJobs(lessons, report, (lesson) => buildForAll(lesson, members, forSites));
  if (failed > 0) return undefined;

  const sites = members.flatMap(({ handouts, keys }) => [handouts, keys]);
  for (const site of sites) site.writeIndex();
  const rows = members.flatMap(({ answers }) => lessons.flatMap(({ name }) => answers.get(name) ?? []));
  writeWhole(path.join(out, 'answers.csv'), writeCsv(['student', 'notebook', 'question', 'answer'], rows));
  await printSites(sites, options);
  for (const { handouts } of members) handouts.warnOfOthers();
  const others = fs
    .readdirSync(path.join(out, 'students'))
    .filter((entry) => !members.some(({ folder }) => folder === entry));
  if (others.length > 0)
    report(`warning: ${out} also has folders from before, for ${listed(others)}. They are left as they are.`);
  const index = path.resolve(out, 'index.html');
  writeWhole(index, teacherIndex(members));
  return index;
}

/** Runs the notebook twice for each student, with the solutions and without, each time from the top on a new kernel. */
async function buildForAll(lesson: Lesson, members: Member[], options: BuildOptions): Promise<string> {
  const { timeout, allowTypeErrors, report, paper, worksheet } = options;
  const start = defaultSeed(lesson.notebook);
  const varies = start !== undefined && lesson.exercises.length > 0;
  // The notebook's own seed is left out, since its solutions may have been published.
  const dealer = new SeedDealer((start ?? 0) + (options.parameters.has('seed') ? 0 : 1), members.length, lesson.file);
  const seeded = (seed: number): Lesson =>
    readLesson(
      { ...lesson, notebook: withValues(lesson.notebook, new Map([['seed', String(seed)]]), lesson.file) },
      () => {},
    );
  const repeated = varies || (start !== undefined && usesVariant(lesson));
  const forStudents = new Execution(lesson.file, {
    timeout,
    allowTypeErrors,
    repeated,
    mayFailFrom: firstAfterSolution(lesson),
  });
  const forKeys = new Execution(lesson.file, { timeout, allowTypeErrors, repeated });
  const runHandout = (one: Lesson): Promise<Run> => forStudents.run(withoutSolutions(one));
  try {
    // Without a seed, the whole class gets the same two runs.
    const shared = repeated ? undefined : await Promise.all([runHandout(lesson), forKeys.run(lesson.notebook)]);
    let writing: Promise<void> = Promise.resolve();
    for (const [index, member] of members.entries()) {
      const dealing = shared ? { seed: undefined, run: shared[0] } : dealer.deal((seed) => runHandout(seeded(seed)));
      // The next student's handout is computed while the last one's key is.
      const [{ seed, run }] = await Promise.all([dealing, writing]);
      const own = seed === undefined ? lesson : seeded(seed);
      writing = Promise.resolve(shared?.[1] ?? forKeys.run(own.notebook)).then((key) => {
        const student = member.name;
        for (const warning of [...warningsOf(key, lesson.file), ...handoutWarnings(own, run, key)]) report(warning);
        if (worksheet) {
          member.handouts.addPage(makeWorksheet(own, { run, key, student, paper, isKey: false }));
          member.keys.addPage(makeWorksheet(own, { run, key, student, paper, isKey: true }));
        } else {
          member.handouts.add(makeHandout(own, run, key, member));
          member.keys.add({ ...own, run: nameAnswers(own.exercises, key), student, isKey: true });
        }
        const questions = own.exercises.flatMap((exercise) => listQuestions(exercise, key));
        const row = { student, notebook: lesson.name };
        member.answers.set(
          lesson.name,
          questions.flatMap(({ name, answer }) => (answer ? { ...row, question: name, answer: answer.value } : [])),
        );
        report(
          `${lesson.name}: student ${index + 1} of ${members.length}, ${student}${seed === undefined ? '' : `, seed ${seed}`}`,
        );
      });
    }
    await writing;
  } finally {
    forStudents.stop();
    forKeys.stop();
  }
  if (lesson.exercises.length > 0 && members[0].answers.get(lesson.name)!.length === 0)
    report(`warning: ${lesson.name} has no rows in answers.csv, as none of its solutions calls answer(…).`);
  return `built for ${members.length} students`;
}

function usesVariant({ notebook }: Lesson): boolean {
  return notebook.cells.some((cell) => cell.cell_type === 'code' && /\bvariant\(/.test(cellSource(cell)));
}

/** Names that every file system takes and tells apart. The first of two equal names keeps the plain one. */
export function folderNames(students: string[]): string[] {
  const taken = new Set<string>();
  return students.map((student) => {
    const words = [...student.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, 60).join('');
    const plain = words.replace(/^-|-$/g, '').replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, '$&-student') || 'student';
    let folder = plain;
    for (let count = 2; taken.has(folder.toUpperCase()); count++) folder = `${plain}-${count}`;
    taken.add(folder.toUpperCase());
    return folder;
  });
}

function teacherIndex(members: Member[]): string {
  const rows = members.map(({ name, folder }) => {
    const link = (top: string, text: string): string =>
      `<td><a href="${top}/${encodeURIComponent(folder)}/index.html">${text}</a></td>`;
    return `<tr><td>${escapeXml(name)}</td><td>${escapeXml(folder)}</td>${link('students', 'handout')}${link('keys', 'key')}</tr>`;
  });
  return documentHtml(
    'The class',
    `<main class="notebook"><h1>The class</h1>
<p>Give each student their own folder under <code>students/</code>. Keep this page, <code>keys/</code> and
<a href="answers.csv">answers.csv</a> to yourself.</p>
<div class="fb-figure"><table><thead><tr><th>Student</th><th>Folder</th><th></th><th></th></tr></thead>
<tbody>${rows.join('\n')}</tbody></table></div></main>`,
  );
}
