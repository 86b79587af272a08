import fc from 'fast-check';
import { expect, it } from 'vitest';
import { enroll } from '../../../src/workbench/teaching/class-record.js';
import { readRoster } from '../../../src/workbench/teaching/roster.js';

/** The class after these rosters, and what the last one reported. */
function afterRosters(...rosters) {
  let [students, log] = [[], []];
  for (const text of rosters) {
    log = [];
    students = enroll(students, readRoster(Buffer.from(text), 'roster.csv'), (line) => log.push(line));
  }
  const current = students.filter(({ left }) => !left);
  return { current, folders: current.map(({ folder }) => folder), log: log.join('\n') };
}

it('keeps a folder for each id, whoever joins, leaves, returns or is reordered', () => {
  const rows = ['Li Wei,s101', 'Li Wei,s102', 'Li Wei,s103', 'Li-Wei,s104', 'Ann Lee,s105'];
  // The first row stays, which shows that the rosters' ids are of one kind.
  const roster = fc.shuffledSubarray(rows).map((some) => ['Name,ID', 'Bo Berg,s100', ...some].join('\n'));
  const holds = (rosters) => {
    const owners = new Map();
    for (let count = 1; count <= rosters.length; count++) {
      const { current } = afterRosters(...rosters.slice(0, count));
      expect(new Set(current.map(({ name }) => name)).size).toBe(current.length);
      for (const { id, folder } of current) owners.set(`${id} ${folder}`, [id, folder]);
    }
    for (const part of [0, 1]) expect(new Set([...owners.values()].map((pair) => pair[part])).size).toBe(owners.size);
  };
  fc.assert(fc.property(fc.array(roster, { minLength: 2, maxLength: 4 }), holds), { seed: 1 });
});

it.each([
  ['a new name', 'Name,ID\nAnn Lee,s100', 'Name,ID\nAnn Ode,s100', ['Ann-Lee']],
  [
    'ids of another kind',
    'Name,ID\nAnn Lee,s100\nBo Berg,s200',
    'Name,ID\nBo Berg,9002\nAnn Lee,9001',
    ['Bo-Berg', 'Ann-Lee'],
  ],
  ['row numbers as ids', 'ID,Name\n1,Ann Lee\n2,Bo Berg', 'ID,Name\n1,Bo Berg\n2,Cy Dow', ['Bo-Berg', 'Cy-Dow']],
  [
    'ids that only the names had',
    'Li Wei\nLi Wei (s200)',
    'Name,ID\nLi Wei,s200\nLi Wei,s100',
    ['Li-Wei-s200', 'Li-Wei'],
  ],
  ['the second namesake', 'Li Wei\nLi Wei', 'Li Wei (2)', ['Li-Wei-2']],
])('knows its students after %s', (_, before, after, folders) => {
  expect(afterRosters(before, after).folders).toEqual(folders);
});

it('says which of two namesakes it takes to have left', () => {
  expect(afterRosters('Li Wei\nLi Wei', 'Li Wei').log).toContain('write "Li Wei (2)" in the roster');
});
