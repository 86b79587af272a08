// Installs and builds whatever is missing or stale. It needs only Node, so it is the first step on a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { STAMP, root, sourceHash } from './stamps.js';

const read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);

/** Runs a line in the shell, which also finds npm on Windows. */
function run(message, line) {
  console.error(message);
  const { status } = spawnSync(line, { cwd: root, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(1);
}

/** Whether npm's own record of node_modules has every package of the lockfile, in its version. */
function installed() {
  const packagesOf = (file) => JSON.parse(read(path.join(root, file)) ?? '{}').packages ?? {};
  const present = packagesOf('node_modules/.package-lock.json');
  return Object.entries(packagesOf('package-lock.json')).every(
    ([name, { version, optional }]) => name === '' || optional || present[name]?.version === version,
  );
}

// Cells load the library with require(), which takes ES modules in the versions that "engines" lists.
if (!process.features.require_module) {
  const { engines } = JSON.parse(read(path.join(root, 'package.json')));
  console.error(`faultbook needs Node ${engines.node}, and this is ${process.version}. See https://nodejs.org.`);
  process.exit(2);
}
if (!installed()) run('Installing packages (once)…', 'npm ci --include=dev --ignore-scripts');
if (read(STAMP) !== sourceHash()) run('Building the library…', `"${process.execPath}" scripts/build.js`);
