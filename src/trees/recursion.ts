// Recursion without the call stack. A file may nest its formulas far deeper than JavaScript can nest its calls.

/** A recursive function written as a generator: `yield f(…)` stands for the call `f(…)`. */
export type Recursion<T> = Generator<Recursion<T>, T, T>;

/** A trampoline: it runs a recursion on a stack of its own. An error ends the whole recursion at once. */
export function trampoline<T>(call: Recursion<T>): T {
  const calls = [call];
  let result: T | undefined;
  while (calls.length > 0) {
    const step = calls[calls.length - 1].next(result!);
    if (step.done) {
      calls.pop();
      result = step.value;
    } else {
      calls.push(step.value);
    }
  }
  return result!;
}

/** Inside a recursion, `yield* mapCalls(items, f)` stands for `items.map(f)`. */
export function* mapCalls<I, T>(items: readonly I[], call: (item: I) => Recursion<T>): Generator<Recursion<T>, T[], T> {
  const results: T[] = [];
  for (const item of items) results.push(yield call(item));
  return results;
}
