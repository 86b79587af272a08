// A vector PDF from SVG, by PDFKit, with the letters that it uses embedded.
import { svgSize } from '../../figures/picture-size.js';
import { FaultbookError, listed } from '../../papers/base/index.js';
import { createUndatedDocument, fontHasCharacter, keepAccents, type PdfDocument } from '../internals/pdfkit.js';
import { requirePackage } from '../package.js';
import { symbolFonts, textFont } from './fonts.js';

const POINTS_PER_PIXEL = 72 / 96;

/** One page of the SVG's size. The same SVG gives the same bytes. */
export function svgToPdf(svg: string): Uint8Array {
  const { width, height } = svgSize(svg);
  const size = [width * POINTS_PER_PIXEL, height * POINTS_PER_PIXEL];
  const document = createUndatedDocument(size);

  // Plotly's arrows have dashes of length 0, which PDFKit refuses.
  const dash = document.dash.bind(document);
  document.dash = (lengths: number[], options: object) =>
    dash(
      lengths.map((length) => length || 1e-3),
      options,
    );

  const symbols = symbolFonts();
  requirePackage('svg-to-pdfkit')(document, clipByViewports(hideSeams(chooseFonts(svg, document))), 0, 0, {
    width: size[0],
    height: size[1],
    fontCallback: (family: string, bold: boolean, italic: boolean) => {
      const file = symbols[Number(family.match(/^symbols(\d)$/)?.[1])] ?? textFont(bold, italic);
      keepAccents(document, file);
      return file;
    },
    imageCallback: (link: string) => (link.startsWith('data:') ? link : ''),
    warningCallback: (message: string) => {
      throw new FaultbookError(
        `This figure cannot be written as PDF (${message.slice(0, 100)}). Save it as SVG or PNG.`,
        {
          code: 'unsupported',
        },
      );
    },
  });
  document.end();
  // Node 20 gives all that a stream holds in one read, and Node 26 gives one chunk.
  const chunks: Uint8Array[] = [];
  for (let chunk = document.read(); chunk !== null; chunk = document.read()) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/**
 * Clips each group that has a rectangular clip path by an inner <svg> instead. The converter would make a transparency
 * mask of a clip path, which printers turn into pixels, and would take minutes over some thousand points.
 */
function clipByViewports(svg: string): string {
  const clips = svg.matchAll(/<clipPath [^>]*?id="([^"]*)"[^>]*><rect( [^>]*)\/><\/clipPath>/g);
  const rectangles = new Map([...clips].flatMap(([, id, rect]) => (rect.includes(' transform=') ? [] : [[id, rect]])));
  const endings: string[] = [];
  return svg.replace(/<g(?: [^>]*)?(?<!\/)>|<\/g>/g, (tag) => {
    if (tag === '</g>') return endings.pop()!;
    const [clipPath, id] = tag.match(/ clip-path="url\(#([^)]*)\)"/) ?? [];
    const rectangle = rectangles.get(id!);
    endings.push(rectangle ? '</svg></g>' : '</g>');
    if (!rectangle) return tag;
    const [x, y, width, height] = ['x', 'y', 'width', 'height'].map(
      (name) => rectangle.match(` ${name}="([^"]*)"`)?.[1] ?? 0,
    );
    return `${tag.replace(clipPath!, '')}<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`;
  });
}

/** PDF viewers and resvg let the paper show between the cells of a heat map, and between the tiles of a hatching. */
export function hideSeams(svg: string): string {
  const tiles = svg.matchAll(/<pattern id="([^"]*)"[^>]*><rect[^>]* fill="([^"]*)" fill-opacity="1"/g);
  const backgrounds = new Map(Array.from(tiles, ([, id, colour]) => [id, colour]));
  return svg
    .replace(/<path d="M[^"]*z" fill="(rgba\([\d,]*,1\))"/g, '$& stroke="$1" stroke-width="0.4"')
    .replace(/<path [^>]*fill: (url\('?#([^')]*)'?\))[^>]*\/>/g, (bar, hatch: string, id: string) =>
      backgrounds.has(id) ? bar.replace(hatch, backgrounds.get(id)!) + bar : bar,
    );
}

/** Gives each character that the text font lacks to a font that has it. */
function chooseFonts(svg: string, document: PdfDocument): string {
  const has = (file: string, character: string): boolean => fontHasCharacter(document, file, character);
  const missing = new Set<string>();
  const marked = svg.replace(/<text[ >].*?<\/text>/gs, (text) =>
    text.replace(/<[^>]*>|[^\s -~]/gu, (character) => {
      if (character.startsWith('<') || has(textFont(false, false), character)) return character;
      const font = symbolFonts().findIndex((file) => has(file, character));
      if (font < 0) missing.add(character);
      return `<tspan font-family="symbols${font}">${character}</tspan>`;
    }),
  );
  if (missing.size === 0) return marked;
  throw new FaultbookError(
    `The fonts of a PDF lack ${listed([...missing])}. Save the figure as SVG or PNG, which use this computer's fonts too.`,
    { code: 'unsupported' },
  );
}
