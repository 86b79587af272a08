// docs/reproduction.md is written from the library's own results. `npm test -- --update` renews it.
import { format, resolveConfig } from 'prettier';
import { expect, it } from 'vitest';
import { tableMarkdown } from '../../src/figures/table-text.js';
import { table } from '../../src/figures/table.js';
import { HTML, writeLabel } from '../../src/figures/text.js';
import { buildReport } from '../../src/reproduction/report.js';
import { reproduce } from '../../src/reproduction/reproduce.js';

const INTRODUCTION = `# The reproduction report

\`faultbook reproduce\` lists each printed figure and claim beside what the library computes now. This page has those
that do not match, each with its reason. We saw only scans of the five sources, with their pictures missing and some
tables damaged, so "printed" always means "as printed in our copy".

A number is a **match** within half a unit of its last printed digit, and **close** within one and a half units and
10%. Otherwise it **differs**. Dugan's tables are computed from the rounded parameters that she prints.`;

const SOURCES = {
  dugan:
    'J. B. Dugan, "Software System Analysis Using Fault Trees", chapter 15 of M. R. Lyu (ed.), _Handbook of Software Reliability Engineering_, 1996.',
  'eckhardt-lee':
    'D. E. Eckhardt and L. D. Lee, "A Theoretical Basis for the Analysis of Redundant Software Subject to Coincident Errors", NASA TM-86369, 1985.',
  carrasco:
    'J. A. Carrasco, J. Figueras and A. Kuntzman, "Evaluation of safety-oriented two-version architectures", _Journal of Systems and Software_ 14(3), 1991.',
  laprie:
    'J.-C. Laprie, J. Arlat, C. Béounes and K. Kanoun, "Definition and Analysis of Hardware- and Software-Fault-Tolerant Architectures", _IEEE Computer_, July 1990.',
  johnson: 'C. Johnson, "Fault Trees and Software PRA", lecture slides, University of Glasgow.',
};

function section(prefix, results) {
  const { rows, notes } = buildReport(results.filter(({ status }) => status !== 'match'));
  const columns = {
    what: 'Figure',
    printed: 'Printed',
    computed: 'Computed',
    status: 'Status',
    note: 'Note',
  };
  return [
    `## ${prefix.replace(/\b\w/g, (letter) => letter.toUpperCase()).replace('-', ' and ')}`,
    SOURCES[prefix] ?? `${[...new Set(results.map(({ source }) => source))].join('; ')}.`,
    buildReport(results).tally,
    rows.length > 0 ? tableMarkdown(table(rows, { columns })) : '',
    notes.map((note, i) => `${i + 1}. ${writeLabel(note, HTML)}`).join('\n'),
  ].join('\n\n');
}

it('has a page in the manual that lists what is computed now', async () => {
  const results = reproduce();
  const prefixOf = ({ id }) => id.split('/')[0];
  const sections = [...new Set(results.map(prefixOf))].map((prefix) =>
    section(
      prefix,
      results.filter((result) => prefixOf(result) === prefix),
    ),
  );
  const options = { ...(await resolveConfig(import.meta.filename)), parser: 'markdown' };
  const page = await format([INTRODUCTION, buildReport(results).tally, ...sections].join('\n\n'), options);
  await expect(page).toMatchFileSnapshot('../../docs/reproduction.md');
});
