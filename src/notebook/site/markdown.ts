// Markdown, formulas and code as HTML.
import fs from 'node:fs';
import path from 'node:path';
import hljs from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt from 'markdown-it';
import { FaultbookError } from '../../core/index.js';
import { requirePackage } from '../package.js';
import { joined } from '../run/ipynb.js';
import type { Cell } from '../run/ipynb.js';

hljs.registerLanguage('typescript', typescript);

export function codeHtml(code: string): string {
  return hljs.highlight(code, { language: 'typescript' }).value;
}

function renderer(html: boolean): InstanceType<typeof MarkdownIt> {
  const highlight = (code: string, language: string): string =>
    /^(ts|js|typescript|javascript|json)$/.test(language) ? codeHtml(code) : '';
  const markdown = new MarkdownIt({ html, highlight });
  markdown.use(requirePackage('@vscode/markdown-it-katex').default, { enableBareBlocks: true, strict: false });
  // A browser may break the line after a formula, so the mark that follows one moves inside it.
  markdown.core.ruler.push('formula_punctuation', ({ tokens }) => {
    for (const parts of tokens.map((token) => token.children ?? [])) {
      parts.forEach((part, i) => {
        const next = parts[i + 1];
        if (part.type !== 'math_inline' || next?.type !== 'text' || !/^[.,;:?]/.test(next.content)) return;
        part.content += `\\text{${next.content[0]}}`;
        next.content = next.content.slice(1);
      });
    }
  });
  markdown.renderer.rules.table_open = () => '<div class="fb-figure"><div class="fb-scroll" tabindex="0"><table>';
  markdown.renderer.rules.table_close = () => '</table></div></div>';
  return markdown;
}

const [AUTHORED, COMPUTED] = [renderer(true), renderer(false)];

/** Text that a cell computed. It may hold names from a user's file, so HTML in it stays text. */
export function proseHtml(text: string): string {
  return COMPUTED.render(text);
}

/** A Markdown cell of a notebook in `folder`, with its pictures inside it and its links to notebooks leading to their pages. */
export function cellHtml(cell: Cell, file: string): string {
  return AUTHORED.render(joined(cell.source))
    .replace(
      /(<img\b[^>]*?\bsrc=)(["'])(.*?)\2/g,
      (_, start: string, mark: string, source: string) => start + mark + embedded(source, cell, file) + mark,
    )
    .replace(/(<a href="(?![a-z]+:)[^"#/]*)\.ipynb/g, '$1.html');
}

function embedded(source: string, cell: Cell, file: string): string {
  if (/^(data:|https?:|\/\/)/.test(source)) return source;
  const name = AUTHORED.utils.lib.mdurl.decode(AUTHORED.utils.unescapeAll(source), '');
  if (name.startsWith('attachment:')) {
    const attachment =
      cell.attachments?.[name.slice('attachment:'.length)] ?? cell.attachments?.[source.slice('attachment:'.length)];
    const [type, content] = Object.entries(attachment ?? {})[0] ?? [];
    if (type && content) return dataUrl(type, joined(content));
  }
  const picture = path.resolve(path.dirname(file), name);
  const ending = path.extname(picture).slice(1).toLowerCase();
  if (!/^(png|jpe?g|gif|webp|avif|svg)$/.test(ending) || !fs.existsSync(picture)) {
    throw new FaultbookError(`A Markdown cell shows the picture ${name}, but there is no such picture.`, { file });
  }
  return dataUrl(`image/${{ svg: 'svg+xml', jpg: 'jpeg' }[ending] ?? ending}`, fs.readFileSync(picture, 'base64'));
}

/** Notebooks hold pictures in base64, except that SVG may be its own text. */
export function dataUrl(type: string, content: string): string {
  return `data:${type};base64,${content.includes('<') ? Buffer.from(content).toString('base64') : content.replace(/\s/g, '')}`;
}

/** For the fonts that few formulas need, the classes by which KaTeX asks for them. */
const RARE_FONTS: [RegExp, RegExp][] = [
  [/AMS/, /\b(amsrm|mathbb|textbb)\b/],
  [/Caligraphic/, /\bmathcal\b/],
  [/Fraktur/, /frak\b/],
  [/SansSerif/, /\b(math|text)\w*sf/],
  [/Script/, /\b(mathscr|textscr)\b/],
  [/Typewriter/, /\b(mathtt|texttt)\b/],
  [/BoldItalic/, /\b(boldsymbol|textbf textit)\b/],
];

/** KaTeX's style sheet with the fonts that this HTML uses inside it; nothing if it has no formula. */
export function formulaStyles(html: string): string {
  if (!html.includes('class="katex')) return '';
  const sheet = requirePackage.resolve('katex/dist/katex.min.css');
  return fs.readFileSync(sheet, 'utf8').replace(/@font-face\{[^}]*\}/g, (face) => {
    const font = face.match(/url\(([^)]*\.woff2)\)/)![1];
    if (RARE_FONTS.some(([name, use]) => name.test(font) && !use.test(html))) return '';
    return face.replace(
      /src:[^}]*/,
      `src:url(${dataUrl('font/woff2', fs.readFileSync(path.join(path.dirname(sheet), font), 'base64'))})`,
    );
  });
}
