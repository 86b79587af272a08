// The findings in docs/reference/reproduction.md are written from the library's own results, and `npm test -- --update` renews
// them. The rest of the page, from the heading below on, is edited in place.
import { readdirSync, readFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { tableMarkdown } from '../../src/figures/table-text.js';
import { table } from '../../src/figures/table.js';
import { HTML, writeLabel } from '../../src/figures/text.js';
import { buildReport, groupFindings } from '../../src/reproduction/report.js';
import { reproduce } from '../../src/reproduction/reproduce.js';

const FIRST_EDITED_HEADING = '## How to read the report';

const INTRODUCTION = `# The reproduction report

\`faultbook reproduce\` sets each number and claim that the five sources print beside what the library computes. We saw
only scans, with their pictures missing and some tables damaged, so "printed" always means "as printed in our copy".
The last section says [which notebook has each figure](#where-each-source-is-covered), and the manual says how to
[redraw one with your own numbers](../reproducing.md#redraw-a-figure-with-your-own-numbers).`;

const page = readFileSync(new URL('../../docs/reference/reproduction.md', import.meta.url), 'utf8');

function describeFinding({ number, title, cause, explanation, conclusion }) {
  return writeLabel(`${number}. **${title}** (\`${cause}\`) ${explanation}\n\n    ${conclusion}`, HTML);
}

it('has a page in the manual that leads with the findings', async () => {
  const report = buildReport(reproduce());
  const rows = report.rows.filter(({ finding }) => finding !== null).sort((a, b) => a.note - b.note);
  const columns = { note: 'Finding', what: 'Figure', printed: 'Printed', computed: 'Computed', status: 'Status' };
  const parts = [
    INTRODUCTION,
    report.summary,
    ...groupFindings(report).flatMap(([heading, findings]) => [`## ${heading}`, ...findings.map(describeFinding)]),
    '## The figures behind the findings',
    tableMarkdown(table(rows, { columns })),
    page.slice(page.indexOf(FIRST_EDITED_HEADING)),
  ];
  const options = { ...(await resolveConfig(import.meta.filename)), parser: 'markdown' };
  await expect(await format(parts.join('\n\n'), options)).toMatchFileSnapshot('../../docs/reference/reproduction.md');
});

it('names only sections that the notebooks have', () => {
  const folder = new URL('../../notebooks/', import.meta.url);
  const rows = [...page.slice(page.indexOf(FIRST_EDITED_HEADING)).matchAll(/^\|[^|]+\| (\d\d[a-z]?) +\|([^|]+)\|$/gm)];
  expect(rows.length).toBeGreaterThan(40);
  for (const [, number, sections] of rows) {
    const file = readdirSync(folder).find((name) => name.startsWith(`${number}-`));
    const notebook = readFileSync(new URL(file, folder), 'utf8');
    const missing = sections.split(';').filter((section) => !notebook.includes(`## ${section.trim()}`));
    expect.soft(missing, file).toEqual([]);
  }
});
