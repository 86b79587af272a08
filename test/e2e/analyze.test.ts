import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { event, floats, gate, group, model, refer, tag } from '../extras/plant/open-psa/xml.js';
import { command, faultbook, root, scratchFolders } from '../support/cli.js';

const newFolder = scratchFolders();
const EXAMPLE = path.join(root, 'data/reactor-quench.xml');
const LOGIC = model(gate('top', tag('or', tag('and', refer('A', 'B')), refer('C'))));
const DATA = model(event('A', 0.1), event('B', 0.1), event('C', 0.1));
const SPARE = 'toplevel "S";\n"S" wsp "A" "B";\n"A" lambda=0.5 dorm=0.3;\n"B" lambda=0.5 dorm=0.3;\n';

/** Runs the command on the given files, in a folder of their own. */
async function analyze(files, ...flags) {
  const cwd = newFolder();
  for (const [name, content] of Object.entries(files)) fs.writeFileSync(path.join(cwd, name), content);
  return { cwd, ...(await faultbook(['analyze', ...Object.keys(files), ...flags], { cwd })) };
}

async function results(files, ...flags) {
  const { status, stdout, stderr } = await analyze(files, ...flags, '--json');
  expect([status, stderr]).toEqual([0, '']);
  return JSON.parse(stdout).results;
}

test('two files are one model, and the JSON has the probability, the cut sets and the importance', async () => {
  const [{ top, probability, cutSets, importance }] = await results(
    { 'a.xml': LOGIC, 'b.xml': DATA },
    '--cut-sets',
    '--importance',
  );
  expect(top).toBe('top');
  expect(probability).toBeNear(0.109);
  expect(cutSets).toMatchObject({
    count: '2',
    byOrder: { 1: '1', 2: '1' },
    mostProbable: [{ events: ['C'], probability: 0.1 }, { events: ['A', 'B'] }],
  });
  const { birnbaum, criticality, diagnostic, fussellVesely, raw, rrw } = importance.A;
  const measures = [birnbaum, criticality, diagnostic, fussellVesely, raw, rrw].map((value) => value.toFixed(6));
  expect(measures).toEqual(['0.090000', '0.082569', '0.174312', '0.091743', '1.743119', '1.090000']);
});

test('each top gate has a result, --top chooses one, and the time is a year unless given', async () => {
  const rate = event('A', tag('exponential', floats(1e-20), '<system-mission-time/>'));
  const files = {
    'm.xml': model(gate('one', refer('A')), gate('two', tag('and', refer('A', 'B'))), rate, event('B', 0.5)),
  };
  const both = await results(files, '--importance');
  expect(both.map(({ top }) => top)).toEqual(['one', 'two']);
  expect(both[0].probability).toBeNear(8760e-20);
  expect(both[1].importance.B.rrw).toBe('Infinity');
  const [one, ...others] = await results(files, '--top', 'one', '--time', '2', '--mttf');
  expect(others).toEqual([]);
  expect(one.probability).toBeNear(2e-20);
  expect(one.mttf).toBeNear(1e20, 1e-9);
});

test('a Galileo file is known by its content, and a warm spare lasts 46/13 hours', async () => {
  const [{ mttf, probability }] = await results(
    { 'spare.xml': Buffer.from(`\ufeff${SPARE}`, 'utf16le') },
    '--mttf',
    '--time',
    '1',
  );
  expect(mttf).toBeNear(46 / 13, 1e-9);
  expect(probability).toBeNear(1 - (0.65 * Math.exp(-0.5) - 0.5 * Math.exp(-0.65)) / 0.15);
});

test('samples repeat with their seed', async () => {
  const run = async (seed) => (await results({}, EXAMPLE, '--samples', '200', '--seed', seed))[0].uncertainty;
  const [first, again, other] = await Promise.all(['5', '5', '6'].map(run));
  expect(first).toEqual(again);
  expect(first.mean).not.toBe(other.mean);
  expect(first.lower).toBeLessThan(first.upper);
});

