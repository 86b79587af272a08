// Reads the results of a multi-version experiment. docs/experiments.md describes the three forms.
import type { Experiment } from '../../diversity/index.js';
import { FaultbookError, checkInteger, checkKeys, quote, refuse } from '../../core/index.js';
import { clean } from '../csv/cells.js';
import { RowSplitter } from '../csv/rows.js';
import { Outcomes } from './cells.js';
import { histogramReader } from './histogram.js';
import { isComment, layoutOf, valueShare } from './layout.js';
import type { Layout } from './layout.js';
import { longReader } from './long.js';
import { matrixReader } from './matrix.js';
import type { ExperimentFileOptions, FormReader } from './options.js';

export interface ExperimentReader {
  /** Takes the next bytes of the file. They may be cut anywhere. */
  write(chunk: Uint8Array): void;
  end(): Experiment;
}

const NUMBERS = ['versions', 'tests', 'maxPatterns', 'maxRowLength'] as const;
const OTHERS = ['file', 'failuresByVersion', 'pass', 'fail', 'groups', 'decimal', 'delimiter', 'encoding'] as const;

/** Reads a results file of any size chunk by chunk, keeping only its distinct patterns of failure. */
export function experimentReader(options: ExperimentFileOptions = {}): ExperimentReader {
  const { file, versions } = checkKeys('the options for reading an experiment', options, [...NUMBERS, ...OTHERS]);
  for (const name of NUMBERS) if (options[name] !== undefined) checkInteger(name, options[name], 1);
  const outcomes = new Outcomes(options);
  let layout: Layout | undefined;
  let form: FormReader;
  let comment: string | undefined;
  const splitter = new RowSplitter(
    {
      // The small second term decides where no cell is understood, so that the message can name one.
      score: (sample) =>
        sample.reduce((total, { cells }) => total + valueShare(cells, outcomes) + (cells.length > 1 ? 1e-6 : 0), 0),
      start(sample, delimiter) {
        layout = layoutOf(sample, delimiter, outcomes, file);
        form = formReader(layout, outcomes, options);
      },
      row(cells, line) {
        if (line <= layout!.topLine) return;
        if (isComment(cells, outcomes)) return void (comment ??= `Comments, such as row ${line}, were left out.`);
        if (cells.length > layout!.columns.length) checkStrayCells(cells, line, layout!);
        form.row(cells, line);
      },
    },
    options,
  );
  return {
    write: (chunk) => splitter.write(chunk instanceof Uint8Array ? chunk : refuse('content', chunk, 'text or bytes')),
    end() {
      splitter.end();
      const made = form.end();
      if (versions !== undefined && versions !== made.versions) {
        throw new FaultbookError(`The file has ${made.versions} versions, but versions is ${versions}.`, { file });
      }
      return { ...made, reading: [...made.reading, ...layout!.reading, ...(comment ? [comment] : [])] };
    },
  };
}

/** Reads a matrix of outcomes, a list of them in long form, or a histogram. `reading` says what it was taken for. */
export function readExperiment(content: string | Uint8Array, options: ExperimentFileOptions = {}): Experiment {
  const isText = typeof content === 'string';
  const reader = experimentReader(isText ? { ...options, encoding: 'utf-8' } : options);
  reader.write(isText ? new TextEncoder().encode(content) : content);
  return reader.end();
}

function formReader(layout: Layout, outcomes: Outcomes, options: ExperimentFileOptions): FormReader {
  const needless = (
    layout.form === 'histogram' ? (['groups', 'pass', 'fail'] as const) : (['failuresByVersion'] as const)
  ).find((name) => options[name] !== undefined);
  if (needless) {
    const kind = layout.form === 'histogram' ? 'a histogram' : 'a file with the outcomes of each version';
    throw new FaultbookError(`The option ${needless} does not apply to ${kind}.`, { file: options.file });
  }
  if (layout.form === 'histogram') return histogramReader(layout, options);
  return (layout.form === 'long' ? longReader : matrixReader)(layout, outcomes, options);
}

function checkStrayCells(cells: string[], line: number, { columns, error }: Layout): void {
  for (let place = 0, next = 0; place < cells.length; place++) {
    if (columns[next]?.place === place) next++;
    else if (clean(cells[place]) !== '') {
      const advice = 'Give the column a heading, or put quotes around a cell that has a delimiter in it.';
      throw error(line, place, `${quote(clean(cells[place]))} stands outside the table. ${advice}`);
    }
  }
}
