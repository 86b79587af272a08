import type { Place, Wording } from '../../core/index.js';
import type { Definitions } from '../../fault-tree/index.js';
import type { Declarations } from './declarations.js';

/** A model while it is read: what the files declare, and what has been made of that so far. */
export interface Reading {
  declarations: Declarations;
  definitions: Definitions;
  histograms?: 'scram' | 'specification';
  warn(place: Place, message: Wording): void;
}
