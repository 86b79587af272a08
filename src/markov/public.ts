// What the package exports of this folder.
export { markovChain } from './chain.js';
export type { MarkovChain, Transition } from './chain.js';
export { meanTimeToAbsorption, stateProbabilities, steadyState, timeInStates } from './solve.js';