test('without --json there are tables, and --svg writes a drawing', async () => {
  const { status, stdout, cwd } = await analyze(
    {},
    EXAMPLE,
    '--time',
    '8500',
    '--most-probable',
    '1',
    '--importance',
    '--samples',
    '50',
    '--svg',
    'out/tree.svg',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/Probability at 8500 hours +2\.63708\d*e-4\nMinimal cut sets +40\n/);
  expect(stdout).toMatch(/-\n +\S+ +\[pump-A pump-B pump-C\]\n\nImportance[^]*Fussell-Vesely[^]*Median/);
  expect(fs.readFileSync(path.join(cwd, 'out/tree.svg'), 'utf8')).toMatch(/^<svg[^]*no-quench/);
});

test('warnings go to standard error, and leave the JSON whole', async () => {
  const { stdout, stderr } = await analyze(
    { 'm.xml': model(gate('top', tag('or', refer('A', 'A'))), event('A', 0)) },
    '--importance',
    '--json',
  );
  expect(stderr).toMatch(/^warning: m.xml, line 2: .* more than once.*\nwarning: top has probability 0/);
  expect(JSON.parse(stdout).results[0]).toEqual({ top: 'top', time: 8760, probability: 0, importance: {} });
});

test('a mean time to failure that constant probabilities make infinite comes with the reason', async () => {
  const { stdout, stderr } = await analyze({ 'a.xml': LOGIC, 'b.xml': DATA }, '--mttf', '--json');
  expect(JSON.parse(stdout).results[0].mttf).toBe('Infinity');
  expect(stderr).toMatch(/^warning: top may never occur.*constant probability/);
});

test('a unit brings a warning that names the flag, and the flag converts it', async () => {
  const law = tag('exponential', '<parameter name="r" unit="Years-1"/><system-mission-time/>');
  const files = {
    'm.xml': model(gate('top', refer('A')), event('A', law), tag('define-parameter name="r"', floats(0.02))),
  };
  expect((await analyze(files)).stderr).toMatch(/Years-1.*--convert-units.*\n.*A is all but certain/);
  const { stdout } = await analyze(files, '--convert-units', '--json');
  expect(JSON.parse(stdout).results[0].probability).toBeNear(-Math.expm1(-0.02));
});

test.each([
  { 'm.xml': LOGIC, 'n.xml': model(event('A', ''), event('B', ''), event('C', 0.1)) },
  { 'm.dft': 'toplevel top; top or both C; both and A B; A; B; C prob=0.1;' },
])('a tree without probabilities gives its cut sets and its drawing, and no number (%#)', async (files) => {
  const { status, stdout, cwd } = await analyze(files, '--cut-sets', '--svg', 't.svg', '--json');
  const [{ probability, missing, cutSets }] = JSON.parse(stdout).results;
  expect([status, probability, missing.toSorted()]).toEqual([0, undefined, ['A', 'B']]);
  expect(cutSets).toMatchObject({
    count: '2',
    rankedBy: 'order',
    mostProbable: [{ events: ['C'], probability: null }, { events: ['A', 'B'] }],
  });
  expect(fs.readFileSync(path.join(cwd, 't.svg'), 'utf8')).toMatch(/^<svg/);
  expect((await analyze(files, '--cut-sets')).stdout).toMatch(/not computed[^]*Smallest cut sets[^]*A, B/);
  for (const flags of [[], ['--cut-sets', '--importance']]) {
    expect(await analyze(files, ...flags)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/error: .*needs a probability/),
    });
  }
});

test('a mean time to failure says what the common-cause groups divide', async () => {
  const pumps = group('beta-factor', ['A', 'B'], tag('exponential', floats(1e-3), '<system-mission-time/>'), [0.1]);
  const files = { 'm.xml': model(gate('top', tag('and', refer('A', 'B'))), pumps) };
  const { stdout, stderr } = await analyze(files, '--mttf', '--time', '100');
  expect(stdout).toMatch(/Mean time to failure .*\(common-cause groups divide the probability\)/);
  expect(stderr).toMatch(/infinite.*--common-cause-divides rate/);
  const [result] = await results(files, '--mttf', '--time', 'Infinity', '--common-cause-divides', 'rate');
  expect(result).toMatchObject({ time: 'Infinity', probability: 1, commonCauseDivides: 'rate' });
  expect(result.mttf).toBeNear(1473.68421053, 1e-11);
});

