import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { event, gate, model, refer, tag } from '../extras/plant/open-psa/xml.js';
import { faultbook, root, scratchFolders } from '../support/cli.js';

const newFolder = scratchFolders();
const numbered = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);

function saved(content) {
  const file = path.join(newFolder(), 'model');
  fs.writeFileSync(file, content);
  return file;
}

async function analyze(content, ...flags) {
  const { status, stdout } = await faultbook(['analyze', saved(content), '--json', ...flags]);
  return { status, ...JSON.parse(stdout).results[0] };
}

/** A pump at 0.25, or all the guards at 0.001 each and a vote that is past a limit of 500 nodes. */
function guardedVote(count) {
  const [voters, guards] = [numbered('e', 121), numbered('guard', count)];
  const vote = tag('and', refer(...guards), tag('atleast min="61"', refer(...voters)));
  const events = [...voters.map((name) => event(name, 0.5)), ...guards.map((name) => event(name, 1e-3))];
  return model(gate('top', tag('or', refer('pump'), vote)), event('pump', 0.25), ...events);
}

test('bounds that agree are the probability, but cut sets still need the whole diagram', async () => {
  const { status, probability } = await analyze(guardedVote(5), '--max-nodes', '500');
  expect(status).toBe(0);
  expect(probability).toBeNear(0.25);
  expect((await analyze(guardedVote(5), '--max-nodes', '500', '--cut-sets')).status).toBe(2);
});

test('bounds that stay apart come with a simulation, unless they are within --precision', async () => {
  const exact = 0.25 + 0.75 * 1e-3 * 0.5;
  const apart = await analyze(guardedVote(1), '--max-nodes', '500');
  const close = await analyze(guardedVote(1), '--max-nodes', '500', '--precision', '0.01');
  expect([apart.status, apart.probability, close.status, close.simulation]).toEqual([2, undefined, 0, undefined]);
  // Four standard errors of a million trials.
  expect(Math.abs(apart.simulation.estimate - exact)).toBeLessThan(0.0018);
  for (const { lower, upper } of [apart.bounds, close.bounds]) {
    expect(lower).toBeLessThan(exact);
    expect(upper).toBeGreaterThan(exact);
  }
});

test('--simulate estimates a dynamic tree, and says that it is an estimate', async () => {
  const spare = 'toplevel "S";\n"S" csp "A" "B";\n"A" lambda=1 dorm=0;\n"B" lambda=1 dorm=0;\n';
  const flags = ['--simulate', '20000', '--time', '1', '--seed', '2'];
  const { status, probability, simulation } = await analyze(spare, ...flags);
  expect([status, probability, simulation.samples]).toEqual([0, undefined, 20000]);
  // An Erlang law of two stages, to within four standard errors.
  expect(Math.abs(simulation.estimate - (1 - 2 / Math.E))).toBeLessThan(0.0125);
  const { stdout } = await faultbook(['analyze', saved(spare), ...flags]);
  expect(stdout).toMatch(/Simulated estimate +0\.2\d+ \(95% confidence interval/);
});

test('long work shows its bounds, and Ctrl-C prints them', async () => {
  // Each event is in six pairs with far-off others, which no variable order keeps small.
  const names = numbered('e', 401);
  const pairs = names.flatMap((name, i) => [7, 31, 113].map((k) => tag('and', refer(name, names[(k * i + 1) % 401]))));
  const file = saved(model(gate('top', tag('or', ...pairs)), ...names.map((name) => event(name, 0.01))));
  const child = spawn(process.execPath, [path.join(root, 'bin/faultbook.js'), 'analyze', file, '--json']);
  let [stdout, stderr] = ['', ''];
  child.stdout.on('data', (text) => (stdout += text));
  child.stderr.on('data', (text) => (stderr += text).includes('so far') && !child.killed && child.kill('SIGINT'));
  const [status] = await once(child, 'close');
  const [{ bounds, interrupted }] = JSON.parse(stdout).results;
  expect([status, interrupted]).toEqual([130, true]);
  const [, lower, upper] = stderr.match(/between (\S+) and (\S+) so far/).map(Number);
  expect(bounds.lower).toBeGreaterThanOrEqual(lower);
  expect(bounds.upper).toBeLessThanOrEqual(upper);
}, 120_000);
