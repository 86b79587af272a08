import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { experimentReader, readExperiment } from '../../../../src/extras/experiments/read/read.js';

const MATRIX = 'test,Müller,B,C\nt1,pass,pass,pass\nt2,fail,pass,pass\nt3,fail,fail,pass\nt4,pass,pass,pass\n';
const LONG = 'test,version,outcome\nt1,A,ok\nt1,B,error\nt2,B,ok\nt2,A,ok\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');
const essence = ({ names, histogram, failuresByVersion }) => ({ names, histogram, failuresByVersion });

function inChunks(bytes, size) {
  const reader = experimentReader();
  for (let i = 0; i < bytes.length; i += size) reader.write(bytes.subarray(i, i + size));
  return reader.end();
}

describe('a matrix', () => {
  const expected = { names: ['Müller', 'B', 'C'], histogram: [2, 1, 1, 0], failuresByVersion: [2, 1, 0] };

  test.each([
    ['as it is', MATRIX],
    ['with semicolons and CR LF', MATRIX.replaceAll(',', ';').replaceAll('\n', '\r\n')],
    ['with tabs and CR', MATRIX.replaceAll(',', '\t').replaceAll('\n', '\r')],
    ["with Excel's sep line", `sep=;\n${MATRIX.replaceAll(',', ';')}`],
    ['with a byte-order mark', `\ufeff${MATRIX}`],
    ['in UTF-16', utf16(`\ufeff${MATRIX.replaceAll('\n', '\r\n')}`)],
    ['in big-endian UTF-16 with no mark', utf16(MATRIX).swap16()],
    ['in Windows-1252', Buffer.from(MATRIX, 'latin1')],
    ['in other words and letter case', MATRIX.replaceAll('pass', 'OK').replaceAll('fail', 'Error')],
    ['in digits', MATRIX.replaceAll('pass', '0').replaceAll('fail', '1')],
    ['in digits with decimal commas', MATRIX.replaceAll(',', ';').replaceAll('pass', '0,0').replaceAll('fail', '1,0')],
    ['with stray spaces and tabs', MATRIX.replaceAll(',', '\u00a0,\t')],
    ['with every cell quoted', MATRIX.replace(/[^,\n]+/g, '"$&"')],
    ['with blank rows and no last line end', `\n,,,\n${MATRIX.replaceAll('\n', '\n\n').trimEnd()}`],
    ['under a title with commas', `Results, run 3, May, 2026\nLab 2,,,\n\n${MATRIX}`],
    ['under a title as wide as itself', `Run 1, March, 2026\n${MATRIX.replace(/^\w+,/gm, '')}`],
    ['with a test called sum', MATRIX.replace('t2', 'sum')],
    ['with an empty first column and trailing commas', MATRIX.replace(/^.+$/gm, ',$&,')],
    ['with no test column', MATRIX.replace(/^\w+,/gm, '')],
    ['with the index of pandas', MATRIX.replace('test', '').replace(/^t/gm, '')],
    ["with R's row names", MATRIX.replace('test,', '')],
    ['with an unknown heading over the tests', MATRIX.replace('test', 'Prüfung')],
    ['with a comment and a row of totals', `${MATRIX}# run 3, again\nTotal,2,1,0\n`],
    ['with a row of sums in another language', `${MATRIX}Summe,2,1,0\n`],
    ['joined from two files', MATRIX.replace('t3', '# 2nd batch\ntest,Müller,B,C\nt3')],
    [
      'as a Markdown table',
      MATRIX.replaceAll(',', ' | ').replace(/^.+$/gm, '| $& |').replace('\n', '\n|---|---|---|---|\n'),
    ],
    ['with counts', 'Müller,B,C,Count\n0,0,0,2\n1,0,0,1\n1,1,0,1\n1,1,1,0\n'],
    ['with row sums', 'Müller,B,C,total\n0,0,0,0\n1,0,0,1\n1,1,0,2\n0,0,0,0\n'],
  ])('reads the same %s, whole or byte by byte', (_, content) => {
    expect(essence(readExperiment(content))).toEqual(expected);
    expect(essence(inChunks(Buffer.from(content), 1))).toEqual(expected);
  });

  test('without a header it keeps its first row, and numbered versions are not taken for data', () => {
    expect(readExperiment('1,1,0\n0,0,0\n')).toMatchObject({ names: ['V1', 'V2', 'V3'], histogram: [1, 0, 1, 0] });
    expect(readExperiment('t1,1,0\nt2,0,0\n').histogram).toEqual([1, 1, 0]);
    expect(readExperiment('1,1,0,0\n2,0,0,0\n3,0,0,0\n').histogram).toEqual([2, 1, 0, 0]);
    expect(readExperiment('test,1,2,3\n1,1,0,0\n2,0,0,0\n')).toMatchObject({ names: ['1', '2', '3'], tests: 2 });
    expect(readExperiment('0,1,2\n1,0,0\n')).toMatchObject({ names: ['0', '1', '2'], tests: 1 });
  });

  test('it says how it read the cells, and takes other readings as options', () => {
    const digits = 'A,B\n1,1\n1,0\n';
    expect(readExperiment(digits).reading).toContain('Outcomes were read with "1" as a failure, and "0" as a pass.');
    expect(readExperiment(digits, { pass: ['1'] }).histogram).toEqual([1, 1, 0]);
    expect(readExperiment('A,B\nTRUE,false\nTrue,true\n', { fail: ['true'] }).histogram).toEqual([0, 1, 1]);
    expect(readExperiment('A,B\nok,Timeout\n', { fail: ['timeout'], tests: 10 }).histogram).toEqual([9, 1, 0]);
  });

  test('any matrix, cut into any chunks, gives the counts of a plain loop in both forms', () => {
    const rows = fc
      .integer({ min: 2, max: 70 })
      .chain((n) =>
        fc.array(fc.array(fc.nat(1), { minLength: n, maxLength: n }), { minLength: 1, maxLength: 150, size: 'max' }),
      );
    fc.assert(
      fc.property(rows, fc.integer({ min: 50, max: 5000 }), (matrix, size) => {
        const names = matrix[0].map((_, v) => `v${v}`);
        const failed = matrix.map((row) => row.reduce((a, b) => a + b));
        const plain = {
          names,
          histogram: [...names, ''].map((_, k) => failed.filter((count) => count === k).length),
          failuresByVersion: names.map((_, v) => matrix.filter((row) => row[v]).length),
        };
        const long = names.flatMap((name, v) => matrix.map((row, t) => `"é\r\n${t}",${name},${row[v]}`));
        expect(essence(inChunks(utf16([names, ...matrix].join('\r\n')), size))).toEqual(plain);
        expect(essence(inChunks(Buffer.from(['test,version,outcome', ...long].join('\r\n')), size))).toEqual(plain);
      }),
      { numRuns: 15 },
    );
  });
});

