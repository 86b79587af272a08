import { expect, it } from 'vitest';
import { folderNames } from '../../../src/workbench/teaching/class.js';
import { readRoster } from '../../../src/workbench/teaching/roster.js';

const read = (text, encoding = 'utf8') => readRoster(Buffer.from(text, encoding), 'class.csv');
const PLAIN = ['Zoë Müller', 'Li Wei'];
const SORTED = ['Müller, Zoë', 'Li, Wei'];

it.each([
  ['a list', 'Zoë Müller\nLi Wei\n\n', PLAIN],
  ['a list with commas', 'Müller, Zoë\r\nLi, Wei', SORTED],
  ['one column from a spreadsheet', '\ufeffName\r\n"Müller, Zoë"\r\n"Li, Wei"\r\n', SORTED],
  ['one column, typed', 'Student\nMüller, Zoë\nLi, Wei', SORTED],
  ['names and addresses with no header', 'Zoë Müller,zm@example.org\nLi Wei,lw@example.org', PLAIN],
  [
    'Moodle',
    '"First name","Last name","ID number","Email address"\nZoë,Müller,1,z@example.org\nLi,Wei,2,l@example.org',
    PLAIN,
  ],
  ['Blackboard', '"Last Name"\t"First Name"\t"Username"\n"Müller"\t"Zoë"\t"zm"\n"Wei"\t"Li"\t"lw"', PLAIN],
  ['nbgrader', 'id,first_name,last_name\nzm,Zoë,Müller\nlw,Li,Wei', PLAIN],
  ['a German sheet under a title', 'sep=;\nKurs 2027;;\nNr;Name;Vorname\n1;Müller;Zoë\n2;Wei;Li', PLAIN],
  ['a letter with its accent apart', 'Zoe\u0308  Mu\u0308ller\u00a0\nLi Wei', PLAIN],
  ['ids alone', 'id,section\n1001,A\n1002,B', ['1001', '1002']],
])('reads %s', (_, text, students) => {
  expect(read(text)).toEqual({ students, warnings: [] });
});

it('reads UTF-16 and Windows-1252', () => {
  for (const roster of [read('\ufeffZoë Müller\r\nLi Wei', 'utf16le'), read('Zoë Müller\r\nLi Wei', 'latin1')])
    expect(roster.students).toEqual(PLAIN);
  expect(read('Zoë', 'latin1').warnings).toEqual([expect.stringMatching(/read as Windows-1252/)]);
});

it("reports Canvas's extra rows, and blank and repeated ones, and keeps equal names apart", () => {
  const rows = [
    'Student,ID,Section',
    '    Points Possible,,',
    '"Li, Wei",11,A',
    ',,',
    '"Li, Wei",12,A',
    '"Li, Wei",11,B',
    '"Student, Test",99,A',
  ];
  expect(read(rows.join('\n'))).toEqual({
    students: ['Li, Wei', 'Li, Wei (12)'],
    warnings: [
      /line 2: .*not a student/,
      /line 4: .*blank/,
      /line 5: .*line 3 is repeated/,
      /line 6: .*repeats line 3/,
      /line 7: .*not a student/,
    ].map((text) => expect.stringMatching(text)),
  });
  expect(read('---\nAnn\nTotal')).toMatchObject({ students: ['Ann'], warnings: { length: 2 } });
  expect(read('Ann\nann\nAnn').students).toEqual(['Ann', 'ann (2)', 'Ann (3)']);
});

it.each([
  ['', /no names/],
  ['name\n', /no names/],
  ['PK\x03\x04', /workbook/],
  ['name,id\nLi, Wei,11', /line 2: .*Put quotes around/],
  ['name,id\n"Li,11\nAnn,12', /line 2: A quote/],
  ['Oppilas;Numero\nAino;101\nEero;102', /line 1: .*looks like a header/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

it('names folders that any file system takes and tells apart', () => {
  expect(folderNames(['../a/b', 'A\\B', "O'Neil, Zoë", '李 伟', 'CON', '???', '..', 'x'.repeat(300)])).toEqual([
    'a-b',
    'A-B-2',
    'O-Neil-Zoë',
    '李-伟',
    'CON-student',
    'student',
    'student-2',
    'x'.repeat(60),
  ]);
});
