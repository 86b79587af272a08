import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { root } from '../support/cli.js';

// .dependency-cruiser.cjs holds the other half: this folder imports no other.
it('the small library has fewer than 5,500 lines', () => {
  const folder = path.join(root, 'src/papers');
  const files = fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const text = files.map((name) => fs.readFileSync(path.join(folder, name), 'utf8')).join('');
  expect(files).toContain('index.ts');
  expect(text.split('\n').length).toBeLessThan(5500);
});
