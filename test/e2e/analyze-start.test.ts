// On most trees the start of `analyze` takes longer than its work, so it must load nothing that it does not need.
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { bin, command, root, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();

it('loads no package, and no file beside its launcher and its bundle', async () => {
  const probe = path.join(scratch(), 'probe.cjs');
  fs.writeFileSync(probe, "process.on('exit', () => console.error(JSON.stringify(Object.keys(require.cache))));");
  const model = path.join(root, 'data/reactor-quench.xml');
  const { status, stderr } = await command(process.execPath, ['--require', probe, bin, 'analyze', model, '--cut-sets']);
  expect(status).toBe(0);
  expect(JSON.parse(stderr).map((file) => path.basename(file))).toEqual(['probe.cjs', 'faultbook.js', 'analyze.js']);
});
