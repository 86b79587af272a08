// Errors that say where in a file they are.
import { FaultbookError } from '../numerics/errors.js';
import type { Place } from '../numerics/errors.js';

export function fail(place: Place, message: string): never {
  throw new FaultbookError(message, place);
}

/** Runs a check that knows nothing of files, and gives its message the place. */
export function at<T>(place: Place, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof FaultbookError ? new FaultbookError(error.message, place) : error;
  }
}
