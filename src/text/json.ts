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
