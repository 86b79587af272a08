// Rough estimates of how much each gate matters to the top event. They only decide where the work on bounds is spent:
// a poor estimate makes the bounds wider, and never wrong.
import { atLeast } from '../build/builder.js';
import type { Module } from '../build/modules.js';
import { depthFirst, subtreeWeights } from '../build/orders.js';
import { eventLiteral, negate, type Circuit } from '../circuit.js';

/** A module, with what its truncation needs to know. */
export interface WeightedModule extends Module {
  /** The variable order. */
  order: number[];
  /** For each literal of the module's circuit, roughly its probability. */
  probabilityOf: Float64Array;
  /** For each node of the module's circuit, roughly the probability that the top event depends on its value. */
  influence: Float64Array;
}

const INDEPENDENT = { and: (p: number, q: number) => p * q, or: (p: number, q: number) => p + q - p * q };

/** `known` has the events' probabilities, by literal of the whole circuit. The last module is the top. */
export function estimateInfluence(modules: readonly Module[], known: Float64Array): WeightedModule[] {
  const wholeProbabilityOf = known.slice();
  const wholeWeights = new Float64Array(known.length >> 1).fill(1);
  const weighted = modules.map((module) => {
    const { circuit, variables, outputs } = module;
    const root = circuit.roots[0];
    const weights = subtreeWeights(circuit, (event) => wholeWeights[variables[event - 1] >> 1]);
    const probabilityOf = estimateProbabilities(module, wholeProbabilityOf);
    const rarer = probabilityOf[root] < probabilityOf[negate(root)] ? 0 : 1;
    wholeProbabilityOf[outputs[0] ^ rarer] = probabilityOf[root ^ rarer];
    wholeProbabilityOf[outputs[0] ^ rarer ^ 1] = 1 - probabilityOf[root ^ rarer];
    wholeWeights[outputs[0] >> 1] = weights[root >> 1];
    // Small inputs come first in the order, so that a large one is reached only where they leave the gate undecided.
    const order = depthFirst(circuit, (node) => weights[node]);
    return { ...module, order, probabilityOf, weights, influence: new Float64Array(circuit.size) };
  });
  const wholeInfluence = new Float64Array(known.length >> 1).fill(1);
  for (const { circuit, variables, outputs, probabilityOf, weights, influence } of weighted.toReversed()) {
    influence[circuit.roots[0] >> 1] = wholeInfluence[outputs[0] >> 1];
    spreadInfluence(circuit, probabilityOf, weights, influence);
    variables.forEach((literal, i) => (wholeInfluence[literal >> 1] = influence[i + 1]));
  }
  return weighted;
}

/** The share of the largest module's nodes whose influence is below `precision` times the top event's probability. */
export function negligibleShare(modules: readonly WeightedModule[], precision: number): number {
  const { probabilityOf, circuit } = modules[modules.length - 1];
  const { influence } = modules.reduce((a, b) => (b.circuit.size > a.circuit.size ? b : a));
  return influence.filter((value) => value < precision * probabilityOf[circuit.roots[0]]).length / influence.length;
}

/** The estimates err upwards. Gates may share events, so an AND of gates is taken to be as probable as the rarest. */
function estimateProbabilities({ circuit, variables }: Module, wholeProbabilityOf: Float64Array): Float64Array {
  const probabilityOf = new Float64Array(2 * circuit.size);
  variables.forEach((literal, i) => {
    probabilityOf[eventLiteral(i)] = wholeProbabilityOf[literal];
    probabilityOf[eventLiteral(i) + 1] = wholeProbabilityOf[negate(literal)];
  });
  for (let gate = circuit.eventCount + 1; gate < circuit.size; gate++) {
    const [inputs, needed] = [circuit.inputs[gate], circuit.needed[gate]];
    const [holding, failing] = [0, 1].map((negated) => inputs.map((input) => probabilityOf[input ^ negated]));
    probabilityOf[2 * gate] = circuit.isAnd(gate)
      ? prefixProbabilities(circuit, inputs, probabilityOf)[inputs.length]
      : atLeast(INDEPENDENT, needed, holding);
    probabilityOf[2 * gate + 1] = atLeast(INDEPENDENT, inputs.length - needed + 1, failing);
  }
  return probabilityOf;
}

/** An input of an AND matters only where all the smaller inputs hold. */
function spreadInfluence(
  circuit: Circuit,
  probabilityOf: Float64Array,
  weights: Float64Array,
  influence: Float64Array,
): void {
  for (let gate = circuit.size - 1; circuit.isGate(gate); gate--) {
    const inputs = circuit.inputs[gate].toSorted((a, b) => weights[a >> 1] - weights[b >> 1]);
    const shares = circuit.isAnd(gate) ? prefixProbabilities(circuit, inputs, probabilityOf) : [];
    inputs.forEach((input, i) => {
      influence[input >> 1] = Math.max(influence[input >> 1], influence[gate] * (shares[i] ?? 1));
    });
  }
}

/** For each n from 0, roughly the probability that the first n literals all hold. */
function prefixProbabilities(circuit: Circuit, literals: readonly number[], probabilityOf: Float64Array): number[] {
  let [events, gates] = [1, 1];
  const all = [1];
  for (const literal of literals) {
    if (circuit.isGate(literal >> 1)) gates = Math.min(gates, probabilityOf[literal]);
    else events *= probabilityOf[literal];
    all.push(events * gates);
  }
  return all;
}
