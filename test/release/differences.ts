// Compares what a release gave with what today's code gives. Today's may add keys, rows and columns, and reword.
import { CORRECTIONS } from './corrections.js';

/** Results keep ten digits, so two of them may differ by one in the tenth. */
const TOLERANCE = 1e-9;

/** These keys hold sentences for people. */
const WORDING = /\.(title|explanation|what|source|note|notes|conclusion|reason|warnings|reading|arithmetic|label)$/;

const isObject = (value) => typeof value === 'object' && value !== null;
const isSame = (was, is) =>
  was === is || (typeof was === 'number' && typeof is === 'number' && Math.abs(is / was - 1) <= TOLERANCE);

/** Plain values must all be there, in the same order. */
function compareValues(was, is, place) {
  let next = 0;
  const lost = was.filter((value) => {
    const found = is.findIndex((other, i) => i >= next && isSame(value, other));
    if (found >= 0) next = found + 1;
    return found < 0;
  });
  return lost.length === 0 ? [] : [{ place, was, is }];
}

/** Each row is paired with the one that has its id, or else with the most similar one that is still free. */
function compareRows(was, is, place) {
  const free = new Set(is);
  const unmatched = was.filter((row) => {
    const twin = [...free].find((other) => compare(row, other, place).length === 0);
    return !free.delete(twin);
  });
  return unmatched.flatMap((row) => {
    if (typeof row.id === 'string') {
      return compare(
        row,
        is.find(({ id }) => id === row.id),
        `${place}[${row.id}]`,
      );
    }
    const faults = [...free].map((other) => compare(row, other, place));
    return faults.sort((a, b) => a.length - b.length)[0] ?? [{ place, was: row, is: undefined }];
  });
}

function compare(was, is, place) {
  const changed = [{ place, was, is }];
  if (WORDING.test(place) && [was].flat().every((text) => typeof text === 'string')) {
    return typeof is === typeof was ? [] : changed;
  }
  if (!isObject(was)) return isSame(was, is) ? [] : changed;
  if (!isObject(is) || Array.isArray(was) !== Array.isArray(is)) return changed;
  if (Array.isArray(was)) return (was.some(isObject) ? compareRows : compareValues)(was, is, place);
  return Object.keys(was).flatMap((key) => compare(was[key], is[key], `${place}.${key}`));
}

function patternOf(place) {
  const parts = place.split('*').map((part) => part.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${parts.join('.*')}$`);
}

/** A line for each place that has changed and that no correction covers, with the first change there. */
export function differences(was, is, place, corrections = CORRECTIONS) {
  const corrected = corrections.flatMap(({ places }) => places.map(patternOf));
  const lines = new Map();
  for (const change of compare(was, is, place)) {
    if (lines.has(change.place) || corrected.some((pattern) => pattern.test(change.place))) continue;
    lines.set(change.place, `${change.place}: was ${JSON.stringify(change.was)}, is ${JSON.stringify(change.is)}`);
  }
  return [...lines.values()];
}
