// Rough estimates of how much each gate matters to the top event. They only decide where the work on bounds is spent:
// a poor estimate makes the bounds wider, and never wrong.
import { atLeast } from '../build/builder.js';
import type { Module } from '../build/modules.js';
import { depthFirst, subtreeWeights } from '../build/orders.js';
import { eventLiteral, negate, type Circuit } from '../circuit.js';

/** A module, with what its truncation needs to know. */
export interface RatedModule extends Module {
  /** The variable order. */
  order: number[];
  /** For each literal of the module's circuit, roughly its probability. */
  chances: Float64Array;
  /** For each node of the module's circuit, roughly the probability that the top event depends on its value. */
  influence: Float64Array;
}

const INDEPENDENT = { and: (p: number, q: number) => p * q, or: (p: number, q: number) => p + q - p * q };

/** `known` has the events' probabilities, by literal of the whole circuit. The last module is the top. */
export function rateModules(modules: readonly Module[], known: Float64Array): RatedModule[] {
  const wholeChances = known.slice();
  const wholeWeights = new Float64Array(known.length >> 1).fill(1);
  const rated = modules.map((module) => {
    const { circuit, variables, outputs } = module;
    const root = circuit.roots[0];
    const weights = subtreeWeights(circuit, (event) => wholeWeights[variables[event - 1] >> 1]);
    const chances = estimateChances(module, wholeChances);
    const rarer = chances[root] < chances[negate(root)] ? 0 : 1;
    wholeChances[outputs[0] ^ rarer] = chances[root ^ rarer];
    wholeChances[outputs[0] ^ rarer ^ 1] = 1 - chances[root ^ rarer];
    wholeWeights[outputs[0] >> 1] = weights[root >> 1];
    // Small inputs come first in the order, so that a large one is reached only where they leave the gate undecided.
    const order = depthFirst(circuit, (node) => weights[node]);
    return { ...module, order, chances, weights, influence: new Float64Array(circuit.size) };
  });
  const wholeInfluence = new Float64Array(known.length >> 1).fill(1);
  for (const { circuit, variables, outputs, chances, weights, influence } of rated.toReversed()) {
    influence[circuit.roots[0] >> 1] = wholeInfluence[outputs[0] >> 1];
    spreadInfluence(circuit, chances, weights, influence);
    variables.forEach((literal, i) => (wholeInfluence[literal >> 1] = influence[i + 1]));
  }
  return rated;
}

/** The share of the largest module's nodes whose influence is below `precision` times the top event's probability. */
export function negligibleShare(modules: readonly RatedModule[], precision: number): number {
  const { chances, circuit } = modules[modules.length - 1];
  const { influence } = modules.reduce((a, b) => (b.circuit.size > a.circuit.size ? b : a));
  return influence.filter((value) => value < precision * chances[circuit.roots[0]]).length / influence.length;
}

/** The estimates err upwards. Gates may share events, so an AND of gates is taken to be as probable as the rarest. */
function estimateChances({ circuit, variables }: Module, wholeChances: Float64Array): Float64Array {
  const chances = new Float64Array(2 * circuit.size);
  variables.forEach((literal, i) => {
    chances[eventLiteral(i)] = wholeChances[literal];
    chances[eventLiteral(i) + 1] = wholeChances[negate(literal)];
  });
  for (let gate = circuit.eventCount + 1; gate < circuit.size; gate++) {
    const [inputs, needed] = [circuit.inputs[gate], circuit.needed[gate]];
    const [holding, failing] = [0, 1].map((negated) => inputs.map((input) => chances[input ^ negated]));
    chances[2 * gate] = circuit.isAnd(gate)
      ? chancesInTurn(circuit, inputs, chances)[inputs.length]
      : atLeast(INDEPENDENT, needed, holding);
    chances[2 * gate + 1] = atLeast(INDEPENDENT, inputs.length - needed + 1, failing);
  }
  return chances;
}

/** An input of an AND matters only where all the smaller inputs hold. */
function spreadInfluence(
  circuit: Circuit,
  chances: Float64Array,
  weights: Float64Array,
  influence: Float64Array,
): void {
  for (let gate = circuit.size - 1; circuit.isGate(gate); gate--) {
    const inputs = circuit.inputs[gate].toSorted((a, b) => weights[a >> 1] - weights[b >> 1]);
    const shares = circuit.isAnd(gate) ? chancesInTurn(circuit, inputs, chances) : [];
    inputs.forEach((input, i) => {
      influence[input >> 1] = Math.max(influence[input >> 1], influence[gate] * (shares[i] ?? 1));
    });
  }
}

/** For each n from 0, roughly the probability that the first n literals all hold. */
function chancesInTurn(circuit: Circuit, literals: readonly number[], chances: Float64Array): number[] {
  let [events, gates] = [1, 1];
  const all = [1];
  for (const literal of literals) {
    if (circuit.isGate(literal >> 1)) gates = Math.min(gates, chances[literal]);
    else events *= chances[literal];
    all.push(events * gates);
  }
  return all;
}
