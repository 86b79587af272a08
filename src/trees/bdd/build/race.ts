// The size of a diagram varies thirtyfold with the variable order, and no one rule wins on every tree. So several
// orders race, each with the same growing allowance of nodes, and those that have built the fewest gates drop out.
import { countUses, countWires, type Circuit } from '../circuit.js';
import { NodeLimitError } from '../node-table.js';
import { Builder } from './builder.js';
import { depthFirst, mostPlacedFirst, improveOrder, subtreeWeights } from './orders.js';

/** `mostPlacedFirst` is tried only while events × wires stays below this, since its time grows with that product. */
const LARGEST_SEARCH = 1e8;
/** How many wires the search for a narrow order may look at: about as long as it takes to make 200,000 nodes. */
const EFFORT = 3e6;
/** A race is stuck if its leader finishes fewer gates than this in a long round. */
const FEW_GATES = 30;

/**
 * The gates that the roots reach, the smallest first. In this order, the start of a race tries out all parts of the
 * circuit.
 */
export function gateSequence(circuit: Circuit): number[] {
  const weights = subtreeWeights(circuit);
  const gates: number[] = [];
  countUses(circuit).forEach((uses, node) => uses > 0 && circuit.isGate(node) && gates.push(node));
  return gates.sort((a, b) => weights[a] - weights[b]);
}

/** Builds the diagram under several variable orders in turn, and gives the builder that finishes first. */
export function race(circuit: Circuit, maxNodes: number): Builder {
  for (const steps = raceInRounds(circuit, maxNodes); ;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** As `race`, but it pauses after each round, and gives the number of nodes made in that round. */
export function* raceInRounds(circuit: Circuit, maxNodes: number): Generator<number, Builder> {
  const gates = gateSequence(circuit);
  let builders: Builder[] = [];
  for (const { allowance, survivors, newOrders = [] } of rounds(circuit, () => builders[0])) {
    builders = [
      ...newOrders.map((order) => new Builder(circuit, gates, order, maxNodes)),
      ...builders.slice(0, survivors),
    ];
    const paused: Builder[] = [];
    let work = 0;
    for (const builder of builders) {
      work -= builder.work;
      const state = builder.advance(allowance);
      work += builder.work;
      if (state === 'done') return builder;
      if (state === 'paused') paused.push(builder);
    }
    builders = paused.sort((a, b) => b.progress - a.progress);
    yield work;
  }
  throw new NodeLimitError(maxNodes);
}

interface Round {
  /** How many nodes each may have made by the end of the round. */
  allowance: number;
  /** How many builders go on from the round before. */
  survivors: number;
  /** The orders that join in this round. */
  newOrders?: number[][];
}

/**
 * Most modules are done in the first round, so the costlier orders are worked out only when their round comes. `leader`
 * gives the builder that is furthest on, or nothing if all have reached the node limit.
 */
function* rounds(circuit: Circuit, leader: () => Builder | undefined): Generator<Round> {
  const weights = subtreeWeights(circuit);
  const wires = countWires(circuit);
  const least = 4 * wires;
  const lightFirst = depthFirst(circuit, (node) => weights[node]);
  yield { allowance: least + 2_000, survivors: 0, newOrders: [lightFirst] };
  const heavyFirst = depthFirst(circuit, (node) => -weights[node]);
  const eventsThenHeavy = depthFirst(circuit, (node) => (circuit.isGate(node) ? -weights[node] : -Infinity));
  const placed = circuit.eventCount * wires <= LARGEST_SEARCH ? [mostPlacedFirst(circuit)] : [];
  yield { allowance: least + 12_000, survivors: 1, newOrders: [...placed, heavyFirst, eventsThenHeavy] };
  // The search for better orders takes far longer than this round, so the two leaders get a fair chance first.
  yield { allowance: least + 25_000, survivors: 2 };
  const improved = [heavyFirst, ...placed].map((order) => improveOrder(circuit, order, EFFORT));
  yield { allowance: least + 50_000, survivors: 2, newOrders: improved };
  yield { allowance: least + 150_000, survivors: 2 };
  const before = leader()?.progress ?? 0;
  yield { allowance: least + 800_000, survivors: 2 };
  if ((leader()?.progress ?? 0) < before + FEW_GATES) {
    // Plant models with several like trains often need this order, though it does badly in the early rounds.
    yield { allowance: least + 1_500_000, survivors: 1, newOrders: [improveOrder(circuit, lightFirst, EFFORT)] };
  }
  // The leader goes on alone. It still pauses, so that the work on bounds gets its turns.
  for (let allowance = least + 3_000_000; leader(); allowance *= 2) yield { allowance, survivors: 1 };
}
