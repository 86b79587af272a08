import path from 'node:path';
import { expect, it } from 'vitest';
import { faultbook, readJson, root } from '../support/cli.js';

const reference = path.join(root, 'test/reference/published.json');

it('prints a table for people', async () => {
  const { status, stdout } = await faultbook(['reproduce', 'dugan/cutsets']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^dugan\/cutsets\/partial-sum-5 +0.08915 +0.08915 +match/m);
  expect(stdout).toMatch(/\(misprint\)[^]*The conclusion survives[^]*^id +printed/m);
  expect(Math.max(...stdout.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(110);
});

it('agrees with an independent computation of each printed figure', async () => {
  const ours = new Map(JSON.parse((await faultbook(['reproduce', '--json'])).stdout).map((row) => [row.id, row]));
  for (const { id, printed, computed, status } of readJson(reference).figures) {
    expect.soft(ours.get(id), id).toMatchObject({ printed, status });
    expect.soft(ours.get(id)?.computed, id).toBeNear(computed, 1e-10);
  }
});
