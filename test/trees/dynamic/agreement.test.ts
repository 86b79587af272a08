import fc from 'fast-check';
import { expect, it } from 'vitest';
import { binomialInterval } from '../../../src/papers/base/binomial.js';
import { seededRandom } from '../../../src/papers/base/random.js';
import { markovChain } from '../../../src/papers/markov/chain.js';
import { meanTimeToAbsorption, stateProbabilities } from '../../../src/papers/markov/solve.js';
import { failureChain } from '../../../src/trees/dynamic/failure-chain.js';
import { buildGraph, buildElements } from '../../../src/trees/dynamic/graph.js';
import { FAILED, StateMachine } from '../../../src/trees/dynamic/machine.js';
import { makeHistorySimulator } from '../../../src/trees/dynamic/simulation.js';
import { DOWN, exploreStates } from '../../../src/trees/dynamic/state-space.js';
import { meanTimeToFailure } from '../../../src/trees/mean-time.js';
import { probability } from '../../../src/trees/probability.js';
import { cyclicTrees, dynamicTrees, repeatedTrees } from './random-trees.js';

/** The chain of a whole tree in which no state is merged with another, and every event fails on its own. */
function plainChain(tree) {
  const graph = buildGraph(tree);
  const machine = new StateMachine(buildElements(tree, graph, { inputs: [graph.top], k: 1 }));
  machine.stateKey = (state) =>
    String.fromCharCode(...state.map((word) => (word & FAILED ? 0 : word | FAILED)), ...state);
  const { initial, steps } = exploreStates(machine, { maxStates: 1e5 });
  const transitions = steps.flatMap((ways, from) =>
    ways.map(({ to, event, share }) => ({ from: `${from}`, to: `${to}`, rate: share * machine.elements[event].rate })),
  );
  return markovChain(transitions, {
    [DOWN]: 0,
    ...Object.fromEntries([...initial].map(([i, p]) => [i, Math.min(1, p)])),
  });
}

it.each([
  ['any tree', dynamicTrees],
  ['cycles of dependencies', cyclicTrees],
  ['identical subtrees', repeatedTrees],
])('gives the same by modules and merged states as by one plain chain: %s', (_, trees) => {
  const property = fc.property(trees, fc.constantFrom(1e-9, 0.8, 5), (tree, time) => {
    const plain = plainChain(tree);
    const expected = stateProbabilities(plain, { time })[DOWN];
    expect(probability(tree, { time })).toBeNear(expected, 1e-12);
    expect(stateProbabilities(failureChain(tree), { time }).failed).toBeNear(expected, 1e-12);
    expect(meanTimeToFailure(tree)).toBeNear(meanTimeToAbsorption(plain, { into: [`${DOWN}`] }), 1e-11);
  });
  fc.assert(property, { numRuns: 200 });
});

it('agrees with a simulation that shares no state-space code', () => {
  const samples = 3000;
  const property = fc.property(dynamicTrees, fc.nat(), (tree, seed) => {
    const play = makeHistorySimulator(tree, 1.2, seededRandom(seed));
    const { lower, upper } = binomialInterval(
      Array.from({ length: samples }, play).filter(Boolean).length,
      samples,
      1 - 1e-6,
    );
    expect(probability(tree, { time: 1.2 })).toBeGreaterThanOrEqual(lower);
    expect(probability(tree, { time: 1.2 })).toBeLessThanOrEqual(upper);
  });
  fc.assert(property, { numRuns: 60, endOnFailure: true });
});
