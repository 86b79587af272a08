// The index of a site, its manual and report, and the links between its pages.
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { launchChromium } from '../../src/workbench/site/chromium.js';
import { NOTEBOOK_NAMES, builtPage, shippedSite } from '../support/built.js';
import { faultbook, markdown, notebookOf, scratchFolders } from '../support/cli.js';

const scratch = scratchFolders();
const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const markupOf = (site, page) =>
  fs.readFileSync(path.join(site, page), 'utf8').replace(/<(script|style)\b.*?<\/\1>/gs, '');

/** The links of a site that lead to no file, or to no anchor in one. */
function deadLinks(site) {
  const files = fs.readdirSync(site);
  const pages = new Map(files.filter((file) => file.endsWith('.html')).map((page) => [page, markupOf(site, page)]));
  return [...pages].flatMap(([page, html]) =>
    all(html, /<a href="(?!https?:)([^"]*)"/g)
      .filter((address) => {
        const [file, anchor] = address.split('#').map(decodeURIComponent);
        return !files.includes(file || page) || (anchor && !pages.get(file || page).includes(`id="${anchor}"`));
      })
      .map((address) => `${page}: ${address}`),
  );
}

/** The headings of an index, with a dash before that of a card, and the steps of its course. */
function outlineOf(site) {
  const html = markupOf(site, 'index.html');
  const headings = all(html, /<h[23][^>]*>(.*?)<\/h/g).map((text) => text.replace(/<a[^>]*>(.*)<\/a>/, '- $1'));
  return { headings, course: all(html, /<li><a[^>]*>(.*?)</g) };
}

function write(folder, name, listing, text = '') {
  const notebook = notebookOf(markdown(`# ${name}\n\n${text}`));
  if (listing) notebook.metadata.faultbook = { version: 1, ...listing };
  fs.writeFileSync(path.join(folder, `${name}.ipynb`), JSON.stringify(notebook));
}

describe('a site of your own notebooks', () => {
  it('is one grid in the order of their names, with no dead link', async () => {
    const cwd = scratch();
    for (const name of ['week10', 'week2']) write(cwd, name);
    await faultbook(['build'], { cwd });
    expect(outlineOf(path.join(cwd, 'site'))).toEqual({ headings: ['- week2', '- week10'], course: [] });
    expect(deadLinks(path.join(cwd, 'site'))).toEqual([]);
  });

  it('follows their metadata, also for students and after one is built again', async () => {
    const cwd = scratch();
    write(cwd, 'a', { source: 'Lee', order: 3 });
    write(cwd, 'b', { source: 'R&D <1>', order: 2, main: true });
    write(cwd, 'c', { source: 'R&D <1>', order: 0.5 });
    write(cwd, 'd');
    const expected = {
      headings: [
        'The main notebooks',
        '- b',
        'The course, in order',
        'By source',
        'R&amp;D &lt;1&gt;',
        '- c',
        'Lee',
        '- a',
        'Other notebooks',
        '- d',
      ],
      course: ['c', 'b', 'a'],
    };
    for (const args of [[], ['d.ipynb'], ['--student']]) {
      await faultbook(['build', ...args], { cwd });
      expect(outlineOf(path.join(cwd, 'site')), String(args)).toEqual(expected);
    }
  });

  it('refuses metadata of the wrong type', async () => {
    const cwd = scratch();
    write(cwd, 'a', { order: 'first' });
    const { status, stderr } = await faultbook(['build'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/a\.ipynb.*order a number/s)]);
  });

  it("leads links to the manual there, and leaves those to the author's own documents", async () => {
    const cwd = scratch();
    for (const folder of ['notebooks', 'docs']) fs.mkdirSync(path.join(cwd, folder));
    fs.writeFileSync(path.join(cwd, 'docs/data.md'), '# Our data');
    const targets = ['publishing.md#print-to-pdf', 'data.md', 'notes.md'];
    write(path.join(cwd, 'notebooks'), 'a', undefined, targets.map((target) => `[x](../docs/${target})`).join(' '));
    await faultbook(['build', 'notebooks'], { cwd });
    expect(deadLinks(path.join(cwd, 'site'))).toEqual(['a.html: ../docs/data.md', 'a.html: ../docs/notes.md']);
    expect(markupOf(path.join(cwd, 'site'), 'a.html')).toContain('href="manual.html#publishing-print-to-pdf"');
  });

  it('has the reproduction report, which can be searched', async () => {
    const { site } = await builtPage('plain', [markdown('# Plain')]);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.goto(pathToFileURL(path.join(site, 'index.html')).href);
    await page.getByRole('link', { name: 'Reproduction report' }).click();
    const entries = page.locator('main :is(li, tbody tr):visible');
    const search = (text) => page.getByRole('searchbox').fill(text);
    await search('');
    const total = await entries.count();

    await search('table  15.9');
    const found = await entries.allInnerTexts();
    expect(found.filter((text) => !text.includes('Table 15.9'))).toEqual([]);
    expect(found[0]).toContain('by-frame values 4 to 16 times');
    expect(found.filter((text) => /DRB by case, software alone\s+0\.0256\s.*match/s.test(text))).toHaveLength(1);
    await search('cost laprie');
    expect(await entries.count()).toBeGreaterThan(5);
    await search('no such figure anywhere');
    expect(await page.locator('main').innerText()).toMatch(
      /^The reproduction report\s+Search the report\s+0 found\s*$/,
    );
    await search('');
    expect(await entries.count()).toBe(total);
  });
});

describe('the shipped site', () => {
  it('starts with the five main notebooks, names every source, and has each notebook in its course', async () => {
    const { site } = await shippedSite();
    const { headings, course } = outlineOf(site);
    const cards = all(markupOf(site, 'index.html'), /<article data-name="(\w+)/g);
    expect(cards.slice(0, 5)).toEqual(['01', '02', '03', '04', '05']);
    for (const author of ['Dugan', 'Eckhardt', 'Carrasco', 'Laprie', 'Johnson'])
      expect(
        headings.some((heading) => heading.startsWith(author)),
        author,
      ).toBe(true);
    expect(course).toHaveLength(NOTEBOOK_NAMES.length);
  });

  it('has no dead link', async () => {
    expect(deadLinks((await shippedSite()).site)).toEqual([]);
  });

  it('makes a link of each mention of another notebook or of the manual', async () => {
    const { site } = await shippedSite();
    const bare = [...NOTEBOOK_NAMES, 'manual', 'reproduction-report'].flatMap((name) => {
      // The manual shows how to write a link, as code.
      const prose = markupOf(site, `${name}.html`).replace(/<(a|pre|title)\b.*?<\/\1>|<code>\.\.\/docs.*?</gs, '');
      const mentions = all(prose, /(notebooks? \d\d[a-z]?\b|docs\/[\w/-]+\.md)/gi);
      return mentions.map((mention) => `${name}: ${mention}`);
    });
    expect(bare).toEqual([]);
  });
});
