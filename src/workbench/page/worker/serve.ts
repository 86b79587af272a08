// The worker's side of view/worker-client.ts.
import { messageOf } from '../../../papers/base/index.js';
import { withoutCompiledNames } from '../../cells/names.js';

// A cell may assign to any global, so this one is kept.
const post = self.postMessage.bind(self) as (message: unknown) => void;

export function serve(methods: Record<string, (...values: never[]) => unknown>): void {
  self.addEventListener('message', async ({ data: { id, method, values } }) => {
    try {
      post({ id, result: await methods[method](...(values as never[])) });
    } catch (error) {
      post({ id, failure: withoutCompiledNames(messageOf(error)) });
    }
  });
}

/** Tells the page of something that it did not ask for. */
export function emit(event: unknown): void {
  post({ event });
}
