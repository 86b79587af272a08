// Runs the TypeScript examples of each page in order, and checks every line of the form `expression; // → value`.
// Also checks that links lead somewhere, and that the indexes and the table of dependencies are complete.
import fs from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { root, scratchFolders } from '../support/cli.js';
import { runExamples } from '../support/examples.js';

const scratch = scratchFolders();
const pagesIn = (folder) =>
  fs.readdirSync(path.join(root, folder)).flatMap((file) => (file.endsWith('.md') ? `${folder}/${file}` : []));
const pages = ['README.md', ...pagesIn('docs'), ...pagesIn('docs/reference')];
const read = (page) => fs.readFileSync(path.join(root, page), 'utf8');
const examplesOf = (page) => [...read(page).matchAll(/^```ts\n(.*?)^```/gms)].map(([, source]) => source).join('\n');

/** The links of a page within the project, each with its file's path from the root. */
function linksOf(page) {
  const prose = read(page).replace(/```.*?```|`.*?`/gs, '');
  return [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, target, anchor]) => ({
    file: target ? path.posix.join(path.posix.dirname(page), target) : page,
    anchor,
  }));
}

/** The anchors that GitHub gives to a page's headings. */
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it.each(pages.filter(examplesOf))('%s has examples that run and give the values shown', (page) =>
  runExamples(examplesOf(page), scratch()),
);

it.each(pages)('%s links only to files and headings that exist', (page) => {
  const isDead = ({ file, anchor }) =>
    !fs.existsSync(path.join(root, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  expect(linksOf(page).filter(isDead)).toEqual([]);
});

it.each(['docs', 'docs/reference'])('%s has an index that links to each of its pages', (folder) => {
  const index = `${folder}/README.md`;
  const listed = [index, ...linksOf(index).map(({ file }) => file)];
  expect(pagesIn(folder).filter((page) => !listed.includes(page))).toEqual([]);
});

it('finds every page that the source or a notebook names', () => {
  const named = ['src', 'notebooks']
    .flatMap((folder) =>
      fs.readdirSync(path.join(root, folder), { recursive: true }).map((file) => `${folder}/${file}`),
    )
    .filter((file) => /\.(ts|ipynb)$/.test(file))
    .flatMap((file) => read(file).match(/(?<![\w.]\/)\bdocs\/[\w/-]+\.md/g) ?? []);
  expect(named).not.toEqual([]);
  expect(named.filter((page) => !fs.existsSync(path.join(root, page)))).toEqual([]);
});

it('gives a reason for each package of package.json, and for no other', () => {
  const { dependencies, devDependencies } = JSON.parse(read('package.json'));
  const listed = read('docs/reference/dependencies.md')
    .match(/^\| `[^|]+/gm)
    .flatMap((cell) => [...cell.matchAll(/`(.+?)`/g)].map(([, name]) => name));
  expect(listed.sort()).toEqual(Object.keys({ ...dependencies, ...devDependencies }).sort());
});
