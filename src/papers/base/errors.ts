/** Where in a file something went wrong. */
export interface Place {
  /** The file's name. */
  file?: string;
  /** Counted from 1. */
  line?: number;
}

/**
 * What kind of fault an error is.
 *
 * - `invalid-argument`: a value or a model that was passed in is wrong.
 * - `invalid-file`: a file cannot be read or written, or its content is wrong.
 * - `limit`: the input is sound, but larger than a limit allows. The error's `option` raises that limit.
 * - `unsupported`: the input is sound, but faultbook has no such analysis for it.
 */
export type ErrorCode = 'invalid-argument' | 'invalid-file' | 'limit' | 'unsupported';

/** What a program can tell from an error without reading its message. */
export interface ErrorDetails extends Place {
  /** By default `invalid-file` if there is a file or a line, and otherwise `invalid-argument`. */
  code?: ErrorCode;
  /** The option that is wrong, or that would put the fault right. */
  option?: string;
}

/** A message that mentions options. It is given the function that formats their names: `maxNodes` here, `--max-nodes` in a shell. */
export type Wording = string | ((formatOption: (option: string) => string) => string);

/**
 * The one error that faultbook throws for bad input or a limit. Its message says what is wrong and what is allowed.
 *
 * @example
 * let caught;
 * try {
 *   sweep({ n: range(1, 100) }, ({ n }) => n, { maxPoints: 10 });
 * } catch (error) {
 *   if (error instanceof FaultbookError) caught = [error.code, error.option];
 * }
 * caught; // → ['limit', 'maxPoints']
 */
export class FaultbookError extends Error {
  /** Always `FaultbookError`. */
  override name = 'FaultbookError';
  /** What kind of fault this is. */
  readonly code: ErrorCode;
  /** The file that has the fault. */
  readonly file?: string;
  /** The line that has the fault, counted from 1. */
  readonly line?: number;
  /** The option that is wrong, or that would put the fault right. */
  readonly option?: string;
  readonly #template: Wording;

  /**
   * @param message What is wrong, and what is allowed.
   * @param details The kind of fault, and where it is.
   */
  constructor(message: Wording, { code, file, line, option }: ErrorDetails = {}) {
    super(located(renderMessage(message), { file, line }));
    this.#template = message;
    this.code = code ?? ((file ?? line) === undefined ? 'invalid-argument' : 'invalid-file');
    this.file = file;
    this.line = line;
    this.option = option;
  }

  /** The message with each option's name formatted another way. The command line uses it to name its flags. */
  messageWith(formatOption: (option: string) => string): string {
    return located(renderMessage(this.#template, formatOption), this);
  }

  /** The same fault, with more details or with some words before its message. */
  within(details: ErrorDetails, prefix = ''): FaultbookError {
    const inFile = this.code === 'invalid-argument' && (details.file ?? details.line) !== undefined;
    const wider = new FaultbookError((formatOption) => prefix + renderMessage(this.#template, formatOption), {
      code: details.code ?? (inFile ? 'invalid-file' : this.code),
      file: details.file ?? this.file,
      line: details.line ?? this.line,
      option: details.option ?? this.option,
    });
    return Object.assign(wider, { stack: this.stack?.replace(this.message, () => wider.message) });
  }
}

/** The text of a message. By default an option appears under its name in the library. */
export function renderMessage(message: Wording, formatOption = (option: string): string => option): string {
  return typeof message === 'function' ? message(formatOption) : message;
}

/** The error for a limit that was reached: `message` says which, and a sentence on the option to raise is added. */
export function limitError(message: string, option: string, place: Place = {}): FaultbookError {
  return new FaultbookError((formatOption) => `${message} Raise the option ${formatOption(option)}.`, {
    ...place,
    code: 'limit',
    option,
  });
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

/** Throws "`name` must be `allowed`, but it is `value`". A name such as `maxNodes` becomes the error's `option`. */
export function refuse(name: string, value: unknown, allowed: string): never {
  const option = /^[a-z]\w*$/.test(name) ? name : undefined;
  const fault = `must be ${allowed}, but it is ${value === undefined ? 'missing' : quote(value)}.`;
  throw new FaultbookError((formatOption) => `${option ? formatOption(option) : name} ${fault}`, { option });
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
