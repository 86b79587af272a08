import Papa from 'papaparse';

/**
 * Rows as CSV, with every digit of each number. A text that a spreadsheet would run as a formula gets a leading
 * apostrophe, so that it stays text.
 */
export function writeCsv(keys: readonly string[], rows: readonly Record<string, unknown>[]): string {
  const lines = [[...keys], ...rows.map((row) => keys.map((key) => row[key]))];
  return `${Papa.unparse(lines, { newline: '\n', escapeFormulae: /^(?![+-]?[\d.]+(e[+-]?\d+)?$)[=+\-@\t\r]/ })}\n`;
}
