import { describe, expect, it } from 'vitest';
import { tableLatex } from '../../src/figures/table-latex.js';
import { tableHtml, tableMarkdown, tableText } from '../../src/figures/table-text.js';
import { table } from '../../src/figures/table.js';

describe('a table', () => {
  const rows = [
    { name: '<a|b> & 5%_$', p: 1.23456789e-9 },
    { name: ['λ', '\\x'], p: Infinity },
  ];
  const made = table(rows, { columns: { name: 'Name', p: { heading: 'P_{V}', digits: 3 } } });

  it('is aligned in a terminal', () => {
    expect(tableText(made)).toBe(
      ['Name              P_V', '------------  -------', '<a|b> & 5%_$  1.23e-9', 'λ, \\x               ∞'].join('\n'),
    );
  });

  it('keeps names as text in HTML, Markdown and LaTeX', () => {
    expect(tableHtml(made)).toContain('>&lt;a|b&gt; &amp; 5%_$</td>');
    expect(tableMarkdown(made)).toContain('| \\<a\\|b\\> \\& 5%\\_\\$ |');
    expect(tableLatex(made).split('\n').slice(1)).toEqual([
      '\\begin{tabular}{lr}',
      '\\toprule',
      'Name & P\\textsubscript{V} \\\\',
      '\\midrule',
      '\\textless{}a\\textbar{}b\\textgreater{} \\& 5\\%\\_\\$ & $1.23 \\times 10^{-9}$ \\\\',
      '$\\lambda$, \\textbackslash{}x & $\\infty$ \\\\',
      '\\bottomrule',
      '\\end{tabular}',
      '',
    ]);
  });

  it('gives a line for each value of one object', () => {
    expect(table({ a: 1, b: 2 }, { columns: { b: 'Second' } }).rows).toEqual([{ quantity: 'Second', value: 2 }]);
  });

  it.each([
    [() => table([{ a: 1 }], { columns: { b: 'B' } }), /no column "b". They have: a/],
    [() => table([{ a: NaN }]), /Column a of row 1 must be a number/],
    [() => table([{ a: 1 }], { digit: 3 }), /"digit" is not known/],
    [() => table([1, 2]), /row 1 must be an object/],
  ])('names what is wrong (%#)', (make, message) => {
    expect(make).toThrow(message);
  });
});
