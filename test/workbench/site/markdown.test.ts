// What counts as a formula follows JupyterLab 4.6 (removeMath in @jupyterlab/rendermime).
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extractFormulas } from '../../../src/workbench/page/editor/formulas.js';
import { proseHtml, withAnchors } from '../../../src/workbench/page/editor/markup.js';
import { cellHtml, formulaWarnings } from '../../../src/workbench/site/markdown.js';
import { markdown, notebookOf } from '../../support/cli.js';

const { raw } = String;
const html = (text, notes = [text]) => cellHtml(markdown(text), 'a.ipynb', undefined, notes);
/** The text that a reader sees, with each formula's symbols between ‹ and ›. */
const seen = (text, notes) =>
  html(text, notes)
    .replace(/<math.*?>(.*?)<annotation.*?<\/math>/gs, '‹$1›')
    .replace(/<span class="katex-html".*?(?=‹|$)/gs, (drawn) => drawn.slice(drawn.lastIndexOf('</span>')))
    .replace(/<[^>]*>|\u2061/g, '')
    .replace(/\s+/g, ' ')
    .trim();

describe('finding formulas', () => {
  it.each([
    ['The $i$th of 10$^{-9}$ and 5 $\\mu$s', ['i', '^{-9}', '\\mu']],
    ['$ a $ and $b\nc$', [' a ', 'b\nc']],
    ['$5\n\nand $10', []],
    [raw`\$5, \\$6 and $a \$ b$`, [raw`a \$ b`]],
    [raw`$\text{if $x$}$ and $a{$ b`, [raw`\text{if $x$}`, 'a{']],
    ['`$a$` and ``$`$`` and $b$', ['b']],
    ['```ts\n`${a}`\n\n$b$\n```\n$c$\n- ~~~\n  $d$', ['c']],
    [raw`\\(a_1\\), \\[b\\] and \(c\)`, ['a_1', 'b']],
    ['$$\r\na\r\n\r\nb\r\n$$', ['\na\n\nb\n']],
    ['> $$\n> a > b\n> $$', ['\na > b\n']],
    [raw`So \begin{cases} a \end{cases} by \eqref{x}`, [raw`\begin{cases} a \end{cases}`, raw`\eqref{x}`]],
  ])('in %j', (text, expected) => {
    expect(extractFormulas(text).formulas.map(({ tex }) => tex)).toEqual(expected);
  });

  it('keeps the signs of a formula from Markdown, also in a table and in HTML', () => {
    expect(html('| a | b |\n|---|---|\n| $P(A|B)$ | 2 |').match(/<td>/g)).toHaveLength(2);
    expect(seen('| a | b |\n|---|---|\n| $P(A|B)$ | 2 |')).toBe('a b ‹P(A∣B)› 2');
    expect(seen('$a*b$ and $c*d$.')).toBe('‹a∗b› and ‹c∗d.›');
    expect(seen('<div>$a<b$</div>')).toBe('‹a&lt;b›');
  });

  it('leaves dollar signs as they are in code, addresses and scripts', () => {
    expect(html('    $a<b$')).toBe('<pre><code>$a&lt;b$\n</code></pre>\n');
    expect(html(raw`[a](b$c$) \$1 \\$2 @@0@@`)).toBe('<p><a href="b$c$">a</a> $1 $2 @@0@@</p>\n');
    expect(html('<script>$(a) && $(b)</script>')).toBe('<script>$(a) && $(b)</script>');
  });

  it('lets no HTML and no placeholder out of any computed text', () => {
    const parts = [
      '$',
      '$$',
      '`',
      '<b>',
      '"',
      '\n',
      '\n\n',
      '# ',
      '[a](',
      ')',
      '{',
      '}',
      '|',
      '\\',
      '```',
      '    ',
      'x',
    ];
    const property = fc.property(fc.array(fc.constantFrom(...parts), { maxLength: 14 }), (chosen) => {
      expect(proseHtml(chosen.join(''))).not.toMatch(/<b>|@@/);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('what MathJax takes', () => {
  it.each([
    [raw`$\mbox{MTTF}$`, '‹MTTF›'],
    [raw`$\require{cancel}\newcommand{\R}[1]{R_#1}\R2$`, '‹R2›'],
    [raw`$\renewcommand\fresh{y}\DeclareMathOperator{\Var}{Var}\Var\fresh$`, '‹Vary›'],
    [raw`\begin{eqnarray} a &=& b \\ &<& \begin{matrix}1&2&3\end{matrix} \end{eqnarray}`, '‹a=b&lt;123›'],
    [raw`\begin{multline} a \\ b \end{multline}`, '‹ab›'],
  ])('%s', (text, expected) => expect(seen(text)).toBe(expected));

  it('keeps a macro for the cells below, and for no other notebook', () => {
    const notes = [raw`$\newcommand{\Rel}{A}$`, raw`$\Rel$`, raw`$\def\Rel{B}$`, raw`$\Rel(t)$`];
    expect([seen(notes[1], notes), seen(notes[3], notes)]).toEqual(['‹A›', '‹B(t)›']);
    expect(proseHtml(notes[1], notes.toSpliced(1, 1))).toContain('<mi>B</mi>');
    expect(html(notes[1])).toContain('katex-error');
  });

  it('numbers labelled equations, and links to them from above and below', () => {
    const notes = [
      raw`$\eqref{c}$ and \ref{b} and \eqref{own}`,
      raw`\begin{equation}\label{a} p \end{equation} \begin{equation} q \end{equation} $$r \tag{*} \label{own}$$`,
      raw`\begin{eqnarray} s &=& t \label{b} \\ u \nonumber \\ v \label{c} \end{eqnarray}`,
    ];
    const drawn = (note) => html(note, notes).replace(/<math.*?<\/math>|<[^>]*>|[\u200b\s]/gs, '');
    expect(notes.map(drawn)).toEqual(['(3)and2and(*)', 'p(1)qr(*)', 'suv=t(2)(3)']);
    const target = html(notes[0], notes).match(/<a href="#([^"]*)"/)[1];
    expect(html(notes[2], notes)).toContain(`id="${target}"`);
  });
});

it('warns of a formula that still fails, and shows it as it was written', () => {
  const notebook = notebookOf('1', markdown(raw`$a$, $\nosuch < \{$ and \eqref{x}`));
  expect(formulaWarnings(notebook, 'a.ipynb')).toEqual([
    raw`warning: a.ipynb, cell 2: The formula $\nosuch < \{$ cannot be typeset. Undefined control sequence: \nosuch.`,
    raw`warning: a.ipynb, cell 2: The formula \eqref{x} cannot be typeset. No equation has the label x.`,
  ]);
  expect(seen(raw`$\nosuch$.`)).toBe(raw`$\nosuch$.`);
});

it("gives every heading Jupyter's anchor", () => {
  const text = '# A *b*\n###### Deep\n## The $p_i$ case\n<h3 class="x">"Raw"</h3>\n<h4 id="own">Own</h4>\n\n# Deep';
  const ids = [...withAnchors(html(text)).body.matchAll(/<h\d id="([^"]*)"/g)].map(([, id]) => id);
  expect(ids).toEqual(['A-b', 'Deep', 'The-$p_i$-case', '&quot;Raw&quot;', 'own', 'Deep-']);
  expect(html('[a](#The-$p_i$-case)')).toContain('href="#The-$p_i$-case"');
});
