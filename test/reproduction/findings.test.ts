// The numbers that the findings give as evidence, worked out again from the papers' formulas.
import { expect, it } from 'vitest';
import knightLeveson from '../../data/knight-leveson.json' with { type: 'json' };
import { reproduce } from '../../src/reproduction/reproduce.js';

function expectQuoted(id, values, digits) {
  const [{ note, conclusion }] = reproduce(id);
  for (const value of values) {
    const rounded = Number(value.toPrecision(digits));
    expect(`${note} ${conclusion}`).toContain(rounded < 0.01 ? rounded.toExponential() : String(rounded));
  }
}

const either = (...chances) => 1 - chances.reduce((none, p) => none * (1 - p), 1);
const twoOfThree = (p) => 3 * p ** 2 - 2 * p ** 3;

it("gives several explanations of Dugan's Table 15.8, and picks none", () => {
  const id = 'dugan/estimation/table-15.8/2-case';
  expectQuoted(id, [either(0.095 ** 2, 0.0167, 0.001)], 5);
  expectQuoted(id, [either(twoOfThree(0.096), 0.0003)], 4);
  expect(reproduce(id, 'dugan/estimation/table-15.8/3-case').map(({ cause }) => cause)).toEqual([
    'unexplained',
    'unexplained',
  ]);
});

it("reaches Table 15.9's 0.0266 from the counts of Table 15.2", () => {
  expectQuoted('dugan/architectures/table-15.9/drb-case-full', [either(1690 / 66000, 0.001)], 4);
});

it("accounts for two of Laprie's greatest costs by one exchange, and leaves the third unexplained", () => {
  const greatest = (n, s, exchanged) =>
    0.08 + 0.08 * 1.2 * s + 0.32 * (1.2 * n + exchanged - 1) + 0.52 * 1.2 * (0.2 * s + 0.8 * n * (0.3 * 0.8 + 0.7));
  expectQuoted('laprie/cost/rb-3-max', [greatest(3, 1.3, 1.1), greatest(6, 1.1, 1.3)], 5);
  const causes = ['rb-3', 'nscp-6', 'nvp-3'].map((row) => reproduce(`laprie/cost/${row}-max`)[0].cause);
  expect(causes).toEqual(['inconsistent', 'inconsistent', 'unexplained']);
});

it("says what Laprie's Table 5 would be with the data's own failure probability", () => {
  const mean = knightLeveson.failuresByVersion.reduce((a, b) => a + b) / 27e6;
  expectQuoted('laprie/table-5/model', [mean], 3);
  expectQuoted('laprie/table-5/model', [2.91e-3 / mean, twoOfThree(mean) + 3 * 4.48e-6 + 1.09e-6], 2);
});

it("agrees with Table 3's last columns for all eight architectures", () => {
  expect(reproduce('laprie/table-3/degraded/').map(({ status }) => status)).toEqual(Array(8).fill('match'));
});

it('counts the placements of idle variants in NVP/2/1', () => {
  // Of the 2^4 choices, 2 have no spare V2 (H1, H3 and H4 all avoid it), 2 have no spare V3, and none lacks both.
  expect(reproduce('laprie/figure-3/configurations')[0].computed).toBe(16 - 2 - 2);
});
