// What `faultbook analyze` reports of one top gate.
import type { ProbabilityBounds, SetCounts } from '../../bdd/index.js';
import type { Importance, MissionAverages, Uncertainty } from '../../fault-tree/index.js';

export interface Result {
  top: string;
  label?: string;
  time: number;
  probability?: number;
  /** In place of the probability, when the tree is past the node limit. */
  bounds?: ProbabilityBounds;
  /** In place of the probability: the events that have none. */
  missing?: string[];
  /** What the factors of the tree's common-cause groups divide, if it has any. */
  commonCauseDivides?: 'probability' | 'rate' | 'both';
  mttf?: number;
  averages?: MissionAverages;
  cutSets?: SetCounts & {
    /** Where events lack probabilities, these are the smallest sets, and `rankedBy` says so. */
    mostProbable: { events: string[]; probability: number | null }[];
    rankedBy?: 'order';
  };
  importance?: Importance[];
  uncertainty?: Uncertainty;
}
