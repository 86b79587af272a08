// Places where a model of JavaScript easily goes wrong. JavaScript itself gives the expected values.
import { expect, test } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { hazardOccurs } from '../../../src/extras/hazard/evaluate.js';

/** Each is the body of f(x), with the inputs to try and what else is in the file. */
const PROGRAMS = {
  'a remainder has the sign of the dividend': ['return x % -3', [-7, 7, -7.5]],
  'bigints divide towards zero': ['return x / -2n * 10n + x % 2n', [-7n, 7n]],
  'dividing a bigint by zero throws a RangeError': [
    'try { return 6n / x } catch (e) { return e instanceof RangeError && e instanceof Error ? -1n : -2n }',
    [0n, 4n],
  ],
  'a thrown number reaches the handler': ['try { if (x) throw x + 1; return 0 } catch (e) { return e }', [0, 4]],
  'a thrown text is no Error': ['try { throw "at " + x++ } catch (e) { return e instanceof Error ? 0 : x }', [1]],
  'an exception leaves the assignments before it': [
    'try { x++; g(); x++ } catch {} return x',
    [1],
    'function g() { throw Error() }',
  ],
  'and and or give an operand, not a boolean': ['return (x && 5) + (x || 7)', [0, 2]],
  'the right side of and runs only if needed': ['let n = 0; x > 0 && n++; x > 0 || (n += 10); return n', [0, 1]],
  'the left operand is read before the right one changes it': ['x += x++ + ++x; return x + (x = 1) + x', [3]],
  'a case is tested only until one matches': [
    'let n = 0; switch (x) { case n++: case n++: case n++: } return n',
    [0, 1, 5],
  ],
  'a default in the middle is taken last and falls through': [
    'let n = 0; switch (x) { case 1: n += 1; default: n += 10; case 2: n += 100; break; case 3: n += 1000 } return n',
    [1, 2, 3, 4],
  ],
  'continue inside a switch goes on with the loop': [
    'let n = 0; for (let i = 0; i < 3; i++) { switch (i) { case x: continue; case 2: break } n += i + 1 } return n',
    [0, 2],
  ],
  'a block has its own variables': ['let y = 1; { let y = 2, x = 5; y += x } return x + y', [3]],
  'var belongs to the whole function and keeps a parameter': ['{ var y = x } var x; return x + y', [3]],
  'let starts undefined in each pass, and var does not': [
    'let n = 0; for (let i = 0; i < 2; i++) { let a; var b; if (a === undefined) n++; if (b === undefined) n += 10; a = b = x } return n',
    [1],
  ],
  'return in finally overrides a throw': ['try { throw new Error() } finally { return x }', [2]],
  'finally cannot change a value that is being returned': ['try { return x } finally { x++ }', [2]],
  'break in finally cancels a return': [
    'do { try { return 1 } finally { if (x) break } } while (true); return 2',
    [0, 1],
  ],
  'falling off the end gives undefined': ['if (x > 0) return 1', [0, 1]],
  'undefined is neither above nor below a number': ['let y; if (x) y = 1; return y < 5 || y >= 5', [0, 1]],
  'a default replaces a missing or undefined argument': [
    'let y; if (x > 1) y = 7; return g(x, y) + g(1)',
    [1, 2],
    'const g = (a, b = a + 100) => b;',
  ],
  'a callee changes only its own copy, and spare arguments still run': [
    'g(x, x++); return x',
    [1],
    'function g(x) { x += 5 }',
  ],
  'a parameter hides a constant, and a constant may use another': [
    'return x + B',
    [1],
    'const x = 9, A = 2, B = -A * 3;',
  ],
  'a function expression knows its own name': [
    'return g(x)',
    [3],
    'const g = function h(n) { return n ? n * h(n - 1) : 1 }; const h = 0;',
  ],
  'constants are rounded as doubles': ['let n = x; for (let t = 0; t < 1; t += 0.1) n++; return n', [0]],
  'a bigint compares with a fraction': ['return x > 2.5 && x != 4', [2n, 3n, 4n]],
  'the rounding functions differ on halves and on negative numbers': [
    'return Math.floor(x) + 10 * Math.ceil(x) + 100 * Math.round(x) + 1000 * Math.trunc(x) + 10000 * Math.sign(x)',
    [-2.5, 2.5],
  ],
  'a power may have a negative exponent': ['return x ** 3 + Math.pow(x, -2) + x ** 0', [-2]],
  'a power of a bigint is exact': ['return x ** 3n', [-(2n ** 40n) - 1n]],
  'a minimum may start at Infinity': [
    'let m = Infinity; if (x > 0) m = Math.min(m, x); return m > 5 && m !== NaN ? Number.isFinite(m) : -Infinity < m',
    [0, 1, 7],
  ],
  'NaN is false, unequal to itself, and still a number': [
    'const y = x ? NaN : 1; return !y && y !== y && isNaN(y) && typeof y === "number"',
    [0, 1],
  ],
  'a record is copied field by field': [
    'const r = x ? { a: x, b: 2 } : { b: 3, a: 4 }; const { a, b: c = 9 } = { ...r, a: r.a + 1 }; return g({ a, c })',
    [0, 1],
    'const g = ({ a, c }) => 10 * a + c;',
  ],
  'a field of undefined throws a TypeError': [
    'let r; if (x) r = { a: 1 }; try { return r.a } catch (e) { return e instanceof TypeError ? 2 : 3 }',
    [0, 1],
  ],
  'only a loose comparison takes undefined for null': [
    'let y; if (x) y = 1; return (y == null ? 1 : 0) + (y === null ? 2 : 0)',
    [0, 1],
  ],
  'names that objects also have are ordinary': [
    'let constructor = x, __proto__ = 2; return constructor + __proto__',
    [1],
  ],
};

const literal = (value) => `${value}${typeof value === 'bigint' ? 'n' : ''}`;

test.each(Object.entries(PROGRAMS))('%s', async (_, [body, inputs, rest = '']) => {
  const source = `${rest}\n/** @param {${typeof inputs[0]}} x */ function f(x) { ${body} }`;
  const f = new Function(`${source}; return f`)();
  const expected = inputs.map((x) => `x === ${literal(x)} && result === ${literal(f(x))}`);
  const assume = inputs.map((x) => `x === ${literal(x)}`).join(' || ');
  const wrong = await analyzeHazard(source, { function: 'f', when: `!(${expected.join(' || ')})`, assume });
  expect(wrong.verdict).toBe('unreachable');
  for (const [i, when] of expected.entries()) {
    const right = await analyzeHazard(source, { function: 'f', when, assume });
    expect(right.witness).toEqual({ x: inputs[i] });
    // Sampling would find the witness even if the model had lost this run.
    expect(hazardOccurs(right, right.witness)).toBe(true);
  }
});
