// The script of the teacher's page. It keeps the typed points in the browser, and offers them as points.csv.
import { writeCsv } from '../../figures/csv.js';
import { create } from '../page/view/dom.js';
import type { PointsRow } from './points.js';

const { columns, rows }: { columns: string[]; rows: PointsRow[] } = JSON.parse(
  document.getElementById('points')!.textContent,
);
const output = document.querySelector('output')!;

/** Storage that is denied or full must not keep the teacher from typing and downloading. */
function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    output.textContent = 'This browser keeps nothing that you type. Download it before you leave.';
  }
}

for (const input of document.querySelectorAll<HTMLInputElement>('input[data-row]')) {
  const row = rows[Number(input.dataset.row)];
  const column = input.name as 'points' | 'comment';
  const key = `faultbook-marks/1/${JSON.stringify([location.pathname, row.student, row.notebook, row.question, column])}`;
  withStorage((storage) => {
    // What was typed over another value than the page now has is in points.csv already, or has been replaced there.
    const { over, typed } = JSON.parse(storage.getItem(key) ?? '{}');
    if (over === input.defaultValue) row[column] = input.value = typed;
    else storage.removeItem(key);
  });
  input.addEventListener('input', () => {
    row[column] = input.value;
    withStorage((storage) => storage.setItem(key, JSON.stringify({ over: input.defaultValue, typed: input.value })));
  });
}

document.querySelector('footer button')!.addEventListener('click', () => {
  const href = URL.createObjectURL(new Blob([`\ufeff${writeCsv(columns, rows)}`], { type: 'text/csv' }));
  create('a', { href, download: 'points.csv' }).click();
});
