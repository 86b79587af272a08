import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { event, floats, gate, model, parameter, refer, tag } from '../extras/plant/open-psa/xml.js';
import { faultbook, scratchFolders } from '../support/cli.js';

const newFolder = scratchFolders();
const law = tag('periodic-test', '<parameter name="rate"/>', floats(8760, 0), '<system-mission-time/>');
const VALVES = model(
  gate('top', tag('and', refer('A', 'standby'))),
  gate('standby', tag('or', refer('B', 'maintenance'))),
  tag('define-house-event name="maintenance"', '<constant value="false"/>'),
  event('A', law),
  event('B', law),
  parameter('rate', floats(1e-5)),
);
const SPARE = 'toplevel S; S csp A B; A lambda=1e-5; B lambda=1e-5;';

function analyze(content, ...flags) {
  const file = path.join(newFolder(), 'model');
  fs.writeFileSync(file, content);
  return faultbook(['analyze', file, ...flags]);
}
const result = async (...flags) => JSON.parse((await analyze(VALVES, ...flags, '--json')).stdout).results[0];

test('--averages gives PFDavg with its band, for people and as JSON', async () => {
  expect((await analyze(VALVES, '--averages')).stdout).toMatch(/PFDavg\) +0\.00239652526 .*SIL 2/);
  expect((await result('--averages')).averages.unavailability).toBeNear(0.00239652525994, 1e-11);
});

test('--averages says why a measure is not defined', async () => {
  const { status, stdout, stderr } = await analyze('toplevel T; T or A; A lambda=1e-5;', '--averages');
  expect(status).toBe(0);
  expect(stdout).toMatch(/Mean down time +not defined/);
  expect(stderr).toMatch(/never repaired/);
});

test('--house and --parameter change the model', async () => {
  const { probability } = await result('--house', 'maintenance=true', '--parameter', 'rate=2e-5', '--time', '100');
  expect(probability).toBeNear(-Math.expm1(-2e-3), 1e-13);
});

test.each([
  [['--house', 'A=true'], /--house names "A", but the model has no such house event. It has: maintenance\./, VALVES],
  [['--house', 'maintenance=maybe'], /true or false/, VALVES],
  [['--parameter', 'rat=1'], /no such parameter. It has: rate\./, VALVES],
  [['--parameter', 'rate'], /name=value/, VALVES],
  [['--parameter', 'rate='], /finite number/, VALVES],
  [['--parameter', 'rate=-1'], /rate of periodicTest/, VALVES],
  [['--parameter', 'rate=1', '--parameter', 'rate=2'], /twice/, VALVES],
  [['--parameter', 'rate=1'], /It has: none/, SPARE],
  [['--averages'], /spare/, SPARE],
])('%j is refused', async (flags, message, content) => {
  const { status, stderr } = await analyze(content, ...flags);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
