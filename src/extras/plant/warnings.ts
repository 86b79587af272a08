import { listed } from '../../papers/base/index.js';
import { ALL_BUT_CERTAIN } from '../../trees/laws/event-probabilities.js';

/** Warns of events that their rates make all but certain, which is what a wrong unit or mission time looks like. */
export function describeCertainEvents(names: readonly string[], time: number): string {
  return (
    `At ${time} hours, ${listed(names, 6)} ${names.length === 1 ? 'is' : 'are'} all but certain, with a probability ` +
    `above ${ALL_BUT_CERTAIN}. Check the mission time, and that the rates are per hour.`
  );
}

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
