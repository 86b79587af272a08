// How long builds take: node test/bench/build.js [OTHER_CHECKOUT]
// It builds all notebooks, as `npm start` does, here and in the other checkout. Then it builds for a class of thirty.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const root = path.resolve(import.meta.dirname, '../..');
const out = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-bench-'));

function seconds(checkout, ...args) {
  const start = performance.now();
  const command = [
    path.join(checkout, 'bin/faultbook.js'),
    'build',
    ...args,
    '--no-cache',
    '--out',
    path.join(out, 'site'),
  ];
  execFileSync(process.execPath, command, { cwd: root, stdio: 'ignore' });
  const taken = Number(((performance.now() - start) / 1000).toFixed(1));
  fs.rmSync(path.join(out, 'site'), { recursive: true });
  return taken;
}

const other = process.argv[2] && path.resolve(process.argv[2]);
console.table({
  'these notebooks': { 'this checkout': seconds(root, 'notebooks') },
  ...(other && {
    "the other's notebooks": { 'this checkout': seconds(root, other), 'the other': seconds(other, other) },
  }),
});

const roster = path.join(out, 'class.txt');
fs.writeFileSync(
  roster,
  Array.from({ length: 30 }, (_, i) => `Ada ${String.fromCharCode(65 + (i % 26)).repeat(1 + i / 26)}`).join('\n'),
);
const notebook = 'notebooks/02-eckhardt-lee.ipynb';
console.table(
  [[], ['--worksheet', '--pdf'], ['--pdf']].map((flags) => {
    const [one, thirty] = [
      seconds(root, notebook, '--student', ...flags),
      seconds(root, notebook, '--roster', roster, ...flags),
    ];
    return {
      flags: flags.join(' '),
      'one handout': one,
      'thirty, with keys': thirty,
      ratio: Number((thirty / one).toFixed(1)),
    };
  }),
);
fs.rmSync(out, { recursive: true });
