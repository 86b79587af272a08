// Text in a drawing: broken into lines, measured and written as SVG.
import { escapeXml, wrapWords } from '../../text/write.js';
import { FONT, numberLabel, textWidth, writeLabel, type Medium } from '../text.js';

export interface TextStyle {
  size: number;
  colour: string;
  bold?: boolean;
}

/** One line of text, ready to be placed. */
export interface Line {
  markup: string;
  width: number;
  height: number;
  type: TextStyle;
}

/** A word is kept whole up to this width, even if its box has to grow. */
const LONGEST_WORD = 170;
const MAX_LINES = 12;
const BOLD_WIDTH = 1.08;

// Not every renderer knows baseline-shift, so the baseline moves by dy, and back on a space of no width.
const shifted = (dy: number) => (text: string) =>
  `<tspan dy="${dy}" font-size="9">${text}</tspan><tspan dy="${-dy}">\u200b</tspan>`;
export const SVG: Medium = { text: escapeXml, sub: shifted(3), sup: shifted(-4) };

export function plainLine(text: string, type: TextStyle): Line {
  const width = textWidth(text, type.size) * (type.bold ? BOLD_WIDTH : 1);
  return { markup: escapeXml(text), width, height: Math.round(type.size * 1.25), type };
}

export function numberLine(prefix: string, value: number, digits: number, type: TextStyle): Line {
  const label = prefix + numberLabel(value, digits).replaceAll('\u00a0', '');
  return { ...plainLine(label.replace(/[\^{}]/g, ''), type), markup: writeLabel(label, SVG) };
}

/** Breaks text at its own line breaks, and between words so that lines stay within `width` and are about even. */
export function wrap(text: string, width: number, type: TextStyle): Line[] {
  const lines = text.split(/\r\n?|\n/).flatMap((paragraph) => {
    const words = paragraph.split(/[ \t]+/).flatMap((word) => (word ? pieces(word, type) : []));
    let best = fill(words, width, type);
    for (let narrower = width - 8; best.length > 1 && narrower > width / 2; narrower -= 8) {
      const tried = fill(words, narrower, type);
      if (tried.length > best.length) break;
      best = tried;
    }
    return best;
  });
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES - 1, Infinity, '…');
  return lines.map((line) => plainLine(line, type));
}

function fill(words: string[], width: number, type: TextStyle): string[] {
  const lines = wrapWords(words, (line) => textWidth(line.trimEnd(), type.size) <= width, '');
  return lines.map((line) => line.trimEnd());
}

/** A word and the space after it. One that is too long comes apart after its punctuation, or failing that anywhere. */
function pieces(word: string, { size }: TextStyle): string[] {
  const fits = (text: string): boolean => textWidth(text, size) <= LONGEST_WORD;
  const parts = fits(word) ? [word] : word.split(/(?<=[-_.,/(])/).flatMap((part) => (fits(part) ? part : [...part]));
  parts[parts.length - 1] += ' ';
  return parts;
}

export function widthOf(lines: readonly Line[]): number {
  return lines.reduce((width, line) => Math.max(width, line.width), 0);
}

export function heightOf(lines: readonly Line[]): number {
  return lines.reduce((height, line) => height + line.height, 0);
}

/** A coordinate as short text. */
export function px(value: number): number {
  return Math.round(value * 10) / 10;
}

/** The start of an SVG document: its root element with any further `attributes`, and then a white background. */
export function openSvg(width: number, height: number, label: string, attributes?: string): [string, string] {
  const size = `width="${width}" height="${height}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" role="img" ` +
      `aria-label="${escapeXml(label)}" font-family="${FONT}"${attributes ? ` ${attributes}` : ''}>`,
    `<rect ${size} fill="#fff"/>`,
  ];
}

/** Writes lines one beneath the other from `top` down, each centred on `x`. */
export function writeLines(lines: readonly Line[], x: number, top: number): string {
  let svg = '';
  for (const { markup, height, type } of lines) {
    const baseline = top + height / 2 + type.size * 0.35;
    const weight = type.bold ? ' font-weight="bold"' : '';
    svg += `<text x="${px(x)}" y="${px(baseline)}" font-size="${type.size}" fill="${type.colour}"${weight}>${markup}</text>`;
    top += height;
  }
  return svg;
}
