import fc from 'fast-check';
import { expect, it } from 'vitest';
import { samplingErrorBound } from '../../../src/trees/laws/balls.js';
import { OPERATORS } from '../../../src/trees/laws/forms.js';
import { expressionValue } from '../../../src/trees/laws/parameters.js';

const t = { time: [] };
const number = fc.constantFrom(-2, -0.5, 0, 0.1, 0.5, 1, 2, 3, 40);
const { formula } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 3 }, fc.constant(t), number, tie('formula')),
  formula: fc
    .tuple(fc.constantFrom(...Object.keys(OPERATORS), 'exponential', 'weibull', 'glm'), ...Array(3).fill(tie('part')))
    .map(([key, a, b, c]) => {
      if (key === 'exponential') return { exponential: { rate: a, time: b } };
      if (key === 'weibull') return { weibull: { scale: a, shape: b, shift: c } };
      if (key === 'glm') return { glm: { onDemand: 0.1, rate: a, repairRate: b } };
      const { count } = OPERATORS[key];
      return { [key]: [a, b, c].slice(0, typeof count === 'number' ? count : 3) };
    }),
}));

/** How far the formula is, at `x`, from the polynomial through its values at 33 Chebyshev points, less the rounding. */
function missedAt(expression, from, to, x) {
  const f = (time) => expressionValue(expression, { time });
  let [above, below, size] = [0, 0, 1];
  for (let k = 0; k <= 32; k++) {
    const node = from + (to - from) * Math.sin((k * Math.PI) / 64) ** 2;
    const [weight, value] = [((k % 2 ? -1 : 1) * (k % 32 ? 1 : 0.5)) / (x - node), f(node)];
    [above, below, size] = [above + weight * value, below + weight, Math.max(size, Math.abs(value))];
  }
  return Math.abs(above / below - f(x)) - 1e-11 * size;
}

it('bounds what the samples of a random formula miss', () => {
  let checked = 0;
  const step = [fc.constantFrom(0, 0.3, 0.9, 2.5), fc.constantFrom(0.01, 0.2, 1, 5)];
  const property = fc.property(formula, ...step, (expression, from, width) => {
    const { error } = samplingErrorBound(expression)(from, from + width);
    let missed;
    try {
      missed = Math.max(...[0.137, 0.611].map((x) => missedAt(expression, from, from + width, from + x * width)));
    } catch {
      return; // The formula has no value somewhere on the step.
    }
    if (error === 1) return; // This bound holds of any probability, and the formula need not be one.
    checked++;
    expect(missed).toBeLessThanOrEqual(2 * error);
  });
  fc.assert(property, { numRuns: 1000, seed: 1 });
  expect(checked).toBeGreaterThan(300);
});
