// What the package exports of this folder.
export { markovChain } from './chain.js';
export type { MarkovChain, Transition } from './chain.js';
export { meanTimeToAbsorption, stateProbabilities, steadyState, timeInStates } from './solve.js';
export type { AbsorptionOptions, StateProbabilityOptions, TimeInStatesOptions } from './solve.js';
export type { ChainOptions } from './rates.js';
