import { listed } from '../../papers/base/index.js';

/**
 * The inputs of a gate, without repeats where those make no difference. `warn` gets a sentence that lacks its subject,
 * the gate.
 */
export function withoutRepeats(inputs: string[], connective: string, warn: (fault: string) => void): string[] {
  const distinct = new Set(inputs);
  if (distinct.size === inputs.length) return inputs;
  const once = [...distinct];
  // Deleting succeeds at an input's first place only.
  const repeated = new Set(inputs.filter((input) => !distinct.delete(input)));
  const isIdempotent = ['and', 'or', 'nand', 'nor'].includes(connective);
  const effect = isIdempotent ? 'That is the same as once.' : 'Each time counts.';
  warn(`has ${listed([...repeated])} more than once. ${effect}`);
  return isIdempotent ? once : inputs;
}
