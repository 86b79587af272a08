// An experiment as CSV or TSV: what the reader of tables needs to know of it, and the way to the reader of its form.
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { clean, headingKey, isNumeral, isTotalLabel } from '../../csv/cells.js';
import { cellsAt, filledCells, filledWidth, type TableKind, type TextRow } from '../../csv/header.js';
import { TableReader, refuseStrayCells, sampleColumns, type TableHead } from '../../csv/table.js';
import type { CellError, FileContext, FormReader, FormatReader, Layout } from './context.js';
import { findForm, startForm } from './forms.js';
import {
  HEADINGS,
  isOutcomeHeading,
  isTestHeading,
  isVersionHeading,
  mayHeadOutcomes,
  namesHistogram,
} from './headings.js';
import { isTruthValue } from './outcomes.js';

const DELIMITER_NAMES: Record<string, string> = { ',': 'a comma', ';': 'a semicolon', '\t': 'a tab' };

function resultsTable({ outcomes, version }: FileContext): TableKind {
  const knows = (cell: string): boolean => outcomes.knows(cell);

  /** Whether a heading such as "passed", which would otherwise be taken for an outcome, stands in a header. */
  function hasOutcomeAsHeading({ cells }: TextRow, below: TextRow[]): boolean {
    const known = [...cells.keys()].filter((place) => knows(cells[place]));
    if (known.length === 0 || cells.length < 2) return false;
    const isNew = (place: number): boolean => !cellsAt(below, place).includes(cells[place]);
    const names = [isTestHeading, isVersionHeading].filter((isHeading) =>
      cells.some((cell, place) => isHeading(headingKey(cell)) && isNew(place)),
    );
    // pandas heads the values of a series with 0.
    if (names.length === 2 && known.length === 1) return true;
    if (cells.some(isNumeral) || !known.every((place) => mayHeadOutcomes(headingKey(cells[place])))) return false;
    if (known.every((place) => isNew(place) && isTruthValue(below[0]?.cells[place] ?? ''))) return true;
    // In a row of data, the test or the version would come again.
    const isUnlikeData =
      filledCells(cells).length > 2 && below.length > 2 && cells.every((cell, place) => !cell || isNew(place));
    return known.length === 1 && (names.length > 0 || isUnlikeData);
  }

  function namesForm({ cells }: TextRow): boolean {
    const texts = filledCells(cells);
    const keys = texts.map(headingKey);
    if (keys.some((key) => HEADINGS.version.test(key)) && keys.some(isOutcomeHeading)) return true;
    if (namesHistogram(keys) || /^failed,(n|number)$/.test(keys.join())) return !cells.some(isNumeral);
    return keys.length > 2 && HEADINGS.test.test(keys[0]) && !knows(keys[0]) && !texts.slice(1).every(knows);
  }

  return {
    isValue: (cell) => knows(cell) || isNumeral(clean(cell)),
    isHeader: (row, below) => namesForm(row) || hasOutcomeAsHeading(row, below),
    // A row that may be data is never taken for a header, where a mistake in it would go unseen.
    isData({ cells }) {
      const texts = filledCells(cells);
      const known = texts.filter(knows);
      // In a file about one version, a first row such as "t1,0" is a result.
      if (known.some((text) => (text.length > 1 && !isNumeral(text)) || (version && isTruthValue(text)))) return true;
      // Versions may simply be numbered.
      const numbers = (HEADINGS.test.test(headingKey(texts[0] ?? '')) ? texts.slice(1) : texts).map(Number);
      const counts = numbers.length > 1 && numbers[0] <= 1 && numbers.every((value, i) => value === numbers[0] + i);
      if (counts && known.length < texts.length) return false;
      if (texts.length === 2 && texts.every(isNumeral)) return true;
      return 2 * known.length > texts.length || (texts.length === 3 && knows(texts[2]));
    },
    mayHaveRowNames: (header, body) =>
      !namesForm(header) && !header.cells.includes('') && !cellsAt(body, 0).every(knows),
  };
}

function findLayout({ headings, sample, line, delimiter, width }: TableHead, context: FileContext): Layout {
  const { file } = context.options;
  if (width < 2) {
    throw new FaultbookError(
      (formatOption) =>
        'The rows have one cell each, and an experiment needs two or more versions. ' +
        `Separate the cells with commas, semicolons or tabs, or give the option ${formatOption('delimiter')}.`,
      { file, code: 'invalid-file', option: 'delimiter' },
    );
  }
  if (sample.length === 0) throw new FaultbookError('There are no results under this header.', { file, line });
  // A last row of totals says nothing of what the columns hold.
  const typical = sample.length > 1 && sample.at(-1)!.cells.some(isTotalLabel) ? sample.slice(0, -1) : sample;
  const columns = sampleColumns(headings ?? [], typical, filledWidth({ cells: headings ?? sample[0].cells, line }));
  const error: CellError = (at, place, message, option) => {
    const column = `Column ${place + 1}${headings?.[place] ? ` (${quote(headings[place])})` : ''}`;
    return new FaultbookError(message, { file, line: at, option }).within({}, `${column}: `);
  };
  const top = headings ? `the header is row ${line}` : `there is no header: the data start in row ${line}`;
  context.note(`The delimiter is ${DELIMITER_NAMES[delimiter] ?? quote(delimiter)}, and ${top}.`);
  return { columns, hasHeader: headings !== undefined, firstLine: line, delimiter, error };
}

export function csvReader(context: FileContext): FormatReader {
  const { options, runs } = context;
  let form: FormReader;
  let places: Set<number>;
  const reasons = new Set<string>(['blank']);
  runs.tests.ignoresCase = runs.versions.ignoresCase = context.version === undefined;
  const reader = new TableReader(
    resultsTable(context),
    {
      start(head) {
        const layout = findLayout(head, context);
        places = new Set(layout.columns.map(({ place }) => place));
        form = startForm(findForm(layout, context), layout, context);
      },
      row(cells, line) {
        if (cells.length > places.size) refuseStrayCells({ cells, line }, (place) => places.has(place), options.file);
        form.row(cells, line);
      },
      skip({ line }, reason) {
        if (!reasons.has(reason)) context.note(`Row ${line} was taken for ${reason}, and left out with any like it.`);
        reasons.add(reason);
      },
    },
    options,
  );
  return {
    write: (chunk) => reader.write(chunk),
    end() {
      reader.end();
      return form.end();
    },
  };
}
