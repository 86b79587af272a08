// The frame of every HTML file of a site.
import fs from 'node:fs';
import { escapeXml } from '../../text/write.js';
import { figureStyles } from '../kernel/display/html.js';
import { packagePath } from '../package.js';
import { runningHeadCss } from '../page/editor/answer-box.js';
import { formulaStyles } from './markdown.js';

export type Paper = 'a4' | 'letter';

export const HEADER = '<header><a href="index.html">All notebooks</a></header>';

/** The browser itself keeps a page, and the code that runs in it, from asking any host for anything. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; " +
  "img-src data: blob:; font-src data:; media-src data: blob:; form-action 'none'; base-uri 'none'";

/** `title` and `body` are HTML. A page with `scripts` can be edited, so it may come to need formulas. */
export function documentHtml(title: string, body: string, { scripts = '', paper = 'a4' as Paper } = {}): string {
  const hasFormulas = scripts !== '' || body.includes('class="katex');
  const styles = [
    hasFormulas ? formulaStyles(body) : '',
    figureStyles(),
    fs.readFileSync(packagePath('dist', 'page.css'), 'utf8'),
    `@page { size: ${paper}; }`,
  ];
  return `<!doctype html>
<html lang="en" class="fb-site">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${plainText(title)}</title>
<link rel="icon" href="data:,">
<style>${styles.join('')}</style>
</head>
<body>
${body}
${scripts}
</body>
</html>
`;
}

export function plainText(html: string): string {
  return html.replace(/<math.*?<\/math>|<[^>]*>/gs, '');
}

/** The name also heads every printed page. Without one, it is a line to write one on. */
export function nameLine(student: string, isKey = false): string {
  const head = student && `<style>${runningHeadCss(isKey ? `Key for ${student}` : student)}</style>`;
  return `${head}<p class="student${student ? '' : ' unnamed'}">${isKey ? 'Key for' : 'Name:'} <span>${escapeXml(student)}</span></p>`;
}

/** A table whose headings and cells are HTML. */
export function htmlTable(headings: string[], rows: string[][]): string {
  const row = (tag: string, cells: string[]): string =>
    `<tr>${cells.map((cell) => `<${tag}>${cell}</${tag}>`).join('')}</tr>`;
  const body = rows.map((cells) => row('td', cells)).join('\n');
  return `<div class="fb-figure list"><div class="fb-scroll"><table><thead>${row('th', headings)}</thead>\n<tbody>${body}</tbody></table></div></div>`;
}
