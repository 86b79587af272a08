import { listed } from '../../papers/base/index.js';
import { ALL_BUT_CERTAIN } from '../../trees/laws/event-probabilities.js';

/** Warns of events that their rates make all but certain, which is what a wrong unit or mission time looks like. */
export function describeCertainEvents(names: readonly string[], time: number): string {
  return (
    `At ${time} hours, ${listed(names, 6)} ${names.length === 1 ? 'is' : 'are'} all but certain, with a probability ` +
    `above ${ALL_BUT_CERTAIN}. Check the mission time, and that the rates are per hour.`
  );
}
