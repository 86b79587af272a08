// Trees whose plain chains have millions of states.
import { expect, it } from 'vitest';
import { readGalileo } from '../../../src/extras/plant/index.js';
import { probability } from '../../../src/trees/probability.js';

const each = (n, text) => Array.from({ length: n }, (_, i) => text(i)).join(' ');
const read = (text) => readGalileo(`toplevel Top; ${text}`).tree;
const failed = (rate) => -Math.expm1(-rate);
const loads = `Top or ${each(24, (i) => `G${i}`)}; A lambda=0.1; B lambda=0.2;
  ${each(24, (i) => `G${i} and ${'AB'[i % 2]} X${i}; X${i} lambda=${(i + 1) / 100};`)}`;

it('needs no chain for two events that trigger each other', () => {
  const tree = read(`${loads} AB fdep A B; BA fdep B A;`);
  expect(probability(tree, { time: 1, maxStates: 1 })).toBeNear(failed(0.3) * failed(3), 1e-13);
  expect(probability(tree, { time: 1 })).toBeNear(0.246277878352, 1e-11);
});

it('needs no chain for a cycle through an AND gate', () => {
  const tree = read(`${loads} AB fdep A B; Both and B C; BA fdep Both A; C lambda=0.5;`);
  const onlyB = Math.exp(-0.1) * failed(0.2) * Math.exp(-0.5);
  const expected = (failed(0.3) - onlyB) * failed(3) + onlyB * failed(1.56);
  expect(probability(tree, { time: 1, maxStates: 1 })).toBeNear(expected, 1e-13);
});

it('refuses repair in a cycle, where the events would hold each other down', () => {
  const tree = read(`${loads} AB fdep A B; BA fdep B A;`);
  tree.events.A.repairRate = 1;
  expect(() => probability(tree)).toThrow(/Event A, which is repaired.*cycle of dependencies/);
});

it('refuses a cycle whose copies would not fit', () => {
  const link = (i) => `G${i} and A${i} C; D${i} fdep G${i} A${(i + 1) % 600}; A${i} lambda=1;`;
  expect(() => probability(read(`Top or A0; C lambda=1; ${each(600, link)}`))).toThrow(/600 gates other than OR/);
});

it('counts twelve identical racks that share a spare', () => {
  const rack = (i) => `R${i} wsp M${i} L${i} Shared; M${i} lambda=0.5; L${i} lambda=0.5 dorm=0.5;`;
  const tree = read(`Top 3of12 ${each(12, (i) => `R${i}`)}; Shared lambda=0.5 dorm=0; ${each(12, rack)}`);
  // The reference value was computed apart from faultbook.
  expect(probability(tree, { time: 1, maxStates: 1000 })).toBeNear(0.0853864945501, 1e-11);
});

it('does not count racks that a common trigger makes contest a spare', () => {
  const rack = (i) => `R${i} wsp M${i} Shared; M${i} lambda=0.5;`;
  const racks = `Top and ${each(12, (i) => `R${i}`)}; Shared lambda=0.5 dorm=0; ${each(12, rack)}`;
  expect(probability(read(racks), { time: 1, maxStates: 100 })).toBeGreaterThan(0);
  const cut = read(`${racks} Cut fdep Power ${each(12, (i) => `M${i}`)}; Power lambda=0.1;`);
  expect(() => probability(cut, { time: 1, maxStates: 100 })).toThrow(/maxStates/);
});
