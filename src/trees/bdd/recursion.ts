/** A recursive function written as a generator: `yield f(…)` stands for the call `f(…)`. */
export type Recursion<T> = Generator<Recursion<T>, T, T>;

/** Runs a recursion on the heap, so that its depth is no limit. */
export function run<T>(call: Recursion<T>): T {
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
