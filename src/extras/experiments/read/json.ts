// An experiment as JSON or JSON Lines. Each record becomes a row, and its fields are read as the columns of a table.
import { FaultbookError, quote, renderMessage } from '../../../papers/base/index.js';
import { ChunkDecoder } from '../../../text/decode.js';
import { clean, headingKey } from '../../csv/cells.js';
import { SAMPLE_ROWS } from '../../csv/rows.js';
import type { FileContext, FormReader, FormatReader } from './context.js';
import { findForm, startForm } from './forms.js';
import { findRecords, isObject } from './json-shapes.js';
import { JsonSplitter, type JsonObject } from './json-values.js';
import { placeError, type Layout } from './table.js';

interface NumberedRecord {
  record: JsonObject;
  line: number;
}

/** A field, or a field of an object in a field, which is then named as in "metrics.passed". */
type Path = [string] | [string, string];

/** This much of a cell is enough to tell what its column holds, which may be whole programs. */
const SAMPLE_LENGTH = 200;

function findPaths(record: JsonObject): Path[] {
  return Object.entries(record).flatMap(([name, value]): Path[] =>
    isObject(value) ? Object.keys(value).map((inner) => [name, inner]) : [[name]],
  );
}

function cellAt(record: JsonObject, [name, inner]: Path): string {
  const outer = Object.hasOwn(record, name) ? record[name] : undefined;
  const value = inner === undefined ? outer : isObject(outer) && Object.hasOwn(outer, inner) ? outer[inner] : undefined;
  if (typeof value !== 'object') return value === undefined ? '' : String(value);
  return value === null ? '' : Array.isArray(value) ? '(a list)' : '(an object)';
}

export function jsonReader(context: FileContext): FormatReader {
  const { file } = context.options;
  /** The first records wait here until there are enough to show what the fields hold. */
  const sample: NumberedRecord[] = [];
  let table: { form: FormReader; paths: Path[]; isWide: boolean; layout: Layout } | undefined;
  let [count, isDocument] = [0, true];

  function start(): void {
    const named = new Map(sample.flatMap(({ record }) => findPaths(record)).map((path) => [path.join('.'), path]));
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
        return new FaultbookError((spell) => `${where}: ${renderMessage(message, spell)}`, { file, line, option });
      },
    };
    const form = findForm(layout, context);
    table = { form: startForm(form, layout, context), paths, isWide: form !== 'long', layout };
    sample.splice(0).forEach(take);
  }

  function take({ record, line }: NumberedRecord): void {
    if (!table) {
      if (sample.push({ record, line }) === SAMPLE_ROWS) start();
      return;
    }
    const { form, paths, isWide, layout } = table;
    count++;
    // Where each field is a version or a test, one that the first records lack must not be lost.
    const isNew = (name: string): boolean => !paths.some(([known]) => known === name);
    const names = isWide ? Object.keys(record) : [];
    const stray = names.find((name, i) => name !== layout.columns[i]?.name && isNew(name));
    if (stray !== undefined) {
      throw new FaultbookError(
        `The field ${quote(stray)} is in none of the first ${SAMPLE_ROWS} records. Add it to them.`,
        { file, line },
      );
    }
    try {
      form.row(
        paths.map((path) => cellAt(record, path)),
        line,
      );
    } catch (error) {
      throw placeError(error, file, line);
    }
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
      }
      if (!table) start();
      return table!.form.end();
    },
  };
}
