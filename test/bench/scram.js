// Usage: npm run bench -- DIR [--shuffle SEED] [--reference FILE] [--runs N] [--timeout SECONDS]
// Runs faultbook and SCRAM in turn, as whole processes, on each Open-PSA file of DIR that has one top gate.
//   --shuffle    works on copies with new names and shuffled inputs
//   --reference  JSON of { "<file name>": { "probability" } } to hold to 1e-9, on its own or under "trees" as in
//                test/reference/aralia.json. Files that it lacks are left out.
//                SCRAM's own answer, which has six digits, is always checked.
//   --runs       takes the best of N runs of each (default 1)
//   --timeout    gives up on a process after this long (default 300)
// Peak memory needs GNU time. Exits 1 if an answer is wrong, or if SCRAM solves a file and faultbook does not.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { readOpenPsa, writeOpenPsa } from '../../dist/index.js';
import { seeded, shuffledTree } from '../support/shuffle.js';

const text = { type: 'string' };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { shuffle: text, reference: text, runs: { ...text, default: '1' }, timeout: { ...text, default: '300' } },
});
if (positionals.length !== 1)
  stop('Usage: npm run bench -- DIR [--shuffle SEED] [--reference FILE] [--runs N] [--timeout SECONDS]');
if (spawnSync('scram', ['--version']).error) stop('SCRAM is not installed. On Debian: apt-get install scram');
for (const name of ['shuffle', 'runs', 'timeout']) {
  if (!/^[1-9]\d*$/.test(options[name] ?? '1')) stop(`--${name} must be a whole number, 1 or more.`);
}

// npm runs scripts in the package's folder, and says here where it was called from.
const given = (file) => path.resolve(process.env.INIT_CWD ?? '', file);
const folder = given(positionals[0]);
const answers = options.reference && JSON.parse(fs.readFileSync(given(options.reference), 'utf8'));
const reference = answers?.trees ?? answers;
const bin = path.resolve(import.meta.dirname, '../../bin/faultbook.js');
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'faultbook-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));
// GNU timeout, not spawnSync's own, so that the program beneath `time` is ended too.
const measurer = ['time', '-f', '%M', 'timeout', options.timeout];
const canMeasure = spawnSync(measurer[0], [...measurer.slice(1), 'true']).status === 0;

const names = fs
  .readdirSync(folder)
  .flatMap((file) => file.match(/^(.*)\.xml$/)?.[1] ?? [])
  .filter((name) => !reference || name in reference)
  .sort();
if (names.length === 0) stop(`${folder} has no .xml file to run.`);

printRow('tree', 'faultbook s', 'SCRAM s', 'ratio', 'faultbook MB', 'SCRAM MB', 'answer');
const results = names.map(compare);
summarise(results.filter(({ ours, theirs }) => ours.solved && theirs.solved));
process.exitCode = results.some(({ failed }) => failed) ? 1 : 0;

function compare(name) {
  let file = path.join(folder, `${name}.xml`);
  if (options.shuffle) {
    const [tree] = readOpenPsa(fs.readFileSync(file), { file }).trees;
    file = path.join(scratch, `${name}.xml`);
    fs.writeFileSync(file, writeOpenPsa(shuffledTree(tree, seeded(Number(options.shuffle)))));
  }
  const ours = best(
    [process.execPath, bin, 'analyze', file, '--json'],
    (out) => JSON.parse(out).results[0].probability,
  );
  const theirs = best(['scram', '--bdd', '--probability', 'true', '-l', '1', file], (out) =>
    Number(out.match(/<sum-of-products[^>]* probability="([^"]+)"/)?.[1]),
  );
  const differs = (expected, tolerance) => !(Math.abs(ours.probability - expected) <= tolerance * expected);
  const failed =
    (theirs.solved && differs(theirs.probability, 1e-5)) || (reference && differs(reference[name].probability, 1e-9));
  const checked = theirs.solved || reference ? 'right' : 'unchecked';
  const answer = !ours.solved ? 'unsolved' : failed ? 'WRONG' : checked;
  const seconds = (run) => (run.solved ? run.seconds.toFixed(2) : `(${run.seconds.toFixed(0)})`);
  const ratio = ours.solved && theirs.solved ? (theirs.seconds / ours.seconds).toFixed(2) : '-';
  printRow(name, seconds(ours), seconds(theirs), ratio, ours.megabytes ?? '-', theirs.megabytes ?? '-', answer);
  return { name, ours, theirs, failed };
}

/** The fastest of the runs of a command. One that gives no answer is not run again. */
function best(command, probabilityIn) {
  const [program, ...args] = canMeasure ? [...measurer, ...command] : command;
  const limits = { encoding: 'utf8', maxBuffer: 1e9, timeout: canMeasure ? undefined : 1000 * options.timeout };
  const runs = [];
  do {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(program, args, limits);
    const seconds = (performance.now() - start) / 1000;
    const probability = status === 0 ? probabilityIn(stdout) : undefined;
    const megabytes = canMeasure ? Math.round(stderr.trim().split('\n').at(-1) / 1024) : undefined;
    runs.push({ seconds, megabytes, probability, solved: Number.isFinite(probability) });
  } while (runs.length < options.runs && runs[0].solved);
  return runs.sort((a, b) => a.seconds - b.seconds)[0];
}

function summarise(solved) {
  if (solved.length === 0) return;
  const total = (side) => solved.reduce((sum, result) => sum + result[side].seconds, 0);
  const ratioOf = ({ ours, theirs }) => theirs.seconds / ours.seconds;
  console.log(`\nBoth solved ${solved.length} of ${names.length}.`);
  printRow('total', total('ours').toFixed(2), total('theirs').toFixed(2), (total('theirs') / total('ours')).toFixed(2));
  const hardest = solved.toSorted((a, b) => b.theirs.seconds - a.theirs.seconds).slice(0, 6);
  const mean = Math.exp(hardest.reduce((sum, result) => sum + Math.log(ratioOf(result)), 0) / hardest.length);
  console.log(`SCRAM's ${hardest.length} slowest: ${hardest.map(({ name }) => name).join(', ')}.`);
  console.log(
    `Their ratios: geometric mean ${mean.toFixed(2)}, least ${Math.min(...hardest.map(ratioOf)).toFixed(2)}.`,
  );
  if (canMeasure) console.log(`faultbook's peak memory: ${Math.max(...solved.map(({ ours }) => ours.megabytes))} MB.`);
}

function printRow(name, ...cells) {
  console.log(name.padEnd(12) + cells.map((cell) => String(cell).padStart(14)).join(''));
}

function stop(message) {
  console.error(message);
  process.exit(2);
}
