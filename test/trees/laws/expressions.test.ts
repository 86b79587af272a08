import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eventProbabilities } from '../../../src/trees/laws/event-probabilities.js';
import { constantRate, expressionValue, withParameters } from '../../../src/trees/laws/parameters.js';

const at = (time, expression) => expressionValue(expression, { time });
const treeOf = (events, parameters) => ({ top: 'a', gates: {}, events, parameters });

describe('laws', () => {
  test('the exponential, Weibull and GLM laws follow their closed forms', () => {
    expect(at(100, { exponential: { rate: 0.01 } })).toBeNear(1 - 1 / Math.E);
    expect(at(300, { weibull: { scale: 100, shape: 2, shift: 100 } })).toBeNear(1 - Math.exp(-4));
    expect(at(99, { weibull: { scale: 100, shape: 2, shift: 100 } })).toBe(0);
    expect(at(0.1, { glm: { onDemand: 0.3, rate: 1, repairRate: 9 } })).toBeNear(0.1 + 0.2 / Math.E);
    expect(at(5, { glm: { onDemand: 0.3, rate: 0 } })).toBe(0.3);
  });

  test('each keeps its digits far below the rounding of 1', () => {
    expect(at(10, { exponential: { rate: 1e-300 } })).toBeNear(1e-299);
    expect(at(1, { weibull: { scale: 1e100, shape: 3 } })).toBeNear(1e-300);
    expect(at(1e5, { glm: { rate: 1e-6, repairRate: 1e3 } })).toBeNear(9.99999999e-10);
    expect(at(1e-3, { glm: { rate: 1e-200, repairRate: 1e-12 } })).toBeNear(1e-203);
    expect(at(10, { sub: [1, { exp: [{ mul: [-1e-20, { time: [] }] }] }] })).toBeNear(1e-19);
  });

  test('a law may have a time of its own', () => {
    expect(at(5000, { exponential: { rate: 1e-15, time: 24 } })).toBeNear(24e-15);
  });

  test('a test renews a component, and at its very instant the value is the one just before', () => {
    const law = { periodicTest: { rate: 1e-15, interval: 100, firstTest: 30 } };
    const hoursAtRisk = [0, 20, 30, 31, 129, 130, 1035].map((time) => Math.round(at(time, law) * 1e15));
    expect(hoursAtRisk).toEqual([0, 20, 30, 1, 99, 100, 5]);
    for (const time of [0.3, 0.7, 1])
      expect(at(time, { periodicTest: { rate: 1e-15, interval: 0.1 } })).toBeNear(1e-16);
  });

  // Matrix exponentials of the three-state chain, by mpmath at 400 digits.
  test.each([
    [1e-4, 0.05, 720, 100, 5000, 0.05621892531160127],
    [1e-15, 0.05, 720, 100, 5000, 5.8e-13],
    [0.01, 0.01, 50, 20, 333, 0.553100823710426],
    [0.01, 0.0100000001, 50, 20, 333, 0.5531008217109571],
    [1e-290, 0.001, 24, 0, 1e6, 1.011984085553832e-287],
    [0.5, 0.001, 3, 1, 100, 0.9980076963640208],
    [1e-9, 1e-9, 0.5, 0, 1000000.25, 9.99000916083592e-4],
  ])(
    'tests with rate %d and repair rate %d agree with high precision',
    (rate, repairRate, interval, firstTest, time, exact) => {
      expect(at(time, { periodicTest: { rate, repairRate, interval, firstTest } })).toBeNear(exact);
    },
  );

  test('a test that finds nothing changes nothing, and a component that cannot serve during one is unavailable', () => {
    const law = { rate: 1e-3, rateInTest: 1e-3, repairRate: 0.1, interval: 100, testDuration: 2 };
    expect(at(1234, { periodicTest: { ...law, coverage: 0 } })).toBeNear(1 - Math.exp(-1.234));
    expect(at(1, { periodicTest: { ...law, availableInTest: 0 } })).toBe(1);
  });

  test('the full test model always gives a probability', () => {
    const rates = fc.constantFrom(0, 1e-12, 1e-4, 0.3, 50);
    const shares = fc.constantFrom(0, 0.01, 0.5, 1);
    const laws = fc.record({
      ...{ rate: rates, rateInTest: rates, repairRate: rates, time: fc.nat(100_000) },
      ...{ brokenByTest: shares, coverage: shares, badRestart: shares, testDuration: shares },
    });
    fc.assert(
      fc.property(laws, (law) => {
        const value = expressionValue({ periodicTest: { ...law, interval: 7 } });
        return value >= 0 && value <= 1;
      }),
    );
  });
});

