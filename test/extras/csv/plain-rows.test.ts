import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readPlainRows } from '../../../src/extras/csv/plain-rows.js';

function read(text, delimiter) {
  const rows = [];
  const rest = text.slice(readPlainRows(text, delimiter, (cells) => rows.push(cells)));
  return { rows, rest };
}

test('it reads bare and simply quoted cells, and leaves an unfinished line', () => {
  expect(read('1,"a,b",\n\n"",x"y\n2,v', ',')).toEqual({ rows: [['1', 'a,b', ''], [''], ['', 'x"y']], rest: '2,v' });
});

test.each(['"a""b"', '"a\nb"', '"a" ', '"a'])('it leaves the line with %j, and all after it, to the parser', (cell) => {
  expect(read(`1;2\n3;${cell}\n5;6\n`, ';')).toEqual({ rows: [['1', '2']], rest: `3;${cell}\n5;6\n` });
});

test('whatever the text, its rows and then those of the rest are the rows that Papa Parse finds', () => {
  const pieces = fc.constantFrom('a', 'é1', ',', ',', ';', ' ', '\n', '\n', '"', '"a"', '""');
  fc.assert(
    fc.property(
      fc.array(pieces, { maxLength: 30, size: 'max' }),
      fc.constantFrom(',', ';', ' '),
      (parts, delimiter) => {
        const parse = (text) => new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, true).data;
        const text = `${parts.join('')}\n`;
        const { rows, rest } = read(text, delimiter);
        expect([...rows, ...parse(rest)]).toEqual(parse(text));
      },
    ),
    { numRuns: 3000 },
  );
});
