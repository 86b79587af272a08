import { FaultbookError, listed, quote } from '../core/index.js';
import { cutSets } from './cut-sets.js';
import { eckhardtLee } from './eckhardt-lee.js';
import { estimation } from './estimation.js';
import { carrasco } from './carrasco.js';
import { laprie } from './laprie.js';
import { architectures } from './architectures.js';
import { johnson } from './johnson.js';
import { experiments } from './experiments.js';
import { statusOf } from './compare.js';
import type { Part, PrintedFigure, Status } from './compare.js';

const PARTS: readonly Part[] = [
  cutSets,
  eckhardtLee,
  estimation,
  carrasco,
  laprie,
  architectures,
  johnson,
  experiments,
];

/** A printed figure beside the value that the library computes now. */
export interface Reproduction extends PrintedFigure {
  computed: number | string;
  status: Status;
  note: string;
}

/** Recomputes the printed figures whose id starts with one of the prefixes, such as 'laprie/cost'; by default, all. */
export function reproduce(...prefixes: string[]): Reproduction[] {
  const ids = PARTS.flatMap((part) => part.figures.map((figure) => figure.id));
  const unknown = prefixes.find((prefix) => !ids.some((id) => id.startsWith(prefix)));
  if (unknown !== undefined) {
    const sources = [...new Set(ids.map((id) => id.split('/')[0]))];
    throw new FaultbookError(`No printed figure has an id that starts with ${quote(unknown)}. Try ${listed(sources)}.`);
  }
  return PARTS.flatMap((part) => {
    const wanted = part.figures.filter(({ id }) => prefixes.length === 0 || prefixes.some((p) => id.startsWith(p)));
    const values = wanted.length > 0 ? part.compute() : {};
    return wanted.map(({ id, source, what, printed, note = '' }) => {
      const computed = values[id];
      return { id, source, what, printed, computed, status: statusOf(printed, computed), note };
    });
  });
}
