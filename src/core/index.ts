// What other folders may import.
export * from './checks.js';
export * from './errors.js';
export * from './latex.js';
