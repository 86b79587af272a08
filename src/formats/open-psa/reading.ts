import type { Place, Wording } from '../../core/index.js';
import type { Definitions } from '../../fault-tree/index.js';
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
