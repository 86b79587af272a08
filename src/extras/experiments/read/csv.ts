// An experiment as CSV or TSV.
import { quote } from '../../../papers/base/index.js';
import { clean } from '../../csv/cells.js';
import { RowSplitter } from '../../csv/rows.js';
import type { FileContext, FormReader, FormatReader } from './context.js';
import { findForm, startForm } from './forms.js';
import { findLayout, isComment, valueShare } from './layout.js';
import { placeError, type Layout } from './table.js';

export function csvReader(context: FileContext): FormatReader {
  const { outcomes, options, runs } = context;
  let layout: Layout;
  let form: FormReader;
  let hasComments = false;
  runs.tests.ignoresCase = runs.versions.ignoresCase = context.version === undefined;
  const splitter = new RowSplitter(
    {
      // The small second term decides where no cell is understood, so that the message can name one.
      score: (sample) =>
        sample.reduce((total, { cells }) => total + valueShare(cells, outcomes) + (cells.length > 1 ? 1e-6 : 0), 0),
      start(sample, delimiter) {
        layout = findLayout(sample, delimiter, context);
        form = startForm(findForm(layout, context), layout, context);
      },
      row(cells, line) {
        if (line < layout.firstLine + Number(layout.hasHeader)) return;
        if (isComment(cells, outcomes)) {
          if (!hasComments) context.note(`Comments, such as row ${line}, were left out.`);
          hasComments = true;
          return;
        }
        if (cells.length > layout.columns.length) checkStrayCells(cells, line, layout);
        try {
          form.row(cells, line);
        } catch (error) {
          throw placeError(error, options.file, line);
        }
      },
    },
    options,
  );
  return {
    write: (chunk) => splitter.write(chunk),
    end() {
      splitter.end();
      return form.end();
    },
  };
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
