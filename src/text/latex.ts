/** Characters that LaTeX sets only by name. The others that it takes as commands need just a backslash. */
const NAMES: Record<string, string> = {
  '\\': 'backslash',
  '^': 'asciicircum',
  '~': 'asciitilde',
  '<': 'less',
  '>': 'greater',
  '|': 'bar',
};

/** A text that LaTeX and KaTeX set as it stands, in text mode. */
export function escapeLatex(text: string): string {
  return text.replace(/[\\^~$<>|{}&#%_]/g, (mark) => (mark in NAMES ? `\\text${NAMES[mark]}{}` : `\\${mark}`));
}
