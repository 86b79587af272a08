import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trackOf } from '../../../src/workbench/page/view/inputs.js';

function valuesOf(slider) {
  const { last, valueAt } = trackOf(slider);
  return Array.from({ length: last + 1 }, (_, position) => valueAt(position));
}

it.each([
  { type: 'log', min: 0.999, max: 0.999999, value: 0.9999 },
  { min: 0.9, max: 0.9999, value: 0.9995 },
  { min: 1e-300, max: 7e-300, value: 2e-300 },
  { type: 'log', min: 1e-300, max: 1e300, value: 1 },
])('has many positions, with both ends and the first value: %o', (slider) => {
  const values = valuesOf(slider);
  expect(values.length).toBeGreaterThan(40);
  expect([values[0], values.at(-1)]).toEqual([slider.min, slider.max]);
  expect(values).toContain(slider.value);
});

it('steps through round numbers', () => {
  const log = valuesOf({ type: 'log', min: 3e-7, max: 0.5, value: 1e-3 });
  expect(log.slice(log.indexOf(1e-3) - 1).slice(0, 3)).toEqual([9e-4, 1e-3, 1.2e-3]);
  expect(valuesOf({ min: -0.3, max: 0.25, step: 0.1, value: 0.05 })).toEqual([
    -0.3, -0.2, -0.1, 0, 0.05, 0.1, 0.2, 0.25,
  ]);
  expect(valuesOf({ type: 'integer', min: 1, max: 7, step: 2, value: 3 })).toEqual([1, 3, 5, 7]);
  expect(valuesOf({ min: 0.123, max: 1, value: 2 }).slice(0, 3)).toEqual([0.123, 0.13, 0.14]);
});

it('reaches every whole number of a huge range', () => {
  const { last, valueAt, positionOf } = trackOf({ type: 'integer', min: 0, max: 1e12, value: 5 });
  expect([last, valueAt(123456789012), positionOf(77)]).toEqual([1e12, 123456789012, 77]);
});

it('rises strictly, and finds the position of each of its values', () => {
  const number = fc.double({ min: 1e-12, max: 1e12, noNaN: true });
  const property = fc.property(fc.constantFrom('log', 'linear'), number, number, number, (type, ...numbers) => {
    const [min, value, max] = numbers.sort((a, b) => a - b);
    fc.pre(max > min * (1 + 1e-9));
    const values = valuesOf({ type, min, max, value });
    const { positionOf } = trackOf({ type, min, max, value });
    expect(values.map(positionOf)).toEqual([...values.keys()]);
    expect([values[0], values[positionOf(value)], values.at(-1)]).toEqual([min, value, max]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
