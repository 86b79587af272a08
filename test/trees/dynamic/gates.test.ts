import { describe, expect, it } from 'vitest';
import { minimalCutSets } from '../../../src/library.js';
import { and, atLeast, faultTree, named, not, or, xor } from '../../../src/papers/cut-sets/build.js';
import { dependency, priorityAnd, sequence, spare } from '../../../src/trees/dynamic/build.js';
import { failureChain } from '../../../src/trees/dynamic/failure-chain.js';
import { meanTimeToFailure } from '../../../src/trees/mean-time.js';
import { probability } from '../../../src/trees/probability.js';

const each = (names, event) => Object.fromEntries([...names].map((name) => [name, event]));
const numbered = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const by = (rate, time) => -Math.expm1(-rate * time);
const unit = { rate: 1 };
const half = { rate: 0.5 };
const warm = { rate: 0.5, dormancy: 0.3 };
const cold = { rate: 1, dormancy: 0 };

describe('priority AND', () => {
  const pair = (a, b) => faultTree(priorityAnd('A', 'B'), { A: { rate: a }, B: { rate: b } });

  it('needs its inputs in order', () => {
    expect(probability(pair(5.11e-5, 1.11e-4), { time: 10 })).toBeNear(2.83347e-7, 2e-6);
    expect(probability(pair(1, 2), { time: 0.7 })).toBeNear(by(2, 0.7) - (2 / 3) * by(3, 0.7));
    expect(meanTimeToFailure(pair(1, 2))).toBe(Infinity);
  });

  it('keeps its digits at 1e-300, and when one input is 1e18 times as fast as the other', () => {
    expect(probability(pair(1e-150, 2e-150), { time: 1 })).toBeNear(1e-300);
    expect(probability(pair(1e6, 1e-12), { time: 1e6 })).toBeNear(by(1e-12, 1e6) - 1e-18, 1e-13);
  });

  it('takes failures at the same instant to be in order', () => {
    const tree = faultTree(priorityAnd('A', 'B'), each('AB', unit), { constraints: [dependency('B', 'A')] });
    expect(probability(tree, { time: 2 })).toBeNear(by(1, 2));
    expect(probability(faultTree(priorityAnd('A', 'B'), { A: 0.2, B: 0.3 }), { time: 0 })).toBeNear(0.06);
  });

  it('takes a constant probability as a failure at time 0', () => {
    expect(probability(faultTree(priorityAnd('A', 'B'), { A: 0.2, B: unit }), { time: 1 })).toBeNear(0.2 * by(1, 1));
    expect(probability(faultTree(priorityAnd('B', 'A'), { A: 0.2, B: unit }), { time: 1 })).toBe(0);
  });
});

describe('spares', () => {
  it('are cold, warm or hot', () => {
    const pair = (event) => faultTree(spare('A', 'B'), each('AB', event));
    expect(probability(pair(cold), { time: 3 })).toBeNear(1 - 4 * Math.exp(-3));
    expect(meanTimeToFailure(pair(warm))).toBeNear(46 / 13);
    expect(probability(pair(unit), { time: 3 })).toBeNear(by(1, 3) ** 2);
  });

  // The fractions are those of the tests of the Storm model checker.
  it('can be shared', () => {
    expect(meanTimeToFailure(faultTree(or(spare('A', 'S'), spare('B', 'S')), each('ABS', warm)))).toBeNear(43 / 23);
    expect(meanTimeToFailure(faultTree(and(spare('A', 'S', 'T'), spare('B', 'S')), each('ABST', warm)))).toBeNear(
      18836 / 3887,
    );
  });

  it('stay dormant inside a spare that is itself waiting, as in Storm', () => {
    expect(meanTimeToFailure(faultTree(spare('A', spare('B', 'C')), each('ABC', warm)))).toBeNear(249 / 52);
  });

  it('go to the gate on the left when two need one at the same instant', () => {
    const [left, right] = [named('left', spare('A', 'S')), named('right', spare('B', 'S'))];
    const events = { ...each('ABS', { rate: 0 }), T: unit, off: false };
    const constraints = [dependency('T', 'B', 'A')];
    const failure = (top) => probability(faultTree(top, events, { constraints }), { time: 1 });
    expect(failure(or(left, and(right, 'off')))).toBe(0);
    expect(failure(or(and(left, 'off'), right))).toBeNear(by(1, 1));
  });

  it('go to the gate of a trigger before the gate of its dependent', () => {
    const events = { A: { rate: 0 }, B: unit, S: { rate: 0 } };
    const tree = faultTree(spare('A', 'S'), events, { constraints: [spare('B', 'S'), dependency('B', 'A')] });
    expect(probability(tree, { time: 1 })).toBeNear(by(1, 1));
  });

  it('leave the rest of a failed primary in service', () => {
    const tree = faultTree(and(spare(or('demand', 'P'), 'gone'), 'P'), { demand: 1, P: cold, gone: 1 });
    expect(probability(tree, { time: 1 })).toBeNear(by(1, 1));
  });
});

