// Node 20 and 22 implement AsyncLocalStorage by putting private symbols on each promise, and `console.log` prints them.
// The kernel uses AsyncLocalStorage to tell which cell a promise belongs to.
import { inspect } from 'node:util';

/** Makes promises print without those symbols. */
export function hidePromiseMarks(): void {
  Object.defineProperty(Promise.prototype, inspect.custom, {
    value(this: object) {
      for (const mark of Object.getOwnPropertySymbols(this)) Object.defineProperty(this, mark, { enumerable: false });
      return this;
    },
  });
}
