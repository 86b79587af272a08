// A histogram: the number of failed versions, and a count or a frequency of tests.
import { sum } from 'simple-statistics';
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { MOST_VERSIONS } from '../../../papers/lyu-he/histogram.js';
import { DECIMAL_MARKS, clean, isNumeral, isTotalLabel, lastDigitValue, parseUnsigned } from '../../csv/cells.js';
import type { Column } from '../../csv/table.js';
import { FREQUENCY_TOLERANCE, experiment } from '../statistics/model.js';
import type { FileContext, FormReader, Layout } from './context.js';
import { Counts } from './counts.js';
import { HEADINGS, histogramColumns, isTally } from './headings.js';
import type { ExperimentFileOptions } from './options.js';

interface Entry {
  /** The number of failed versions. */
  k: number;
  text: string;
  line: number;
}

/** A last row such as "more than 8", ">8" or "9+". */
const OPEN_ENDED = /^(more than|over|>=?|≥) ?\d+$|^\d+ ?(\+|or more)$/i;

/** Headings over the column of k which show that two columns of numbers are some other table. */
const OTHER_TABLES = [
  {
    heading: /^(?!.*(\bnot|fail)).*\b(n?pass(ed|es|ing)?|correct|ok|success(es|ful)?|agree(d|ing)?)\b/,
    seems: 'count the versions that passed',
  },
  { heading: /\b(at least|at most|or more|or fewer)\b/, seems: 'give ranges' },
  { heading: /^(trial|run)( ?(id|no|nr|number|#))?$|^id$/, seems: 'name tests' },
  { heading: HEADINGS.task, seems: 'name tests' },
  { heading: HEADINGS.version, seems: 'name versions' },
  { heading: HEADINGS.model, seems: 'name versions' },
];

/** The column of k, and the one to read beside it: counts, where there are both counts and frequencies. */
function findColumns({ columns: all, firstLine, error }: Layout): Column[] {
  const columns = histogramColumns(all);
  const failed = columns.find(({ key }) => !isTally(key)) ?? columns[0];
  const rest = columns.filter((column) => column !== failed);
  const counts = rest.filter(({ key }) => !HEADINGS.frequency.test(key));
  const [tally, another] = counts.length > 0 ? counts : rest;
  if (another) throw error(firstLine, another.place, 'This is a second histogram. Keep one in each file.');
  // Numbers of failures beside pandas' index are those of each test.
  const perTest = failed.key === '' && (tally.key === 'k' || HEADINGS.failures.test(tally.key));
  const other = OTHER_TABLES.find(({ heading }) => heading.test(perTest ? 'test' : failed.key));
  if (other) {
    const wanted =
      'A histogram has a row for each number of versions that failed, and the tests on which exactly that many did.';
    throw error(
      firstLine,
      failed.place,
      `This column seems to ${other.seems}. ${wanted} If this is one, head the column "failures".`,
    );
  }
  return [failed, tally];
}

/** The entries as frequencies, if that is what they are: they add up to 1, or to 100%. */
function readFrequencies(entries: Entry[], { key }: Column, { decimal }: ExperimentFileOptions): number[] | undefined {
  const percent = /%|percent/.test(key) || entries.some(({ text }) => text.endsWith('%'));
  const counted = HEADINGS.count.test(key) && !HEADINGS.frequency.test(key);
  for (const mark of decimal ? [decimal] : DECIMAL_MARKS) {
    const values = entries.map(({ text }) => parseUnsigned(text.replace(/ ?%$/, ''), mark) ?? NaN);
    const whole = values.every(Number.isInteger);
    const scales = [...(whole && counted ? [] : [1]), ...(percent || !(whole || counted) ? [100] : [])];
    // More than rounding can explain means that a row is missing.
    const rounding = sum(
      entries.map(({ text }, i) => (values[i] === 0 && text.length === 1 ? 0 : lastDigitValue(text))),
    );
    const scale = scales.find(
      (total) => Math.abs(sum(values) - total) <= Math.min(rounding + 1e-9, total * FREQUENCY_TOLERANCE),
    );
    if (scale) return values.map((value) => value / scale);
  }
  return undefined;
}

export function histogramReader(layout: Layout, context: FileContext): FormReader {
  const { options, note, warn } = context;
  const { error } = layout;
  const { file, failuresByVersion, tests } = options;
  const [failed, tally] = findColumns(layout);
  const entries: Entry[] = [];
  let openEnded = false;
  let total: Omit<Entry, 'k'> | undefined;

  function readCounts(): number[] {
    const fraction = entries.find(({ text }) => /%$|^0?[.,]\d*[1-9]|e-/i.test(text));
    if (fraction) {
      const fault = `${quote(fraction.text)} is not a count, and as frequencies the column does not add up to 1 or 100%.`;
      throw error(fraction.line, tally.place, `${fault} Is a row missing?`);
    }
    const column = new Counts(tally.place, layout, options.decimal);
    const counts = entries.map(({ text, line }) => column.read(text, line));
    if (total && column.read(total.text, total.line) !== sum(counts)) {
      throw error(total.line, tally.place, `The total is ${total.text}, but the counts add up to ${sum(counts)}.`);
    }
    if (total) note(`Row ${total.line} holds the total, and was left out.`);
    column.end().forEach(note);
    return counts;
  }

  function countVersions(histogram: number[]): number {
    const last = entries.reduce((a, b) => (b.k > a.k ? b : a));
    const versions = options.versions ?? failuresByVersion?.length;
    const beyond = entries.find(({ k }) => k > (versions ?? Infinity) && histogram[k] > 0);
    if (beyond)
      throw error(beyond.line, failed.place, `${beyond.k} versions cannot fail, since there are ${versions}.`);
    if (versions !== undefined) return versions;
    if (histogram[last.k] > 0 || openEnded) {
      const fault = `The rows stop at ${last.k} failed versions, but rows of zeros may have been left out`;
      throw error(
        last.line,
        failed.place,
        (formatOption) => `${fault}. Give the option ${formatOption('versions')}, the number of versions that ran.`,
        'versions',
      );
    }
    warn(
      (formatOption) =>
        `The number of versions was taken to be ${last.k}, as the rows go that far. If more ran, give the option ${formatOption('versions')}.`,
    );
    return last.k;
  }

  return {
    row(cells, line) {
      const [label, text] = [clean(cells[failed.place]), clean(cells[tally.place])];
      // A total may have a label in any language.
      const isSum = /^\p{L}[^\d]*$/u.test(label) && text === String(sum(entries.map((entry) => Number(entry.text))));
      if (isTotalLabel(label) || isSum) return void (total = { text, line });
      if (OPEN_ENDED.test(label)) {
        if (/^0([.,]0*)? ?%?$/.test(text)) return void (openEnded = true);
        const fault = `${quote(label)} does not say how many versions failed on these tests`;
        throw error(line, failed.place, `${fault}. Give each number of failed versions its own row.`);
      }
      const k = /^\d+([.,]0{1,2})?$/.test(label) ? parseInt(label) : Infinity;
      if (k > MOST_VERSIONS) {
        const fault = label === '' ? 'The cell is empty' : `${quote(label)} is not a number of failed versions`;
        throw error(line, failed.place, `${fault}. Write a whole number from 0 to ${MOST_VERSIONS}.`);
      }
      const earlier = entries.find((entry) => entry.k === k);
      if (earlier)
        throw error(line, failed.place, `Row ${earlier.line} is also for ${k} failed versions. Merge the two.`);
      if (!isNumeral(text)) {
        const fault = text === '' ? 'The cell is empty' : `${quote(text)} is not a count or a frequency`;
        throw error(line, tally.place, `${fault}. Write a number, 0 or more.`);
      }
      entries.push({ k, text, line });
    },
    end() {
      if (entries.length === 0) throw new FaultbookError('The histogram has no rows.', { file });
      const frequencies = readFrequencies(entries, tally, options);
      note(
        `The file is a histogram, with ${frequencies ? 'frequencies' : 'counts'} of tests in column ${tally.place + 1}.`,
      );
      const values = frequencies ?? readCounts();
      const histogram = Array<number>(Math.max(...entries.map(({ k }) => k)) + 1).fill(0);
      entries.forEach(({ k }, i) => (histogram[k] = values[i]));
      if (!entries.some(({ k }) => k === 0)) {
        if (frequencies || tests === undefined || tests < sum(values)) {
          const advice = (option: string): string =>
            frequencies ? 'Add it.' : `Add it, or give the option ${option}, which must be ${sum(values)} or more.`;
          throw new FaultbookError(
            (formatOption) =>
              `There is no row for the tests on which 0 versions failed. ${advice(formatOption('tests'))}`,
            { file, option: 'tests' },
          );
        }
        histogram[0] = tests - sum(values);
      }
      const made = experiment({ histogram, versions: countVersions(histogram), tests, failuresByVersion });
      // Frequencies of 1 and 0 would otherwise pass for one test.
      return { ...made, tests: frequencies ? (tests ?? null) : made.tests };
    },
  };
}
