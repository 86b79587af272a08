// A notebook as students get it: without solutions, and with room for their own work.
import { FaultbookError } from '../../papers/base/index.js';
import { scramble } from '../cells/answers.js';
import { isPreamble } from '../cells/attached-files.js';
import { cellSource, type Cell, type Notebook } from '../ipynb.js';
import { encode } from '../kernel/display/shown.js';
import { answerCell } from '../page/editor/answer-box.js';
import type { Job } from '../run/batch.js';
import type { Run } from '../run/execute.js';
import { withPictures } from '../site/markdown.js';
import type { Edition } from '../site/page.js';
import { findExercises, listQuestions, type Exercise } from './exercises.js';
import { forStudents, hasSolutionMarker, type StudentCell } from './solutions.js';

/** A notebook with what is known of its solutions. */
export interface Lesson extends Job {
  handout: StudentCell[];
  exercises: Exercise[];
}

export function readLesson(job: Job, warn: (message: string) => void): Lesson {
  const handout = forStudents(job.notebook.cells, job.file, warn);
  return { ...job, handout, exercises: findExercises(job.notebook.cells, handout) };
}

/**
 * What runs for the handout. Solutions are blanked before anything runs, so that nothing which they define can reach
 * another cell's output. Each cell keeps its index.
 */
export function withoutSolutions({ notebook, handout }: Lesson): Notebook {
  const blank: Cell = { cell_type: 'raw', source: '' };
  return { ...notebook, cells: handout.map(({ cell, isStub }) => (cell && !isStub ? cell : blank)) };
}

/** The index of the first cell that may fail without the solutions, such as a test of the student's function. */
export function firstAfterSolution({ handout }: Lesson): number {
  const index = handout.findIndex(({ cell, isStub }) => !cell || isStub);
  return index < 0 ? Infinity : index;
}

/** What is wrong with a handout although it runs: it gives an answer away, or its key may not fit its questions. */
export function handoutWarnings(lesson: Lesson, run: Run, key: Run | undefined): string[] {
  const warning = (index: number, text: string): string => `warning: ${lesson.file}, cell ${index + 1} ${text}`;
  const leaks = run.notes.flatMap((notes, index) =>
    notes.some((note) => 'answer' in note)
      ? warning(index, 'calls answer(…), but has no tag "solution". Students will see its answer.')
      : [],
  );
  const unclear: string[] = [];
  for (const exercise of lesson.exercises)
    listQuestions(exercise, key, (text) => unclear.push(warning(exercise.first, text)));
  const differences = run.results.flatMap((results, index) => {
    const ranInBoth = key && lesson.handout[index].cell === lesson.notebook.cells[index] && !run.failed.includes(index);
    if (!ranInBoth || encode(results) === encode(key.results[index])) return [];
    const advice = 'If it draws random numbers, the key is wrong. Draw them with variant(seed, …).';
    const excuse = index > firstAfterSolution(lesson) ? ' If it only uses what a solution changed, all is well.' : '';
    return warning(index, `gave another result for the key than for the handout. ${advice}${excuse}`);
  });
  return [...leaks, ...unclear, ...differences];
}

/** `run` is that of `withoutSolutions`. `key` is that of the whole notebook, if it declares answers. */
export function makeHandout(
  lesson: Lesson,
  run: Run,
  key: Run | undefined,
  student?: { name: string; folder: string },
): Edition & Job {
  const { notebook, handout, exercises, file } = lesson;
  const leaking = Object.keys(run.modules).find((path) => hasSolutionMarker(run.modules[path]));
  if (leaking) {
    const advice = 'Move the solution into a cell, or into a file that only solutions import.';
    throw new FaultbookError(`The handout would hold ${leaking}, which has a solution in it. ${advice}`, { file });
  }
  const withId = (cell: Cell, id: string): Cell =>
    (notebook.nbformat_minor ?? 0) >= 5 ? { ...cell, id: id.replace(/[^\w-]/g, '-') } : cell;
  const parts = handout.flatMap(({ cell }, index): { cell: Cell; index?: number; check?: string }[] => {
    // A preamble also holds the files that only solutions read. Those that students need are put beside the notebook.
    const own = cell && !isPreamble(cellSource(cell)) ? [{ cell: withPictures(cell, file), index }] : [];
    const exercise = exercises.find(({ last }) => last === index);
    if (!exercise) return own;
    const hasStub = handout
      .slice(exercise.first, index + 1)
      .some((one) => one.isStub && one.cell!.cell_type === 'code');
    const work: Cell = { cell_type: 'code', metadata: { tags: ['work'] }, source: [] };
    const boxes = listQuestions(exercise, key).map(({ name, label, answer }) => ({
      cell: withId(answerCell(name, label), `faultbook-answer-${name}`),
      check: answer && scramble(answer),
    }));
    return [...own, ...(hasStub ? [] : [{ cell: withId(work, `faultbook-work-${exercise.number}`) }]), ...boxes];
  });
  const pick = <T>(list: T[], none: T): T[] => parts.map(({ index }) => list[index ?? -1] ?? none);
  // Other tools keep tests, answers and the state of widgets among a notebook's metadata.
  const { kernelspec, language_info } = notebook.metadata ?? {};
  const owner = { notebook: lesson.name, student: student?.name ?? '', id: student?.folder };
  const { source, main, order } = notebook.metadata?.faultbook ?? {};
  const faultbook = { version: 1 as const, source, main, order, handout: owner };
  const metadata = { ...(student && { authors: [{ name: student.name }] }), faultbook, kernelspec, language_info };
  return {
    ...lesson,
    notebook: { ...notebook, cells: parts.map(({ cell }) => cell), metadata },
    run: {
      ...run,
      results: pick(run.results, []),
      notes: pick(run.notes, []),
      values: pick(run.values, {}),
      failed: parts.flatMap(({ index }, place) => (run.failed.includes(index!) ? place : [])),
    },
    checks: parts.map(({ check }) => check ?? null),
    student: owner.student,
  };
}

/** A handout without Check, which holds no answer in any form. */
export function forExam(handout: Edition & Job): Edition & Job {
  if (handout.run.notes.flat().some((note) => 'answer' in note)) {
    const message = 'An exam must hold no answer, but a cell that calls answer(…) has no tag "solution". Tag it.';
    throw new FaultbookError(message, { file: handout.file });
  }
  return { ...handout, checks: handout.checks?.map((check) => check && '') };
}
