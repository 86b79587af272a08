/** Where in a file something went wrong. */
export interface Place {
  file?: string;
  line?: number;
}

/** The one error that faultbook throws for bad input or a limit. Its message says what is wrong and what is allowed. */
export class FaultbookError extends Error {
  override name = 'FaultbookError';

  constructor(message: string, place: Place = {}) {
    super(located(message, place));
  }
}

/** The message behind its place, as in "pump.xml, line 12: …". */
export function located(message: string, { file, line }: Place): string {
  const where = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  return where ? `${where}: ${message}` : message;
}

/** A value as a message quotes it, cut short if it is long. */
export function quote(value: unknown): string {
  const text =
    typeof value === 'string' || (typeof value === 'object' && value !== null)
      ? JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner))
      : String(value);
  return text.length > 80 ? `${text.slice(0, 79)}…` : text;
}

/** Names for a message: all of a short list, the start of a long one. */
export function listed(names: readonly string[], most = 12): string {
  const rest = names.length - most;
  return names.slice(0, most).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** Throws "`name` must be `allowed`, but it is `value`". */
export function refuse(name: string, value: unknown, allowed: string): never {
  throw new FaultbookError(`${name} must be ${allowed}, but it is ${value === undefined ? 'missing' : quote(value)}.`);
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
