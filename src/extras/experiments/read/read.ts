// Reads the results of a multi-version experiment. docs/reference/experiments.md describes the formats and their forms.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkPositive,
  quote,
  refuse,
  renderMessage,
} from '../../../papers/base/index.js';
import { joinBytes, markedEncoding } from '../../../text/decode.js';
import { BLOCK_BYTES, TABLE_OPTIONS, refuseFileName } from '../../csv/table.js';
import type { Experiment } from '../statistics/model.js';
import type { FileContext, FormatReader } from './context.js';
import { csvReader } from './csv.js';
import { jsonReader } from './json.js';
import { junitReader } from './junit.js';
import type { ExperimentFile, ExperimentFileOptions, Report } from './options.js';
import { Outcomes } from './outcomes.js';
import { unnamedTestsError } from './gaps.js';
import { RunTable } from './runs.js';

/** Reads an experiment piece by piece. `experimentReader` makes one. */
export interface ExperimentReader {
  /**
   * Starts the next of several files, each of which has the results of one version. The version is by default named
   * after the file. Files with the same version are read as one. For a single file, do not call this.
   */
  startFile(file: string, version?: string): void;
  /** Takes the next bytes of the file. They may be cut anywhere. */
  write(chunk: Uint8Array): void;
  /** Ends the reading, and gives the experiment. */
  end(): Experiment;
}

const COUNTS = ['versions', 'tests', 'maxPatterns'] as const;
const COLUMNS = ['testColumn', 'versionColumn', 'outcomeColumn'] as const;
const OTHERS = [
  'failuresByVersion',
  'pass',
  'fail',
  'groups',
  'skipped',
  'missing',
  'repeats',
  'records',
  'onlyTests',
  'maxMegabytes',
  'spellOption',
] as const;
/** The format is told from this many bytes at the start of a file. */
const OPENING_BYTES = 2048;

function checkOptions(options: ExperimentFileOptions): void {
  checkKeys('the options for reading an experiment', options, [...TABLE_OPTIONS, ...COUNTS, ...COLUMNS, ...OTHERS]);
  for (const name of COUNTS) checkInteger(name, options[name] ?? 1, 1);
  for (const name of ['skipped', 'missing'] as const)
    checkChoice(name, options[name] ?? 'drop', ['drop', 'fail', 'pass']);
  checkChoice('repeats', options.repeats ?? 'first', ['first', 'last', 'worst', 'best']);
  checkList('onlyTests', options.onlyTests ?? ['*']);
  checkPositive('maxMegabytes', options.maxMegabytes ?? 1);
  if (typeof (options.records ?? '') !== 'string') refuse('records', options.records, 'the name of a member');
  for (const name of COLUMNS) {
    const list = [options[name] ?? 1].flat();
    if (list.length === 0 || !list.every((one) => typeof one === 'string' || Number.isInteger(one))) {
      refuse(name, options[name], 'a heading or a column number');
    }
  }
}

