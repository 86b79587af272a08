// What goes into a hazard analysis and what comes out: plain data, with no trace of the parser or the solver.
import type { FaultTree } from '../../papers/cut-sets/model.js';
import type { FlatTerm } from './logic/formula.js';
import type { InputType } from './source/program.js';

/** Writes the name of an option for a message: `maxSteps` in the library, and its flag on the command line. */
export type OptionFormatter = (option: string) => string;

/** A value for each parameter of the analysed function, by name. A record is an object of its fields. */
export type HazardInputs = { [name: string]: number | bigint | boolean | HazardInputs };

/** The question that `analyzeHazard` answers, and the limits of its work. */
export interface HazardOptions {
  /** The name of a function at the top level of the source. */
  function: string;
  /**
   * The hazard: an expression over `result` and the parameters, which stand for their values on entry. A run that
   * throws counts only if the expression uses `threw`, which is then true while `result` is undefined.
   */
  when: string;
  /** Conditions on the parameters. Inputs that break one are left out of the question. */
  assume?: string | readonly string[];
  /** How many passes of each loop, and levels of each recursion, are followed; 16 by default. */
  unroll?: number;
  /** Seconds that the solver may spend on one question; 10 by default. */
  timeout?: number;
  /** How many statements are followed in all, after unrolling; 10,000 by default. A replay may run 100 times as many. */
  maxSteps?: number;
  /** Past this many nodes, the tree keeps variables (x₁, x₂, …) in place of their expressions; 5,000 by default. */
  maxNodes?: number;
  /** The name of the source, for messages. */
  file?: string;
}

/**
 * An ordinary fault tree, with what a drawing may mark on it. Its leaves are conditions and not random events: the
 * probability of a leaf is only a placeholder, 0 for a contradiction and otherwise 1.
 */
export interface SoftwareFaultTree extends FaultTree {
  /** The gates and events at which a branch turns out to be impossible. */
  contradictions: string[];
}

/** The derived condition in a form that `hazardOccurs` evaluates. Its numbers are indices into `terms`. */
export interface HazardFormula {
  /** The steps of the evaluation, each after its arguments. */
  terms: FlatTerm[];
  /** Holds for the inputs that meet the assumptions. */
  assumed: number;
  /** Holds for the inputs whose run was not followed to its end. */
  undecided: number;
  /** What each gate and event of the two trees says of the inputs. */
  nodes: Record<string, number>;
}

/** The verdict on a hazard, with its grounds and its fault trees. It is plain data. */
export interface HazardAnalysis {
  /** `reachable` was seen in a replay, `unreachable` is proved as `proof` says, and all else is `unknown`. */
  verdict: 'reachable' | 'unreachable' | 'unknown';
  /**
   * With `unreachable`, what the proof holds for; otherwise null. `doubles` is JavaScript's own arithmetic, for all finite
   * inputs. `reals` is exact arithmetic only, so rounding or overflow might still cause the hazard.
   */
  proof: 'doubles' | 'reals' | null;
  /** The grounds for the verdict, in words. */
  reason: string;
  /** With `reachable`: finite inputs that caused the hazard under JavaScript's own arithmetic. */
  witness?: HazardInputs;
  /** What the function returned for the witness, unless it returned nothing or threw. */
  result?: HazardInputs[string];
  /** With `unreachable`: inputs outside the proof that were seen to cause the hazard, in words, as in "x = NaN". */
  nonFiniteInputs?: string;
  /** The arithmetic of the trees and of the condition, in words. */
  arithmetic: string;
  /** The inputs, with the types that they were taken to have. A field of a record has a name such as `tank.level`. */
  inputs: Record<string, InputType>;
  /** The condition on the inputs under which the hazard occurs, in words and symbols. */
  condition: string;
  /** What else a reader of the verdict should know, such as that some runs throw. */
  notes: string[];
  /** One template for each statement that bears on the hazard. */
  tree: SoftwareFaultTree;
  /** The tree without impossible branches and intermediate steps: an OR of cases, each an AND of conditions on the inputs. */
  reducedTree: SoftwareFaultTree;
  /** The condition as data, for `hazardOccurs` and `drawHazardTree`. */
  formula: HazardFormula;
}