describe('long form', () => {
  test.each([
    ['as it is', LONG],
    ['with no header', LONG.replace(/.*\n/, '')],
    ['with unknown headings', LONG.replace(/.*/, 'Fall,Fassung,Ergebnis')],
    ['in another order of columns', LONG.replace(/(.+),(.+),(.+)/g, '$3,$2,$1')],
    ['with names in mixed case', LONG.replace('t2,A', 'T2 ,a')],
  ])('reads the same %s', (_, content) => {
    expect(essence(readExperiment(content))).toEqual({
      names: ['A', 'B'],
      histogram: [1, 1, 0],
      failuresByVersion: [0, 1],
    });
  });

  test('a language column gives the groups, and other columns are reported as left out', () => {
    const { groups, reading } = readExperiment(
      'test,version,language,ms,result\n1,a,C,5,0\n1,b,__proto__,7,1\n1,c,c,2,0\n',
    );
    expect(Object.entries(groups)).toEqual([
      ['C', ['a', 'c']],
      ['__proto__', ['b']],
    ]);
    expect(reading).toContain('Column "ms" was left out.');
  });
});

describe('a histogram', () => {
  test.each([
    'failures,count\n0,98000\n1,1950\n2,50\n',
    '0,98000\n1,1950\n2,50\n',
    'Ausfälle;Anzahl\n0;98.000\n1;1.950\n2;50\n',
    'k,tests\n0,"98,000"\n1,"1,950"\n2,50\nMore than 2,0\nTotal,"100,000"\n',
    'Count\tFailed versions\n50\t2\n1\u202f950\t1\n9.8E+04\t0\n',
    'k,count,frequency,note\n0,98000,0.98,most\n1,1950,0.02,\n2,50,0.00,\n',
    'failed,n\n1,1950\n2,50\n',
    'k,frequency\n0,0.98\n1,0.195e-1\n2,5e-4\n',
    'Table 3, in part\nk;frequency\n0;0,98\n1;0,0195\n2;0,0005\n',
    'k;share\n0;98,000 %\n1;1,950 %\n2;0,050 %\n',
  ])('reads %j', (content) => {
    expect(readExperiment(content, { versions: 4, tests: 1e5 }).histogram).toEqual([98000, 1950, 50, 0, 0]);
  });

  test('frequencies leave the number of tests unknown, and a last row of zero gives N', () => {
    expect(readExperiment('k,frequency\n0,0.75\n1,0.25\n3,0\n')).toMatchObject({
      versions: 3,
      tests: null,
      histogram: [0.75, 0.25, 0, 0],
    });
  });

  test('round thousands need the decimal mark, unless commas part the cells', () => {
    const round = 'k;count\n0;9.000\n1;1.000\n';
    expect(readExperiment(round, { versions: 2, decimal: ',' }).tests).toBe(10000);
    expect(readExperiment(round, { versions: 2, decimal: '.' }).tests).toBe(10);
    expect(readExperiment('k,count\n0,"9,000"\n1,"1,000"\n', { versions: 2 }).tests).toBe(10000);
    expect(() => readExperiment(round, { versions: 2 })).toThrow(
      /line 2: Column 2 .*"9.000" may be 9 .* or 9000 .*Give that option/,
    );
  });
});

