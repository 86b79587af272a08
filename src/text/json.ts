import { FaultbookError, messageOf } from '../papers/base/index.js';
import { decodeText } from './decode.js';

/** JSON is Unicode by its standard, so a code page is refused and not guessed. */
export function parseJson(bytes: Uint8Array, file: string): { text: string; value: unknown } {
  const text = decodeText(bytes, { file, encoding: 'utf-8' });
  try {
    return { text, value: JSON.parse(text) };
  } catch (error) {
    const position = messageOf(error).match(/at position (\d+)/)?.[1];
    const line = position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    const cause = messageOf(error)
      .replace(/( in JSON)? at position.*/, '')
      .replace(/\s+/g, ' ');
    throw new FaultbookError(`This is not valid JSON (${cause}).`, { file, line });
  }
}

/** JSON that keeps the bigints and infinities of table cells. */
export function encodeJson(value: unknown): string {
  return JSON.stringify(value, (key, inner: unknown) => {
    // JSON drops a key without a value, and a CSV file would then lack a column that is empty throughout.
    if (
      key === 'rows' &&
      Array.isArray(inner) &&
      inner[0] instanceof Object &&
      Object.values(inner[0]).includes(undefined)
    )
      return inner.with(0, Object.fromEntries(Object.entries(inner[0]).map(([name, cell]) => [name, cell ?? null])));
    if (typeof inner === 'bigint') return { $faultbook_bigint: String(inner) };
    return inner === Infinity || inner === -Infinity ? { $faultbook_number: String(inner) } : inner;
  });
}

export function decodeJson<T>(text: string): T {
  return JSON.parse(text, (_, inner) =>
    inner?.$faultbook_bigint
      ? BigInt(inner.$faultbook_bigint)
      : inner?.$faultbook_number
        ? Number(inner.$faultbook_number)
        : inner,
  );
}