/** Picks the reader by the content, since the ending of a file's name is often wrong or missing. */
function startFormat(opening: Uint8Array, context: FileContext): FormatReader {
  const encoding = markedEncoding(opening);
  const text = new TextDecoder(encoding?.startsWith('utf-16') ? encoding : 'utf-8').decode(
    opening.subarray(0, OPENING_BYTES),
  );
  if (/^\s*<(\?xml|!--|!doctype|[\w:]*test|[\w:]+[^>]*>\s*<)/i.test(text)) return junitReader(context);
  const content = text.replace(/^\s*(#|\/\/|```).*/gm, '');
  return /^\s*(\{\s*["'}]|\[\s*[{[\]])/.test(content) ? jsonReader(context) : csvReader(context);
}

/** Holds back the first bytes of a file until its format can be told. */
function fileReader(context: FileContext): FormatReader {
  let opening: Uint8Array = new Uint8Array(0);
  let format: FormatReader | undefined;
  const start = (): FormatReader => {
    format = startFormat(opening, context);
    format.write(opening);
    return format;
  };
  return {
    write(chunk) {
      if (format) return format.write(chunk);
      opening = joinBytes(opening, chunk);
      if (opening.length >= OPENING_BYTES) start();
    },
    end: () => (format ?? start()).end(),
  };
}

/** A name for each file's version: the file's own name without its ending, with its folders if those tell it apart. */
export function nameVersions(files: readonly string[]): string[] {
  const paths = files.map((file) => file.split(/[\\/]/).filter((part) => part !== '' && part !== '.'));
  const bare = paths.map((parts) => [...parts.slice(0, -1), (parts.at(-1) ?? '').replace(/(?<=.)\.[a-z]\w*$/i, '')]);
  const differing = (all: string[][]): string[] =>
    all.map((parts) => parts.filter((part) => !all.every((other) => other.includes(part))).join('/'));
  const choices = [bare.map((parts) => parts.at(-1)!), differing(bare), paths.map((parts) => parts.join('/'))];
  const names = choices.find((list) => new Set(list).size === files.length && !list.includes(''));
  if (names) return names;
  throw new FaultbookError(
    `The file ${quote(files.find((_, i) => choices[2].indexOf(choices[2][i]) < i))} is given twice.`,
  );
}

/**
 * Makes a reader that takes the results of an experiment chunk by chunk, for files that are too large to hold in
 * memory. It reads all that `readExperiment` does.
 *
 * @param options What the files leave open, and the limits on their size.
 * @example
 * const reader = experimentReader();
 * for (const chunk of ['A,B\npass,fa', 'il\npass,pass\n']) reader.write(new TextEncoder().encode(chunk));
 * reader.end().histogram; // → [1, 1, 0]
 */
export function experimentReader(options: ExperimentFileOptions = {}): ExperimentReader {
  checkOptions(options);
  const [notes, warnings] = [new Set<string>(), new Set<string>()];
  const report: Report = {
    note: (sentence) => void notes.add(sentence),
    warn: (sentence) => void warnings.add(renderMessage(sentence, options.spellOption)),
  };
  const runs = new RunTable(options);
  const open = (file: string | undefined, version?: string): { context: FileContext; reader: FormatReader } => {
    const context = { ...report, options: { ...options, file }, outcomes: new Outcomes(options), runs, version };
    return { context, reader: fileReader(context) };
  };
  let current = open(options.file);
  let [isWritten, guessedDigits, doubtsDigits] = [false, false, false];

  function closeFile(): Experiment | undefined {
    const { context, reader } = current;
    const made = reader.end();
    context.outcomes.describe().forEach(report.note);
    const { expectedFailure } = context.outcomes;
    if (expectedFailure) {
      report.warn(
        (formatOption) =>
          `A test that failed as expected was read as a failure. The option ${formatOption('pass')} with ${expectedFailure} makes it a pass.`,
      );
    }
    guessedDigits ||= context.outcomes.guessedDigits;
    doubtsDigits ||= context.outcomes.doubtsDigits;
    return made;
  }

  return {
    startFile(file, version = nameVersions([file])[0]) {
      if (current.context.version !== undefined) closeFile();
      else if (isWritten) throw new FaultbookError('With several files, call startFile before the first one too.');
      if (typeof version !== 'string' || version.trim() === '') refuse('version', version, 'a name');
      if (options.versionColumn === undefined) {
        report.note('Each version is named after its file or folder.');
        runs.versions.indexOf(version);
      }
      current = open(file, version);
    },
    write(chunk) {
      isWritten = true;
      if (!(chunk instanceof Uint8Array)) refuse('content', chunk, 'text or bytes');
      for (let at = 0; at < chunk.length; at += BLOCK_BYTES) current.reader.write(chunk.subarray(at, at + BLOCK_BYTES));
    },
    end() {
      const file = current.context.version === undefined ? options.file : undefined;
      const made = closeFile() ?? runs.finish(report, file);
      if (options.onlyTests && !made.patterns) throw unnamedTestsError(file);
      const { versions = made.versions } = options;
      if (versions !== made.versions) {
        throw new FaultbookError(
          (formatOption) =>
            `The experiment has ${made.versions} versions, but ${formatOption('versions')} is ${versions}.`,
          { file, option: 'versions' },
        );
      }
      const [lenient] = (['skipped', 'missing', 'repeats', 'pass'] as const).filter((name) => options[name]);
      if (lenient && made.histogram.slice(1).every((count) => count === 0))
        report.warn(
          (formatOption) => `No failure is left. Check that the option ${formatOption(lenient)} has not removed them.`,
        );
      if (guessedDigits) warnOfDigits(made, doubtsDigits, report);
      return { ...made, reading: [...notes], ...(warnings.size > 0 && { warnings: [...warnings] }) };
    },
  };
}

/** By default 1 is a failure, but benchmarks often write 1 for a pass. Rare failures in a classic table need no warning. */
function warnOfDigits({ failuresByVersion, tests, versions }: Experiment, isDoubtful: boolean, report: Report): void {
  const share = failuresByVersion!.reduce((a, b) => a + b) / (versions * tests!);
  if (share <= 0.2 && !isDoubtful) return;
  report.warn(
    (formatOption) =>
      `1 was read as a failure, which makes ${Math.round(100 * share)}% of the outcomes failures. ` +
      `If it means a pass, give the option ${formatOption('pass')} with 1; if not, ${formatOption('fail')} with 1 says so.`,
  );
}

/**
 * Reads the results of a multi-version experiment from CSV, JSON, JSON Lines or JUnit XML.
 *
 * A table may have a row for each test, for each version or for each run, or be a histogram. The result's `reading`
 * says what the file was taken for, and its `warnings` what was guessed or left out.
 *
 * @param content The text or bytes of one file, as from `readDataFile`; or a list of files, one for each version.
 * @param options What the files leave open, and the limits on their size.
 * @example
 * const results = readExperiment('model,task,solved\nA,t1,1\nA,t2,0\nB,t1,0\nB,t2,0');
 * results.failuresByVersion; // → [1, 2]
 */
export function readExperiment(
  content: string | Uint8Array | readonly ExperimentFile[],
  options: ExperimentFileOptions = {},
): Experiment {
  // The byte-order mark says that text is in UTF-8, whatever the options or an XML declaration say.
  const toBytes = (given: string | Uint8Array): Uint8Array => {
    if (typeof given !== 'string') return given;
    refuseFileName(given, 'readExperiment');
    return new TextEncoder().encode(`\ufeff${given}`);
  };
  if (!Array.isArray(content)) {
    const reader = experimentReader(options);
    reader.write(toBytes(content as string | Uint8Array));
    return reader.end();
  }
  const files = checkList<ExperimentFile>('The files', content).map((one) =>
    checkKeys('a file', one, ['content', 'file', 'version']),
  );
  for (const { file } of files) if (typeof file !== 'string') refuse('The name of a file', file, 'a text');
  if (files.length === 1) return readExperiment(files[0].content, { ...options, file: files[0].file });
  const names = nameVersions(files.filter(({ version }) => version === undefined).map(({ file }) => file));
  const reader = experimentReader(options);
  for (const { content: bytes, file, version } of files) {
    reader.startFile(file, version ?? names.shift());
    reader.write(toBytes(bytes));
  }
  return reader.end();
}
