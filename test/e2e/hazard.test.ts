import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { faultbook, scratchFolders } from '../support/cli.js';

const folder = scratchFolders();
const SOURCE = `export function segment(y: number, z: number): number {
  if (y < 6) return z + y;
  return (y + 1) * 3;
}
export const half = (n: bigint) => n / 2n;
export function root(x: number) {
  return [x][0];
}
export const margin = (tank: { level: number; top: number }) => Math.sqrt(tank.top - tank.level);
export const inverse = (x: number) => 1 / x;
export const pages = (items: number, each: number) => Math.ceil(items / each) * each;
`;

async function hazard(args, content = SOURCE) {
  const cwd = folder();
  fs.writeFileSync(path.join(cwd, 'code.ts'), content);
  return { cwd, ...(await faultbook(['hazard', 'code.ts', ...args], { cwd })) };
}
const segment = ['--function', 'segment', '--when', 'result > 14'];

test('the command prints JSON, draws both trees, and ends by itself', async () => {
  const { cwd, status, stdout, stderr } = await hazard([
    ...segment,
    '--json',
    '--svg',
    'a.svg',
    '--reduced-svg',
    'b.svg',
  ]);
  expect([status, stderr]).toEqual([0, '']);
  const { verdict, witness } = JSON.parse(stdout);
  expect([verdict, witness.y >= 6 || witness.z + witness.y > 14]).toEqual(['reachable', true]);
  expect(fs.readFileSync(path.join(cwd, 'a.svg'), 'utf8')).toMatch(/<svg[^]*Line 2/);
  expect(fs.readFileSync(path.join(cwd, 'b.svg'), 'utf8')).toMatch(/<svg[^]*Case 1/);
});

test('assumptions add up, and the summary names the arithmetic of a proof', async () => {
  const { status, stdout } = await hazard([...segment, '--assume', 'y < 6', '--assume', 'z <= 8']);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Verdict +unreachable \(proved in floating point, for finite inputs\)\n/);
});

test('a proof that is only for the reals says so first, in the text and in the drawing', async () => {
  const assume =
    'Number.isInteger(items) && Number.isInteger(each) && 0 <= items && items <= 1e6 && 1 <= each && each <= 1e6';
  const { cwd, stdout } = await hazard([
    '--function',
    'pages',
    '--when',
    'result < items',
    '--assume',
    assume,
    '--svg',
    'a.svg',
  ]);
  expect(stdout).toMatch(/^Verdict +unreachable in exact arithmetic, but NOT PROVED FOR FLOATING POINT\n/);
  expect(fs.readFileSync(path.join(cwd, 'a.svg'), 'utf8').match(/<text[^>]*>([^<]*)/)[1]).toMatch(
    /^Not proved for floating point/,
  );
});

test('JSON keeps a record, NaN, an infinity and the sign of zero', async () => {
  const margin = JSON.parse((await hazard(['--function', 'margin', '--when', 'isNaN(result)', '--json'])).stdout);
  expect([margin.proof, margin.result, margin.witness.tank.level > margin.witness.tank.top]).toEqual([
    null,
    'NaN',
    true,
  ]);
  const { stdout } = await hazard(['--function', 'inverse', '--when', 'x === 0 && result < 0', '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ witness: { x: '-0' }, result: '-Infinity' });
});

test('a bigint in a witness is a decimal string', async () => {
  const { stdout } = await hazard(['--function', 'half', '--when', 'result > 9007199254740992n', '--json']);
  expect(JSON.parse(stdout).witness).toEqual({ n: String(2n * 9007199254740993n) });
});

test('a refusal is one line with the place, also for a UTF-16 file from Windows', async () => {
  const content = Buffer.from(`\ufeff${SOURCE.replaceAll('\n', '\r\n')}`, 'utf16le');
  const { status, stdout, stderr } = await hazard(['--function', 'root', '--when', 'result > 1'], content);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(/^error: code\.ts, line 7: Cannot analyse `\[x\]\[0\]`.*\n$/);
});

test('the command ends with unknown on polynomials that keep z3 from looking at its time-out', async () => {
  const content = `function f(x: bigint, y: bigint, z: bigint) {
    for (let i = 0; i < 5; i++) x = x * (y - x) + z;
    return x;
  }`;
  const when = 'result === 123456789123n && z > 5 && z < 1000';
  const { status, stdout, stderr } = await hazard(
    ['--function', 'f', '--when', when, '--timeout', '1', '--json'],
    content,
  );
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ verdict: 'unknown', reason: expect.stringMatching(/time-out/) });
});
