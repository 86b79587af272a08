// The one place where the bytes of a file become text.
import { FaultbookError, quote } from '../papers/base/index.js';

/** What a byte-order mark, or the zero bytes of UTF-16 without one, says of the encoding. */
export function markedEncoding(bytes: Uint8Array): string | undefined {
  // No decoder reads UTF-32, but it must not be mistaken for UTF-16.
  if ((bytes[0] === 0 && bytes[1] === 0) || (bytes[2] === 0 && bytes[3] === 0)) return 'utf-32';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] > 0 && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1] > 0)) return 'utf-16be';
  return undefined;
}

/**
 * Text with plain line feeds and no byte-order mark. The encoding is the marked one, else the declared one, else
 * UTF-8 if the bytes are valid as such, else Windows-1252.
 */
export function decodeText(content: string | Uint8Array, options: { file?: string; encoding?: string } = {}): string {
  const text = typeof content === 'string' ? content : decodeBytes(content, options.file, options.encoding);
  return withLineFeeds(text.replace(/^\ufeff+/, ''));
}

/** The general rule, which also takes the CR CR LF of a file converted twice, is slow, so the usual cases go first. */
function withLineFeeds(text: string): string {
  if (!text.includes('\r')) return text;
  if (!text.includes('\r\r')) return text.replaceAll('\r\n', '\n').replaceAll('\r', '\n');
  return text.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

function decodeBytes(bytes: Uint8Array, file?: string, declared?: string): string {
  const encoding = markedEncoding(bytes) ?? declared;
  try {
    return decodeAs(encoding ?? 'utf-8', bytes);
  } catch (error) {
    if (encoding === undefined) return decodeAs('windows-1252', bytes);
    throw encodingError(encoding, error, file);
  }
}

function encodingError(encoding: string, cause: unknown, file?: string): FaultbookError {
  const fault = cause instanceof RangeError ? 'is not one that can be read' : 'does not fit its bytes';
  return new FaultbookError(`The encoding ${quote(encoding)} ${fault}. Save the file as UTF-8.`, {
    file,
    code: 'invalid-file',
  });
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  const decoder = new TextDecoder(encoding, { fatal: true });
  if (encoding === 'utf-8') return decoder.decode(bytes);
  // Some Node releases take Windows-1252 for Latin-1 unless it is decoded as a stream.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

/** The encoding that an XML declaration names. One that reads as ASCII is not in UTF-16, whatever it says. */
export function declaredEncoding(bytes: Uint8Array): string | undefined {
  const named = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([^"']+)/.exec(
    String.fromCharCode(...bytes.subarray(0, 400)),
  )?.[1];
  return /^(utf-?16|ucs-?2|unicode)/i.test(named ?? '') ? undefined : named;
}

/** Decodes JSON or XML that comes in chunks, by the same rules. The first chunk must hold any mark or declaration. */
export class ChunkDecoder {
  private decoder: InstanceType<typeof TextDecoder> | undefined;

  constructor(private readonly options: { file?: string; encoding?: string }) {}

  write(chunk: Uint8Array, isLast = false): string {
    this.decoder ??= this.open(chunk);
    try {
      return this.decoder.decode(chunk, { stream: !isLast });
    } catch {
      this.decoder = new TextDecoder('windows-1252');
      return this.decoder.decode(chunk, { stream: true });
    }
  }

  end(): string {
    return this.write(new Uint8Array(0), true);
  }

  private open(chunk: Uint8Array): InstanceType<typeof TextDecoder> {
    const encoding = markedEncoding(chunk) ?? this.options.encoding ?? declaredEncoding(chunk);
    try {
      // Where the encoding is known, a stray byte in some test's output should not stop the reading.
      return new TextDecoder(encoding, { fatal: encoding === undefined });
    } catch (error) {
      throw encodingError(encoding!, error, this.options.file);
    }
  }
}
