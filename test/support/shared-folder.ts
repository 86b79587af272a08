// Vitest's global set-up: the folder in which built.ts keeps what the tests of one run share.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export default function setup(project) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook café shared ')));
  project.provide('sharedFolder', folder);
  return () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
