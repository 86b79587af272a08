// What PDFKit's public interface does not offer: a file without a date, the characters that a font has, and their widths.
import { requirePackage } from '../package.js';

interface EmbeddedFont {
  font: { hasGlyphForCodePoint: (code: number) => boolean };
  /** The glyphs of a text, and their places in thousandths of the font size. */
  encode: (text: string) => [string[], { advanceWidth: number; yOffset: number }[]];
}

export interface PdfDocument {
  dash: (lengths: number[], options: object) => unknown;
  font: (file: string) => { _font: EmbeddedFont };
  end: () => void;
  read: () => Uint8Array | null;
}

/** A document with one page of this size in points. It holds no date, so the same drawing gives the same bytes. */
export function createUndatedDocument(size: number[]): PdfDocument {
  const { PDFDocument } = requirePackage('pdfkit');
  // PDFKit needs a date. It gets a fixed one, which it does not write if the property is not enumerable.
  const info = { Creator: 'faultbook', CreationDate: new Date(0) };
  const document = new PDFDocument({ size, font: null, pdfVersion: '1.4', info });
  Object.defineProperty(document.info, 'CreationDate', { enumerable: false });
  document.endMetadata = () => {};
  return document;
}

export function fontHasCharacter(document: PdfDocument, fontFile: string, character: string): boolean {
  return document.font(fontFile)._font.font.hasGlyphForCodePoint(character.codePointAt(0)!);
}

/** svg-to-pdfkit leaves out a glyph without a width, such as the hat of p̂, and lowers one that the font raises. */
export function keepAccents(document: PdfDocument, fontFile: string): void {
  const font = document.font(fontFile)._font;
  font.encode = (text) => {
    const [glyphs, places] = (Object.getPrototypeOf(font) as EmbeddedFont).encode.call(font, text);
    if (!/\p{M}/u.test(text)) return [glyphs, places];
    return [glyphs, places.map((at) => ({ ...at, advanceWidth: at.advanceWidth || 0.01, yOffset: -at.yOffset }))];
  };
}
