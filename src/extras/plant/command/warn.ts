import { inform } from '../../../cli/output.js';
import { worded, type Wording } from '../../../papers/base/index.js';

/** Each option of the library that a warning may name has a flag of the same name: `convertUnits` is `--convert-units`. */
function flagFor(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function warn(message: Wording): void {
  inform(`warning: ${worded(message, flagFor)}`);
}
