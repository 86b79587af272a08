// What other folders may import.
export * from './public.js';
export { captionHtml, checkFigures, describe, stillHtml } from './figure-html.js';
export { keysOf, pickColumns } from './rows.js';
export { tableLatex } from './table-latex.js';
export { tableHtml, tableMarkdown, tableText } from './table-text.js';
export { FONT, HTML, PLAIN, escapeXml, numberLabel, textWidth, writeLabel } from './text.js';
