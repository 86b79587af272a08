// The probability of a circuit of any size. The exact diagrams and truncated ones are built in turns, until the exact
// ones are finished, the bounds from the truncated ones are close enough, or both have reached the node limit.
import { isolate, splitIntoModules, type Module } from '../build/modules.js';
import { raceInRounds } from '../build/race.js';
import { simplify } from '../build/rewrite.js';
import { TRUE, eventLiteral, negate, type Circuit } from '../circuit.js';
import { makeEvaluator, type EventValues } from '../evaluate.js';
import { NodeLimitError, withinLimit } from '../node-table.js';
import { SMALL, finishDiagram, solve, type Diagram } from '../solve.js';
import { negligibleShare, estimateInfluence, type WeightedModule } from './influence.js';
import { truncateInPasses, type BoundingDiagram, type Pass } from './truncate.js';

export interface BoundsResult extends ProbabilityBounds {
  /** Whether the exact diagrams were finished at the first attempt. */
  exact: boolean;
  /** About how many nodes the exact attempt made. */
  work: number;
}

interface Goal {
  maxNodes: number;
  /** The work stops once upper ≤ (1 + precision) × lower. */
  precision?: number;
  /** Is called each time that the bounds have narrowed. */
  onProgress?: (bounds: ProbabilityBounds) => void;
}

/** Bounds that are within this precision count as the probability. */
export const TEN_DIGITS = 1e-10;
/** Without a precision, the work goes on to this one, so that the tenth digit is rounded correctly. */
const FULL_PRECISION = 1e-13;
/**
 * Bounds begin once the exact attempt has made this many nodes. They begin early if a coarse precision will do, or if
 * so much of the circuit is negligible that they are likely to reach ten digits.
 */
const [EARLY, LATE] = [50_000, 600_000];
/** The work on bounds, as a share of that on the exact diagrams: where only ten digits will do, and otherwise. */
const [SMALL_SHARE, FAIR_SHARE] = [1 / 25, 1 / 2];

export function isWithin({ lower, upper }: ProbabilityBounds, precision: number): boolean {
  return upper <= (1 + precision) * lower;
}

/** Bounds on the probability of the circuit's first root. `values` holds the probabilities of its events. */
export function narrowBounds(circuit: Circuit, values: EventValues, goal: Goal): BoundsResult {
  const { maxNodes, precision = FULL_PRECISION, onProgress } = goal;
  const small = circuit.size <= SMALL && withinLimit(() => solve(circuit, maxNodes));
  if (small) {
    const probability = makeEvaluator(small)(values)[small.roots[0]];
    return { lower: probability, upper: probability, exact: true, work: 0 };
  }
  const whole = isolate(simplify(circuit));
  const modules = [...splitIntoModules(whole)];
  // The probability of each literal that is an event or a constant.
  const known = new Float64Array(2 * whole.size);
  known[TRUE] = 1;
  values.forEach((p, event) => {
    known[eventLiteral(event)] = p;
    known[eventLiteral(event) + 1] = values.complements[event];
  });

  const diagrams: Diagram[] = [];
  const bounding = modules.map((): BoundingDiagram[] => []);
  let weighted: WeightedModule[] | undefined;
  const weigh = (): WeightedModule[] => (weighted ??= estimateInfluence(modules, known));
  let passes: Generator<Pass> | undefined;
  let bounds = { lower: 0, upper: 1 };
  const isCloseEnough = (): boolean => {
    const next = combineBounds(modules, diagrams, bounding, known);
    if (next.lower > bounds.lower || next.upper < bounds.upper) {
      // The clamps only undo rounding.
      const lower = Math.min(bounds.upper, Math.max(bounds.lower, next.lower));
      bounds = { lower, upper: Math.max(lower, Math.min(bounds.upper, next.upper)) };
      onProgress?.({ ...bounds });
    }
    return isWithin(bounds, precision);
  };
  let [work, workOnBounds] = [0, 0];
  const narrowUpTo = (allowance: number): boolean => {
    while (workOnBounds < allowance) {
      const pass = (passes ??= truncateInPasses(weigh(), maxNodes)).next();
      if (pass.done) return false;
      workOnBounds += pass.value.work;
      pass.value.bounding.forEach((diagram, i) => diagram && bounding[i].push(diagram));
      if (pass.value.bounding.length > 0 && isCloseEnough()) return true;
    }
    return false;
  };

  const isCoarse = precision > TEN_DIGITS;
  const share = isCoarse ? FAIR_SHARE : SMALL_SHARE;
  for (const made of solveInRounds(modules, maxNodes, diagrams)) {
    work += made;
    const isDue = work > LATE || (work > EARLY && (isCoarse || negligibleShare(weigh(), TEN_DIGITS) > 1 / 4));
    if (isDue && narrowUpTo(share * work)) return { ...bounds, exact: false, work };
  }
  if (modules.every((_, i) => diagrams[i])) {
    const probability = makeEvaluator({ diagrams, roots: whole.roots, size: whole.size })(values)[whole.roots[0]];
    return { lower: probability, upper: probability, exact: circuit.size > SMALL, work };
  }
  if (!isCloseEnough()) narrowUpTo(Infinity);
  return { ...bounds, exact: false, work };
}

/** Fills in the diagram of each module that fits. It pauses after each round of a race, and gives that round's work. */
function* solveInRounds(modules: readonly Module[], maxNodes: number, diagrams: Diagram[]): Generator<number> {
  for (const [i, { circuit, variables, outputs }] of modules.entries()) {
    try {
      diagrams[i] = { ...finishDiagram(yield* raceInRounds(circuit, maxNodes), circuit, variables), outputs };
    } catch (error) {
      if (!(error instanceof NodeLimitError)) throw error;
    }
  }
}

/** An interval that is sure to hold a probability. */
export interface ProbabilityBounds {
  /** The probability is at least this. */
  lower: number;
  /** The probability is at most this. */
  upper: number;
}

/** The bounds on the last module, from the exact diagram of each module or else the best of its truncated ones. */
export function combineBounds(
  modules: readonly Module[],
  diagrams: readonly (Diagram | undefined)[],
  bounding: readonly BoundingDiagram[][],
  known: Float64Array,
): ProbabilityBounds {
  const [lower, upper] = [known.slice(), known.slice()];
  modules.forEach(({ outputs: [output] }, i) => {
    const exact = diagrams[i];
    const [least, most] = [
      [0, 0],
      [1, 1],
    ];
    for (const diagram of exact ? [{ ...exact, edges: [exact.edges[0], negate(exact.edges[0])] }] : bounding[i]) {
      const [below, above] = [boundEdges(diagram, lower, upper, false), boundEdges(diagram, upper, lower, true)];
      diagram.edges.forEach((edge, negated) => {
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
  { nodes, variables }: BoundingDiagram,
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
