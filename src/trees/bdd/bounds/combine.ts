// From the diagrams of the modules, exact or truncated, to bounds on the top event.
import type { Module } from '../build/modules.js';
import { TRUE, negate } from '../circuit.js';
import type { Diagram } from '../solve.js';
import type { Enclosure } from './truncate.js';

/** An interval that is sure to hold a probability. */
export interface ProbabilityBounds {
  /** The probability is at least this. */
  lower: number;
  /** The probability is at most this. */
  upper: number;
}

/** The bounds on the last module, from the exact diagram of each module or else the best of its enclosures. */
export function combineBounds(
  modules: readonly Module[],
  diagrams: readonly (Diagram | undefined)[],
  enclosures: readonly Enclosure[][],
  known: Float64Array,
): ProbabilityBounds {
  const [lower, upper] = [known.slice(), known.slice()];
  modules.forEach(({ outputs: [output] }, i) => {
    const exact = diagrams[i];
    const [least, most] = [
      [0, 0],
      [1, 1],
    ];
    for (const enclosure of exact ? [{ ...exact, edges: [exact.edges[0], negate(exact.edges[0])] }] : enclosures[i]) {
      const [below, above] = [boundEdges(enclosure, lower, upper, false), boundEdges(enclosure, upper, lower, true)];
      enclosure.edges.forEach((edge, negated) => {
        least[negated] = Math.max(least[negated], Math.min(1, below[edge]));
        most[negated ^ 1] = Math.min(most[negated ^ 1], above[negate(edge)]);
      });
    }
    for (const negated of [0, 1]) [lower[output ^ negated], upper[output ^ negated]] = [least[negated], most[negated]];
  });
  const [top] = modules[modules.length - 1].outputs;
  return { lower: lower[top], upper: upper[top] };
}

/**
 * A bound on the probability of each edge. `same` holds the bounds of that kind on each literal, and `opposite` the
 * other kind. A node's probability is linear in its variable's, so it is extreme at one end of that variable's range.
 */
function boundEdges(
  { nodes, variables }: Enclosure,
  same: Float64Array,
  opposite: Float64Array,
  isUpper: boolean,
): Float64Array {
  const values = new Float64Array(nodes.length >> 1);
  values[TRUE] = 1;
  for (let edge = TRUE + 1; edge < values.length; edge++) {
    const at = (edge >> 1) << 2;
    const literal = variables[nodes[at]];
    const low = values[nodes[at + 1] ^ (edge & 1)];
    const high = values[nodes[at + 2] ^ (edge & 1)];
    const one = same[literal] * high + opposite[literal ^ 1] * low;
    const other = opposite[literal] * high + same[literal ^ 1] * low;
    values[edge] = isUpper ? Math.max(one, other) : Math.min(one, other);
  }
  return values;
}