describe('dependencies and sequences', () => {
  it('let a trigger fail its dependent', () => {
    const tree = faultTree(and('B', 'C'), each('BC', half), { constraints: [dependency('B', 'C')] });
    expect(meanTimeToFailure(tree)).toBeNear(2);
    expect(meanTimeToFailure(faultTree(or(and('B', 'C'), dependency('B', 'C')), each('BC', half)))).toBeNear(2);
  });

  it('let two events trigger each other', () => {
    const tree = faultTree(and('A', 'B'), each('AB', unit), {
      constraints: [dependency('A', 'B'), dependency('B', 'A')],
    });
    expect(probability(tree, { time: 0.3 })).toBeNear(by(2, 0.3));
  });

  it('force events into order', () => {
    const constraints = [sequence('A', 'B', 'C')];
    expect(meanTimeToFailure(faultTree(and('A', 'B', 'C'), each('ABC', half), { constraints }))).toBeNear(6);
    expect(meanTimeToFailure(faultTree(sequence('A', 'B', 'C'), each('ABC', half)))).toBeNear(6);
    expect(probability(faultTree(priorityAnd('B', 'A'), each('ABC', half), { constraints }))).toBe(0);
  });

  it('hold back only the failure that would complete a gate too early', () => {
    // After A, the later of B and C takes 1.5 hours. After either of those, A and the other take one each.
    const expected = 1 / 3 + (1 / 3) * 1.5 + (2 / 3) * 2;
    expect(meanTimeToFailure(faultTree(sequence('A', and('B', 'C')), each('ABC', unit)))).toBeNear(expected);
  });

  it('make a triggered event wait for its turn', () => {
    const events = { A: unit, B: { rate: 0 }, T: half };
    const tree = faultTree('B', events, { constraints: [sequence('A', 'B'), dependency('T', 'B')] });
    expect(probability(tree, { time: 1 })).toBeNear(by(1, 1) * by(0.5, 1));
  });
});

describe('modules', () => {
  it('keep 100 spare pairs in series apart', () => {
    const [mains, spares] = [numbered('P', 100), numbered('S', 100)];
    const tree = faultTree(or(mains.map((main, i) => spare(main, spares[i]))), each([...mains, ...spares], cold));
    expect(probability(tree, { time: 0.1, maxStates: 5 })).toBeNear(1 - (1.1 * Math.exp(-0.1)) ** 100);
  });

  it('leave on the diagram a static sibling of gates that share a spare, and the dependents of one trigger', () => {
    const names = numbered('X', 40);
    const top = and(spare('A', 'S'), and(names), spare('B', 'S'));
    const tree = faultTree(top, each([...names, ...'ABST'], unit), { constraints: [dependency('T', names)] });
    const p = by(1, 2);
    expect(probability(tree, { time: 2, maxStates: 20 })).toBeNear(p ** 3 * (p + (1 - p) * p ** 40));
  });

  it('count identical events', () => {
    const names = numbered('X', 60);
    const tree = faultTree(priorityAnd(atLeast(30, names), 'Y'), each([...names, 'Y'], unit));
    expect(probability(tree, { time: 1e4, maxStates: 40 })).toBeNear(31 / 61);
  });

  it('count the identical spares of a shared pool', () => {
    const pool = numbered('S', 40);
    const tree = faultTree(or(spare('A', pool), spare('B', pool)), each([...pool, ...'AB'], warm));
    const expected = [...pool, 'none left'].reduce((sum, _, waiting) => sum + 1 / (1 + 0.15 * waiting), 0);
    expect(meanTimeToFailure(tree, { maxStates: 50_000 })).toBeNear(expected);
  });

  it('may stand under negation, beside a law of the time', () => {
    const law = { probability: { weibull: { scale: 2, shape: 3 } } };
    const tree = faultTree(and(not(spare('A', 'B')), 'W'), { ...each('AB', cold), W: law });
    expect(probability(tree, { time: 200 })).toBeNear(201 * Math.exp(-200));
    expect(probability(tree, { time: 1, probabilities: { W: 0.5 } })).toBeNear(Math.exp(-1));
  });

  it('are built again when the tree is edited', () => {
    const tree = faultTree(spare('A', 'B'), each('AB', cold));
    expect(meanTimeToFailure(tree)).toBeNear(2);
    tree.events.B.rate = 0.5;
    expect(meanTimeToFailure(tree)).toBeNear(3);
  });
});

