// Deals one notebook to a class: finds each student's seed, and runs their handout and their key.
import { listed, quote } from '../../papers/base/index.js';
import { judge } from '../cells/answers.js';
import { cellSource, parseNotebook } from '../ipynb.js';
import { Execution, type Run } from '../run/execute.js';
import { defaultSeed, withValues } from '../run/parameters.js';
import type { BuildOptions } from '../site/options.js';
import type { Assignment, Student, StudentKey } from './class-record.js';
import { listQuestions, type Question } from './exercises.js';
import { firstAfterSolution, readLesson, withoutSolutions, type Lesson } from './handout.js';
import { SeedDealer, numbersOf, type Dealt } from './seeds.js';

/** With `varyAnswers`, each student gets the best of this many variants. */
const CANDIDATES = 10;

/** One student's notebook, with its runs without the solutions and with them. */
export interface StudentRuns {
  student: Student;
  seed?: number;
  lesson: Lesson;
  run: Run;
  key: Run;
}

/** Every run is from the top on a new kernel. Use one builder for one call of `build`. */
export class AssignmentBuilder {
  private readonly firstSeed?: number;
  /** Whether students get seeds of their own. If not, the whole class gets the same two runs. */
  private readonly varies: boolean;
  private readonly forStudents: Execution;
  private readonly forKeys: Execution;
  private readonly dealer: SeedDealer;
  /** The keys by folder: first those of earlier builds, which this build's replace. */
  private readonly keys: Map<string, StudentKey>;
  private prompts: Assignment['prompts'] = [];
  /** The notebook's own seed, whose solutions may have been published. */
  private published?: Dealt;
  /** Resolves when the last student's key has been run and written. */
  private writing: Promise<void> = Promise.resolve();

