import { reachable, type Place, type Wording } from '../../../papers/base/index.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import type { Declarations } from './declarations.js';
import type { Element } from './xml.js';

/** A model while it is read: what the files declare, and what has been made of that so far. */
export interface Reading {
  declarations: Declarations;
  definitions: Definitions;
  /** The factor that converts the unit of a reference to a parameter, or to the mission time. */
  conversions: ReadonlyMap<Element, number>;
  histograms?: 'scram' | 'specification';
  warn(place: Place, message: Wording): void;
}

export function isDefined({ definitions }: Reading, name: string): boolean {
  return definitions.gates.has(name) || definitions.events.has(name);
}

/** The gates and events at and beneath the named ones, and all parameters. */
export function definitionsBeneath(tops: string[], { gates, events, parameters }: Definitions): Omit<FaultTree, 'top'> {
  const reached = reachable(tops, (name) => gates.get(name)?.inputs ?? []);
  const those = <T>(all: Map<string, T>): Record<string, T> => {
    // Without a prototype meanwhile, "__proto__" is a name like any other. This is also quicker than fromEntries.
    const record = Object.create(null);
    for (const name of reached) if (all.has(name)) record[name] = all.get(name);
    return Object.setPrototypeOf(record, Object.prototype);
  };
  return {
    gates: those(gates),
    events: those(events),
    ...(parameters.size > 0 && { parameters: Object.fromEntries(parameters) }),
  };
}
