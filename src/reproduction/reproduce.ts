import { FaultbookError, checkObject, listed, quote, refuse } from '../papers/base/index.js';
import { architectures } from './architectures.js';
import { carrasco } from './carrasco.js';
import {
  compareWithPrinted,
  readPrinted,
  type FigureGroup,
  type PrintedFigure,
  type ReproductionStatus,
} from './compare.js';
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

/** A figure of a paper of your own choice, with the value that you computed for it. */
export interface OwnFigure {
  /** A name such as 'mine/table-2'. */
  id: string;
  /**
   * As the paper prints it, since the last digit sets the tolerance: `'3.90e-5'`, `'1.2 × 10^-5'`, `'9,333'`, `'.003'`,
   * or `'3.1%'`, which is 0.031. It may also be a claim in words.
   */
  printed: string;
  /** Your number, or your claim in words. */
  computed: number | bigint | string;
  /** What the figure is, in words; by default its id. */
  what?: string;
  /** The work, and the place in it; none by default. */
  source?: string;
  /** A remark, such as why the two differ; none by default. */
  note?: string;
}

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
  const status = compareWithPrinted(printed, computed, `The printed value of ${quote(id)}`);
  const compared = { id, source, what, printed, computed, status };
  const finding = FINDINGS.find((one) => one.id === figure.finding);
  if (finding === undefined) return { ...compared, note, finding: null, cause: null, conclusion: null };
  const { title, explanation, cause, conclusion } = finding;
  return { ...compared, note: `${title} ${explanation}`, finding: finding.id, cause, conclusion };
}

function compareOwnFigure(figure: OwnFigure, index: number): Reproduction {
  const { id, printed, computed, what = id, source = '', note } = checkObject(`row ${index + 1}`, figure);
  if (typeof id !== 'string') refuse(`The id of row ${index + 1}`, id, 'a text');
  if (typeof printed !== 'string') {
    refuse(
      `The printed value of ${quote(id)}`,
      printed,
      "a text such as '3.90e-5', since a number loses its last zeros",
    );
  }
  // A number inside a text would be compared letter by letter.
  const isClaim = typeof computed === 'string' && (computed === printed || !readPrinted(computed));
  if (!(isClaim || typeof computed === 'number' || typeof computed === 'bigint') || Number.isNaN(computed)) {
    refuse(`The computed value of ${quote(id)}`, computed, 'a number, or a claim in words');
  }
  const value = typeof computed === 'bigint' ? Number(computed) : computed;
  return compareFigure({ id, source, what, printed, note: note ?? '' }, value);
}

/**
 * Recomputes the figures that the papers print, and compares the two. Rows of your own are judged by the same rule.
 *
 * @param wanted The starts of the ids that are wanted, such as 'laprie/cost', or a list of your own figures. With none,
 * every figure of the papers is given.
 * @example
 * reproduce('eckhardt-lee/1d/best-n')[0].computed; // → 7
 * reproduce('laprie/table-5/model')[0].cause; // → 'misprint'
 * reproduce([{ id: 'mine/table-2', printed: '1.2 × 10^-5', computed: 1.24e-5 }])[0].status; // → 'match'
 */
export function reproduce(...wanted: (string | readonly OwnFigure[])[]): Reproduction[] {
  const prefixes = wanted.flat().filter((item) => typeof item === 'string');
  const own = wanted.flat().filter((item) => typeof item !== 'string');
  const ours = prefixes.length > 0 || wanted.length === 0 ? reproducePapers(prefixes) : [];
  return [...ours, ...own.map(compareOwnFigure)];
}

function reproducePapers(prefixes: string[]): Reproduction[] {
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
