// The reproduction report, for a notebook and for a terminal.
import type { Table } from '../figures/figure.js';
import { tableText } from '../figures/table-text.js';
import { table } from '../figures/table.js';
import { PLAIN, writeLabel } from '../figures/text.js';
import { splitWords, wrapWords } from '../text/write.js';
import { readPrinted } from './compare.js';
import { FINDINGS, isLimitOfOurCopy, type Finding } from './findings.js';
import { reproduce, type OwnFigure, type Reproduction } from './reproduce.js';

/** Findings and remarks are numbered in one sequence, the findings first. A row's `note` is one of those numbers. */
interface Report {
  summary: string;
  findings: (Finding & { number: number })[];
  /** How figures that match were read. A remark that several figures share stands once. */
  remarks: { number: number; text: string }[];
  rows: (Omit<Reproduction, 'computed' | 'note'> & { computed: string; note?: number })[];
}

/** At least six digits, in the form of the printed figure, so that the two are easy to compare. */
function formatLikePrinted(value: number, printed: string): string {
  const { isPercent, hasPower, digits: printedDigits } = readPrinted(printed)!;
  if (Number.isInteger(value) && !isPercent) return String(value);
  const digits = Math.min(17, Math.max(6, printedDigits));
  const rounded = Number((isPercent ? 100 * value : value).toPrecision(digits));
  const text = hasPower
    ? rounded.toExponential()
    : rounded.toLocaleString('en-US', { maximumSignificantDigits: digits, useGrouping: false });
  return isPercent ? `${text}%` : text;
}

function summarize(results: readonly Reproduction[], findings: readonly Finding[]): string {
  const matches = results.filter(({ status }) => status === 'match').length;
  const tally = `Printed figures that match: ${matches} of ${results.length}.`;
  if (findings.length === 0) return tally;
  const ours = findings.filter(isLimitOfOurCopy).length;
  const kinds = [
    [findings.length - ours, 'about the text as printed in our copy'],
    [ours, 'about what we could not see, and so cannot check'],
  ] as const;
  const counted = kinds
    .filter(([count]) => count > 0)
    .map(([count, kind]) => `${count} ${count === 1 ? 'finding' : 'findings'} ${kind}`);
  return `${tally} Behind the rest: ${counted.join(', and ')}.`;
}

export function buildReport(results: readonly Reproduction[]): Report {
  const findings = FINDINGS.filter(({ id }) => results.some(({ finding }) => finding === id)).map((finding, i) => ({
    ...finding,
    number: i + 1,
  }));
  const texts = new Set(results.filter(({ finding, note }) => finding === null && note !== '').map(({ note }) => note));
  const remarks = [...texts].map((text, i) => ({ number: findings.length + i + 1, text }));
  const rows = results.map(({ computed, note, ...rest }) => ({
    ...rest,
    computed: typeof computed === 'number' ? formatLikePrinted(computed, rest.printed) : computed,
    note: (findings.find(({ id }) => id === rest.finding) ?? remarks.find(({ text }) => text === note))?.number,
  }));
  return { summary: summarize(results, findings), findings, remarks, rows };
}

/**
 * The printed figures beside the computed ones, as tables to `show`. A second table has the notes, if there are any:
 * first the findings, each with whether the source's conclusion survives, and then remarks on figures that match.
 *
 * @param wanted As for `reproduce`: the starts of ids, such as 'laprie/cost', or a list of your own figures.
 * @example
 * reproductionTable('eckhardt-lee/1d/best-n')[0].rows[0].status; // → 'match'
 */
export function reproductionTable(...wanted: (string | readonly OwnFigure[])[]): Table[] {
  const { summary, findings, remarks, rows } = buildReport(reproduce(...wanted));
  const notes = [
    ...findings.map(({ number, title, explanation, conclusion }) => ({
      Note: number,
      Explanation: `${title} ${explanation} ${conclusion}`,
    })),
    ...remarks.map(({ number, text }) => ({ Note: number, Explanation: text })),
  ];
  const columns = {
    what: 'Figure',
    printed: 'Printed',
    computed: 'Computed',
    status: 'Status',
    ...(findings.length > 0 && { cause: 'Cause' }),
    ...(notes.length > 0 && { note: 'Note' }),
  };
  return [table(rows, { columns, caption: summary }), ...(notes.length > 0 ? [table(notes)] : [])];
}

/** The findings under their headings. A heading with no findings is left out. */
export function groupFindings({ findings }: Report): [string, Report['findings']][] {
  const groups: [string, Report['findings']][] = [
    ['Findings, the most consequential first', findings.filter((finding) => !isLimitOfOurCopy(finding))],
    ['What we cannot check', findings.filter(isLimitOfOurCopy)],
  ];
  return groups.filter(([, members]) => members.length > 0);
}

/** Lines of at most `width` characters, broken between words and not inside braces. */
function wrap(text: string, width: number): string[] {
  return wrapWords(splitWords(text), (line) => line.length <= width);
}

/** A numbered item for a terminal. Each paragraph starts a line, and lines break between words at 100 columns. */
function numberedItem(number: number, ...paragraphs: string[]): string {
  const lines = paragraphs.flatMap((paragraph) => wrap(writeLabel(paragraph, PLAIN), 96));
  return `${number}.`.padEnd(4) + lines.join('\n    ');
}

export function reportText(results: readonly Reproduction[]): string {
  const report = buildReport(results);
  const findings = groupFindings(report).flatMap(([heading, members]) => [
    heading,
    ...members.map(({ number, title, cause, explanation, conclusion }) =>
      numberedItem(number, `${title} (${cause})`, explanation, conclusion),
    ),
  ]);
  // A long list or claim goes on in further lines, so that the table fits a terminal.
  const rows = report.rows.flatMap(({ id, status, note, ...values }) => {
    const [printed, computed] = [values.printed, values.computed].map((text) => wrap(text, 20));
    return Array.from({ length: Math.max(printed.length, computed.length) }, (_, i) => ({
      printed: printed[i],
      computed: computed[i],
      ...(i === 0 && { id, status, note }),
    }));
  });
  const columns = { id: 'id', printed: 'printed', computed: 'computed', status: 'status', note: 'note' };
  const remarks = report.remarks.map(({ number, text }) => numberedItem(number, text));
  return [wrap(report.summary, 100).join('\n'), ...findings, tableText(table(rows, { columns })), ...remarks].join(
    '\n\n',
  );
}
