// What the package exports of this folder.
export { linearSteps, logSteps, range, sweep, variant, type Grid, type Point } from './sweep.js';