it('names the states of the chain by the failures, and its arrows by their rates', () => {
  const chain = failureChain(faultTree(or(spare('A', 'S'), 'X'), { A: unit, S: warm, X: { rate: 4 } }));
  expect(chain.states).toEqual(['all up', 'A down', 'S down', 'failed']);
  expect(chain.transitions).toContainEqual({ from: 'all up', to: 'S down', rate: 0.15, label: '0.3 λ_{S}' });
  expect(chain.transitions).toContainEqual({ from: 'A down', to: 'failed', rate: 4.5, label: 'λ_{S} + λ_{X}' });
  expect(failureChain(faultTree(priorityAnd('A', 'B'), each('AB', unit))).states).toContain('cannot fail');
});

it('refuses the chain of a static tree with repair, and blames no dynamic gate', () => {
  const tree = faultTree(and('A', 'B'), { A: unit, B: { rate: 1, repairRate: 9 } });
  expect(() => failureChain(tree)).toThrow(/^Event B, which is repaired .* cannot be part of a tree's Markov chain/);
});

it.each([
  [priorityAnd(not('A'), 'B'), /priorityAnd gate G1 depends on the not gate/],
  [xor(spare('A', 'S'), spare('B', 'S')), /xor gate G1 falls into one Markov chain/],
  [and('A', dependency('A', 'B')), /Move it to the tree's constraints/],
  [dependency('A', 'B'), /cannot be the top event/],
  [or('A', dependency('A', and('B', 'S'))), /as a dependent/],
  [or('A', dependency('A')), /at least one dependent/],
  [or(spare('A', 'B'), spare('A', 'S')), /same primary/],
  [spare('A', 'B', 'B'), /same input twice/],
  [sequence('A', 'P'), /cannot hold back P/],
  [or(sequence('A', and('B', 'S')), dependency('A', 'B')), /which a dependency can force/],
  [spare('A', 'W'), /W, which is repaired or has another law/],
])('refuses a tree without one clear meaning (%#)', (top, message) => {
  const all = { ...each('ABS', unit), P: 0.1, W: { probability: { weibull: { scale: 1, shape: 2 } } } };
  const events = Object.entries(all).filter(([name]) => JSON.stringify(top).includes(`"${name}"`));
  expect(() => probability(faultTree(top, Object.fromEntries(events)))).toThrow(message);
});

it('refuses cut sets, and too many states', () => {
  const tree = faultTree(spare('A', 'B', 'C'), each('ABC', warm));
  expect(() => minimalCutSets(tree)).toThrow(/order of failures/);
  expect(() => probability(tree, { maxStates: 4 })).toThrow(/over A, B, C .* 4 states.*maxStates/);
  expect(() => probability(tree, { time: -1 })).toThrow(/time must be/);
});

describe('a deep nest of priority ANDs', () => {
  const nestOf = (depth) => {
    const link = (i) => [`G${i}`, { type: 'priorityAnd', inputs: [`G${i + 1}`, `E${i}`] }];
    const gates = Object.fromEntries(Array.from({ length: depth }, (_, i) => link(i)));
    return { top: 'G0', gates, events: each([...numbered('E', depth), `G${depth}`], unit) };
  };

  it('occurs in one of all the orders of its events', () => {
    expect(probability(nestOf(9), { time: 1 })).toBeNear(by(1, 1) ** 10 / 3628800);
  });

  it('has few states, and meets the limit through its transitions', () => {
    expect(() => probability(nestOf(10_000), { maxStates: 1000 })).toThrow(/limit of 250 transitions.*maxStates/);
  });
});
