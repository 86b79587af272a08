import { afterEach, describe, expect, test, vi } from 'vitest';
import { faultTree, propagateUncertainty, range, sweep } from '../../src/library.js';
import { HOST } from '../../src/study/progress.js';
import { sobolCoordinate } from '../../src/study/sobol.js';

const near = (value, expected, tolerance) => expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);
const uniform = (min, max) => ({ uniform: { min, max } });

describe('the distribution of a model', () => {
  test('for a product of lognormals is the lognormal of the closed form', () => {
    const parameters = { a: { lognormal: { mu: -5, sigma: 0.5 } }, b: { lognormal: { mu: -7, sigma: 1.2 } }, c: 1 };
    const found = propagateUncertainty(parameters, ({ a, b, c }) => a * b * c);
    near(found.median, 6.14421e-6, 0.01);
    near(found.mean, 1.43036e-5, 0.01);
    near(found.upper, 5.21342e-5, 0.02);
    near(found.pointValue, 1.43036e-5, 1e-5);
  });

  test.each([
    { lognormal: { mean: 1e-9, errorFactor: 3 } },
    { beta: { alpha: 2, beta: 50 } },
    { gamma: { shape: 3, scale: 1e-3 } },
    { normal: { mean: 0.5, standardDeviation: 0.01 } },
    { histogram: { bounds: [0, 0.1, 0.3], weights: [1, 3] } },
  ])('for %j is that of a tree', (deviate) => {
    const tree = propagateUncertainty(faultTree('A', { A: { probability: deviate } }), { samples: 2000 });
    const model = propagateUncertainty({ p: deviate }, ({ p }) => p, { samples: 2000 });
    expect(Object.keys(model)).toEqual(Object.keys(tree));
    expect(model.pointValue).toBe(tree.pointValue);
    expect(Math.abs(model.mean - tree.mean)).toBeLessThan(4 * tree.standardError);
    near(model.upper, tree.upper, 0.1);
  });

  test('draws a range evenly on its own scale', () => {
    const parameters = {
      p: { type: 'log', min: 1e-9, max: 1e-3, value: 1e-4 },
      n: { type: 'integer', min: 1, max: 7, step: 2, value: 3 },
    };
    const { p, n } = propagateUncertainty(parameters, (values) => values, { samples: 1024 });
    near(p.median, 1e-6, 0.02);
    expect([p.pointValue, n.lower, n.upper]).toEqual([1e-4, 1, 7]);
    near(n.mean, 4, 1e-12);
  });

  test('keeps lists from one source paired, and others independent', () => {
    const list = range(1, 10);
    const difference = ({ a, b }) => a - b;
    expect(propagateUncertainty({ a: list, b: Float64Array.from(list) }, difference).standardDeviation).toBe(0);
    const apart = { a: { samples: list, source: 'x' }, b: { samples: list, source: 'y' } };
    near(propagateUncertainty(apart, difference).standardDeviation, Math.sqrt(2 * 8.25), 0.01);
    const { sobol } = propagateUncertainty({ a: list, c: [0, 3, 6], b: list }, ({ a, b, c }) => a + b + c, {
      sobol: true,
    });
    expect(sobol.map(({ parameter }) => parameter)).toEqual(['a, b', 'c']);
    near(sobol[0].first, 33 / 39, 0.01);
  });

  test('takes any text as the name of a parameter', () => {
    const names = ['__proto__', 'two words', 'a "quoted" one\n', 'λ'];
    const parameters = Object.fromEntries(names.map((name, i) => [name, i % 2 ? i : [i]]));
    const found = propagateUncertainty(parameters, (values) => ({ ...values }), { samples: 2 });
    expect(Object.entries(found).map(([name, { mean }]) => [name, mean])).toEqual(names.map((name, i) => [name, i]));
  });

  test('gives the probability that each output is the lowest', () => {
    const { a, b, c } = propagateUncertainty({ x: uniform(0, 1) }, ({ x }) => ({ a: x, b: 0.3, c: 0.3 }));
    [a, b, c].forEach((one, i) => expect(one.probabilityLowest).toBeCloseTo([0.3, 0.35, 0.35][i], 3));
  });
});

