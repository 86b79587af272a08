// What all commands share: results on standard output, all else on standard error.
import { InvalidArgumentError, type Command } from 'commander';

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

/** Progress and warnings. */
export function inform(text: string): void {
  process.stderr.write(`${text}\n`);
}

/** Counts that can pass 2^53 become decimal strings, and infinity becomes "Infinity". */
export function printJson(value: unknown): void {
  const exact = (_: string, inner: unknown): unknown =>
    typeof inner === 'bigint' || inner === Infinity || inner === -Infinity ? String(inner) : inner;
  print(JSON.stringify(value, exact, 2));
}

/** Parses an option's value as a number. Its range is for the library to check. */
export function numberOption(text: string): number {
  const value = Number(text);
  if (text.trim() === '' || Number.isNaN(value)) throw new InvalidArgumentError('It must be a number.');
  return value;
}

/** Parses a list with commas. An option that is given again adds to it. */
export const listOption = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((word) => word.trim()),
];

/** Parses the line of a table's header, or "false" for none. */
export const headerOption = (text: string): number | false =>
  /^(false|none)$/i.test(text) ? false : numberOption(text);

/** Formats an option of the library as the flag of this command that sets it. */
export function formatAsFlag(command: Command): (option: string) => string {
  return (option) => command.options.find((flag) => flag.attributeName() === option)?.long ?? option;
}
