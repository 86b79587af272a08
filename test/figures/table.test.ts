import { describe, expect, it } from 'vitest';
import { fileContent } from '../../src/figures/file-content.js';
import { tableHtml, tableLatex, tableMarkdown, tableText } from '../../src/figures/table-text.js';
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

  it('writes an estimate with its interval, which CSV keeps as three columns', () => {
    const row = { p: 0.12345, from: 1.234e-5, to: 0.5, n: 3 };
    const options = { columns: { p: { heading: '$p_3$', lower: 'from', upper: 'to' }, n: 'N' }, digits: 2 };
    expect(tableText(table([row], options))).toContain('0.12 [1.2e-5, 0.5]');
    expect(tableLatex(table([row], options))).toContain('$0.12$ [$1.2 \\times 10^{-5}$, $0.5$] & $3$');
    expect(tableLatex(table(row, options))).toMatch(/\$p_3\$ & \$0.12\$ \[.*\nN & \$3\$ \\/);
    expect(fileContent(table([row], options), 'a.csv').text).toBe('p,from,to,n\n0.12345,0.00001234,0.5,3\n');
  });

  it('keeps a formula in its caption and headings, but not in a cell, and has a label', () => {
    const columns = { a: '$\\hat p_3$ θ\u0304' };
    const formulas = table([{ a: '$p_3$' }], { columns, caption: 'At $|λ| < \\frac{1}{2}$.', label: 'tab:p_3' });
    expect(tableLatex(formulas)).toContain('\\caption{At $|\\lambda | < \\frac{1}{2}$.}\n\\label{tab:p_3}\n');
    expect(tableLatex(formulas)).toContain('$\\hat p_3$ $\\bar{\\theta}$ \\\\\n\\midrule\n\\$p\\_3\\$');
    expect(tableMarkdown(formulas)).toMatch(/^\| \$\\hat p_3\$.*At \$\\vert λ\\vert +\\lt/s);
    expect(tableHtml(formulas)).toContain('>p\u0302<sub>3</sub> θ\u0304</th>');
  });

  it.each(['From $5 to $6', 'A$B$C', '$\\input{x}$', '$a}$', '$5%$', '$^^5c$'])(
    'keeps the caption %s as text',
    (caption) => {
      expect(tableLatex(table([{ a: 'x' }], { caption }))).not.toMatch(/[^\\]\$/);
    },
  );

  it.each([
    [() => table([{ a: 1, b: 0 }], { columns: { a: { lower: 'b' } } }), /both lower and upper/],
    [() => table([{ a: 1 }], { label: 'a}b' }), /label must be made of letters/],
    [() => table([{ a: 1 }], { columns: { b: 'B' } }), /no column "b". They have: a/],
    [() => table([{ a: NaN }]), /Column a of row 1 must be a number/],
    [() => table([{ a: 1 }], { digit: 3 }), /"digit" is not known/],
    [() => table([1, 2]), /row 1 must be an object/],
  ])('names what is wrong (%#)', (make, message) => {
    expect(make).toThrow(message);
  });
});

it('gives an interval the digits that tell its ends apart', () => {
  const rows = [
    { r: 0.9999999, from: 0.9999998, to: 0.99999996 },
    { r: 2.00015, from: 2.00011, to: 2.00019 },
    { r: 1 / 3, from: 1 / 7, to: 2 / 3 },
  ];
  const text = tableText(table(rows, { columns: { r: { lower: 'from', upper: 'to', digits: 3 } } }));
  expect(text).toContain('0.9999999 [0.9999998, 0.99999996]');
  expect(text).toContain('[2.0001, 2.0002]');
  expect(text).toContain('0.333 [0.143, 0.667]');
});
