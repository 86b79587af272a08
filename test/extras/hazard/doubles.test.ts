// Verdicts in floating point. Every witness goes through JSON and is then run in JavaScript itself.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { hazardOccurs } from '../../../src/extras/hazard/evaluate.js';
import { drawHazardTree } from '../../../src/extras/hazard/tree/draw.js';
import * as cases from './doubles-cases.js';

const CASES = fs.readFileSync(new URL('doubles-cases.ts', import.meta.url), 'utf8');
const analyze = (source, when, assume = []) => analyzeHazard(source, { function: 'f', when, assume });
const firstText = (analysis) => drawHazardTree(analysis).svg.match(/<text[^>]*>([^<]*)/)[1];

function expectWitness(analysis, f, conditions) {
  expect([analysis.verdict, analysis.proof]).toEqual(['reachable', null]);
  const witness = JSON.parse(JSON.stringify(analysis.witness));
  const holds = new Function('result', ...Object.keys(witness), `return (${conditions.join(') && (')})`);
  const result = f(...Object.values(witness));
  expect([result, holds(result, ...Object.values(witness))]).toEqual([analysis.result, true]);
}

test.each([
  ['wrap', 'result >= 360', []],
  ['next', 'result <= n', []],
  ['middle', 'result > high', ['low <= high']],
  ['headroom', 'result === 0', ['extra > 0']],
  ['cents', 'result > x + 0.004', []],
  ['bucket', 'result >= size', ['0 <= x', 'x <= 1', 'size === 10']],
  ['margin', 'Number.isNaN(result)', []],
])('%s reaches %s, assuming %j', async (name, when, assume) => {
  expectWitness(await analyzeHazard(CASES, { function: name, when, assume }), cases[name], [when, ...assume]);
});

test.each([
  ['middle', 'result > high', ['0 <= low', 'low <= high', 'high <= 1e6']],
  ['isLeap', 'result && year % 200 === 100', ['Number.isInteger(year)']],
  ['bucket', 'result >= size', ['0 <= x', 'x < 1', 'size === 10']],
  ['wrap', 'result >= 360', ['Number.isInteger(x)']],
  ['wrap', 'result < 0 || result > 360', []],
  ['next', 'result <= n', ['Number.isSafeInteger(n)']],
  ['margin', 'Number.isNaN(result)', ['0 <= tank.level', 'tank.level <= tank.top', 'tank.top <= 1e6']],
])('%s never reaches %s in doubles, assuming %j', async (name, when, assume) => {
  expect(await analyzeHazard(CASES, { function: name, when, assume })).toMatchObject({
    verdict: 'unreachable',
    proof: 'doubles',
    condition: 'never',
  });
});

test.each([
  ['underflow', 'x * y', 'result === 0', 'x > 0 && y > 0'],
  ['overflow to NaN', 'x * y - y * x', 'result !== 0', 'true'],
  ['one input in 2^64', 'Math.floor(x + 0.5) - Math.round(x)', 'result !== 0', '0 <= x && x <= 0.75'],
  ['a product that reaches its bound', 'x * y', 'result >= y', '0 <= x && x < 1 && y > 0'],
  ['a narrow band behind exp', 'Math.exp(x) + Math.sin(y)', 'result > 1234.5 && result < 1234.500001', 'true'],
  ['a logarithm of zero', 'Math.log(x)', '!isFinite(result)', 'x >= 0'],
  ['a bitwise overflow', '(x + y) >> 1', 'result < 0', 'x >= 0 && y >= 0'],
  ['toFixed', '+x.toFixed(1)', 'result > x', 'true'],
])('a witness is found for %s', async (_, body, when, assume) => {
  const f = `function f(x, y) { return ${body}; }`;
  expectWitness(await analyze(f, when, assume), new Function(`return ${f}`)(), [when, assume]);
});

test.each([
  ['x - Math.floor(x)', 'result >= 1', 'x >= 0'],
  ['x / y', 'result > 1', '0 <= x && x <= y && y > 0'],
  ['x * x + y ** 4', '!(result >= 0)', 'true'],
  ['x + y', 'result < x', 'y >= 0'],
  ['3 * x - 3 * y', 'result < 0', 'x >= y'],
  ['Math.sqrt(x)', 'result > x', 'x >= 1'],
  ['2 + Math.cos(x)', '!(result >= 1)', 'true'],
  ['x & 255', 'result > 255 || result < 0', 'true'],
  // The reals have a solution here, between two neighbouring doubles.
  ['x', 'result > 1 && result < 1 + Number.EPSILON', 'true'],
])('%s never has %s in doubles, assuming %s', async (body, when, assume) => {
  expect((await analyze(`function f(x, y) { return ${body}; }`, when, assume)).proof).toBe('doubles');
});

