// The gates that depend on the order of failures, for use in faultTree().
import { gateFormula, type Formula, type GateFormula, type Inputs } from '../../papers/cut-sets/build.js';

/**
 * A priority AND gate, which occurs when all of its inputs have occurred from left to right. Inputs that occur at the
 * same instant count as in order.
 *
 * @param inputs Names of events or gates, or other gates, in the order in which they must occur.
 * @example
 * const tree = faultTree(priorityAnd('Switch', 'Main'), { Switch: { rate: 1 }, Main: { rate: 3 } });
 * probability(tree, { time: Infinity }); // → 0.25
 */
export function priorityAnd(...inputs: Inputs): GateFormula {
  return gateFormula('priorityAnd', inputs);
}

/**
 * A spare gate, which occurs when its primary and all its spares are used up. It takes the spares from left to right,
 * and passes over those that have failed or that another gate has taken. A waiting spare fails at its rate times its
 * `dormancy`: 0 is cold, and 1 is hot.
 *
 * @param primary The event or gate that is in use at the start.
 * @param spares The events or gates that replace it. Several spare gates may share one.
 * @example
 * const tree = faultTree(spare('Main', 'Standby'), { Main: { rate: 1e-3 }, Standby: { rate: 2e-3, dormancy: 0 } });
 * meanTimeToFailure(tree); // → 1500
 */
export function spare(primary: Formula, ...spares: Inputs): GateFormula {
  return gateFormula('spare', [primary, ...spares]);
}

/**
 * A sequence-enforcing gate, under which no input can occur before those on its left have. As an input of another gate,
 * it occurs when all of its own have.
 *
 * @param inputs Names of events or gates, or other gates, in the order that is enforced.
 * @example
 * const stage = { rate: 0.5 };
 * meanTimeToFailure(faultTree(sequence('A', 'B', 'C'), { A: stage, B: stage, C: stage })); // → 6
 */
export function sequence(...inputs: Inputs): GateFormula {
  return gateFormula('sequence', inputs);
}

/**
 * A functional dependency, by which a trigger makes other events occur. It goes among the tree's `constraints`.
 *
 * @param trigger The event or gate whose occurrence forces the others.
 * @param dependents The names of the events that it forces.
 * @example
 * const events = { A: 0.1, B: 0.1, Power: 0.01 };
 * probability(faultTree(and('A', 'B'), events, { constraints: [dependency('Power', 'A', 'B')] })); // → 0.0199
 */
export function dependency(trigger: Formula, ...dependents: (string | readonly string[])[]): GateFormula {
  return gateFormula('dependency', [trigger, ...dependents]);
}