  constructor(
    private readonly lesson: Lesson,
    private readonly students: Student[],
    private readonly earlier: Assignment | undefined,
    private readonly options: BuildOptions,
  ) {
    const { timeout, allowTypeErrors, parameters } = options;
    const seed = defaultSeed(lesson.notebook);
    const usesVariant = lesson.notebook.cells.some((c) => c.cell_type === 'code' && /\bvariant\(/.test(cellSource(c)));
    this.varies = seed !== undefined && (lesson.exercises.length > 0 || usesVariant);
    if (this.varies) this.firstSeed = parameters.has('seed') ? seed : (earlier?.firstSeed ?? seed! + 1);
    const dealsAnew = earlier?.firstSeed !== undefined && earlier.firstSeed !== this.firstSeed;
    this.keys = new Map(dealsAnew ? [] : earlier?.keys.map((key) => [key.folder, key]));
    const limits = { timeout, allowTypeErrors, repeated: this.varies };
    this.forStudents = new Execution(lesson.file, { ...limits, mayFailFrom: firstAfterSolution(lesson) });
    this.forKeys = new Execution(lesson.file, limits);
    const roster = { students: students.filter(({ left }) => !left).length, file: lesson.file };
    this.dealer = new SeedDealer(this.firstSeed ?? 0, (one) => this.runHandout(one), roster);
  }

  /** Calls `write` for each student who has not left, and resolves to what the class's record keeps. */
  async build(write: (runs: StudentRuns) => void): Promise<Assignment> {
    const add = (student: Student, seed: number | undefined, run: Run, key: Run): void => {
      const lesson = this.withSeed(seed);
      write({ student, seed, lesson, run, key });
      this.keys.set(student.folder, { folder: student.folder, seed, questions: this.questionsOf(key) });
      this.prompts = listPrompts(lesson, key);
    };
    try {
      if (this.varies) {
        // The next student's handout is computed while the last one's key is.
        for await (const [student, { seed, run }] of this.dealAll()) {
          await this.writing;
          this.writing = this.runKey(seed).then((key) => add(student, seed, run, key));
          // A failure is thrown where this is awaited, and must not count as unhandled until then.
          this.writing.catch(() => {});
        }
        await this.writing;
      } else {
        const [run, key] = await Promise.all([this.runHandout(), this.runKey()]);
        for (const student of this.students) if (!student.left) add(student, undefined, run, key);
      }
    } finally {
      this.forStudents.stop();
      this.forKeys.stop();
    }
    this.warnOfChanges();
    const { firstSeed, prompts, lesson, options } = this;
    const exam = options.worksheet ? this.earlier?.exam : options.exam;
    return { notebook: lesson.name, firstSeed, exam, prompts, keys: [...this.keys.values()] };
  }

  /** Students who have a seed come first, so that no newcomer can get their numbers. */
  private async *dealAll(): AsyncGenerator<[Student, Dealt]> {
    const newcomers = this.students.filter(({ left, folder }) => !left && !this.keys.has(folder));
    const owners = new Map<string, string>();
    const unused: Dealt[] = [];
    for (const { folder, seed } of [...this.keys.values()]) {
      const student = this.students.find((one) => one.folder === folder && !one.left);
      if (!student && seed !== undefined && newcomers.length === 0) continue;
      // Release d6a23ae left no seed with a worksheet. Dealing again in the same order finds it.
      const dealt = await (seed === undefined ? this.dealer.deal() : this.dealer.keep(seed));
      if (!dealt) throw this.dealer.tooFew();
      if (!student) {
        this.keys.set(folder, { ...this.keys.get(folder)!, seed: dealt.seed });
        unused.push(dealt);
        continue;
      }
      const owner = owners.get(numbersOf(dealt.run));
      if (owner) this.warn(`${quote(owner)} and ${quote(student.name)} have the same numbers. -p seed=… deals anew.`);
      owners.set(numbersOf(dealt.run), student.name);
      yield [student, dealt];
    }
    const ownSeed = defaultSeed(parseNotebook(this.lesson.bytes, this.lesson.file).notebook);
    if (newcomers.length > 0 && ownSeed !== undefined)
      this.published = { seed: ownSeed, run: await this.runHandout(ownSeed) };
    const spare = [...unused, this.published ?? []].flat();
    for (const student of newcomers) {
      const fresh = await (this.options.varyAnswers ? this.dealUnlikeOthers() : this.dealer.deal(this.published));
      const dealt = fresh ?? this.dealSpare(student, spare.filter(({ run }) => !owners.has(numbersOf(run)))[0]);
      owners.set(numbersOf(dealt.run), student.name);
      yield [student, dealt];
    }
  }

  /** When all variants have been dealt, those of students who left are used again, and at last the published one. */
  private dealSpare({ name }: Student, spare: Dealt | undefined): Dealt {
    if (!spare) throw this.dealer.tooFew();
    const isPublished = spare === this.published;
    if (isPublished && this.options.exam) throw this.dealer.tooFew(undefined, 'An exam leaves out the published one. ');
    const whose = isPublished ? "the notebook's own numbers, so do not publish its solutions" : 'those of one who left';
    this.warn(`No other numbers are free. ${quote(name)} gets ${whose}.`);
    return spare;
  }

  /** Of the next few variants, the one that shares the fewest numerical answers with the students so far. */
  private async dealUnlikeOthers(): Promise<Dealt | undefined> {
    await this.writing;
    const others = [...this.keys.values()].flatMap(({ questions }) => questions);
    const candidates: { dealt: Dealt; shared: number }[] = [];
    while (candidates.length < CANDIDATES && candidates.at(-1)?.shared !== 0) {
      const dealt = await this.dealer.deal(this.published);
      if (!dealt) break;
      const own = this.questionsOf(await this.runKey(dealt.seed));
      candidates.push({ dealt, shared: others.filter((other) => own.some((one) => sharesAnswer(one, other))).length });
    }
    const [best, ...rest] = candidates.toSorted((a, b) => a.shared - b.shared);
    for (const { dealt } of rest) this.dealer.release(dealt);
    return best?.dealt;
  }

  /** Handouts that are with the students already will be marked against the new keys. */
  private warnOfChanges(): void {
    const { keys = [], exam } = this.earlier ?? {};
    const isKept = ({ name, answer }: Question, now: Question[]): boolean =>
      now.some((one) => one.name === name && (!answer || (one.answer && judge(answer.value, one.answer) === 'right')));
    const changed = keys.flatMap(({ folder, questions }) =>
      questions.filter((question) => !isKept(question, this.keys.get(folder)?.questions ?? [question])),
    );
    const names = listed([...new Set(changed.map(({ name }) => name))]);
    if (names)
      this.warn(`The keys of ${names} differ from the last build's. If that was handed out, hand out this one.`);
    if (exam && !this.options.exam && !this.options.worksheet)
      this.warn('It was built with --exam before. These handouts have Check, and so hold the answers.');
  }

  private withSeed(seed: number | undefined): Lesson {
    if (seed === undefined) return this.lesson;
    const notebook = withValues(this.lesson.notebook, new Map([['seed', String(seed)]]), this.lesson.file);
    return readLesson({ ...this.lesson, notebook }, () => {});
  }

  private runHandout(seed?: number): Promise<Run> {
    return this.forStudents.run(withoutSolutions(this.withSeed(seed)));
  }

  private runKey(seed?: number): Promise<Run> {
    return this.forKeys.run(this.withSeed(seed).notebook);
  }

  private questionsOf(key: Run): Question[] {
    return this.lesson.exercises.flatMap((exercise) => listQuestions(exercise, key));
  }

  private warn(text: string): void {
    this.options.report(`warning: ${this.lesson.file}: ${text}`);
  }
}

/** Whether one student's number would pass as another's answer to the same question. */
function sharesAnswer({ name, answer }: Question, other: Question): boolean {
  return name === other.name && !!answer?.isNumber && !!other.answer && judge(other.answer.value, answer) === 'right';
}

function listPrompts({ exercises, handout }: Lesson, key: Run): Assignment['prompts'] {
  return exercises.flatMap((exercise) => {
    const cells = handout.slice(exercise.first, exercise.last + 1).flatMap(({ cell }) => cell ?? []);
    const texts = cells.filter((cell) => cell.cell_type === 'markdown').map(cellSource);
    return listQuestions(exercise, key).map(({ name }) => ({ question: name, text: texts.join('\n\n') }));
  });
}
