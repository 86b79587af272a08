// A notebook's Markdown cells and formulas, with the pictures and fonts that they need inside the page.
import fs from 'node:fs';
import path from 'node:path';
import MarkdownIt from 'markdown-it';
import { FaultbookError } from '../../papers/base/index.js';
import { escapeXml } from '../../text/write.js';
import { joined, lines, notesOf, type Cell, type Notebook } from '../ipynb.js';
import { requirePackage } from '../package.js';
import { affectsOtherNotes } from '../page/editor/formulas.js';
import { markdownRenderer } from '../page/editor/markup.js';

const { utils } = new MarkdownIt();
const renderAuthored = markdownRenderer(true);
/** A class's handouts have the same text many times. */
const rendered = new Map<string, string>();

const IMAGE = /(<img\b[^>]*?\bsrc=)(["'])(.*?)\2/g;
/** An address in Markdown, with what leads up to it: `![text](`, `[name]: ` or `<img src="`. */
const ADDRESS =
  /(!\[[^\]]*\]\(\s*|^\[[^\]]*\]:\s*|<img\b[^>]*?\bsrc=["'])(<[^>]*>|(?<=["'])[^"']*|(?:[^\s()]|\([^\s()]*\))+)/gm;

function noteHtml(text: string, notes: string[]): string {
  const key = JSON.stringify([text, notes.filter((note) => note === text || affectsOtherNotes(note))]);
  if (!rendered.has(key)) rendered.set(key, renderAuthored(text, notes));
  return rendered.get(key)!;
}

/** A line for the terminal about each formula of a Markdown cell that cannot be typeset. */
export function formulaWarnings({ cells }: Notebook, file: string): string[] {
  return cells.flatMap((cell, index) => {
    const html = cell.cell_type === 'markdown' ? noteHtml(joined(cell.source), notesOf(cells)) : '';
    return [...html.matchAll(/<code class="katex-error" title="([^"]*)">([^<]*)/g)].map((found) => {
      const [, reason, source] = found.map((text) => utils.unescapeAll(text.replaceAll('\\', '\\\\')));
      return `warning: ${file}, cell ${index + 1}: The formula ${source.replace(/\s+/g, ' ')} cannot be typeset. ${reason}.`;
    });
  });
}

/**
 * A Markdown cell of the notebook `file`, with its pictures inside it and its links to notebooks leading to their pages.
 * If only some `pages` will be beside it, a link to any other becomes plain text. `notes` are all the Markdown cells.
 */
export function cellHtml(cell: Cell, file: string, pages?: string[], notes: string[] = []): string {
  return noteHtml(joined(cell.source), notes)
    .replace(
      IMAGE,
      (_, start: string, mark: string, source: string) => start + mark + embedded(source, cell, file) + mark,
    )
    .replace(/<a href="(?:\.\/)?([^":#/]*)\.ipynb([^"]*)"([^>]*)>(.*?)<\/a>/gs, (_, name, anchor, rest, words) =>
      (pages?.includes(decoded(name)) ?? true) ? `<a href="${name}.html${anchor}"${rest}>${words}</a>` : words,
    );
}

/** A Markdown cell that holds the picture files which it shows, so that it needs no file beside its notebook. */
export function withPictures(cell: Cell, file: string): Cell {
  if (cell.cell_type !== 'markdown') return cell;
  const shown = [...noteHtml(joined(cell.source), []).matchAll(IMAGE)].map((match) => decoded(match[3]));
  const attachments = { ...cell.attachments };
  const attach = (whole: string, start: string, written: string): string => {
    const address = written.replace(/^<|>$/g, '');
    if (!shown.includes(decoded(address)) || /^(attachment:|data:|https?:|\/\/)/.test(address)) return whole;
    const url = embedded(address, cell, file);
    const [, type, content] = url.split(/^data:|;base64,/);
    // JupyterLab shows no SVG from an attachment, and does from a tag.
    if (type === 'image/svg+xml' && start.startsWith('<')) return start + url;
    const name = `${Object.keys(attachments).length + 1}-${path.basename(decoded(address)).replace(/[^\w.]/g, '-')}`;
    attachments[name] = { [type]: content };
    return `${start}attachment:${name}`;
  };
  const asTag = (whole: string, text: string, address: string): string =>
    shown.includes(decoded(address)) ? `<img alt="${escapeXml(text)}" src="${address}">` : whole;
  const source = joined(cell.source)
    .replace(/!\[([^\]]*)\]\(<?([^:()<>"]*\.svg)>?(?: "[^"]*")?\)/gi, asTag)
    .replace(ADDRESS, attach);
  if (source === joined(cell.source)) return cell;
  return { ...cell, source: lines(source), ...(Object.keys(attachments).length > 0 && { attachments }) };
}

function decoded(address: string): string {
  return utils.lib.mdurl.decode(utils.unescapeAll(address), '');
}

function embedded(source: string, cell: Cell, file: string): string {
  if (/^(data:|https?:|\/\/)/.test(source)) return source;
  const name = decoded(source);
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

/** KaTeX's style sheet, which holds the common fonts and the rare ones that this HTML uses. */
export function formulaStyles(html: string): string {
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
