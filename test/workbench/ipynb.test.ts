import { describe, expect, it } from 'vitest';
import { notebookText, parseNotebook } from '../../src/workbench/ipynb.js';
import { applyParameters } from '../../src/workbench/run/parameters.js';
import { cellHtml } from '../../src/workbench/site/markdown.js';
import { code, markdown, notebookOf } from '../support/cli.js';

const parse = (text) => parseNotebook(Buffer.from(text), 'a.ipynb');

describe('a notebook file', () => {
  it('is written back to the letter, with numbers that JavaScript would change', () => {
    const text =
      '{\n\t"cells": [],\n\t"metadata": {\n\t\t"id": 12345678901234567890,\n\t\t"zoom": 1.0,\n\t\t"text": "1.0 \\" 2.0"\n\t},\n\t"nbformat": 4\n}\n';
    const { notebook, layout } = parse(text);
    expect(notebookText(notebook, layout)).toBe(text);
  });

  it.each([
    ['{\n"cells": [\n{,', /^a.ipynb, line 3: This is not valid JSON/],
    [Buffer.from('"café"', 'latin1'), /Save the file as UTF-8/],
    ['{"nbformat": 3, "worksheets": []}', /not a notebook in format 4/],
    ['{"nbformat": 4, "cells": [{"cell_type": "code"}]}', /Cell 1 needs/],
    ['{"nbformat": 4, "cells": [], "metadata": {"kernelspec": {"language": "python"}}}', /is in python/],
  ])('is refused with the cause (%#)', (text, message) => {
    expect(() => parse(text)).toThrow(message);
  });
});

describe('-p', () => {
  const notebook = notebookOf(
    code("const n = 3, who: string = 'a';\nlet list = [1];\nconst on = true;", 'parameters'),
    'n',
  );
  const inject = (given, from = notebook) =>
    applyParameters([{ file: 'a.ipynb', notebook: from }], new Map(Object.entries(given)))[0].notebook;

  it('declares the values again after the tagged cell, in place of those injected before', () => {
    const { cells } = inject({ n: '-1e-9', who: '12', list: '[1, 2]', on: 'false' }, inject({ n: '4' }));
    expect(cells).toHaveLength(3);
    expect(cells[1].source.slice(1).join('')).toBe(
      'const n = -1e-9;\nconst who: string = "12";\nconst list = [1, 2];\nconst on = false;',
    );
  });

  it.each([[{ n: 'many' }], [{ n: '0,5' }], [{ n: 'process.exit()' }], [{ list: '1' }], [{ on: 'yes' }]])(
    'refuses %j, which is not of the kind of its default',
    (given) => {
      expect(() => inject(given)).toThrow(/a.ipynb: Parameter \w+ must be .*as its default is/);
    },
  );
});

it('puts an attached picture into the page, and links to the page of a notebook', () => {
  const cell = {
    ...markdown('![a](attachment:my%20dot.png) [next](02-b.ipynb#Part)'),
    attachments: { 'my dot.png': { 'image/png': 'AAAA' } },
  };
  expect(cellHtml(cell, 'a.ipynb')).toBe(
    '<p><img src="data:image/png;base64,AAAA" alt="a"> <a href="02-b.html#Part">next</a></p>\n',
  );
});
