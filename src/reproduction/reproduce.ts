import { FaultbookError, listed, quote } from '../papers/base/index.js';
import { architectures } from './architectures.js';
import { carrasco } from './carrasco.js';
import { compareWithPrinted, type FigureGroup, type PrintedFigure, type ReproductionStatus } from './compare.js';
import { cutSets } from './cut-sets.js';
import { eckhardtLee } from './eckhardt-lee.js';
import { estimation } from './estimation.js';
import { experiments } from './experiments.js';
import { FINDINGS, type ReproductionCause } from './findings.js';
import { johnson } from './johnson.js';
import { laprie } from './laprie.js';

const GROUPS: readonly FigureGroup[] = [
  cutSets,
  eckhardtLee,
  estimation,
  carrasco,
  laprie,
  architectures,
  johnson,
  experiments,
];

/** A printed figure beside the value that the library computes. */
export interface Reproduction extends PrintedFigure {
  /** The computed number, or a claim in words. */
  computed: number | string;
  /** How well the two agree. */
  status: ReproductionStatus;
  /** Why they differ, or how the figure was read. It may be empty. */
  note: string;
  /** The id of the finding that explains the difference, which figures with one cause share; null for a match. */
  finding: string | null;
  /** The kind of that finding; null for a match. */
  cause: ReproductionCause | null;
  /** Whether the source's conclusion survives that finding, and why; null for a match. */
  conclusion: string | null;
}

function compareFigure(figure: PrintedFigure, computed: number | string): Reproduction {
  const { id, source, what, printed, note = '' } = figure;
  const compared = { id, source, what, printed, computed, status: compareWithPrinted(printed, computed) };
  const finding = FINDINGS.find((one) => one.id === figure.finding);
  if (finding === undefined) return { ...compared, note, finding: null, cause: null, conclusion: null };
  const { title, explanation, cause, conclusion } = finding;
  return { ...compared, note: `${title} ${explanation}`, finding: finding.id, cause, conclusion };
}

/**
 * Recomputes the figures that the papers print, and compares the two.
 *
 * @param prefixes The starts of the ids that are wanted, such as 'laprie/cost'. With none, every figure is given.
 * @example
 * reproduce('eckhardt-lee/1d/best-n')[0].computed; // → 7
 * reproduce('laprie/table-5/model')[0].cause; // → 'misprint'
 */
export function reproduce(...prefixes: string[]): Reproduction[] {
  const ids = GROUPS.flatMap((group) => group.figures.map((figure) => figure.id));
  const unknown = prefixes.find((prefix) => !ids.some((id) => id.startsWith(prefix)));
  if (unknown !== undefined) {
    const sources = [...new Set(ids.map((id) => id.split('/')[0]))];
    throw new FaultbookError(`No printed figure has an id that starts with ${quote(unknown)}. Try ${listed(sources)}.`);
  }
  return GROUPS.flatMap((group) => {
    const wanted = group.figures.filter(({ id }) => prefixes.length === 0 || prefixes.some((p) => id.startsWith(p)));
    const values = wanted.length > 0 ? group.compute() : {};
    return wanted.map((figure) => compareFigure(figure, values[figure.id]));
  });
}
