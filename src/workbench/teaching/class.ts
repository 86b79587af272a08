// `faultbook build --roster`: a handout and a key for each student, added to the class's folder.
import fs from 'node:fs';
import path from 'node:path';
import { writeCsv } from '../../figures/csv.js';
import { FaultbookError } from '../../papers/base/index.js';
import { escapeXml } from '../../text/write.js';
import { readBytes, writeWhole } from '../files.js';
import { runJobs } from '../run/batch.js';
import { warningsOf } from '../run/execute.js';
import { defaultSeed } from '../run/parameters.js';
import { documentHtml, htmlTable } from '../site/document.js';
import type { BuildOptions } from '../site/options.js';
import { Site, printSites } from '../site/site.js';
import { AssignmentBuilder, type StudentRuns } from './assignment.js';
import { enroll, writeClassRecord, type ClassRecord, type Student } from './class-record.js';
import { nameAnswers } from './exercises.js';
import { forExam, handoutWarnings, makeHandout, type Lesson } from './handout.js';
import { openClass } from './open-class.js';
import { readRoster } from './roster.js';
import { makeWorksheet } from './worksheet.js';

/** One student's two folders. */
interface Sites {
  handouts: Site;
  keys: Site;
}

/** Resolves to the path of the teacher's index, or to nothing if a notebook failed. */
export async function buildClass(
  lessons: Lesson[],
  rosterFile: string,
  options: BuildOptions,
): Promise<string | undefined> {
  const { out, report } = options;
  const roster = readRoster(readBytes(rosterFile), rosterFile, options);
  for (const warning of roster.warnings) report(`warning: ${warning}`);
  report(roster.summary);
  const unseeded = lessons.find((lesson) => defaultSeed(lesson.notebook) === undefined && lesson.exercises.length > 0);
  if (unseeded && roster.students.length > 1) {
    const advice = 'Put "const seed = 1;" in a cell tagged "parameters", and draw the numbers with variant(seed, …).';
    throw new FaultbookError(`This notebook has only 1 variant, as it has no parameter seed. ${advice}`, {
      file: unseeded.file,
    });
  }
  const earlier = openClass(out, report);
  const students = enroll(earlier?.students ?? [], roster, report);
  const current = students.filter(({ left }) => !left);
  const assignments = new Map(earlier?.assignments.map((assignment) => [assignment.notebook, assignment]));

  // What is wrong with one student's page is wrong with all, so it is said once.
  const said = new Set<string>();
  const reportOnce = (text: string): void => {
    if (!said.has(text)) report(text);
    said.add(text);
  };
  const forSites = { ...options, pages: lessons.map(({ name }) => name), report: reportOnce };
  const sites = new Map(current.map((student) => [student, openSites(student, forSites)]));
  const failed = await runJobs(lessons, report, async (lesson) => {
    let count = 0;
    const builder = new AssignmentBuilder(lesson, students, assignments.get(lesson.name), forSites);
    const assignment = await builder.build((runs) => {
      writePages(runs, sites.get(runs.student)!, forSites);
      const seed = runs.seed === undefined ? '' : `, seed ${runs.seed}`;
      report(`${lesson.name}: student ${++count} of ${current.length}, ${runs.student.name}${seed}`);
    });
    assignments.set(lesson.name, assignment);
    if (lesson.exercises.length > 0 && !assignment.keys.some(({ questions }) => questions.some((one) => one.answer)))
      report(`warning: ${lesson.name} has no rows in answers.csv, as none of its solutions calls answer(…).`);
    return `built for ${current.length} students`;
  });
  if (failed === lessons.length) return undefined;

  // The notebooks that did not fail have their handouts, so the record must hold their keys.
  const order = [...(earlier?.assignments.map(({ notebook }) => notebook) ?? []), ...forSites.pages];
  const record: ClassRecord = {
    version: 1,
    students,
    assignments: [...new Set(order)].flatMap((name) => assignments.get(name) ?? []),
  };
  writeClassRecord(out, record);
  writeWhole(path.join(out, 'answers.csv'), answersCsv(record));
  const allSites = [...sites.values()].flatMap(({ handouts, keys }) => [handouts, keys]);
  for (const site of allSites) site.writeIndex(() => true);
  const index = path.resolve(out, 'index.html');
  writeWhole(index, teacherIndex(current));
  await printSites(allSites, options);
  for (const { handouts } of sites.values()) handouts.warnOfOthers();
  return failed > 0 ? undefined : index;
}

function openSites({ folder }: Student, options: BuildOptions): Sites {
  const handouts = new Site(path.join(options.out, 'students', folder), {
    ...options,
    withNotebooks: !options.worksheet,
  });
  return { handouts, keys: new Site(path.join(options.out, 'keys', folder), options) };
}

/** A notebook's worksheet has its name, unless it also has a handout. Then it is "<name>-worksheet". */
function writePages(
  { student, lesson, run, key }: StudentRuns,
  { handouts, keys }: Sites,
  options: BuildOptions,
): void {
  const { report, paper, worksheet, exam } = options;
  for (const warning of [...warningsOf(key, lesson.file), ...handoutWarnings(lesson, run, key)]) report(warning);
  const hasHandout = fs.existsSync(handouts.file(lesson.name, 'ipynb'));
  const sheetName = `${lesson.name}-worksheet`;
  if (worksheet) {
    const name = hasHandout ? sheetName : lesson.name;
    handouts.addPage({ ...makeWorksheet(lesson, { run, key, student: student.name, paper, isKey: false }), name });
    keys.addPage({ ...makeWorksheet(lesson, { run, key, student: student.name, paper, isKey: true }), name });
    return;
  }
  const handout = makeHandout(lesson, run, key, student);
  if (!hasHandout) for (const site of [handouts, keys]) site.renameEarlierPage(lesson.name, sheetName);
  handouts.add(exam ? forExam(handout) : handout);
  keys.add({ ...lesson, run: nameAnswers(lesson.exercises, key), student: student.name, isKey: true });
}

function answersCsv({ students, assignments }: ClassRecord): string {
  const rows = students.flatMap(({ name: student, folder, left }) =>
    (left ? [] : assignments).flatMap(({ notebook, keys }) => {
      const questions = keys.find((key) => key.folder === folder)?.questions ?? [];
      return questions.flatMap(({ name, answer }) =>
        answer ? { student, notebook, question: name, answer: answer.value } : [],
      );
    }),
  );
  return writeCsv(['student', 'notebook', 'question', 'answer'], rows);
}

function teacherIndex(students: Student[]): string {
  const rows = students.map(({ name, folder }) => {
    const link = (top: string, text: string): string =>
      `<a href="${top}/${encodeURIComponent(folder)}/index.html">${text}</a>`;
    return [escapeXml(name), escapeXml(folder), link('students', 'handout'), link('keys', 'key')];
  });
  return documentHtml(
    'The class',
    `<main class="notebook"><h1>The class</h1>
<p>Give each student their own folder under <code>students/</code>. Keep this page, <code>keys/</code>,
<code>class.json</code> and <a href="answers.csv">answers.csv</a> to yourself.</p>
${htmlTable(['Student', 'Folder', '', ''], rows)}</main>`,
  );
}
