// The CPU time to draw the still picture of every plot that the shipped notebooks store, Plotly's loading included.
// Usage: node test/bench/plots.js [another built checkout to compare with]
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const root = path.resolve(import.meta.dirname, '../..');

if (process.argv[2] === '--measure') {
  const plots = fs
    .readdirSync(path.join(root, 'notebooks'))
    .filter((name) => name.endsWith('.ipynb'))
    .flatMap((name) => JSON.parse(fs.readFileSync(path.join(root, 'notebooks', name), 'utf8')).cells)
    .flatMap((cell) => cell.outputs ?? [])
    .flatMap((output) => output.data?.['application/vnd.plotly.v1+json'] ?? []);
  const { save } = await import(pathToFileURL(path.join(process.argv[3], 'dist/index.js')));
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-plots-'));
  const start = process.cpuUsage();
  const seconds = () => (Object.values(process.cpuUsage(start)).reduce((a, b) => a + b) / 1e6).toFixed(1);
  let first;
  for (const plot of plots) {
    await save({ kind: 'plot', rows: [], ...plot }, path.join(folder, 'plot.svg'));
    first ??= seconds();
  }
  console.log(`${process.argv[3]}: the first plot in ${first} s, all ${plots.length} in ${seconds()} s`);
  fs.rmSync(folder, { recursive: true });
} else {
  for (const checkout of [root, ...process.argv.slice(2)]) {
    execFileSync(process.execPath, [import.meta.filename, '--measure', path.resolve(checkout)], { stdio: 'inherit' });
  }
}
