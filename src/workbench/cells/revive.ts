// Brings values back from the text in which the kernel sent them to the browser. kernel/explore/serializer.ts writes it.
import { CAPTURED, LOAD, VALUE } from './names.js';

/** Makes a value, and then fills it in. The two steps let values refer to each other in a circle. */
type Maker = [make: () => unknown, fill?: (made: unknown) => void];

/** `load` gives a package by its name. */
export function revive(program: string, load: (name: string) => unknown): unknown {
  const made = new Map<number, unknown>();
  const value = (index: number): unknown => {
    if (!made.has(index)) {
      const [make, fill] = makers[index];
      made.set(index, make());
      fill?.(made.get(index));
    }
    return made.get(index);
  };
  const variables: Record<string, unknown> = {};
  const [root, makers, captured]: [() => unknown, Maker[], Record<string, () => unknown>] = new Function(
    VALUE,
    LOAD,
    CAPTURED,
    `return ${program}`,
  )(value, load, variables);
  // A variable gets its value when it is first read, so the order in which things are made never matters.
  for (const [name, read] of Object.entries(captured)) {
    const set = (given: unknown): unknown =>
      Object.defineProperty(variables, name, { value: given, writable: true })[name];
    Object.defineProperty(variables, name, { get: () => set(read()), set, configurable: true });
  }
  return root();
}
