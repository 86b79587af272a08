// Times `faultbook estimate` on a million tests by 48 versions, and measures its peak memory.
// Usage: node test/bench/estimate.js [tests]. It needs dist/, and up to 2 GB in the temporary folder.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

const TESTS = Number(process.argv[2] ?? 1e6);
const NAMES = Array.from({ length: 48 }, (_, v) => `v${v + 1}`);
const COMMAND = fileURLToPath(new URL('../../bin/faultbook.js', import.meta.url));
const REPORT_USAGE =
  'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

const matrix = (words, end = '\n') => ({
  header: `test,${NAMES.join(',')}${end}`,
  row: (test, failed) => `${test},${Array.from(failed, (bit) => words[bit]).join(',')}${end}`,
});
const long = (line) => ({
  header: line('test', 'version', 'outcome'),
  row: (test, failed) => NAMES.map((name, v) => line(test, name, failed[v])).join(''),
});
const plain = (...cells) => `${cells.join(',')}\n`;
const byVersion = {
  header: plain('test', 'version', 'outcome'),
  passes: NAMES.length,
  row: (test, failed, v) => plain(test, NAMES[v], failed[v]),
};
const jsonLines = {
  header: '',
  row: (test, failed) => NAMES.map((name, v) => `{"task":${test},"model":"${name}","failed":${failed[v]}}\n`).join(''),
};
const CASES = [
  ['matrix of 0 and 1, rare failures', matrix(['0', '1']), 0.001],
  ['matrix of words, rare failures', matrix(['pass', 'fail']), 0.001],
  ['matrix of quoted words with CR LF', matrix(['"pass"', '"fail"'], '\r\n'), 0.001],
  ['matrix of words, nearly every row different', matrix(['pass', 'fail']), 0.4],
  ['long form, test by test', long(plain), 0.001],
  ['long form, version by version', byVersion, 0.001],
  ['long form with quotes and CR LF', long((test, version, outcome) => `${test},"${version}",${outcome}\r\n`), 0.001],
  ['JSON Lines', jsonLines, 0.001],
];

/** Writes the file, and returns its histogram as a check on the command. */
function write(file, { header, row, passes = 1 }, chance) {
  const generator = xoroshiro128plus(1);
  const outcomes = Uint8Array.from({ length: TESTS * NAMES.length }, () => uniformFloat64(generator) < chance);
  const failedOn = (test) => outcomes.subarray(test * NAMES.length, (test + 1) * NAMES.length);
  fs.writeFileSync(file, header);
  for (let pass = 0; pass < passes; pass++) {
    for (let test = 0; test < TESTS;) {
      let text = '';
      for (; test < TESTS && text.length < 1e6; test++) text += row(test + 1, failedOn(test), pass);
      fs.appendFileSync(file, text);
    }
  }
  const histogram = Array(NAMES.length + 1).fill(0);
  for (let test = 0; test < TESTS; test++) histogram[failedOn(test).reduce((a, b) => a + b)]++;
  return histogram;
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-'));
try {
  const file = path.join(folder, 'results.csv');
  const results = CASES.map(([name, form, chance]) => {
    const histogram = write(file, form, chance);
    const started = performance.now();
    const run = spawnSync(process.execPath, ['--import', REPORT_USAGE, COMMAND, 'estimate', file, '--json'], {
      encoding: 'utf8',
    });
    const seconds = (performance.now() - started) / 1000;
    if (run.status !== 0 || String(JSON.parse(run.stdout).histogram) !== String(histogram)) {
      throw new Error(`${name} was misread.\n${run.stderr}`);
    }
    const usage = JSON.parse(run.stderr.trim().split('\n').at(-1));
    return {
      name,
      'file, MB': Math.round(fs.statSync(file).size / 1e6),
      seconds: Number(seconds.toFixed(1)),
      'CPU seconds': Number(((usage.userCPUTime + usage.systemCPUTime) / 1e6).toFixed(1)),
      'peak, MB': Math.round((usage.maxRSS * 1024) / 1e6),
    };
  });
  console.table(results);
} finally {
  fs.rmSync(folder, { recursive: true });
}
