// A program written against a release keeps working: nothing that the release offered may go missing.
import path from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { surfaceOf } from '../release/surface.js';
import { readJson, root } from '../support/cli.js';

const released = readJson(path.join(root, 'test/release/e274362.json'));
let today;
beforeAll(async () => void (today = await surfaceOf(root)));

it.each(Object.keys(released))('keeps all %s of release e274362', (part) => {
  const missing = Object.entries(released[part]).flatMap(([owner, names]) => {
    const kept = today[part][owner]?.split(' ');
    if (!kept) return owner;
    return names.split(' ').flatMap((name) => (name === '' || kept.includes(name) ? [] : `${owner}: ${name}`));
  });
  expect(missing).toEqual([]);
});
