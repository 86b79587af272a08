import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cellSource } from '../../../src/workbench/ipynb.js';
import {
  answerCell,
  readAnswer,
  readAnswers,
  readHandout,
  withAnswer,
} from '../../../src/workbench/page/editor/answer-box.js';
import { carryOver, hasEdits, originalDraft, parseDraft } from '../../../src/workbench/page/editor/draft.js';
import { proseHtml } from '../../../src/workbench/page/editor/markup.js';
import { code, markdown, readJson, root } from '../../support/cli.js';

const stored = (file) => readJson(path.join(root, 'test/release/d6a23ae', file));
const build = (name, cells, metadata = {}) => originalDraft('week1', name, { cells, metadata, nbformat: 4 });
const sources = ({ cells }) => cells.map(({ cell }) => cellSource(cell));
/** Types into the cells with these indices. */
const typeInto = (draft, texts) => ({
  ...draft,
  cells: draft.cells.map(({ id, cell }) => {
    if (!(id in texts)) return { id, cell };
    return { id, cell: cell.metadata.faultbook ? withAnswer(cell, texts[id]) : { ...cell, source: texts[id] } };
  }),
});
const exercise = (number, words) => [
  markdown(`Exercise ${number}. ${words}`),
  code('', 'work'),
  answerCell(String(number)),
];

describe('an answer', () => {
  it('shows its stars in a notebook', () => {
    expect(proseHtml(cellSource(withAnswer(answerCell('1'), 'c*psi*t')))).toContain('</strong> c*psi*t</p>');
  });

  it('is read back exactly as it was typed', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1 *_\\`<>$#&[]|~\né') });
    const property = fc.property(text, (typed) => readAnswer(withAnswer(answerCell('1', 'p_{3}'), typed)) === typed);
    fc.assert(property, { seed: 1 });
  });

  it('is what the cell says, once that has been changed in Jupyter', () => {
    const answered = withAnswer(answerCell('1', 'Risk'), 'c*psi');
    expect(readAnswer({ ...answered, source: `${cellSource(answered)}*t` })).toBe('c*psi*t');
    expect(readAnswer({ ...answered, source: '0.5' })).toBe('0.5');
    expect(readAnswer({ ...answerCell('1', 'Risk'), source: '**Answer 1.** a\\_b' })).toBe('a\\_b');
  });

  it('is read, with its student, from a handout that release d6a23ae downloaded', () => {
    const notebook = stored('handout/week1.ipynb');
    expect(readHandout(notebook)).toEqual({ student: 'Müller, Zoë' });
    expect(Object.fromEntries(readAnswers(notebook))).toEqual({
      '1a': '0,00048268%',
      '1b': '0.9',
      2: 'Parallel',
      3: 'It <b>depends</b>.\nMostly not.',
    });
  });
});

describe('carrying edits into a newer build', () => {
  it('follows an exercise that is renumbered, and one that is reworded', () => {
    const old = typeInto(build('a', [...exercise(1, 'Pumps?'), ...exercise(2, 'Valves?')]), {
      1: 'p',
      2: '10',
      5: '20',
    });
    const renumbered = build('b', [...exercise(1, 'New?'), ...exercise(2, 'Pumps?'), ...exercise(3, 'Valves?')]);
    const answers = ({ draft }) => [...readAnswers({ cells: draft.cells.map(({ cell }) => cell) }).values()];
    expect(answers(carryOver(old, renumbered))).toEqual(['', '10', '20']);
    expect(sources(carryOver(old, renumbered).draft)[4]).toBe('p');
    const reworded = build('c', [...exercise(1, 'How many pumps?'), ...exercise(2, 'Valves?')]);
    expect(answers(carryOver(old, reworded))).toEqual(['10', '20']);
  });

  it("keeps the author's change of a cell that the reader edited too, and returns the reader's", () => {
    const old = typeInto(build('a', [code('a = 1'), code('b = 1')]), { 0: 'a = 7' });
    const { draft, unplaced } = carryOver(old, build('b', [code('a = 2'), code('b = 2')]));
    expect([sources(draft), unplaced.map(cellSource)]).toEqual([['a = 2', 'b = 2'], ['a = 7']]);
  });

  it('repeats any edits, additions, deletions and moves on a build with the same cells', () => {
    const cells = [...'abcdef'].map((name) => code(name));
    const property = fc.property(
      fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 'x', 'y']),
      fc.subarray([0, 2, 5]),
      (ids, edited) => {
        const own = ids.map((id) => ({ id, cell: cells[id] && !edited.includes(id) ? cells[id] : code(`mine ${id}`) }));
        const old = { ...build('a', cells), cells: own };
        const { draft, unplaced } = carryOver(old, build('b', cells));
        expect([sources(draft), unplaced]).toEqual([sources(old), []]);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 500 });
  });

  it('loses nothing that was typed, whatever the author and the reader have done since', () => {
    const names = fc.array(fc.constantFrom(...'abcde'), { maxLength: 6 });
    const indices = fc.subarray([0, 1, 2, 3, 4, 5]);
    const edit = (list, at, tag) =>
      typeInto(
        build(
          tag,
          list.map((name) => code(name)),
        ),
        Object.fromEntries(at.map((i) => [i, `${tag} ${i}`])),
      );
    const property = fc.property(names, indices, names, indices, (before, first, after, second) => {
      const [old, current] = [edit(before, first, 'old'), edit(after, second, 'new')];
      const { draft, unplaced } = carryOver(old, current);
      const typed = (texts) => texts.filter((text) => text.length > 1).sort();
      expect(typed([...sources(draft), ...unplaced.map(cellSource)])).toEqual(
        typed([...sources(old), ...sources(current)]),
      );
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});

describe('a stored draft', () => {
  const [text] = Object.values(stored('handout/local-storage.json'));
  const { cells } = stored('class/students/Müller-Zoë/week1.ipynb');
  const pageOf = (student, id) =>
    build('newer', [markdown('New'), ...cells], {
      faultbook: { version: 1, handout: { notebook: 'week1', student, id } },
    });

  it('of release d6a23ae belongs to its student alone, and goes into a newer build', () => {
    const page = pageOf('Müller, Zoë', 'Müller-Zoë');
    const old = parseDraft(text, page);
    expect([old.owner, hasEdits(old)]).toEqual([page.owner, true]);
    const { draft, unplaced } = carryOver(old, page);
    expect([sources(draft)[6], readAnswer(draft.cells[8].cell), unplaced]).toEqual(['yours.p ** yours.n', '0.9', []]);
    for (const other of [pageOf('Li Wei', 'Li-Wei'), pageOf(''), build('published', [])])
      expect(parseDraft(text, other).owner).not.toBe(other.owner);
  });

  it.each(['', '{', 'null', '{"version":1}', '{"version":2}', JSON.stringify({ ...build('a', []), version: 3 })])(
    'is left alone if it cannot be read (%#)',
    (damaged) => expect(parseDraft(damaged, build('a', []))).toBeUndefined(),
  );
});
