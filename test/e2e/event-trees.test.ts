import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import {
  collect,
  defineTree,
  endIn,
  fork,
  house,
  setHouse,
  startOf,
  times,
} from '../extras/plant/open-psa/event-trees.js';
import { event, floats, gate, model, parameter, refer, tag } from '../extras/plant/open-psa/xml.js';
import { faultbook, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();

/** A model in the folder `plant`, which includes plant/data.xml. */
function writeModel() {
  const cwd = scratch();
  const paths = fork('F', {
    up: collect(tag('not', refer('g'))) + endIn('Safe'),
    down: collect(refer('g')) + endIn('Loss'),
  });
  const xml = model(
    startOf('T'),
    defineTree('T', 'F', 'Safe Loss', paths),
    gate('g', tag('or', refer('a', 'off'))),
    '<include file="data.xml"/>',
  );
  fs.mkdirSync(path.join(cwd, 'plant'));
  fs.writeFileSync(path.join(cwd, 'plant/m.xml'), xml);
  fs.writeFileSync(path.join(cwd, 'plant/data.xml'), model(event('a', 0.25), event('off', 0)));
  return cwd;
}

test('analyze gives the sequences as JSON, as a table and as a drawing', async () => {
  const cwd = writeModel();
  const { results, sequences } = JSON.parse(
    (await faultbook(['analyze', 'plant/m.xml', '--json', '--cut-sets'], { cwd })).stdout,
  );
  expect(results).toMatchObject([{ top: 'g', probability: 0.25 }]);
  expect(sequences).toMatchObject([
    { initiatingEvent: 'I', sequence: 'Safe', probability: 0.75 },
    { initiatingEvent: 'I', sequence: 'Loss', probability: 0.25, cutSets: { count: '2', byOrder: { 1: '2' } } },
  ]);
  const { stdout } = await faultbook(['analyze', 'plant/m.xml', '--top', 'I', '--svg', 'I.svg'], { cwd });
  expect(stdout).toMatch(/^Sequences of I[^]*Loss +0.25/);
  expect(fs.readFileSync(path.join(cwd, 'I.svg'), 'utf8')).toContain('>Loss</text>');
});

async function analyze(xml, ...flags) {
  const cwd = scratch();
  fs.writeFileSync(path.join(cwd, 'm.xml'), xml);
  return faultbook(['analyze', 'm.xml', ...flags], { cwd });
}

test("a cut set's probability includes the factors of its own path", async () => {
  const paths = fork('F', {
    lost: times(0.25) + collect(refer('a')) + endIn('Loss'),
    recovered: times(0.75) + collect(tag('and', refer('a', 'b'))) + endIn('Loss'),
  });
  const xml = model(startOf('T'), defineTree('T', 'F', 'Loss', paths), event('a', 0.5), event('b', 0.5));
  expect(JSON.parse((await analyze(xml, '--cut-sets', '--json')).stdout).sequences[0].cutSets).toEqual({
    count: '2',
    byOrder: { 1: '1', 2: '1' },
    mostProbable: [
      { events: ['a', 'b'], probability: 0.1875, factor: 0.75 },
      { events: ['a'], probability: 0.125, factor: 0.25 },
    ],
  });
  expect((await analyze(xml, '--cut-sets')).stdout).toMatch(/Factor +Events[^]*0.1875 +0.75 +a, b/);
});

test('--parameter reaches conditions and frequencies, and --house holds until a path sets that event', async () => {
  const p = '<parameter name="p"/>';
  const either = (name) => collect(tag('or', refer('h', name)));
  const start = either('a') + tag('if', tag('gt', p, floats(1)), setHouse('h', false)) + either('b') + endIn('S');
  const xml = model(
    tag('define-initiating-event name="I" event-tree="T"', p),
    defineTree('T', '', 'S', start),
    event('a', 0.5) + event('b', 0.25) + house('h', false) + parameter('p', floats(1)),
  );
  const { stdout } = await analyze(xml, '--house', 'h=true', '--parameter', 'p=3', '--json');
  expect(JSON.parse(stdout).sequences).toMatchObject([{ probability: 0.25, frequency: 0.75 }]);
});

test('when only a top gate is past the limit, the message says how to get the sequences alone', async () => {
  const names = [...'abcdefgh'];
  const xml = model(
    startOf('T'),
    defineTree('T', '', 'S', collect(refer('a')) + endIn('S')),
    gate('vote', tag('atleast min="4"', refer(...names))),
    ...names.map((name) => event(name, 0.5)),
  );
  const flags = ['--cut-sets', '--max-nodes', '10'];
  expect((await analyze(xml, ...flags)).stderr).toMatch(/of vote is past.*Every sequence is solved, and --top I /);
  expect((await analyze(xml, ...flags, '--top', 'I')).status).toBe(0);
});

test("an included symbolic link is followed only within the model's folder", async () => {
  const cwd = writeModel();
  const link = path.join(cwd, 'plant/data.xml');
  const analyzeWith = (target) => {
    fs.renameSync(fs.realpathSync(link), path.join(cwd, target));
    fs.rmSync(link, { force: true });
    fs.symlinkSync(path.join(cwd, target), link);
    return faultbook(['analyze', 'plant/m.xml'], { cwd });
  };
  expect((await analyzeWith('plant/..real.xml')).stdout).toContain('Loss');
  const { stdout, stderr } = await analyzeWith('plant-data.xml');
  expect(stdout).toBe('');
  expect(stderr).toContain('plant/m.xml, line 5: plant/data.xml cannot be included. A symbolic link leads out');
});
