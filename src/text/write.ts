// Escaping text for an output format, and breaking it into lines.

const XML_ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Text for XML, SVG or HTML. XML has no way to write most control characters, so they become the replacement character. */
export function escapeXml(text: string): string {
  return text.replace(
    /[&<>"]|[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    (character) => XML_ENTITIES[character] ?? '\ufffd',
  );
}

/** Characters that LaTeX sets only by name. The others that it takes as commands need just a backslash. */
const LATEX_NAMES: Record<string, string> = {
  '\\': 'backslash',
  '^': 'asciicircum',
  '~': 'asciitilde',
  '<': 'less',
  '>': 'greater',
  '|': 'bar',
};

/** A text that LaTeX and KaTeX set as it stands, in text mode. */
export function escapeLatex(text: string): string {
  return text.replace(/[\\^~$<>|{}&#%_]/g, (mark) =>
    mark in LATEX_NAMES ? `\\text${LATEX_NAMES[mark]}{}` : `\\${mark}`,
  );
}

/** The words of a text. A space inside braces, as in the subscript of `p_{all three}`, does not end a word. */
export function splitWords(text: string): string[] {
  return text.trim().split(/\s+(?![^{]*\})/);
}

/** Greedy word wrap: a line takes words for as long as it `fits`. A word that is too long gets a line of its own. */
export function wrapWords(words: readonly string[], fits: (line: string) => boolean, separator = ' '): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const longer = lines.at(-1) + separator + word;
    if (lines.length > 0 && fits(longer)) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}