test('at the node limit there is a clear message, and bounds that hold the exact probability', async () => {
  const names = Array.from({ length: 30 }, (_, i) => `e${i}`);
  const vote = model(gate('top', tag('atleast min="15"', refer(...names))), ...names.map((name) => event(name, 0.5)));
  const { status, stdout, stderr, cwd } = await analyze(
    { 'm.xml': vote },
    '--max-nodes',
    '100',
    '--json',
    '--svg',
    't.svg',
  );
  expect(fs.readFileSync(path.join(cwd, 't.svg'), 'utf8')).toContain('15/30');
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: The decision diagram of top is past the limit of 100 nodes.*--max-nodes[^\n]*\n$/);
  const [{ probability, bounds }] = JSON.parse(stdout).results;
  // By symmetry, a half and half of the middle term C(30, 15) / 2^30.
  const exact = 0.5 + 155117520 / 2 ** 31;
  expect(probability).toBeUndefined();
  expect(bounds.lower).toBeLessThanOrEqual(exact);
  expect(bounds.upper).toBeGreaterThanOrEqual(exact);
});

test('a chain 100,000 gates deep and an OR of 100,000 events simply work', async () => {
  const names = Array.from({ length: 100_000 }, (_, i) => `e${i}`);
  const events = names.map((name) => event(name, 1e-9)).join('\n');
  const links = names.map((name, i) => gate(`g${i}`, tag('or', refer(name), i < 99_999 ? refer(`g${i + 1}`) : '')));
  for (const gates of [links.join('\n'), gate('top', tag('or', names.map((name) => refer(name)).join('')))]) {
    const [{ probability, cutSets }] = await results({ 'm.xml': model(gates, events) }, '--cut-sets');
    expect(probability).toBeNear(-Math.expm1(1e5 * Math.log1p(-1e-9)));
    expect(cutSets.count).toBe('100000');
  }
});

test.each([
  [{}, ['missing.xml'], /missing.xml: Cannot read this file: there is no such file/],
  [{ 'm.xml': '\n' }, [], /m.xml: The file is empty/],
  [{ 'm.xml': LOGIC }, [], /m.xml, line 2: The event "C" is not defined/],
  [{ 'm.xml': LOGIC, 's.dft': SPARE }, [], /share one format/],
  [{ 's.dft': SPARE }, ['--cut-sets', '--time', '1'], /depends on the order of failures/],
  [{ 's.dft': SPARE }, ['--max-states', '1', '--time', '1'], /--max-states, or use --simulate/],
  [{}, [EXAMPLE, '--time', '-1'], /--time must be/],
  [{}, [EXAMPLE, '--max-nodes', '0'], /--max-nodes must be/],
  [{}, [EXAMPLE, '--seed', '1'], /--seed needs --samples/],
  [{}, [EXAMPLE, '--max-elements', '9'], /Raise the option --max-elements\./],
  [{}, [EXAMPLE, '--max-megabytes', '0.001'], /Raise the option --max-megabytes\./],
  [
    { 'm.xml': model(gate('x', refer('A')), gate('y', refer('A')), event('A', 0.1)) },
    ['--svg', 't.svg'],
    /--top among x, y/,
  ],
])('bad input %# ends with exit code 2 and one line', async (files, flags, message) => {
  const { status, stdout, stderr } = await analyze(files, ...flags);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: [^\n]*\n$/);
  expect(stderr).toMatch(message);
});

test('stored bytecode that is missing, or that Node cannot use, changes no result', async () => {
  const copy = newFolder();
  fs.cpSync(path.join(root, 'bin'), path.join(copy, 'bin'), { recursive: true });
  fs.mkdirSync(path.join(copy, 'dist'));
  fs.copyFileSync(path.join(root, 'dist/analyze.js'), path.join(copy, 'dist/analyze.js'));
  const expected = await faultbook(['analyze', EXAMPLE]);
  const runCopy = () => command(process.execPath, [path.join(copy, 'bin/faultbook.js'), 'analyze', EXAMPLE]);
  expect(expected.status).toBe(0);
  expect(await runCopy()).toEqual(expected);
  const cache = fs.readdirSync(path.join(root, 'dist')).find((name) => name.endsWith('.cache'));
  fs.writeFileSync(path.join(copy, 'dist', cache), 'not bytecode');
  expect(await runCopy()).toEqual(expected);
});