test('a proof covers -0, and says so when NaN or an infinity would cause the hazard', async () => {
  expect((await analyze('const f = (x: number) => 1 / x;', 'result < 0', 'x >= 0')).witness).toEqual({ x: -0 });
  const clamp = 'const f = (x: number) => Math.min(Math.max(x, 0), 1);';
  const open = await analyze(clamp, '!(result <= 1)');
  expect([open.proof, open.reason]).toEqual([
    'doubles',
    expect.stringMatching(/^No finite input.*does cause it: x = NaN\.$/),
  ]);
  expect(firstText(open)).toMatch(/^Proved only for finite inputs/);
  expect((await analyze(clamp, 'result > 1')).reason).not.toMatch(/not finite/);
});

test('a drawing or a condition never looks safer than the verdict', async () => {
  const rounding = await analyzeHazard(CASES, { function: 'wrap', when: 'result >= 360' });
  expect(rounding.condition).toMatch(/^never \(in exact arithmetic; rounding/);
  expect(firstText(rounding)).toMatch(/^Reachable in floating point, with x = -/);
  const proved = await analyzeHazard(CASES, { function: 'wrap', when: 'result > 360' });
  expect(firstText(proved)).not.toMatch(/floating point/);
  // An analysis that was stored without a proof field has a proof for the reals.
  for (const proof of ['reals', undefined])
    expect(firstText({ ...proved, proof })).toMatch(/^Not proved for floating point/);
});

test('what the solver cannot model is unknown, or has a witness on another path', async () => {
  const log = await analyze('const f = (x) => Math.log(x);', 'result > x');
  expect([log.verdict, log.proof, log.reason]).toEqual([
    'unknown',
    null,
    expect.stringMatching(/too little of Math\.log/),
  ]);
  expect(firstText(log)).toMatch(/^Verdict unknown/);
  for (const call of ['read()', 'Math.random()', 'eval("x = 1")', 'new Sensor().level']) {
    const source = `import { read } from './sensor.js';\nfunction f(x) { if (x > 5) x = ${call}; return x; }`;
    expect((await analyze(source, 'result > 5')).reason).toMatch(/line 2, the call .* is not modelled/);
    expect((await analyze(source, 'result === 5')).witness).toEqual({ x: 5 });
  }
  expect((await analyze('import Math from "./m.js"; const f = (x) => Math.abs(x);', 'result < 0')).verdict).toBe(
    'unknown',
  );
});

test('records come from interfaces, aliases, patterns, and the fields that untyped code reads', async () => {
  const source = `interface Vessel { readonly top: number; name: string; next?: Vessel }
    interface Tank extends Vessel { level: Litres; valve: { open: boolean } }
    type Litres = number & { unit: 'l' };
    const LIMITS = { label: 'x', margin: 2 };
    function f(tank: Readonly<Tank>, { gain: k = 1 }: { gain?: number }, plain) {
      console.log(\`at \${tank.level.toFixed(1)}\`);
      return { room: tank.valve.open ? tank.top - k * tank.level - LIMITS.margin : plain.room };
    }`;
  const analysis = await analyze(source, 'result.room < 0', ['k === 1', 'plain.room >= 0']);
  expect(Object.keys(analysis.inputs)).toEqual(['tank.top', 'tank.level', 'tank.valve.open', 'k', 'plain.room']);
  expect(analysis.condition).toBe('tank.valve.open and tank.top < k·tank.level + 2');
  const { tank } = analysis.witness;
  expect([tank.valve, analysis.result]).toEqual([{ open: true }, { room: tank.top - tank.level - 2 }]);
  expect(hazardOccurs(analysis, analysis.witness)).toBe(true);
  const unpacked = await analyze('function f(tank) { const { top } = tank; return top; }', 'result === 3');
  expect(unpacked.witness).toEqual({ tank: { top: 3 } });
});

test('an enum input has one of its members, unless they are flags', async () => {
  const source = `enum Mode { Off, Low = 5, High } const enum Flag { A = 1 << 0, B = A << 1 }
    function f(mode: Mode, flags: Flag, side: -1 | 1) { return mode === Mode.High ? Flag.B : side * mode; }`;
  const proof = await analyze(source, 'Math.abs(result) > 5');
  expect([proof.proof, ...proof.notes]).toEqual([
    'doubles',
    expect.stringMatching(/mode lists: 0, 5, 6\./),
    expect.stringMatching(/side lists: -1, 1\./),
  ]);
  expect((await analyze(source, 'result === 2 && flags === 3')).witness).toMatchObject({ mode: 6, flags: 3 });
});
