// Errors that say where in a file they are.
import { FaultbookError } from '../core/index.js';
import type { Place } from '../core/index.js';

export function fail(place: Place, message: string): never {
  throw new FaultbookError(message, place);
}

/** Runs a check that knows nothing of files, and gives its message the place. */
export function at<T>(place: Place, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof FaultbookError ? error.within(place) : error;
  }
}
