import { expect, it } from 'vitest';
import { folderNames } from '../../../src/workbench/teaching/class-record.js';
import { readRoster } from '../../../src/workbench/teaching/roster.js';

const read = (text, encoding = 'utf8', options = {}) => readRoster(Buffer.from(text, encoding), 'class.csv', options);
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
  ['a German sheet', 'sep=;\nNr;Name;Vorname\n1;Müller;Zoë\n2;Wei;Li', PLAIN],
  ['a letter with its accent apart', 'Zoe\u0308  Mu\u0308ller\u00a0\nLi Wei', PLAIN],
  ['ids alone', 'id,section\n1001,A\n1002,B', ['1001', '1002']],
])('reads %s', (_, text, students) => {
  expect(read(text)).toMatchObject({ students, warnings: [] });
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
  expect(read(rows.join('\n'))).toMatchObject({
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
  ['', /no rows/],
  ['name\n', /no names/],
  ['PK\x03\x04', /workbook/],
  ['name,id\nLi, Wei,11', /line 2: .*put quotes around/],
  ['name,id\n"Li,11\nAnn,12', /line 2: A quote/],
  ['\xd0\xcf\x11\xe0', /class.csv.*workbook/],
  ['Last, James\nMoss, Cy', /line 1: .*headings or data.*--roster-header/],
  ['Ann\nBo\nStudent\nCy', /line 3: .*may be students.*--roster-header 3/],
  ['Ann Lee; Bo Ng; Cy Do', /not clear which columns/],
])('refuses %j', (text, message) => {
  expect(() => read(text, 'latin1')).toThrow(message);
});

const THREE = ['Ann Lee', 'Bo Ng', 'Cy Do'];

it.each([
  ['a first name that is a heading', 'Adams, Ann\nPatel, Sid\nMoss, Cy', ['Adams, Ann', 'Patel, Sid', 'Moss, Cy']],
  ['a surname that is a heading', 'Adams, Ann\nLast, James\nNg, Di', ['Adams, Ann', 'Last, James', 'Ng, Di']],
  ['numbered students', 'Student 1\nStudent 2', ['Student 1', 'Student 2']],
  ['a column of roles', 'Ann Lee,a@x.org,Student\nBo Ng,b@x.org,Student\nCy Do,c@x.org,Tutor', THREE],
  ['recipients on one line', 'Ann Lee <a@x.org>; "Bo Ng" <b@x.org>, Cy Do <c@x.org>', THREE],
  ['unknown headings', 'No,Pupil,Group\n1,Ann Lee,A\n2,Bo Ng,A\n3,Cy Do,B', THREE],
  ['a title', 'Students 2026,,\nFirst name,Last name,Email\nAnn,Lee,a@x.org\nBo,Ng,b@x.org\nCy,Do,c@x.org', THREE],
  [
    'Portuguese headings',
    'Nome,Sobrenome,Endereço,Grupos\nJoão,Silva,a@x.org,\nJoão,Souza,b@x.org,',
    ['João Silva', 'João Souza'],
  ],
  ['Chinese headings', '姓名,学号,Email\n王伟,20230001,a@x.org\n李娜,20230002,b@x.org', ['王伟', '李娜']],
  ['roles and no addresses', 'Ann Lee,Student\nBo Ng,Student\nCy Do,Student', THREE],
  ['notes as wide as the table', 'Teacher,Kim\nRoom,42\nname,id\nAnn Lee,11\nBo Ng,12\nCy Do,13', THREE],
  ['addresses and teams', 'Email,Team\na@x.org,Red\nb@x.org,Blue', ['a@x.org', 'b@x.org']],
  ['a short first row', 'Ann Lee\nBo Ng,b@x.org\nCy Do,c@x.org', THREE],
])('loses nobody from a roster with %s', (_, text, students) => {
  expect(read(text).students).toEqual(students);
});

it('says which rows it left out, and which columns it read', () => {
  expect(read('Kurs 2027;;\nNr;Name;Vorname;Matrikelnummer;E-Mail\n1;Müller;Zoë;007;z@x.org\n2;Wei;Li;;')).toEqual({
    students: PLAIN,
    details: [{ id: '007', email: 'z@x.org' }, {}],
    summary:
      'The roster has 2 students: "Zoë Müller", "Li Wei". It gives names from columns "Vorname", "Name"; ' +
      'ids from column "Matrikelnummer"; addresses from column "E-Mail".',
    warnings: [expect.stringMatching(/line 1: "Kurs 2027" is taken for a title/)],
  });
});

it.each(['Ann Lee,1234,a@x.org', '姓名,学号,邮箱\n王伟,1234,a@x.org'])(
  'finds the id and the address in %j by their look',
  (text) => {
    expect(read(text).details).toEqual([{ id: '1234', email: 'a@x.org' }]);
  },
);

it('lists the columns where it cannot tell, and obeys the options', () => {
  const text = 'Имя,Фамилия,Логин,Адрес\nИван,Иванов,ivan,a@x.org';
  expect(() => read(text)).toThrow(/"Имя" \("Иван"\), "Фамилия".*option nameColumn/);
  expect(read(text, 'utf8', { nameColumn: ['Фамилия', '1'], idColumn: '3' })).toMatchObject({
    students: ['Иванов Иван'],
    details: [{ id: 'ivan', email: 'a@x.org' }],
  });
  expect(read('Last, James\nMoss, Cy', 'utf8', { rosterHeader: false }).students).toHaveLength(2);
  expect(read('Pupil\nAnn Lee\nBo Ng').warnings).toEqual([expect.stringMatching(/"Pupil" .*--roster-header 1/)]);
  expect(read('Pupil\nAnn Lee\nBo Ng', 'utf8', { rosterHeader: 1 }).students).toHaveLength(2);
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
