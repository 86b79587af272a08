import fs from 'node:fs';
import { expect, it, vi } from 'vitest';
import { once } from './built.js';

it('makes a shared thing once, in an empty folder, for all who ask', async () => {
  const make = vi.fn(async (folder) => ({ files: fs.readdirSync(folder) }));
  const results = await Promise.all([once('thing', make), once('thing', make)]);
  expect([...results, await once('thing', make)]).toEqual(Array(3).fill({ files: [] }));
  expect(make).toHaveBeenCalledOnce();
});

it('gives the failure to all who ask', async () => {
  await expect(once('broken', () => Promise.reject(new Error('no disk')))).rejects.toThrow('no disk');
  await expect(once('broken', () => 'fine')).rejects.toThrow('no disk');
});
