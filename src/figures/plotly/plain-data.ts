// A figure travels to the runner, to a page and into a notebook as JSON, so it must hold nothing that JSON would spoil.
import { FaultbookError } from '../../papers/base/index.js';
import { fromBase64 } from '../../text/base64.js';
import type { PlotlyObject } from '../figure.js';
import { translateTex } from '../formulas.js';

const MAX_DEPTH = 64;

/** The typed arrays of Plotly's `{ dtype, bdata, shape }`, which is how Python writes NumPy arrays into a figure. */
const PACKED_TYPES: Record<string, new (buffer: ArrayBuffer) => Iterable<number>> = {
  i1: Int8Array,
  u1: Uint8Array,
  u1c: Uint8ClampedArray,
  i2: Int16Array,
  u2: Uint16Array,
  i4: Int32Array,
  u4: Uint32Array,
  f4: Float32Array,
  f8: Float64Array,
};

/** Plotly looks categories up in a plain object, and so loses one named `constructor`. A zero-width space prevents that. */
export function categoryName(name: string): string {
  return name in Object.prototype ? `${name}\u200b` : name;
}

/**
 * A deep copy that is plain JSON data. Typed arrays, sets and mathjs matrices become arrays, and a date becomes its
 * text in UTC. A number that is not finite becomes null, which Plotly draws as a gap. `key` names the value in errors.
 */
export function plainData(value: unknown, key: string, depth = 0): unknown {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'boolean') return value;
  if (typeof value === 'string') {
    // Older Plotly took a bare text as a title, as most examples still show. This one would ignore it.
    if (key === 'title') return { text: translateTex(value) };
    if (key === 'x' || key === 'y' || key === 'categoryarray') return categoryName(value);
    return key === 'text' || key === 'name' || key === 'ticktext' ? translateTex(value) : value;
  }
  if (value === null || value === undefined) return null;
  if (typeof value === 'bigint') return plainData(Number(value), key);
  if (typeof value !== 'object') throw notData(key, `a ${typeof value}`);
  if (depth > MAX_DEPTH) throw notData(key, 'an object that contains itself');

  const object = value as PlotlyObject;
  const list = Array.isArray(value) ? value : asList(object);
  if (list) {
    const copy = new Array<unknown>(list.length);
    for (let i = 0; i < list.length; i++) copy[i] = plainData(list[i], key, depth + 1);
    return copy;
  }
  if (typeof object.toISOString === 'function') return object.toJSON();
  if (typeof object.then === 'function') throw notData(key, 'a promise that was not awaited');
  // A BigNumber or Fraction of mathjs.
  if (object.isBigNumber || object.isFraction) return plainData(Number(object), key);
  const fields = Object.entries(object).filter(([, field]) => field !== undefined);
  // The keys inside these two are the user's own, and mean nothing to Plotly.
  const isFree = key === 'customdata' || key === 'meta';
  return Object.fromEntries(fields.map(([name, field]) => [name, plainData(field, isFree ? key : name, depth + 1)]));
}

function notData(key: string, found: string): FaultbookError {
  return new FaultbookError(`A figure holds only numbers, texts, dates and lists of them, but its ${key} is ${found}.`);
}

function asList(object: PlotlyObject): unknown[] | undefined {
  if (object.isMatrix) return object.toArray();
  if (Symbol.iterator in object) return Array.from(object as Iterable<unknown>);
  if (typeof object.bdata !== 'string' || !Object.hasOwn(PACKED_TYPES, object.dtype)) return undefined;
  const innerSizes = String(object.shape ?? '')
    .split(',')
    .slice(1)
    .map(Number);
  return innerSizes.reduceRight<unknown[]>(
    (items, size) => Array.from({ length: items.length / size }, (_, i) => items.slice(i * size, (i + 1) * size)),
    Array.from(new PACKED_TYPES[object.dtype](fromBase64(object.bdata).buffer)),
  );
}
