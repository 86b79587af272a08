export { markovChain } from '../markov/chain.js';
export type { MarkovChain, Transition } from '../markov/chain.js';
export { meanTimeToAbsorption, stateProbabilities, steadyState, timeInStates } from '../markov/solve.js';
export { drawChain } from '../figures/chain.js';
