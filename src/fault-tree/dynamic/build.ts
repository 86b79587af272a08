// The gates that depend on the order of failures, for use in faultTree().
import { gateFormula } from '../build.js';
import type { Formula, GateFormula, Inputs } from '../build.js';

/** Occurs when all of its inputs have, from left to right. Inputs that occur at the same instant are in order. */
export function priorityAnd(...inputs: Inputs): GateFormula {
  return gateFormula('priorityAnd', inputs);
}

/**
 * Uses `primary` and then, from left to right, each spare that has neither failed nor been taken by another gate. It
 * occurs when none is left. A waiting spare fails at its rate times its `dormancy`: 0 is cold, and 1 is hot.
 */
export function spare(primary: Formula, ...spares: Inputs): GateFormula {
  return gateFormula('spare', [primary, ...spares]);
}

/** No input can occur before those on its left have. As an input of another gate, it occurs when all have. */
export function sequence(...inputs: Inputs): GateFormula {
  return gateFormula('sequence', inputs);
}

/** When `trigger` occurs, so do the `dependents`, which are events. It goes among the tree's `constraints`. */
export function dependency(trigger: Formula, ...dependents: (string | readonly string[])[]): GateFormula {
  return gateFormula('dependency', [trigger, ...dependents]);
}
