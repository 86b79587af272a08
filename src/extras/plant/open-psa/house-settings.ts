// A house event that is set on a path changes the formulas that are collected after it. Those get copies of the gates
// above that event. All other gates and all basic events stay shared.
import { freshName } from '../../../trees/fresh-name.js';
import { fold, leaf } from '../../../trees/laws/fold.js';
import { isDefined } from './event-tree-layer.js';
import type { Reading } from './reading.js';

export type HouseSettings = ReadonlyMap<string, boolean>;

/** Makes the function that gives the name of a gate's copy under some settings. Equal settings share their copies. */
export function makeGateCopier(reading: Reading): (gate: string, settings: HouseSettings) => string {
  const { gates, events } = reading.definitions;
  const copiesBySettings = new Map<string, Map<string, string>>();
  let count = 0;
  const newName = (name: string): string => freshName(`${name}#${++count}`, (taken) => isDefined(reading, taken));
  return (top, settings) => {
    if (settings.size === 0) return top;
    const key = JSON.stringify([...settings].sort(([a], [b]) => (a < b ? -1 : 1)));
    const copies = copiesBySettings.get(key) ?? new Map<string, string>();
    copiesBySettings.set(key, copies);
    return fold<string, string>(top, (name) => {
      if (settings.has(name) && !copies.has(name)) {
        copies.set(name, newName(name));
        events.set(copies.get(name)!, { ...events.get(name), probability: Number(settings.get(name)) });
      }
      const gate = gates.get(name);
      if (!gate || copies.has(name)) return leaf(copies.get(name) ?? name);
      const combine = (inputs: string[]): string => {
        const copy = inputs.every((input, i) => input === gate.inputs[i]) ? name : newName(name);
        if (copy !== name) gates.set(copy, { ...gate, inputs });
        copies.set(name, copy);
        return copy;
      };
      return { children: gate.inputs, combine };
    });
  };
}
