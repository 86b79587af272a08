// What PDFKit's public interface does not offer: a file without a date, and the characters that a font has.
import { requirePackage } from '../package.js';

export interface PdfDocument {
  dash: (lengths: number[], options: object) => unknown;
  font: (file: string) => { _font: { font: { hasGlyphForCodePoint: (code: number) => boolean } } };
  end: () => void;
  read: () => Uint8Array;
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
