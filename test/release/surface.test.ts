// A program written against a release keeps working: nothing that the release offered may go missing or change.
import path from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readJson, root } from '../support/cli.js';
import { differences } from './differences.js';
import { jsonOutputsOf, surfaceOf } from './surface.js';

const recorded = (release, file) => readJson(path.join(import.meta.dirname, release, file));
let outputs, today;
beforeAll(async () => {
  outputs = jsonOutputsOf(root);
  today = await surfaceOf(root, outputs);
});

describe.each(['e274362', 'd6a23ae'])('release %s', (release) => {
  it.each(Object.entries(recorded(release, 'surface.json')))('keeps all its %s', (part, owners) => {
    const missing = Object.entries(owners).flatMap(([owner, names]) => {
      const kept = today[part][owner]?.split(' ');
      if (!kept) return owner;
      return names.split(' ').flatMap((name) => (name === '' || kept.includes(name) ? [] : `${owner}: ${name}`));
    });
    expect(missing).toEqual([]);
  });
});

it.each(Object.entries(recorded('d6a23ae', 'json-outputs.json')))('%s gives the values of d6a23ae', (command, was) => {
  expect(differences(was, outputs[command], command)).toEqual([]);
});
