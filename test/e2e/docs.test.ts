// Runs the TypeScript examples of each page in order, and checks every line of the form `expression; // → value`.
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { root, scratchFolders } from '../support/cli.js';
import { runExamples } from '../support/examples.js';

const scratch = scratchFolders();
const pages = [
  'README.md',
  ...fs.readdirSync(path.join(root, 'docs')).flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : [])),
];
const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');
const examplesOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, source]) => source).join('\n');

it.each(pages.filter(examplesOf))('%s has examples that run and give the values shown', (page) =>
  runExamples(examplesOf(page), scratch()),
);

it.each(pages)('%s links only to files that exist', (page) => {
  const targets = [
    ...read(page)
      .replace(/```.*?```|`.*?`/gs, '')
      .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
  ].map(([, target]) => target);
  expect(targets.filter((target) => !fs.existsSync(path.join(root, path.dirname(page), target)))).toEqual([]);
});
