// The script that checks outside models against test/reference/. Here it is given small models of our own.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { event, gate, model, refer } from '../extras/plant/open-psa/xml.js';
import { command, root, scratchFolders } from '../support/cli.js';

const newFolder = scratchFolders();
/** The published unreliability of the model cps. */
const RIGHT = 'toplevel A; A prob=0.0013567;';

function check(files) {
  const folder = newFolder();
  fs.mkdirSync(path.join(folder, 'inner'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, 'inner', name), text);
  return command(process.execPath, [path.join(root, 'test/bench/corpus.js'), folder]);
}

test('a model with the reference answer passes, and others are counted', async () => {
  const { status, stdout } = await check({ 'cps.dft': RIGHT, 'other.dft': RIGHT });
  expect([status, stdout]).toEqual([0, expect.stringContaining('1 right, 0 wrong. 1 other')]);
});

test('a wrong answer fails, by name', async () => {
  const { status, stdout } = await check({
    'cas.dft': RIGHT,
    'baobab1.xml': model(gate('top', refer('A')), event('A', 0.5)),
  });
  expect(status).toBe(1);
  expect(stdout).toMatch(/WRONG .*baobab1.xml: the probability is 0.5, not 0.0001017[^]*WRONG .*cas.dft/);
});

test('a folder without any known model is an error, and not a pass', async () => {
  expect(await check({})).toMatchObject({ status: 2, stderr: expect.stringContaining('has no model') });
});
