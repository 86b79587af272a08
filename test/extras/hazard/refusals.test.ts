import { expect, test } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { FaultbookError } from '../../../src/papers/base/errors.js';

const messageOf = (source, options = {}) =>
  analyzeHazard(source, { function: 'f', when: 'result > 0', file: 'pump.ts', ...options }).then(
    () => 'nothing was refused',
    (error) => (error instanceof FaultbookError ? error.message : error),
  );

test.each([
  ['x = Math.min();', /one argument or more/],
  ['x = x ?? 1;', /operators/],
  ['x = [1][0];', /arrays/],
  ['x = "1";', /Strings/],
  ['return 0; for (const y of x) {}', /statements/],
  ['outer: while (x) break outer;', /without a label/],
  ['const [y] = x;', /plain name/],
  ['function g() {}', /top level/],
  ['x = arguments;', /arguments is not declared/],
  ['y = 1;', /only to its own variables/],
  ['const y = 1; y++;', /y cannot be assigned/],
  ['{ x = 1; let x; }', /may not have run/],
  ['{ let x = x; }', /may not have run/],
  ['switch (x) { case 1: let y = 1; case 2: x = y; }', /may not have run/],
  ['x += 1n;', /mixes number and bigint/],
  ['if (x === 1n) x = 0;', /compares a number with a bigint/],
  ['if (x == true) x = 0;', /compares a number with a boolean/],
  ['if (0 < x < 5) x = 0;', /not a boolean/],
  ['x = Math.abs(1n);', /not a bigint/],
  ['x = (x ? 1 : 1n) * 2;', /may be a number or a bigint/],
  ['try { throw new Error(); } catch (e) { x = e + 1; }', /may be an error/],
  ['x = typeof x;', /typeof in a test/],
  ['if (typeof x === "nubmer") x = 0;', /typeof gives one of/],
  ['x = Math.Pi;', /not one of the constants of Math/],
  ['x = 2n ** (x ? 1n : 2n);', /exponent of a bigint/],
  ['const r = { a: x }; r.a = 1;', /field cannot be assigned/],
  ['const r = { a: x }; x = r.b;', /no field b.*: a\./],
  ['const r = x ? { a: 1 } : { b: 1 }; x = r.a;', /no field a/],
  ['const r = { a: x }; x = { a: 1, ...r }.a;', /start with one spread/],
  ['const r = { a: x }; x = r + 1;', /whole record/],
  ['x = { __proto__: { a: 1 } }.a;', /name: value/],
  ['x = ;', /not valid/],
])('%s is refused with its line', async (statement, reason) => {
  const message = await messageOf(`function f(x) {\n  ${statement}\n  return x;\n}`);
  expect(message).toMatch(/^pump\.ts, line 2: /);
  expect(message).toMatch(reason);
});

test.each([
  ['let gain = 2;', 'gain', /gain, from line 1, is not fixed/],
  ['import { gain } from "./gain.js";', 'gain', /is not fixed/],
  ['Math.abs = (x) => x;', 'Math.abs(x)', /Math is changed on line 1/],
  ['function g() { return 0; } function reset() { g = () => 1; }', 'g()', /g is changed on line 1/],
  ['var g = () => 0; if (Date.now()) { var g = () => 1; }', 'g()', /declared on line 1 and again/],
  ['const gain = Math.random();', 'gain', /line 1: .*Math.random/],
  ['const gain = other, other = gain;', 'gain', /constants before it/],
  ['enum Mode { Off = "off" }', 'Mode.Off', /line 1: .*members are numbers/],
  ['declare enum Mode { Off }', 'Mode.Off', /line 1: .*members are numbers/],
  ['const LIMITS = { top: 1 }; LIMITS.top = 2;', 'LIMITS.top', /LIMITS is changed on line 1/],
  ['const LIMITS = { top: 1 }; Object.assign(LIMITS, saved);', 'LIMITS.top', /could change the fields of LIMITS/],
  ['const LIMITS = { tank: { top: 1 } };', 'LIMITS.tank.top', /as const/],
  ['async function g() { return 1; }', 'g()', /Async/],
])('%s at the top level cannot be relied on', async (top, use, reason) => {
  expect(await messageOf(`${top}\nfunction f(x) { return ${use}; }`)).toMatch(reason);
});

test.each([
  'function f(x: string) { return 0; }',
  'function f(x: number | undefined) { return 0; }',
  'function f(x?: number) { return 0; }',
  '/** @param {number} [x] */ function f(x) { return 0; }',
  'const f: (x: bigint) => bigint = (x) => x / x;',
  'function f(x: number[]) { return 0; }',
  'function f(x: 1 | true) { return 0; }',
  'function f({ x }: { x?: number }) { return 0; }',
  'import type { Tank } from "./tank.js"; function f(x: Tank) { return 0; }',
  'type A = B; type B = A; function f(x: A) { return 0; }',
])('the input of %s has no type that is modelled', async (source) => {
  expect(await messageOf(source)).toMatch(/line 1: .*number, bigint or boolean/);
});

test.each([
  [{ function: 'g' }, /no function "g".*: f\./],
  [{ when: 'reslt > 0' }, /^the hazard: reslt is not declared.*result, x/],
  [{ when: 'result > 0 and result ≤ 1' }, /Write &&, \|\| and ! for and, or and not/],
  [{ when: 'result >' }, /^the hazard "result >": This is not valid/],
  [{ when: 'result = 0' }, /To compare, write ===/],
  [{ when: 'result === 0n' }, /compares a number with a bigint/],
  [{ when: 'Math.flor(result) > 0' }, /^the hazard: .*calls that are modelled/],
  [{ when: ' ' }, /when must be an expression/],
  [{ assume: 'result > 0' }, /^the assumption: result is not declared/],
  [{ assume: [1] }, /Each assumption must be/],
  [{ unroll: 1.5 }, /unroll must be a whole number/],
  [{ timeout: 0 }, /timeout must be/],
  [{ maxSteps: 1 }, /more than 1 statements. Raise the option maxSteps/],
  [{ unrol: 3 }, /"unrol" is not known/],
])('the options %o are refused', async (options, reason) => {
  expect(await messageOf('function f(x) { x++; return x; }', options)).toMatch(reason);
});

test('a parameter called result is refused, since the hazard could mean either', async () => {
  expect(await messageOf('function f(result) { return 1; }')).toMatch(/^pump\.ts, line 1: .*Rename the parameter/);
});

test('a function without a name of its own is not found, and the message says what to do', async () => {
  expect(await messageOf('exports.f = (x) => x;')).toMatch(/no function "f".*Declare it with/);
});

test('an error says what kind it is, where it is, and which option would help', async () => {
  const ask = (source, options) =>
    analyzeHazard(source, { function: 'f', when: 'result > 0', file: 'pump.ts', ...options });
  await expect(ask('function f(x) {\n return [x]; }')).rejects.toMatchObject({
    code: 'unsupported',
    file: 'pump.ts',
    line: 2,
  });
  await expect(ask('function f(x) { x++; return x; }', { maxSteps: 1 })).rejects.toMatchObject({
    code: 'limit',
    option: 'maxSteps',
  });
});

test('nesting beyond the stack gives a message', async () => {
  expect(await messageOf(`function f(x) { return ${'('.repeat(50_000)}x${')'.repeat(50_000)}; }`)).toMatch(
    /too deeply/,
  );
});
