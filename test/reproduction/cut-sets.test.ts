import { expect, test } from 'vitest';
import { asFormula, asWorked } from '../../data/johnson-example.json';
import { reproduce } from '../../src/reproduction/reproduce.js';
import { probability } from '../../src/trees/probability.js';

test("Dugan's 15.2 and 15.3 and Johnson's example match, but for two explained slips", () => {
  const others = reproduce('dugan/cutsets/', 'dugan/design-aid/', 'johnson/').filter(
    ({ status }) => status !== 'match',
  );
  expect(others).toMatchObject([
    { id: 'dugan/cutsets/after-g4', computed: '{A1, G5} {A2, G5}', note: expect.stringContaining('G5') },
    {
      id: 'johnson/example/rare-event-as-formula',
      computed: expect.closeTo(0.22, 12),
      note: expect.stringContaining('OR'),
    },
  ]);
});

test("both readings of Johnson's example have their closed forms", () => {
  expect(probability(asWorked)).toBeNear(1 - 0.9 ** 4 * 0.99);
  expect(probability(asFormula)).toBeNear(1 - 0.9 ** 2 * 0.99 ** 2);
});