test.each([
  [MATRIX.replace('t3,fail,fail', 't3,fail,'), {}, /^x.csv, line 4: Column 3 \("B"\): The cell is empty/],
  [`${MATRIX}t5,pass`, {}, /line 6: Column 3 .*empty/],
  [`${MATRIX}t5,pass,pass,pass,fail`, {}, /line 6: Column 5: "fail" stands outside the table/],
  [`"Two\nlines"\n\n${MATRIX.replace('t2,fail', 't2,fial')}`, {}, /line 6: Column 2 .*"fial" is not a known outcome/],
  ['A,B,C\nmaybe,maybe,maybe\n0,0,0\n', {}, /line 2: Column 1 .*"maybe"/],
  ['A,B,C\n0,0,0\n2,0,0\n1,0,0\n', {}, /line 3: Column 1 .*"2"/],
  ['pass,fial,pass\npass,pass,pass\n', {}, /line 1: Column 2: "fial"/],
  ['A,B\ntrue,false\n', {}, /line 2: Column 1 .*"true" is ambiguous.*option pass or fail/],
  ['veces,A,B\n90,0,0\n7,1,0\n3,1,1\n', {}, /Column 1 .*head it "count"/],
  ['A, B\n0, 1\nx,y\n0,0\n', {}, /line 3: Column 1 .*"x"/],
  ['A,A\n0,1\n', {}, /Column 2 .*headed like this one/],
  ['A,B,count\n0,1,2.5\n', {}, /line 2: Column 3 .*"2.5" is not a count/],
  [MATRIX, { versions: 5 }, /has 3 versions, but versions is 5/],
  [MATRIX, { maxPatterns: 2 }, /more than 2 different patterns.*maxPatterns/],
  [MATRIX, { groups: { G: ['z*'] } }, /No version has a name like "z\*"/],
  [MATRIX, { pass: ['ok'], fail: ['OK'] }, /cannot mean both/],
  [MATRIX, { version: 3 }, /"version" is not known/],
  [`${MATRIX}"t5,pass,pass,pass\n`, {}, /line 6: A quote opens here/],
  ['x'.repeat(500), { maxRowLength: 100 }, /maxRowLength/],
  [`${LONG}t3,A,ok\n`, {}, /"B" has no outcome on test "t3"/],
  [`${LONG}t1,A,ok\n`, {}, /line 6.*already has an outcome/],
  ['k,count\n0,90\n1,10\n', {}, /line 3.*option versions/],
  ['k,count\n0,90\n5,10\n', { versions: 3 }, /line 3.*5 versions cannot fail/],
  ['k,count\n1,90\n2,10\n', { versions: 3 }, /no row for the tests on which 0 versions failed/],
  ['k,count\n0,90\n0,10\n', { versions: 3 }, /Row 2 is also for 0/],
  ['k,count\n0,90\n1,-10\n', { versions: 3 }, /line 3: Column 2 .*"-10"/],
  ['k,count\n0,90\n1,10\nTotal,101\n', { versions: 3 }, /add up to 100/],
  ['k,frequency\n0,0.5\n1,0.1\n', { versions: 3 }, /does not add up to 1/],
  ['k,frequency\n0,0.983539\n1,0.015206\n', { versions: 3 }, /Is a row missing/],
  ['test,A,B\nsum,0,1\nmax,0,0\n', {}, /line 2.*a test or the totals/],
  ['k,count\n', {}, /no results under this header/],
  ['', {}, /The file has no rows/],
  ['PK\x03\x04', {}, /workbook/],
])('%j with %j is refused with its cause', (content, options, message) => {
  expect(() => readExperiment(content, { file: 'x.csv', ...options })).toThrow(message);
});

test('any jumble of likely cells is read or refused, and never crashes the reader', () => {
  const cell = fc.constantFrom(
    '',
    '0',
    '1',
    '2',
    '0.5',
    'pass',
    'test',
    'count',
    'version',
    'outcome',
    'note',
    'total',
    'A',
    '#x',
    '"',
    '\u200b',
  );
  fc.assert(
    fc.property(fc.array(fc.array(cell, { maxLength: 4 }), { maxLength: 4 }), (rows) => {
      try {
        expect(readExperiment(rows.join('\n')).versions).toBeGreaterThan(1);
      } catch (error) {
        expect(error.name, error.stack).toBe('FaultbookError');
      }
    }),
    { numRuns: 1000 },
  );
});
