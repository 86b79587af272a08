// Usage: node test/bench/hazard.js
// Times the whole analysis of 30 ifs in a row, trees included, for several kinds of if.
// Exits 1 if a verdict is wrong, or if one takes 10 s or more.
import { analyzeHazard } from '../../dist/index.js';

const LIMIT_SECONDS = 10;
const lines = Array.from({ length: 30 }, (_, i) => i);
// `#` stands for the n of a bigint.
const CASES = [
  [(i) => `if (a${i} > 0) x++;`, 'result > 30', 'unreachable'],
  [(i) => `if (a${i} > 0) x++;`, 'result == 15', 'reachable'],
  [(i) => `if (a${i} > 0) x++; else x--;`, 'result == 1', 'unreachable'],
  [(i) => `if (a${i} > 0) x += ${2 ** i}#;`, 'result == 123456789', 'reachable'],
  [(i) => `if (a${i} > 0) x += a${i}; else x -= a${i};`, 'result < 0', 'unreachable'],
  [(i) => `if (x < a${i}) x += ${i + 1}#; else x--;`, 'result > 465', 'unreachable'],
  [(i) => `if (a0 > ${i}) x += ${i + 1}#;`, 'result > 400', 'reachable'],
];

const rows = [];
for (const type of ['number', 'bigint']) {
  for (const [statement, when, expected] of CASES) {
    const body = `let x = 0#;\n${lines.map(statement).join('\n')}\nreturn x;`.replaceAll(
      '#',
      type === 'bigint' ? 'n' : '',
    );
    const source = `function f(${lines.map((i) => `a${i}: ${type}`)}) {\n${body}\n}`;
    const start = performance.now();
    const { verdict, tree } = await analyzeHazard(source, { function: 'f', when });
    const seconds = Number(((performance.now() - start) / 1000).toFixed(2));
    rows.push({ type, fourth: body.split('\n')[4], when, verdict, gates: Object.keys(tree.gates).length, seconds });
    if (verdict !== expected || seconds >= LIMIT_SECONDS) process.exitCode = 1;
  }
}
console.table(rows);
