// Probabilities on finished diagrams. Both P and 1 − P are carried as sums of products, so nothing is subtracted.
import { FALSE, TRUE, eventLiteral } from './circuit.js';
import type { Diagram, Solution } from './solve.js';

/** Writes the probability of each edge of the diagram into `values`, given that of each literal. */
export function evaluateEdges(
  { nodes, variables }: Pick<Diagram, 'nodes' | 'variables'>,
  probabilityOf: Float64Array,
  values: Float64Array = new Float64Array(nodes.length >> 1),
): Float64Array {
  values[FALSE] = 0;
  values[TRUE] = 1;
  for (let at = 4; at < nodes.length; at += 4) {
    const literal = variables[nodes[at]];
    const p = probabilityOf[literal];
    const q = probabilityOf[literal ^ 1];
    const low = nodes[at + 1];
    const high = nodes[at + 2];
    values[at >> 1] = p * values[high] + q * values[low];
    values[(at >> 1) + 1] = p * values[high ^ 1] + q * values[low ^ 1];
  }
  return values;
}

/** The probability that each event occurs, and as `complements` that it does not, which may have more digits than 1 − p. */
export type EventValues = Float64Array & { complements: Float64Array };

/** The probability that each event occurs, with or without the complements. */
export type Values = ArrayLike<number> & { complements?: ArrayLike<number> };

/**
 * Gives the probability of every event, module and root, by literal, from the events' probabilities and, where they
 * are known better than 1 − p, their complements. The array that it returns is used again by the next call.
 */
export type Evaluator = (probabilities: Values, complements?: ArrayLike<number>) => Float64Array;

export function makeEvaluator({ diagrams, size }: Solution): Evaluator {
  const probabilityOf = new Float64Array(2 * size);
  const values = new Float64Array(diagrams.reduce((most, { nodes }) => Math.max(most, nodes.length >> 1), 2));
  probabilityOf[TRUE] = 1;
  return (probabilities, complements = probabilities.complements) => {
    for (let event = 0; event < probabilities.length; event++) {
      probabilityOf[eventLiteral(event)] = probabilities[event];
      probabilityOf[eventLiteral(event) + 1] = complements ? complements[event] : 1 - probabilities[event];
    }
    for (const diagram of diagrams) {
      const { outputs, edges } = diagram;
      evaluateEdges(diagram, probabilityOf, values);
      for (let i = 0; i < outputs.length; i++) {
        // Rounding can carry a sum of products a last digit past 1.
        probabilityOf[outputs[i]] = Math.min(1, values[edges[i]]);
        probabilityOf[outputs[i] ^ 1] = Math.min(1, values[edges[i] ^ 1]);
      }
    }
    return probabilityOf;
  };
}
