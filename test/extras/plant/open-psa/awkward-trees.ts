// Trees that the format, or SCRAM's part of it, cannot say directly.
import {
  and,
  atLeast,
  faultTree,
  inhibit,
  named,
  nand,
  nor,
  or,
  transfer,
  xor,
} from '../../../../src/papers/cut-sets/build.js';
import { withCommonCause } from '../../../../src/trees/laws/common-cause.js';

const NAMES = [
  'pump A',
  'pump-A',
  'pump.A',
  'PUMP-A',
  '1st',
  'a--b',
  '<b>&"',
  '__proto__',
  'é',
  'насос',
  '泵',
  ' x\ty\n',
];
const abc = (top) => ({ ...faultTree(or('a', 'b', 'c', named('t', top)), { a: 0.1, b: 0.2, c: 0.3 }), top: 't' });
const one = (probability, parameters) => ({
  ...faultTree(or('a'), { a: { probability } }),
  ...(parameters && { parameters }),
});
const normal = { normal: { mean: 1e-4, standardDeviation: 5e-5 } };
const full = { rate: 1e-4, rateInTest: 1e-3, repairRate: 0.1, interval: 500, firstTest: 50 };

export const STRUCTURES = {
  'any names': faultTree(
    named('the top!', atLeast(3, NAMES), 'Labels <keep> "all" & more'),
    Object.fromEntries(NAMES.map((name, i) => [name, (i + 1) / 50])),
  ),
  'inhibit, transfer and every kind of event': faultTree(or(inhibit('a', 'b'), transfer(and('c', 'on')), 'off'), {
    a: { rate: 1e-5, label: 'A rate' },
    b: { probability: 0.5, kind: 'conditioning' },
    c: { probability: 0.01, kind: 'undeveloped' },
    on: true,
    off: false,
  }),
};

export const AWKWARD_TREES = {
  ...STRUCTURES,
  'an event as the top': faultTree('a', { a: 0.25 }),
  'votes of one and of all': abc(or(atLeast(3, 'a', 'b', 'c'), and(atLeast(1, 'a', 'b'), nor('c')))),
  'single inputs': abc(and(or('a'), nand('b'), xor('c'))),
  'a repeated input in a vote': abc(atLeast(3, 'a', 'a', 'a', 'b', 'c')),
  'repeated inputs under xor, and, inhibit': abc(xor('a', 'a', 'b', and('c', 'c'), inhibit('b', 'b'), 'b')),
  'a common-cause group with uncertain factors': withCommonCause(
    faultTree(atLeast(2, 'a', 'b', 'c'), { a: { rate: 1e-5 }, b: { rate: 1e-5 }, c: { rate: 1e-5 } }),
    {
      members: ['a', 'b', 'c'],
      alpha: [0.9, { beta: { alpha: 1, beta: 12 } }, { lognormal: { mean: 0.02, errorFactor: 5 } }],
    },
  ),
  'a wide lognormal probability': one({ parameter: 'q.1' }, { 'q.1': { lognormal: { mean: 0.1, errorFactor: 10 } } }),
  'a beta probability': one({ beta: { alpha: 2, beta: 8 } }),
  'a normal rate': one({ exponential: { rate: normal } }),
  'a normal scale': one({ weibull: { scale: { normal: { mean: 1e4, standardDeviation: 4e3 } }, shape: 2 } }),
  'an uncertain failure on demand': one({ glm: { onDemand: { beta: { alpha: 2, beta: 8 } }, rate: normal } }),
  'a rate of zero': one({ glm: { onDemand: 0.1, rate: { parameter: 'r' } } }, { r: 0 }),
  'a test without duration': one({ periodicTest: { ...full, testDuration: 0, coverage: 0.9 } }),
  'deviates without spread': one({
    mul: [
      { lognormal: { mean: 0.5, errorFactor: 1 } },
      { lognormal: { mu: -1, sigma: 0 } },
      { normal: { mean: 0.5, standardDeviation: 0 } },
      { uniform: { min: 0.5, max: 0.5 } },
    ],
  }),
  'a histogram': one({ histogram: { bounds: [0, 0.2, 0.5], weights: [3, 1] } }),
  'single arguments, a remainder and a switch': one({
    switch: [{ not: [{ and: [2] }] }, 0.9, { or: [0] }, 0.8, { add: [{ mod: [0.7, 0.4] }] }],
  }),
};
