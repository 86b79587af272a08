// An experiment as JSON or JSON Lines. Each record becomes a row, and its fields are read as the columns of a table.
import { FaultbookError, quote } from '../../../papers/base/index.js';
import { ChunkDecoder } from '../../../text/decode.js';
import { clean, headingKey } from '../../csv/cells.js';
import { SAMPLE_ROWS } from '../../csv/table.js';
import type { FileContext, FormReader, FormatReader, Layout } from './context.js';
import { findForm, startForm } from './forms.js';
import { mayHeadOutcomes } from './headings.js';
import { MAX_NESTING, findRecords, isObject, memberAt } from './json-shapes.js';
import { JsonSplitter, type JsonObject } from './json-values.js';

interface NumberedRecord {
  record: JsonObject;
  line: number;
}

/** The names that lead to a field through inner objects. Its column is named as in "metrics.passed". */
type Path = string[];

/** This much of a cell is enough to tell what its column holds, which may be whole programs. */
const SAMPLE_LENGTH = 200;

function findPaths(record: JsonObject, depth: number): Path[] {
  return Object.entries(record).flatMap(([name, value]) =>
    isObject(value) && depth > 1 ? findPaths(value, depth - 1).map((inner) => [name, ...inner]) : [[name]],
  );
}

function cellAt(record: JsonObject, path: Path): string {
  const value = memberAt(record, path);
  if (typeof value !== 'object') return value === undefined ? '' : String(value);
  return value === null ? '' : Array.isArray(value) ? '(a list)' : '(an object)';
}

export function jsonReader(context: FileContext): FormatReader {
  const { file } = context.options;
  /** The first records wait here until there are enough to show what the fields hold. */
  const sample: NumberedRecord[] = [];
  let table: { form: FormReader; paths: Path[]; known?: Set<string> } | undefined;
  let [count, isDocument] = [0, true];

  function start(): void {
    const fields = (depth: number): Map<string, Path> =>
      new Map(sample.flatMap(({ record }) => findPaths(record, depth)).map((path) => [path.join('.'), path]));
    // Fields further in are mostly details, so they count only if the outcome may be among them.
    const isOuter =
      !context.options.outcomeColumn && [...fields(2).keys()].some((name) => mayHeadOutcomes(headingKey(name)));
    const named = fields(isOuter ? 2 : MAX_NESTING);
    const paths = [...named.values()];
    const columns = [...named].map(([name, path], place) => ({
      place,
      name,
      key: headingKey(name),
      sample: sample.map(({ record }) => clean(cellAt(record, path).slice(0, SAMPLE_LENGTH))),
    }));
    if (columns.length === 0)
      throw new FaultbookError('There are no results in this file.', { file, code: 'invalid-file' });
    const layout: Layout = {
      columns,
      hasHeader: true,
      firstLine: sample[0].line,
      delimiter: '',
      error(line, place, message, option) {
        const where = `${count > 0 ? `Record ${count}, field` : 'Field'} ${quote(columns[place].name)}`;
        return new FaultbookError(message, { file, line, option }).within({}, `${where}: `);
      },
    };
    const form = findForm(layout, context);
    table = { form: startForm(form, layout, context), paths };
    // Where each field is a version or a test, one that the first records lack must not be lost.
    if (form !== 'long') table.known = new Set(paths.map(([name]) => name));
    sample.splice(0).forEach(take);
  }

  function take({ record, line }: NumberedRecord): void {
    if (!table) {
      if (sample.push({ record, line }) === SAMPLE_ROWS) start();
      return;
    }
    const { form, paths, known } = table;
    count++;
    const stray = known && Object.keys(record).find((name) => !known.has(name));
    if (stray !== undefined) {
      throw new FaultbookError(
        `The field ${quote(stray)} is in none of the first ${SAMPLE_ROWS} records. Add it to them.`,
        { file, line },
      );
    }
    const cells = paths.map((path) => cellAt(record, path));
    form.row(cells, line);
  }

  const decoder = new ChunkDecoder(context.options);
  const splitter = new JsonSplitter((record, line, inList) => {
    isDocument = !inList && !table && sample.length === 0;
    take({ record, line });
  }, context.options);
  context.note('The results are JSON records, whose fields are read as columns.');
  return {
    write: (chunk) => splitter.write(decoder.write(chunk)),
    end() {
      splitter.write(decoder.end());
      splitter.end();
      if (isDocument && sample.length === 1) {
        const [{ record, line }] = sample.splice(0);
        for (const found of findRecords(record, context)) take({ record: found, line });
      } else if (context.options.records !== undefined) {
        throw new FaultbookError(
          (formatOption) => `The option ${formatOption('records')} applies only to a file that is one JSON object.`,
          { file, option: 'records' },
        );
      }
      if (!table) start();
      return table!.form.end();
    },
  };
}
