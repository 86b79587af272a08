import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { collect, defineTree, endIn, fork, startOf } from '../formats/open-psa/event-trees.js';
import { event, gate, model, refer, tag } from '../formats/open-psa/xml.js';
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
