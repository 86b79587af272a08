// Truncated diagrams of all modules, at ever lower cutoffs. Each gate gets a diagram of its most probable ways to be
// true, and another of its most probable ways to be false. The first gives a lower bound, and the second an upper one.
import { atLeast } from '../build/builder.js';
import { FALSE, TRUE, negate } from '../circuit.js';
import type { Diagram } from '../solve.js';
import { withinLimit } from '../store.js';
import type { RatedModule } from './influence.js';
import { TruncatedBdd } from './truncated-bdd.js';

/** The first of its two edges implies a module, and the second implies the module's negation. */
export type Enclosure = Pick<Diagram, 'nodes' | 'variables' | 'edges'>;

/** One attempt at one cutoff. */
export interface Pass {
  work: number;
  /** By module. A module that matters too little has none, and a pass that outran its budget has none at all. */
  enclosures: (Enclosure | undefined)[];
}

/** From one pass to the next, the cutoff falls by a factor between these. */
const [SHORTEST_STRIDE, LONGEST_STRIDE] = [2, 1e4];

/**
 * Ends when a pass needs more than `maxNodes`, or leaves nothing out. The limit has no other effect, so a higher limit
 * gives the same passes and then more.
 */
export function* truncateInPasses(rated: readonly RatedModule[], maxNodes: number): Generator<Pass> {
  const top = rated[rated.length - 1];
  // A cutoff of 0 would leave nothing out, not even what cannot occur.
  let cutoff = top.chances[top.circuit.roots[0]] || 1e-300;
  for (let budget = 16, stride = 10; ;) {
    const allowed = Math.min(budget, maxNodes);
    const pass = withinLimit(() => truncateAll(rated, cutoff / stride, allowed));
    yield pass ?? { work: allowed, enclosures: [] };
    if (pass ? !pass.truncated : budget >= maxNodes) return;
    if (pass) cutoff /= stride;
    if (!pass) stride = Math.max(SHORTEST_STRIDE, Math.sqrt(stride));
    else if (pass.work < budget / 3) stride = Math.min(LONGEST_STRIDE, stride ** 2);
    budget = pass ? Math.max(budget, 4 * pass.work) : 2 * budget;
  }
}

function truncateAll(modules: readonly RatedModule[], cutoff: number, budget: number): Pass & { truncated: boolean } {
  let [work, truncated] = [0, false];
  const enclosures = modules.map((module) => {
    const { circuit, order, variables, chances, influence } = module;
    const root = circuit.roots[0];
    if (influence[root >> 1] < cutoff) return void (truncated = true);
    const byLevel = new Float64Array(2 * order.length).map((_, i) => chances[2 * order[i >> 1] + (i & 1)]);
    const logic = new TruncatedBdd(byLevel, budget - work);
    const implying = truncateGates(module, logic, cutoff);
    work += logic.work;
    truncated ||= logic.truncated;
    const edges = [implying[root], implying[negate(root)]];
    return { nodes: logic.bdd.finish(edges), edges, variables: order.map((event) => variables[event - 1]) };
  });
  return { work, truncated, enclosures };
}

/** For each literal, the edge of a function that implies it. That is FALSE for a gate that matters too little. */
function truncateGates({ circuit, order, influence }: RatedModule, logic: TruncatedBdd, cutoff: number): Int32Array {
  const implying = new Int32Array(2 * circuit.size).fill(FALSE);
  implying[TRUE] = TRUE;
  const matters = (node: number): boolean => {
    logic.truncated ||= influence[node] < cutoff;
    return influence[node] >= cutoff;
  };
  order.forEach((event, level) => {
    if (matters(event)) implying[2 * event + 1] = negate((implying[2 * event] = logic.variable(level)));
  });
  for (let gate = circuit.eventCount + 1; gate < circuit.size; gate++) {
    if (!matters(gate)) continue;
    const [inputs, needed] = [circuit.inputs[gate], circuit.needed[gate]];
    logic.cutoff = cutoff && cutoff / influence[gate];
    const combine = (negated: number, k: number): number => {
      const operands = inputs.map((input) => implying[input ^ negated]);
      operands.sort((a, b) => logic.bdd.level(b) - logic.bdd.level(a));
      return atLeast(logic, k, operands);
    };
    implying[2 * gate] = combine(0, needed);
    implying[2 * gate + 1] = combine(1, inputs.length - needed + 1);
  }
  return implying;
}
