// The notebooks of both releases, run on today's code, give the numbers that they gave at d6a23ae.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { checkCell } from '../../src/workbench/internals/type-checker.js';
import { readJson, scratchFolders } from '../support/cli.js';
import { differences } from './differences.js';
import { recordedRows, runNotebook } from './notebooks.js';

const folder = scratchFolders()();

describe.each(['e274362', 'd6a23ae'])('release %s', (release) => {
  const records = path.join(import.meta.dirname, release, 'notebooks');

  describe.each(fs.readdirSync(records).map((file) => path.parse(file).name))('%s', (name) => {
    const cells = readJson(path.join(records, `${name}.json`));

    it('gives the same numbers', async () => {
      const results = await runNotebook(cells, folder);
      expect(results.flatMap(({ errors }) => errors)).toEqual([]);
      const changes = cells.flatMap((cell, i) =>
        differences(
          { text: cell.text, rows: recordedRows(cell) },
          { text: results[i].text, rows: results[i].figures.flat() },
          `${release}/${name} cell ${cell.cell}`,
        ),
      );
      expect(changes, 'If a change is a correction, list it in test/release/corrections.ts').toEqual([]);
    });

    it('passes the type check', () => {
      let types = { folder, declarations: '', modules: {} };
      for (const { cell, code } of cells) {
        const checked = checkCell({ types, code, label: `cell ${cell}` });
        expect(checked.error).toBeUndefined();
        types = checked.types;
      }
    });
  });
});