describe('expressions', () => {
  test.each([
    [{ uniform: { min: 1, max: 4 } }, 2.5],
    [{ normal: { mean: 3, standardDeviation: 1 } }, 3],
    [{ lognormal: { mean: 1e-3, errorFactor: 10 } }, 1e-3],
    [{ lognormal: { mu: -3, sigma: 2 } }, 1 / Math.E],
    [{ gamma: { shape: 2, scale: 0.25 } }, 0.5],
    [{ beta: { alpha: 1, beta: 3 } }, 0.25],
    [{ histogram: { bounds: [0, 2, 10], weights: [3, 1] } }, 2.25],
    [{ sub: [10, 1, 2] }, 7],
    [{ div: [12, 2, 3] }, 2],
    [{ mean: [1, 2, 6] }, 3],
    [{ mod: [7.5, 2] }, 1.5],
    [{ switch: [{ gt: [1, 2] }, 10, { and: [1, { not: [0] }] }, 20, 30] }, 20],
  ])('%j is %d in a point analysis', (expression, value) => {
    expect(expressionValue(expression)).toBeNear(value);
  });

  test('a branch that is not taken may be undefined', () => {
    const guarded = { ite: [{ gt: [{ time: [] }, 0] }, { div: [1, { time: [] }] }, 0] };
    expect([at(0, guarded), at(4, guarded)]).toEqual([0, 0.25]);
  });

  test('neither deep nesting nor a long chain of parameters overflows the stack', () => {
    let nested = 0;
    const parameters = { p0: 0 };
    for (let i = 1; i <= 30_000; i++) {
      nested = { add: [1, nested] };
      parameters[`p${i}`] = { mean: [{ parameter: `p${i - 1}` }, { parameter: `p${i - 1}` }, i + 2] };
    }
    expect(expressionValue(nested)).toBe(30_000);
    expect(expressionValue({ parameter: 'p30000' }, { parameters })).toBeNear(30_000);
  });

  test.each([
    [{ exponential: { rate: -1 } }, /In event a: The rate of exponential must be .*0 or more, but it is -1/],
    [{ exponential: { lambda: 1 } }, /"lambda" is not known in exponential. The choices are: rate, time/],
    [{ weibull: { scale: 1 } }, /The shape of weibull must be a number or an expression, but it is missing/],
    [{ lognormal: { mean: 0.1, sigma: 1 } }, /cannot mix/],
    [{ lognormal: { mean: 0.1, errorFactor: 0.5 } }, /errorFactor of lognormal must be 1 or more/],
    [{ periodicTest: { rate: 1, rateInTest: 1, repairRate: 1, interval: 1, testDuration: 2 } }, /at most the interval/],
    [{ histogram: { bounds: [0, 0.2, 0.1], weights: [1, 1] } }, /upper bound of bin 2/],
    [{ pareto: {} }, /"pareto" is not a kind of expression/],
    [{ mul: [2, 'rate'] }, /object with one key/],
    [{ mul: [2, NaN] }, /must be a finite number/],
    [{ pow: [2] }, /pow takes 2 arguments, but has 1/],
    [{ div: [1, 0] }, /div of 1, 0 has no finite value/],
    [{ add: [0.7, 0.7] }, /In event a: The probability must be a number from 0 to 1, but it is 1.4/],
    [{ parameter: 'constructor' }, /"constructor" is not defined/],
    [{ parameter: 'x' }, /depends on itself, through x, y/],
    [{ parameter: 'bad' }, /In parameter bad: sqrt of -1/],
  ])('%j is refused', (probability, message) => {
    const parameters = { x: { parameter: 'y' }, y: { neg: [{ parameter: 'x' }] }, bad: { sqrt: [-1] } };
    expect(() => eventProbabilities(treeOf({ a: { probability } }, parameters), ['a'])).toThrow(message);
  });
});

describe("a tree's events", () => {
  const tree = treeOf(
    {
      a: { probability: 0.25 },
      b: { probability: { exponential: { rate: { parameter: 'rate' } } } },
      c: { rate: 2e-20 },
      d: { probability: { exponential: { rate: { mul: [1e-20, { time: [] }] } } } },
    },
    { rate: 1e-20 },
  );

  test('numbers, rates and laws come in the order asked for, at one year by default', () => {
    const values = eventProbabilities(tree, ['c', 'a', 'b']);
    [1.752e-16, 0.25, 8.76e-17].forEach((exact, i) => expect(values[i]).toBeNear(exact));
  });

  test('withParameters changes a copy, and refuses a misspelt name', () => {
    expect(eventProbabilities(withParameters(tree, { rate: 5e-20 }), ['b'], 1)[0]).toBe(5e-20);
    expect(tree.parameters.rate).toBe(1e-20);
    expect(() => withParameters(tree, { rat: 1 })).toThrow(/"rat" is not a parameter of this tree. It has: rate/);
  });

  test('a rate is constant only if the time does not bear on it', () => {
    expect(['a', 'b', 'c', 'd'].map((name) => constantRate(tree, name))).toEqual([undefined, 1e-20, 2e-20, undefined]);
  });
});
