// What `faultbook analyze` reports of one top gate.
import type { ProbabilityBounds } from '../../../trees/bdd/bounds/narrow.js';
import type { SetCounts } from '../../../trees/bdd/sets/count.js';
import type { Importance } from '../../../trees/diagram/importance.js';
import type { Simulation } from '../../../trees/simulate.js';
import type { Uncertainty } from '../../../trees/uncertainty.js';
import type { MissionAverages } from '../averages/mission-averages.js';

export interface ListedCutSet {
  events: string[];
  probability: number | null;
  /** In a sequence, the product of the expressions that the path collects, unless it is 1. `probability` includes it. */
  factor?: number;
}

export interface Result {
  top: string;
  label?: string;
  time: number;
  probability?: number;
  /** When the exact diagram was not finished. There is a probability too if they agree to ten digits. */
  bounds?: ProbabilityBounds;
  /** Whether Ctrl-C stopped the work on the bounds. */
  interrupted?: boolean;
  /** An estimate with its 95% interval, if one was asked for or the bounds stay apart. */
  simulation?: Simulation;
  /** In place of the probability: the events that have none. */
  missing?: string[];
  /** What the factors of the tree's common-cause groups divide, if it has any. */
  commonCauseDivides?: 'probability' | 'rate' | 'both';
  mttf?: number;
  averages?: MissionAverages;
  cutSets?: SetCounts & {
    /** Where events lack probabilities, these are the smallest sets, and `rankedBy` says so. */
    mostProbable: ListedCutSet[];
    rankedBy?: 'order';
  };
  importance?: Importance[];
  uncertainty?: Uncertainty;
}
