import { expect, it } from 'vitest';
import { variant } from '../../../src/library.js';
import { SeedDealer } from '../../../src/workbench/teaching/seeds.js';

const choices = { a: [0, 1, 2, 3, 4], b: [0, 1, 2, 3, 4, 5] };
const runWith = async (seed) => ({ notes: [[{ variant: { seed, choices, drawn: variant(seed, choices) } }]] });
const numbers = (seed) => JSON.stringify(variant(seed, choices));

it.each([1, 10, 100])('changes only the seed that has the numbers of the published seed %i', async (own) => {
  // Release d6a23ae dealt the first seed of each variant, counting on from the notebook's own.
  const firstSeeds = new Map();
  for (let seed = own + 1; firstSeeds.size < 30; seed++)
    if (!firstSeeds.has(numbers(seed))) firstSeeds.set(numbers(seed), seed);
  const released = [...firstSeeds.values()];
  const expected = released.slice(0, -1).map((seed) => (numbers(seed) === numbers(own) ? released.at(-1) : seed));

  const dealer = new SeedDealer(own + 1, runWith, { students: 29, file: 'week1.ipynb' });
  const published = { seed: own, run: await runWith(own) };
  for (const seed of expected) expect((await dealer.deal(published)).seed).toBe(seed);
  expect(await dealer.deal(published)).toBeUndefined();
});
