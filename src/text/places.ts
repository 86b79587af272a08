// Errors that say where in a file they are.
import { FaultbookError, type ErrorDetails, type Place, type Wording } from '../papers/base/index.js';

/** Refuses the file's content at that place. */
export function fail({ file, line }: Place, message: Wording, details: ErrorDetails = {}): never {
  throw new FaultbookError(message, { code: 'invalid-file', ...details, file, line });
}

/** Refuses something that the format allows, but that faultbook cannot analyse. */
export function unsupported(place: Place, message: string): never {
  return fail(place, message, { code: 'unsupported' });
}

/** Runs a check that knows nothing of files, and gives its message the place. */
export function at<T>(place: Place, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw error instanceof FaultbookError ? error.within(place) : error;
  }
}
