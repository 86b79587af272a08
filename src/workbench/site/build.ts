// `faultbook build`: executes notebooks and writes their pages, an index and, if asked, handouts.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError } from '../../papers/base/index.js';
import { cellSource, type Notebook } from '../ipynb.js';
import { checkDistinctNames, loadJobs, runJobs, type Job } from '../run/batch.js';
import { cachedRun } from '../run/cache.js';
import { execute, warningsOf, type Run } from '../run/execute.js';
import { applyParameters, withValues } from '../run/parameters.js';
import { buildClass } from '../teaching/class.js';
import { nameAnswers } from '../teaching/exercises.js';
import {
  firstAfterSolution,
  forExam,
  handoutWarnings,
  makeHandout,
  readLesson,
  withoutSolutions,
  type Lesson,
} from '../teaching/handout.js';
import { makeWorksheet } from '../teaching/worksheet.js';
import { findChromium } from './chromium.js';
import { formulaWarnings } from './markdown.js';
import type { BuildOptions } from './options.js';
import { Site, printSites } from './site.js';

/** Resolves to the path of the index, or to nothing if a notebook failed. */
export async function buildSite(paths: string[], options: BuildOptions): Promise<string | undefined> {
  const { out, roster, worksheet, report } = options;
  const forStudents = options.student || options.exam || worksheet || roster !== undefined;
  const jobs = applyParameters(loadJobs(paths), options.parameters, withValues);
  checkTargets(jobs, options);
  for (const warning of jobs.flatMap(({ notebook, file }) => formulaWarnings(notebook, file))) report(warning);
  // A missing browser, or a fault in the marks of a solution, is reported before anything runs.
  if (options.pdf) findChromium();
  const lessons = forStudents ? jobs.map((job) => readLesson(job, (text) => report(`warning: ${text}`))) : [];
  const bare = lessons.find(({ exercises }) => worksheet && exercises.length === 0);
  if (bare) {
    const message =
      'It has no exercise to put on a worksheet. Start a Markdown cell with "Exercise 1.", and tag its solution.';
    throw new FaultbookError(message, { file: bare.file });
  }
  if (roster !== undefined) return buildClass(lessons, roster, options);

  const pages = forStudents ? jobs.map(({ name }) => name) : undefined;
  const site = new Site(out, { ...options, pages, withNotebooks: forStudents && !worksheet });
  // A student's index lists only what is built for it. Any other keeps the pages of other builds, except that a build
  // of all notebooks drops those that have gone.
  const earlier = paths.length === 0 ? site.listedPages().map(([name]) => name) : [];
  const keeps = (name: string): boolean =>
    !forStudents && (!earlier.includes(name) || jobs.some((job) => job.name === name));
  const failed = forStudents
    ? await runJobs(lessons, report, (lesson) => addHandout(site, lesson, options))
    : await runJobs(jobs, report, async (job) => {
        const run = await runNotebook(job.notebook, job.file, options);
        for (const warning of warningsOf(run, job.file)) report(warning);
        site.add({ ...job, run: withQuestionNames(job, run) });
        return outcome(run);
      });
  // The pages that did build are listed, so that it is enough to build the failed ones again.
  if (failed > 0 && (forStudents || site.names.length === 0)) return undefined;
  await printSites([site], options);
  const index = site.writeIndex(keeps);
  if (forStudents) site.warnOfOthers();
  return failed > 0 ? undefined : index;
}

function runNotebook(
  notebook: Notebook,
  file: string,
  { cache, timeout, allowTypeErrors }: BuildOptions,
  mayFailFrom?: number,
): Promise<Run> {
  const fresh = (): Promise<Run> => execute(notebook, file, { timeout, allowTypeErrors, mayFailFrom });
  return cache ? cachedRun(notebook, file, fresh, mayFailFrom === undefined ? 'whole' : 'handout') : fresh();
}

/** A page with its solutions is the key to a handout. If its solutions are marked wrongly, there is no such handout. */
function withQuestionNames(job: Job, run: Run): Run {
  try {
    return nameAnswers(readLesson(job, () => {}).exercises, run);
  } catch (error) {
    if (error instanceof FaultbookError) return run;
    throw error;
  }
}

const outcome = (run: Run): string => ('cached' in run ? 'unchanged' : 'built');

async function addHandout(site: Site, lesson: Lesson, options: BuildOptions): Promise<string> {
  const { notebook, file } = lesson;
  const run = await runNotebook(withoutSolutions(lesson), file, options, firstAfterSolution(lesson));
  // The solutions run only for their answers, or to tell a cell that needs them from one that is broken.
  const hasAnswers = notebook.cells.some((cell) => cell.cell_type === 'code' && /\banswer\b/.test(cellSource(cell)));
  const key = hasAnswers || run.failed.length > 0 ? await runNotebook(notebook, file, options) : undefined;
  for (const index of run.failed)
    options.report(`warning: ${file}, cell ${index + 1} needs a solution to run, so the handout has no result for it.`);
  for (const warning of [...warningsOf(key ?? run, file), ...handoutWarnings(lesson, run, key)])
    options.report(warning);
  if (options.worksheet) site.addPage(makeWorksheet(lesson, { run, key, paper: options.paper, isKey: false }));
  else if (options.exam) site.add(forExam(makeHandout(lesson, run, key)));
  else site.add(makeHandout(lesson, run, key));
  return outcome(run);
}

function checkTargets(jobs: Job[], { out, student, exam }: BuildOptions): void {
  checkDistinctNames(jobs);
  for (const { name, file, notebook } of jobs) {
    const { source = '', main = false, order = 0 } = notebook.metadata?.faultbook ?? {};
    if (typeof source !== 'string' || typeof main !== 'boolean' || typeof order !== 'number') {
      const message =
        'In its metadata under "faultbook", source must be a text, main true or false, and order a number.';
      throw new FaultbookError(message, { file });
    }
    if (name.toLowerCase() === 'index')
      throw new FaultbookError('Its page would replace the index. Rename it.', { file });
    const copy = path.join(out, `${name}.ipynb`);
    if ((student || exam) && fs.existsSync(copy) && fs.realpathSync(copy) === fs.realpathSync(file)) {
      throw new FaultbookError(
        'Its student copy would replace it, and the solutions would be lost. Choose another --out.',
        { file },
      );
    }
  }
}
