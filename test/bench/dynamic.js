// Usage: node test/bench/dynamic.js DIR
// Times each Galileo file of DIR as a whole process, from start to probability and mean time to failure, and then
// the Markov solver on curves of 50 points and on three long missions. Exits 1 if a file or a mission takes 2 s or more.
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  logSteps,
  markovChain,
  meanTimeToFailure,
  probability,
  readGalileo,
  stateProbabilities,
} from '../../dist/index.js';

const [folder, file] = process.argv.slice(2);

function bestOfThree(run) {
  const runs = [1, 2, 3].map(() => {
    const start = performance.now();
    return { ...run(), milliseconds: Number((performance.now() - start).toFixed(1)) };
  });
  return runs.sort((a, b) => a.milliseconds - b.milliseconds)[0];
}

/** Units that fail at 1e-4 an hour, with one repairer, or with none. */
function curve(states, repair, until) {
  const transitions = Array.from({ length: states - 1 }, (_, i) => [
    { from: `${i}`, to: `${i + 1}`, rate: (states - 1 - i) * 1e-4 },
    { from: `${i + 1}`, to: `${i}`, rate: repair },
  ]);
  const chain = markovChain(transitions.flat(), '0');
  for (const time of logSteps(until / 1e4, until, 50)) stateProbabilities(chain, { time });
  return { states, repair, until };
}

const count = (n) => Array.from({ length: n }, (_, i) => i);
const move = (from, to, rate) => ({ from: `${from}`, to: `${to}`, rate });
const line = (states, up) => count(states - 1).flatMap((i) => [move(i, i + 1, up), move(i + 1, i, 1)]);
const tenUnits = () =>
  count(1024).flatMap((s) => count(10).map((i) => move(s, s ^ (1 << i), (s >> i) & 1 ? 10 : (i + 1) * 1e-4)));

function mission(name, transitions, time, state) {
  return bestOfThree(() => ({ name, probability: stateProbabilities(markovChain(transitions, '0'), { time })[state] }));
}

if (folder === undefined) {
  console.error('Usage: node test/bench/dynamic.js DIR, where DIR holds Galileo .dft files.');
  process.exitCode = 2;
} else if (file !== undefined) {
  const { tree } = readGalileo(readFileSync(join(folder, file)), { file });
  console.log(
    JSON.stringify({ file, probability: probability(tree, { time: 1 }), mttf: `${meanTimeToFailure(tree)}` }),
  );
} else {
  const files = readdirSync(folder).filter((name) => name.endsWith('.dft'));
  const solve = (name) => JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), folder, name]));
  const rows = files.map((name) => bestOfThree(() => solve(name)));
  console.table(rows);
  const cases = [
    [0, 1e4],
    [0.1, 1e4],
    [1e3, 1e9],
  ];
  console.table([4, 20, 50, 200].flatMap((states) => cases.map((rest) => bestOfThree(() => curve(states, ...rest)))));
  const missions = [
    mission('a line of 1,000 states', line(1000, 0.99), 2e5, 0),
    mission('a line of 10,000 states', line(10_000, 0.9), 1e6, 0),
    mission('ten repairable units', tenUnits(), 87_600, 1023),
  ];
  console.table(missions);
  process.exitCode = [...rows, ...missions].some(({ milliseconds }) => milliseconds >= 2000) ? 1 : 0;
}
