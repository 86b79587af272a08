// class.json, the record of a class: who is in it, and what each student was dealt. See docs/reference/teaching.md.
import fs from 'node:fs';
import path from 'node:path';
import { FaultbookError, listed, quote } from '../../papers/base/index.js';
import { parseJson } from '../../text/json.js';
import { readBytes, writeWhole } from '../files.js';
import type { Question } from './exercises.js';
import type { Roster, StudentDetails } from './roster.js';

export interface Student extends StudentDetails {
  /** No two students have the same. */
  name: string;
  /** It never changes, so handouts and marks name a student by it. */
  folder: string;
  /** The student was not on the latest roster. */
  left?: boolean;
}

/** What one student got of one notebook. */
export interface StudentKey {
  folder: string;
  seed?: number;
  questions: Question[];
}

/** One notebook as it was handed out. */
export interface Assignment {
  notebook: string;
  /** The seed at which dealing began. */
  firstSeed?: number;
  exam?: boolean;
  /** The Markdown that asks each question. */
  prompts: { question: string; text: string }[];
  keys: StudentKey[];
}

export interface ClassRecord {
  version: 1;
  /** Those on the latest roster in its order, and then those who left. */
  students: Student[];
  assignments: Assignment[];
}

/** Reads a JSON file of a class's folder, which must have version 1 and these lists. Gives nothing if there is no file. */
export function readRecord<T extends { version: 1 }>(file: string, ...lists: (keyof T)[]): T | undefined {
  if (!fs.existsSync(file)) return undefined;
  const record = parseJson(readBytes(file), file).value as T | null;
  if (record && record.version > 1)
    throw new FaultbookError('A newer faultbook wrote this file. Update faultbook to go on with it.', { file });
  if (record?.version === 1 && lists.every((list) => Array.isArray(record[list]))) return record;
  throw new FaultbookError('This file is damaged, or is not from faultbook. Restore it, or move it away.', { file });
}

export function writeClassRecord(folder: string, record: ClassRecord): void {
  writeWhole(path.join(folder, 'class.json'), `${JSON.stringify(record, null, 1)}\n`);
}

export const nameKey = (name: string): string => name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();

/** The name without the id or number that tells namesakes apart. */
const plainName = (name: string): string => nameKey(name).replace(/ \([^()]*[\d@][^()]*\)$/, '');

/** The students of a class after a new roster. Those who were in the class before keep their folders. */
export function enroll(earlier: Student[], roster: Roster, report: (line: string) => void): Student[] {
  const entries = roster.students.map((name, i) => ({ name, ...roster.details[i] }));
  const matches = matchEntries(entries, earlier);
  const left = earlier.filter((student) => !matches.includes(student));
  const folders = folderNames(
    entries.filter((_, i) => !matches[i]).map(({ name }) => name),
    earlier.map(({ folder }) => folder),
  );
  const names = new Set(earlier.map(({ name }) => nameKey(name)));
  const current = entries.map((entry, i): Student => {
    const match = matches[i];
    if (match && plainName(match.name) === plainName(entry.name))
      return { ...match, ...entry, name: match.name, left: undefined };
    let { name } = entry;
    for (let count = 2; names.has(nameKey(name)); count++) name = `${entry.name} (${count})`;
    names.add(nameKey(name));
    return { ...match, ...entry, name, folder: match?.folder ?? folders.shift()!, left: undefined };
  });

  const nameList = (students: Student[]): string => listed(students.map(({ name }) => quote(name)));
  const [joined, leaving] = [current.filter((_, i) => !matches[i]), left.filter((student) => !student.left)];
  if (earlier.length > 0 && joined.length > 0) report(`New in the class: ${nameList(joined)}.`);
  if (leaving.length > 0)
    report(`warning: No longer on the roster: ${nameList(leaving)}. Their folders and numbers are kept.`);
  for (const { name } of leaving) {
    const namesake = current.find((other) => plainName(other.name) === plainName(name) && !other.id && !other.email);
    const advice = `If it is the other way round, write ${quote(name)} in the roster.`;
    if (namesake)
      report(`warning: ${quote(name)} is taken to have left, and ${quote(namesake.name)} to stay. ${advice}`);
  }
  return [...current, ...left.map((student) => ({ ...student, left: true }))];
}

/** For each entry of a roster, the earlier student that it stands for: by id, or else by address, or else by name. */
function matchEntries(entries: Omit<Student, 'folder'>[], earlier: Student[]): (Student | undefined)[] {
  const same = (a?: string, b?: string): boolean => a !== undefined && b !== undefined && nameKey(a) === nameKey(b);
  // A roster from another system has ids of another kind, which then say nothing about who is who.
  const idsCompare = entries.some(({ id }) => earlier.some((student) => same(student.id, id)));
  const rules: ((entry: Omit<Student, 'folder'>, student: Student) => boolean)[] = [
    (entry, { id, name }) => same(entry.id, id) && plainName(entry.name) === plainName(name),
    (entry, { email }) => same(entry.email, email),
    // Row numbers look like ids, but pass from one student to another. So an id counts alone only if the name is gone.
    (entry, { id, name }) =>
      same(entry.id, id) && id!.length > 3 && !entries.some((other) => plainName(other.name) === plainName(name)),
    // A record without ids still has them in the names of namesakes.
    (entry, { name }) => [entry.id, entry.email].some((key) => same(`${plainName(entry.name)} (${key})`, name)),
    (entry, { id, name }) => same(entry.name, name) && !(idsCompare && entry.id && id && id.length > 3),
    (entry, { id, name }) => plainName(entry.name) === plainName(name) && !id && Boolean(entry.id ?? entry.email),
  ];
  const matches: (Student | undefined)[] = entries.map(() => undefined);
  const unmatched = new Set(earlier);
  for (const rule of rules) {
    entries.forEach((entry, i) => {
      matches[i] ??= [...unmatched].find((student) => rule(entry, student));
      unmatched.delete(matches[i]!);
    });
  }
  return matches;
}

/** Names that every file system takes and tells apart. The first of two equal names keeps the plain one. */
export function folderNames(students: string[], inUse: string[] = []): string[] {
  const taken = new Set(inUse.map((folder) => folder.toUpperCase()));
  return students.map((student) => {
    const words = [...student.normalize('NFC').replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, 60).join('');
    const plain = words.replace(/^-|-$/g, '').replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, '$&-student') || 'student';
    let folder = plain;
    for (let count = 2; taken.has(folder.toUpperCase()); count++) folder = `${plain}-${count}`;
    taken.add(folder.toUpperCase());
    return folder;
  });
}
