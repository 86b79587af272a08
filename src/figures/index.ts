// What other folders may import.
export * from './public.js';
export { checkFigures, isFigure } from './check.js';
export { captionHtml, describe, stillHtml } from './figure-html.js';
export { fileContent } from './file-content.js';
export type { FileContent, PictureFile } from './file-content.js';
export { drawingSize, isForPrint, plotSize, pngScale, resizeSvg, svgSize } from './picture-size.js';
export type { PictureSize } from './picture-size.js';
export { stillPlot } from './plotly/still-plot.js';
export { needsFullPlotly } from './plotly/trace-types.js';
export { escapeMarkdown, tableHtml, tableText } from './table-text.js';
export { FONT, HTML, PLAIN, escapeXml, numberLabel, textWidth, writeLabel } from './text.js';
