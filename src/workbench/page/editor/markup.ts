// Markdown, formulas and code as HTML. Building a page and editing one both use this.
import hljs from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import MarkdownIt from 'markdown-it';
import { escapeXml } from '../../../text/write.js';
import type { Field } from '../../run/parameters.js';
import { PLACEHOLDER, Typesetter, extractFormulas } from './formulas.js';

/** Turns Markdown into HTML. `notes` are the notebook's Markdown cells, whose macros and labels its formulas may use. */
type Renderer = (markdown: string, notes?: string[]) => string;

export function codeHtml(code: string): string {
  if (!hljs.getLanguage('typescript')) hljs.registerLanguage('typescript', typescript);
  return hljs.highlight(code, { language: 'typescript' }).value;
}

/** The code of a cell, which can be folded away. */
export function codeCellHtml(code: string, label = 'Code'): string {
  return `<details class="code" open><summary>${label}</summary><pre><code>${codeHtml(code.trimEnd())}</code></pre></details>`;
}

/** The form of a notebook's parameters. It is hidden until a script can answer it. */
export function parameterFormHtml(fields: Field[]): string {
  const rows = fields.map(({ name, kind, comment, text }) => {
    const value =
      kind === 'true or false' ? `type="checkbox"${text === 'true' ? ' checked' : ''}` : `value="${escapeXml(text)}"`;
    const input = `<input name="${escapeXml(name)}" ${value} autocomplete="off" spellcheck="false">`;
    return `<label><code>${escapeXml(name)}</code>${input}<span>${escapeXml(comment)}</span><small></small></label>`;
  });
  const invitation = '<p class="invitation">Change a value, and the page runs again.</p>';
  return rows.length > 0 ? `<div class="parameter-form" hidden>${rows.join('')}${invitation}</div>` : '';
}

/** Unless `html` is true, HTML in the Markdown stays text. */
export function markdownRenderer(html: boolean): Renderer {
  const highlight = (code: string, language: string): string =>
    /^(ts|js|typescript|javascript|json)$/.test(language) ? codeHtml(code) : '';
  const markdown = new MarkdownIt({ html, highlight });
  const { rules } = markdown.renderer;
  rules.table_open = () => '<div class="fb-figure"><div class="fb-scroll" tabindex="0"><table>';
  rules.table_close = () => '</table></div></div>';
  const image = rules.image!;
  rules.image = (tokens, index, ...rest) => {
    const [address, text] = [String(tokens[index].attrGet('src')), tokens[index].content].map(
      markdown.utils.escapeHtml,
    );
    // A page asks no host for anything, so a picture that it does not hold becomes a link.
    const isHeld = html ? !/^(https?:)?\/\//.test(address) : address.startsWith('data:');
    return isHeld ? image(tokens, index, ...rest) : `<a href="${address}">${text || address}</a>`;
  };
  return (source, notes = []) => {
    // As in Jupyter, the formulas are taken out first, so no sign in one has a meaning in Markdown.
    const { text, formulas } = extractFormulas(source);
    const typesetter = new Typesetter(source, notes);
    const asWritten = (index: number): string => {
      const formula = formulas[index] ?? `@@${index}@@`;
      return typeof formula === 'string' ? formula : formula.source;
    };
    return markdown
      .render(text)
      .replace(HEADING, (heading) => heading.replace(/@@\d+@@(?![^<]*>)/g, '<data value="$&">$&</data>'))
      .replace(VERBATIM_OR_PLACEHOLDER, (found, element, index = -1, mark) => {
        const formula = formulas[index];
        if (typeof formula === 'object') return typesetter.html(formula, mark);
        const escape = element === 'script' || element === 'style' ? String : escapeXml;
        return found.replace(PLACEHOLDER, (_, inner) => escape(asWritten(inner)));
      });
  };
}

const HEADING = /<h([1-6])(\s[^>]*)?>(.*?)<\/h\1>/gs;
const VERBATIM_OR_PLACEHOLDER = /<(pre|code|script|style|textarea)\b.*?<\/\1>|<!--.*?-->|<[^>]*>|@@(\d+)@@([.,;:?]?)/gs;

/** Gives each heading the anchor that Jupyter does, and lists the headings of the second level. */
export function withAnchors(html: string): { body: string; sections: { id: string; heading: string }[] } {
  const sections: { id: string; heading: string }[] = [];
  const taken = new Set<string>();
  const body = html.replace(HEADING, (whole, level: string, attributes = '', heading: string) => {
    if (/\sid=/.test(attributes)) return whole;
    // A formula counts as it was written, which the renderer has kept in a data element.
    const text = heading.replace(/<data value="([^"]*)">.*?<\/data>|<[^>]*>/gs, '$1');
    let id = text.replace(/\s/g, '-').replaceAll('"', '&quot;');
    while (taken.has(id)) id += '-';
    taken.add(id);
    if (level === '2') sections.push({ id, heading });
    return `<h${level} id="${id}"${attributes}>${heading}</h${level}>`;
  });
  return { body, sections };
}

let plainRenderer: Renderer | undefined;
let editedNotes = (): string[] => [];

/** In a page's editor, says where `proseHtml` finds the Markdown cells as they stand. */
export function followNotes(notes: () => string[]): void {
  editedNotes = notes;
}

/** Text that a cell computed or a reader typed. It may hold names from a user's file, so HTML in it stays text. */
export function proseHtml(text: string, notes = editedNotes()): string {
  return (plainRenderer ??= markdownRenderer(false))(text, notes);
}