describe("Sobol's indices", () => {
  const angle = uniform(-Math.PI, Math.PI);
  const ishigami = ({ x, y, z }) => Math.sin(x) + 7 * Math.sin(y) ** 2 + 0.1 * z ** 4 * Math.sin(x);
  const exact = { first: [0.3139, 0.4424, 0], total: [0.5576, 0.4424, 0.2437] };
  const indices = (options, model = ishigami) =>
    propagateUncertainty({ x: angle, y: angle, z: angle }, model, { sobol: true, ...options }).sobol;

  test.each([
    ['as it is', (y) => y],
    ['at 1e-200', (y) => 1e-200 * y],
    ['on a large constant', (y) => 1e9 + y],
  ])("of Ishigami's function %s are those of the closed form", (_, scale) => {
    indices({ samples: 16384 }, (values) => scale(ishigami(values))).forEach((row, i) => {
      for (const key of ['first', 'total']) expect(row[key]).toBeCloseTo(exact[key][i], 2);
    });
  });

  test('lie within two errors of the truth at least 95 times in 100', () => {
    const hits = range(1, 100).flatMap((seed) =>
      indices({ samples: 500, seed }).flatMap((row, i) =>
        ['first', 'total'].map((key) => Math.abs(row[key] - exact[key][i]) <= 2 * row[`${key}Error`]),
      ),
    );
    expect(hits.filter(Boolean).length / hits.length).toBeGreaterThan(0.95);
  });

  test('are 0 for a parameter without effect, and change nothing else in the result', () => {
    const run = (sobol) => propagateUncertainty({ x: angle, y: angle }, ({ x }) => x, { samples: 64, sobol });
    expect(run(true)).toMatchObject(run(false));
    expect(run(true).sobol[1]).toEqual({ parameter: 'y', first: 0, total: 0, firstError: 0, totalError: 0 });
    expect(indices({ samples: 16 }, () => 0.1).map(({ total }) => total)).toEqual([0, 0, 0]);
  });

  test("use the points of SciPy's unscrambled sequence when the random bits are 0", () => {
    const point = (dimension) => Math.floor(1024 * sobolCoordinate(dimension, 1001, () => 0)[1000]);
    expect([0, 1, 2, 9, 50, 127].map(point)).toEqual([225, 99, 531, 71, 361, 557]);
  });
});

describe('bad input', () => {
  const many = Object.fromEntries(range(1, 9).map((i) => [`parameter${i}`, i]));
  const fail = () => {
    throw new RangeError('Too hot.');
  };

  test.each([
    [{ ...many, x: [2] }, () => NaN, '"parameter9":9,"x":2}: The model gave NaN'],
    [{ x: [1, 0] }, ({ x }) => ({ y: 1 / x }), 'At {"x":0}: The model gave Infinity for y'],
    [{ x: [1, 3] }, ({ x }) => (x === 3 ? fail() : x), 'At {"x":3}: Too hot.'],
    [{ x: [1, null] }, () => 1, 'Sample 2 of parameter x must be a finite number'],
    [{ x: [] }, () => 1, 'The samples of parameter x'],
    [{ x: { lognormal: { mean: 1, errorFactor: 0.5 } } }, () => 1, 'In parameter x: The errorFactor'],
    [{ x: { weibull: { scale: 1, shape: 1 } } }, () => 1, 'The distribution of parameter x must be one of'],
    [{ x: uniform(0, uniform(1, 2)) }, () => 1, 'The fields of parameter x must be constants'],
    [{ x: { samples: [1], source: 's' }, y: { samples: [1, 2], source: 's' } }, () => 1, 'y has 2 samples'],
    [{ x: 1 }, undefined, 'model must be a function'],
  ])('is refused with its cause %#', (parameters, model, message) => {
    expect(() => propagateUncertainty(parameters, model)).toThrow(message);
  });

  test("leaves a model's own error its class", () => {
    expect(() => sweep({ x: [1] }, fail)).toThrow(new RangeError('At {"x":1}: Too hot.'));
    const circle = { next: {} };
    circle.next = circle;
    expect(() => sweep({ x: [circle] }, fail)).toThrow(RangeError);
  });
});

describe('progress', () => {
  const host = globalThis[HOST];
  afterEach(() => {
    globalThis[HOST] = host;
    vi.useRealTimers();
  });

  test('is shown once a second, and taken away at the end', () => {
    const lines = [];
    globalThis[HOST] = { progress: (text) => lines.push(text) };
    vi.useFakeTimers();
    sweep({ n: range(1, 3) }, () => 1);
    sweep({ n: range(1, 6) }, () => void vi.advanceTimersByTime(500));
    expect(lines).toEqual(['sweep: run 2 of 6, about 2 s left', 'sweep: run 4 of 6, about 1 s left', '']);
  });
});
