// A row for each test and a column for each version.
import { MOST_VERSIONS, PatternTally, fromTally } from '../../diversity/index.js';
import { FaultbookError, listed, quote } from '../../core/index.js';
import { clean, isNumeral, isTotalLabel } from '../csv/cells.js';
import { Counts } from './cells.js';
import type { Outcomes } from './cells.js';
import { HEADINGS, mostly } from './layout.js';
import type { Column, Layout } from './layout.js';
import type { ExperimentFileOptions, FormReader } from './options.js';

type Role = 'test' | 'count' | 'remark' | 'version';

const COUNT = /^(counts?|weight|repeats|occurrences|frequency|freq|number of tests|test count)$/;
/** These head counts only over numbers that are no outcomes, since a version may be called N. */
const MAYBE_COUNT = /^(n|anzahl|(n|num|number of|no of) ?(tests|cases|inputs)|tests|cases|inputs)$/;
/** What people work out from the outcomes of a row. */
const DERIVED = /^(majority|majority vote|vote|voted|(any|all|majority) (fail|failed))$/;

const countsUp = (texts: string[]): boolean => texts.every((text, i) => Number(text) === Number(texts[0]) + i);

/**
 * Whether a first column under an unknown heading names the tests. Numbers might be counts, sorted or not, unless they
 * go up by one, or rise beside a pattern that comes twice, as it would not in a table of counts.
 */
function namesTests([{ sample }, ...rest]: Column[], outcomes: Outcomes): boolean {
  const texts = sample.filter((text) => !isTotalLabel(text));
  if (texts.every((text) => outcomes.knows(text)) || new Set(texts).size < texts.length) return false;
  // A few words among numbers are more likely slips than names.
  if (!mostly(texts, isNumeral)) return !texts.some((text) => outcomes.knows(text));
  const patterns = new Set(texts.map((_, i) => rest.map((column) => column.sample[i]).join()));
  const rising = texts.every((text, i) => i === 0 || Number(text) > Number(texts[i - 1]));
  return countsUp(texts) || (rising && patterns.size < texts.length);
}

function roleOf(column: Column, index: number, layout: Layout, outcomes: Outcomes): Role {
  const { columns, headerLine, topLine, error } = layout;
  const { key, name, place, sample } = column;
  if (COUNT.test(key)) return 'count';
  if (HEADINGS.test.test(key)) return 'test';
  if (isTotalLabel(key) || [HEADINGS.failures, DERIVED, HEADINGS.remark].some((heading) => heading.test(key)))
    return 'remark';
  const outcomesOnly = sample.every((text) => outcomes.knows(text));
  if (index === 0 && HEADINGS.version.test(key.replace(/s$/, '')) && !outcomesOnly) {
    throw error(
      headerLine!,
      place,
      'This table has a row for each version. Transpose it, so that each test has a row.',
    );
  }
  if (index === 0 && (namesTests(columns, outcomes) || (headerLine && name === ''))) return 'test';
  const likeCounts = mostly(sample, (text) => isNumeral(text) && Number(text) !== 0) && !countsUp(sample);
  if (MAYBE_COUNT.test(key) && !outcomesOnly && likeCounts) return 'count';
  if (headerLine && name === '') throw error(headerLine, place, 'This column has no heading. Name its version.');
  if (
    sample.length > 1 &&
    sample.every(isNumeral) &&
    2 * sample.filter((text) => outcomes.knows(text)).length < sample.length
  ) {
    const advice = 'If they number the tests, head the column "test". If they count repeated rows, head it "count".';
    throw error(headerLine ?? topLine + 1, place, `This column has numbers that are not outcomes. ${advice}`);
  }
  return 'version';
}

export function matrixReader(layout: Layout, outcomes: Outcomes, options: ExperimentFileOptions): FormReader {
  const { columns, error, headerLine, topLine } = layout;
  const roles = columns.map((column, i) => roleOf(column, i, layout, outcomes));
  const [tests, counted, remarks, versions] = (['test', 'count', 'remark', 'version'] as const).map((role) =>
    columns.filter((_, i) => roles[i] === role),
  );
  const names = versions.map(({ name }, v) => name || `V${v + 1}`);
  if (names.length < 2 || names.length > MOST_VERSIONS) {
    const message = `A matrix needs a column for each of 2 to ${MOST_VERSIONS} versions, but it has ${names.length}.`;
    throw new FaultbookError(message, { file: options.file, line: headerLine ?? topLine + 1 });
  }
  const twice = counted[1] ?? versions.find((_, v) => names.indexOf(names[v]) < v);
  if (twice) throw error(headerLine!, twice.place, 'An earlier column is headed like this one. Rename or remove one.');
  const places = versions.map(({ place }) => place);
  const counts = counted.length > 0 ? new Counts(counted[0].place, layout, options.decimal) : undefined;
  const tally = new PatternTally(names.length, options.maxPatterns);
  const describe = (list: Column[]): string =>
    listed(list.map(({ place, name }) => (name ? quote(name) : String(place + 1))));
  const reading = [
    `The file is a matrix, with a row for each test and a column for each of ${names.length} versions.`,
    ...(tests.length > 0 ? [`Column ${describe(tests)} names the tests.`] : []),
    ...(counts ? [`Column ${describe(counted)} says how many tests each row stands for.`] : []),
    ...(remarks.length > 0 ? [`Column ${describe(remarks)} is not a version, and was left out.`] : []),
  ];
  return {
    row(cells, line) {
      const label = tests.find(({ place }) => /tot|sum/i.test(cells[place]) && isTotalLabel(cells[place]));
      if (label && places.every((place) => isNumeral(clean(cells[place])))) {
        if (places.every((place) => outcomes.knows(cells[place]))) {
          throw error(
            line,
            label.place,
            'This row may be a test or the totals. Rename the test, or remove the totals.',
          );
        }
        reading.push(`Row ${line} holds totals, and was left out.`);
        return;
      }
      for (let version = 0; version < places.length; version++) {
        const cell = cells[places[version]];
        const failed = outcomes.failed(cell);
        if (failed === undefined) throw error(line, places[version], outcomes.complaint(cell));
        if (failed) tally.mark(version);
      }
      tally.add(counts ? counts.read(cells[counted[0].place], line) : 1);
    },
    end() {
      reading.push(...(counts?.end() ?? []), outcomes.reading());
      return { ...fromTally(names, tally, options), reading };
    },
  };
}
