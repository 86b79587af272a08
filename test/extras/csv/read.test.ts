import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCsv } from '../../../src/extras/csv/read.js';
import { writeCsv } from '../../../src/figures/csv.js';

const CLEAN = 'part,rate,hours,spare\nMüller,1.5e-9,1200,true\nB,-0.25,80,false\nC,,3,true\n';
const ROWS = [
  { part: 'Müller', rate: 1.5e-9, hours: 1200, spare: true },
  { part: 'B', rate: -0.25, hours: 80, spare: false },
  { part: 'C', rate: undefined, hours: 3, spare: true },
];
const GERMAN = 'part;rate;hours;spare\nMüller;1,5E-09;1.200;TRUE\nB;−0,25;80;FALSE\nC;#N/A;3;TRUE\n';
const column = (cells, options) =>
  readCsv(`x;y\n${cells.map((cell) => `${cell};a`).join('\n')}`, options).map(({ x }) => x);

test.each([
  ['as it is', CLEAN],
  ['from a German spreadsheet', Buffer.from(GERMAN.replace('−', '-').replaceAll('\n', '\r\n'), 'latin1')],
  ['with a sep line', `\ufeffsep=;\n${GERMAN}`],
  ['with tabs in UTF-16', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
  ['with spaces after commas', CLEAN.replaceAll(',', ', ')],
  ['with spaces in the header alone', CLEAN.replace(/.*/, 'part, rate, hours, spare')],
  ['with quotes after spaces', CLEAN.replace(/[^,\n]+/g, ' "$&"')],
  [
    'with thousands and percent',
    CLEAN.replace('1200', '"1,200"').replace('1.5e-9', '1.5e-7%').replace('-0.25', '-25 %'),
  ],
  ['under titles', `Field data,,,\nSite 2, hall 3, May, 2026\nOperator,Kim\n\n${CLEAN}`],
  ['with comments and blank rows', `# made up\n${CLEAN.replace('B,', '\n,,,\n# checked, twice\nB,')}`],
  ['with its header as a comment', `# ${CLEAN}`],
  ['with an empty margin', CLEAN.replace(/^.+$/gm, ',$&,')],
  ['with a total', `${CLEAN}Total,,1283,\n`],
  ['joined from two files', CLEAN.replace('C,', 'part,rate,hours,spare\nC,')],
  [
    'as a Markdown table',
    CLEAN.replaceAll(',', ' | ').replace(/^.+$/gm, '| $& |').replace('\n', '\n|---|--:|---|---|\n'),
  ],
])('a table reads the same %s', (_, content) => {
  expect(readCsv(content)).toStrictEqual(ROWS);
});

test.each([
  [
    ['007', '12', 'A3'],
    ['007', '12', 'A3'],
  ],
  [
    ['12345678901234567891', '5'],
    ['12345678901234567891', '5'],
  ],
  [
    ['="01"', '="02"'],
    ['01', '02'],
  ],
  [
    ['NA', 'DE', 'm²', "'tis"],
    ['NA', 'DE', 'm²', "'tis"],
  ],
  [
    ['NA', '1', 'NaN', '-inf'],
    [undefined, 1, undefined, -Infinity],
  ],
  [
    ['0,07%', '0'],
    [0.0007, 0],
  ],
  [
    ['1.234', '0.5'],
    [1.234, 0.5],
  ],
  [
    ['1.234', '0,5'],
    [1234, 0.5],
  ],
  [
    ['#3', '#ff0000'],
    ['#3', '#ff0000'],
  ],
  [
    ['2026-01-02', '1.2.2026'],
    ['2026-01-02', '1.2.2026'],
  ],
])('the column %j is %j', (cells, values) => {
  expect(column(cells)).toStrictEqual(values);
});

test.each([
  [',a,a,,a_2\n0,1,2,3,4\n', {}, { column1: 0, a: 1, a_3: 2, column4: 3, a_2: 4 }],
  [',0,1\n0,5,6\n', {}, { column1: 0, 0: 5, 1: 6 }],
  ['"a"\t"b"\n"1"\t5\t6\n"2"\t7\t8\n', {}, { column1: 1, a: 5, b: 6 }],
  ['site,2024,2025\nA,5,6\n', {}, { site: 'A', 2024: 5, 2025: 6 }],
  ['#,name\n1,x\n', {}, { '#': 1, name: 'x' }],
  ['name,tags\nx,a;1;2\ny,b;3;4\n', {}, { name: 'x', tags: 'a;1;2' }],
  ['a,b,note\n1,2\n3,4\n5,6,late\n7,8\n', {}, { a: 1, b: 2, note: undefined }],
  ['Rig,North\ntest,a,b\nt1,pass,fail\nt2,fail,pass\nt3,pass,pass\n', {}, { test: 't1', a: 'pass', b: 'fail' }],
  ['id, part, rate\n1, "pump, main", 0.5\n', {}, { id: 1, part: 'pump, main', rate: 0.5 }],
  ['version,failures\n1.10,3\n1.1,4\n', {}, { version: '1.10', failures: 3 }],
  ['rate\n1.234\n', {}, { rate: 1.234 }],
  ['1,2\n3,4\n', { header: false }, { column1: 1, column2: 2 }],
  ['a,b\nx,y\n1,2\n', { header: 2 }, { x: 1, y: 2 }],
  ['a;b\n1.234;x\n', { decimal: ',' }, { a: 1234, b: 'x' }],
  ['a,b,c\n-999,yes,1\n', { missing: ['-999'], types: { b: 'boolean', c: 'text' } }, { a: undefined, b: true, c: '1' }],
  ['a,b\n# of parts,2\n', { comments: false }, { a: '# of parts', b: 2 }],
])('%j with %j starts with the right row', (content, options, row) => {
  expect(readCsv(content, options)[0]).toStrictEqual(row);
});

test.each([
  ['part,release\nx,1.1\ny,1.10\n', /1.1 and 1.10, which were read as one number/, { types: { release: 'text' } }, 2],
  ['Teil;a;b\nx;1;5\ny;2;6\nSumme;3;11\n', /line 4: This row equals the sum/, { totalRow: 'drop' }, 2],
])('%j brings a warning, which an option settles', (content, message, options, rows) => {
  const warnings = [];
  const onWarning = (warning) => warnings.push(warning);
  readCsv(content, { onWarning });
  expect(readCsv(content, { onWarning, ...options })).toHaveLength(rows);
  expect(warnings).toEqual([expect.stringMatching(message)]);
});

test('an infinite cell does not make the last row a sum', () => {
  expect(readCsv('a\n1\nInfinity\n2\n5\n', { totalRow: 'drop' })).toHaveLength(4);
});

test('options keep a total and a column of several types', () => {
  expect(readCsv('a,b\nx,1\nTotal,1\n', { totalRow: 'keep' })).toHaveLength(2);
  expect(readCsv('a,b\nx,1\nTotal,9\n', { totalRow: 'drop' })).toHaveLength(1);
  expect(column(['1', 'true', 'few'], { types: { x: 'mixed' } })).toEqual([1, true, 'few']);
});

test.each([
  ['a,b\n1,2\n3,oops\n5,6\n', {}, /"b" holds numbers, but this cell is "oops"/, 3, 'types'],
  ['a,b\n1,2\n2,tbd\n3,tbd\n4,tbd\n5,6\n', {}, /"tbd"/, 3, 'types'],
  ['a,b\n1,5\n2,10²\n', {}, /"10²"/, 3, 'types'],
  ['a,b\n1,true\n2,ture\n', {}, /true and false, but this cell is "ture"/, 3, 'types'],
  ['a;b\n1;1.234\n', {}, /may be 1.234 .* or 1234/, 2, 'decimal'],
  ['a;b\n1;0.5\n2;0,5\n', {}, /"0,5" .* line 2 has "0.5"/, 3, 'types'],
  ['a,b\n1,5%\n2,7\n', {}, /"7" has no % sign/, 3, 'types'],
  ['Rig,North\nname,colour,size\nann,red,big\nbob,blue,small\n', {}, /a note above them/, 1, 'header'],
  ['A,2\nB,4\n', {}, /headings or data/, 1, 'header'],
  ['rate\n1,5\n2,5\n', {}, /decimal commas/, 2, 'header'],
  ['a,b\n1,2,5\n2,3,5\n', {}, /"5" stands outside/, 2, undefined],
  ['a,b\nx,1\ny,2\nz,3\nSource: me\n', {}, /alone/, 5, undefined],
  ['a,b\nx,1\n# y,2\n', {}, /data or a comment/, 3, 'comments'],
  ['a,b\nx,1\ny,2\nTotal,4\n', {}, /not the sum/, 4, 'totalRow'],
  ['a b\n1 2\n3 4\n', {}, /Spaces/, 2, 'delimiter'],
  ['failures hours\n12 100\n24 250\n', {}, /Spaces/, 2, 'delimiter'],
  ['a,b\n1,2\n', { types: { c: 'text' } }, /the columns are: a, b/, undefined, 'types'],
  ['a,b\n1,2\n', { maxMegabytes: 1e-6 }, /over the limit/, undefined, 'maxMegabytes'],
  ['data/mine.csv', {}, /readCsv\(readDataFile\("data\/mine.csv"\)\)/, undefined, undefined],
  ['[{"a": 1}]', {}, /JSON/, 1, undefined],
  ['', {}, /no rows/, undefined, undefined],
])('%j with %j is refused', (content, options, message, line, option) => {
  expect(() => readCsv(content, options)).toThrow(
    expect.objectContaining({ message: expect.stringMatching(message), line, option }),
  );
});

test('what writeCsv wrote comes back with every digit', () => {
  const row = fc.record({
    label: fc.constantFrom('=A1', '-x', '@b', 'a, "b"', 'two\nlines', 'λ₁', 'a;b'),
    value: fc.double({ noNaN: true }).map((value) => value + 0),
    flag: fc.option(fc.boolean(), { nil: undefined }),
  });
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      expect(readCsv(writeCsv(['label', 'value', 'flag'], rows), { totalRow: 'keep' })).toEqual(rows);
    }),
    { numRuns: 300 },
  );
});

test('any jumble of likely cells is read or refused, and never crashes the reader', () => {
  const cell = fc.constantFrom(
    '',
    '1',
    '0.5',
    '1.234',
    'a',
    ' b',
    'Total',
    '# x',
    '#',
    '"',
    'NA',
    '---',
    '\u200b',
    ';',
  );
  fc.assert(
    fc.property(fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 5 }), (rows) => {
      try {
        expect(readCsv(rows.join('\n'))).toBeInstanceOf(Array);
      } catch (error) {
        expect(error.name, error.stack).toBe('FaultbookError');
      }
    }),
    { numRuns: 2000 },
  );
});
