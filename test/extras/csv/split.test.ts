import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { splitRows } from '../../../src/extras/csv/split.js';

function read(text, delimiter) {
  const [rows, lines, malformed] = [[], [], []];
  const end = splitRows(text, delimiter, (cells, count, isMalformed) => {
    if (isMalformed) malformed.push(rows.length);
    rows.push(cells);
    lines.push(count);
  });
  return { rows, lines, malformed, rest: text.slice(end) };
}

test('it reads bare and quoted cells, counts their lines, and leaves an unfinished row', () => {
  expect(read('1,"a,b",\n\n"""\n" ,x"y\n2,"v\n', ',')).toEqual({
    rows: [['1', 'a,b', ''], [''], ['"\n', 'x"y']],
    lines: [1, 1, 2],
    malformed: [],
    rest: '2,"v\n',
  });
});

test('a quote after a space counts only if it encloses the cell', () => {
  expect(read('1, "a, b", "c" d, "e\n', ',')).toMatchObject({ rows: [['1', ' a, b', ' "c" d', ' "e']], malformed: [] });
  expect(read('1,"c" d\n', ',').malformed).toEqual([0]);
});

test('with no space before a quote, it finds the rows that Papa Parse finds, up to the same first fault', () => {
  const pieces = fc.constantFrom('a', 'é1', ',', ',', ';', ' a', '\n', '\n', '"', '"a"', '""');
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 30, size: 'max' }), fc.constantFrom(',', ';'), (parts, delimiter) => {
      const text = `${parts.join('')}\n`;
      const { data, errors } = new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, true);
      const { rows, malformed } = read(text, delimiter);
      const fault = errors[0]?.row ?? data.length;
      expect(malformed[0] ?? rows.length).toBe(fault);
      expect(rows.slice(0, fault)).toEqual(data.slice(0, fault));
    }),
    { numRuns: 3000, seed: 1 },
  );
});
