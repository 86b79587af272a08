// Poppler, a PDF reader that shares no code with the writer, reads back what `save` wrote.
import path from 'node:path';
import { expect, it } from 'vitest';
import { and, drawTree, faultTree, linePlot, save } from '../../src/index.js';
import { command, scratchFolders } from '../support/cli.js';

const folder = scratchFolders()();
const rows = [
  { t: 1, p: 1e-9 },
  { t: 2, p: 1e-6 },
];

it.each([
  ['plot', linePlot(rows, { x: 't', y: 'p', yScale: 'log', xLabel: 'Rate λ_{V} ≤ μ' }), ['RateλV≤μ', '10−9']],
  ['tree', drawTree(faultTree(and('θ', 'Zündung'), { θ: 1e-7, Zündung: 0.5 })), ['θ', 'Zündung', '5×10−8']],
])('a %s is one page of 85 mm, with embedded fonts and text that can be selected', async (name, figure, phrases) => {
  const file = path.join(folder, `${name}.pdf`);
  save(figure, file, { widthMm: 85 });
  const [info, fonts, text] = await Promise.all([
    command('pdfinfo', [file]),
    command('pdffonts', [file]),
    command('pdftotext', ['-raw', file, '-']),
  ]);
  expect(info.stderr + fonts.stderr + text.stderr).toBe('');
  expect(info.stdout).toMatch(/Pages: +1\n.*Page size: +240\.945 x/s);
  for (const font of fonts.stdout.trim().split('\n').slice(2)) expect(font).toMatch(/Arimo.* yes yes yes/);
  for (const phrase of phrases) expect(text.stdout.replace(/\s/g, '')).toContain(phrase);
});
