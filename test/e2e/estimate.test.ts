import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import knightLeveson from '../../data/knight-leveson.json';
import { bin, faultbook, root, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();
const example = path.join(root, 'data/example-experiment.csv');

function fileWith(content) {
  const file = path.join(scratch(), 'results.csv');
  fs.writeFileSync(file, content);
  return file;
}

test("Knight and Leveson's histogram gives the published figures as JSON", async () => {
  const file = fileWith(`failures,count\n${knightLeveson.histogram.map((count, k) => `${k},${count}\n`).join('')}`);
  const own = ['--failures-by-version', knightLeveson.failuresByVersion.join()];
  const { status, stdout, stderr } = await faultbook(['estimate', file, '--versions', '27', ...own, '--json']);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: The beta-binomial law fits these data poorly/m);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({
    versions: 27,
    tests: 1e6,
    pRAll: 0,
    independence: { observed: 1255, expected: expect.closeTo(126.77), z: expect.closeTo(100.21) },
  });
  expect(result.histogram.slice(0, 9)).toEqual(knightLeveson.histogram);
  expect(result.meanFailureProbability).toBeNear(18962 / 27e6);
  expect(result.pV).toBeNear(15206 / (27 * 983539 + 15206));
  expect(result.majorityFailure[3]).toBeNear(3.6691965812e-5);
});

test('a matrix gets a verdict in words, a comparison of groups and a heat map', async () => {
  const svg = path.join(scratch(), 'pairs.svg');
  const groups = ['--group', 'North=north-*', '--group', 'South=south-*'];
  const { status, stdout } = await faultbook(['estimate', example, ...groups, '--resample', 'versions', '--svg', svg]);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Do the versions fail independently\?\n {2}No\./);
  expect(stdout).toMatch(/resampling the versions 1000 times with seed 1/);
  expect(stdout).toMatch(/North +South .*better than both/);
  expect(fs.readFileSync(svg, 'utf8')).toMatch(/<svg.*north-1/s);
});

test('the groups come first, for a subset of the versions and with both resampled', async () => {
  const groups = ['--group', 'North=north-*', '--group', 'South=south-*'];
  const subset = ['--only-versions', 'north-*,south-1', '--resample', 'both'];
  const { stdout } = await faultbook(['estimate', example, ...groups, ...subset]);
  expect(stdout).toMatch(/^What was read\?\s+4 versions.*\s+Does mixing the groups help\?\s+.*too few versions/);
  expect(stdout).toMatch(/how other versions would do on other tests/);
});

test('standard input is read, with 1 for a pass and any k', () => {
  const input = 'A,B\n1,1\n1,1\n1,0\n0,0\n';
  const { stdout } = spawnSync(process.execPath, [bin, 'estimate', '-', '--pass', '1', '--k', '1', '--json'], {
    input,
  });
  expect(JSON.parse(stdout)).toMatchObject({
    histogram: [2, 1, 1],
    voting: [{ probability: 0.375 }, { probability: 0.5 }],
  });
});

test('each of several files or folders is a version, and warnings name flags', async () => {
  const cwd = scratch();
  const report = (name, inside) => `<testsuite><testcase classname="c" name="${name}">${inside}</testcase></testsuite>`;
  fs.mkdirSync(path.join(cwd, 'java-1.8'));
  fs.writeFileSync(path.join(cwd, 'java-1.8/TEST-a.xml'), report('a', '<failure/>'));
  fs.writeFileSync(path.join(cwd, 'java-1.8/TEST-b.xml'), report('b', ''));
  fs.writeFileSync(path.join(cwd, 'rust.xml'), report('a', '<error/>'));
  const refused = await faultbook(['estimate', 'java-1.8', 'rust.xml'], { cwd });
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/"rust" has no outcome .*--missing/)]);
  const { stdout } = await faultbook(['estimate', 'java-1.8', 'rust.xml', '--missing', 'fail', '--json'], { cwd });
  expect(JSON.parse(stdout).perVersion).toMatchObject([
    { name: 'java-1.8', failures: 1 },
    { name: 'rust', failures: 2 },
  ]);
  const guessed = await faultbook(['estimate', fileWith('a,b,c\np,x,ok\np,y,ok\nq,x,ok\nq,y,fail\n')]);
  expect(guessed.stderr).toMatch(/^warning: .*--test-column, --version-column and --outcome-column/);
});

test('wildcards that no shell has expanded are expanded, and two columns may hold the outcome', async () => {
  const folder = scratch();
  for (const [version, plus] of Object.entries({ a: 'fail', b: 'pass', '.hidden': 'fail' }))
    fs.writeFileSync(path.join(folder, `${version}.csv`), `task,base,plus\n1,pass,${plus}\n2,fail,pass\n`);
  const { stdout } = await faultbook([
    'estimate',
    path.join(folder, '*.cs?'),
    '--outcome-column',
    'base,plus',
    '--json',
  ]);
  expect(JSON.parse(stdout).perVersion).toMatchObject([
    { name: 'a', failures: 2 },
    { name: 'b', failures: 1 },
  ]);
  const none = await faultbook(['estimate', path.join(folder, '*.xml')]);
  expect(none).toMatchObject({ status: 2, stderr: expect.stringMatching(/No file matches/) });
});

test.each([
  [() => [fileWith('A,B\ntrue,false\n')], /line 2: Column 1 \("A"\): "true" is ambiguous/],
  [() => [fileWith('k,count\n0,9\n1,1\n')], /--versions/],
  [() => ['missing.csv'], /missing.csv.*there is no such file/],
  [() => [scratch()], /it is a folder/],
  [() => [example, '--confidence', '95'], /confidence must be a number between 0 and 1/],
  [() => [example, '--group', 'north'], /must be a name and its versions/],
])('bad input %# exits 2 with one message', async (args, message) => {
  const { status, stdout, stderr } = await faultbook(['estimate', ...args()]);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
});
