// What other folders may import.
export * from './public.js';
export { checkFigures, isFigure } from './check.js';
export { captionHtml, describe, stillHtml } from './figure-html.js';
export { fileContent } from './file-content.js';
export type { FileContent, PictureFile } from './file-content.js';
export { needsFullPlotly } from './plotly/trace-types.js';
export { keysOf, pickColumns } from './rows.js';
export { tableLatex } from './table-latex.js';
export { tableHtml, tableMarkdown, tableText } from './table-text.js';
export { FONT, HTML, PLAIN, escapeXml, numberLabel, textWidth, writeLabel } from './text.js';
