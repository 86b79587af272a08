// Every function that evaluates a tree takes the same options, and sees an event the same way however it is written.
import { describe, expect, test } from 'vitest';
import * as library from '../../src/library.js';

const { and, faultTree, or, not, spare, priorityAnd, sequence, dependency, probability, expressionValue } = library;
const { compile, drawTree, meanTimeToFailure, stateProbabilities, writeGalileo, writeOpenPsa } = library;

const failed = (rate, time) => -Math.expm1(-rate * time);
const topRow = ({ rows }) => rows[0].probability;
const caught = (run) => {
  try {
    run();
  } catch (error) {
    return error;
  }
  return expect.unreachable();
};

/** Each gives the probability of a tree that has one cut set. */
const EXACT = {
  probability,
  probabilityBounds: (tree, options) => library.probabilityBounds(tree, options).lower,
  gateProbabilities: (tree, options) => library.gateProbabilities(tree, options)[tree.top],
  rareEventBound: library.rareEventBound,
  minCutUpperBound: library.minCutUpperBound,
  cutSetFamily: (tree, options) => library.cutSetFamily(tree, options).mostProbable(1)[0].probability,
  importance: (tree, options) => library.importance(tree, options).reduce((all, row) => all * row.probability, 1),
  inclusionExclusion: (tree, options) => library.inclusionExclusion(tree, options)[0].partialSum,
  probabilityFormula: (tree, options) =>
    Object.values(library.probabilityFormula(tree, options).scope).reduce((a, b) => a * b),
  propagateUncertainty: (tree, options) => library.propagateUncertainty(tree, { ...options, samples: 2 }).mean,
  drawTree: (tree, options) => topRow(drawTree(tree, options)),
  'compile().probability': (tree, options) => compile(tree).probability(options),
  'compile().importance': (tree, options) =>
    compile(tree)
      .importance(options)
      .reduce((all, row) => all * row.probability, 1),
  'compile().cutSets': (tree, options) => compile(tree).cutSets(options).rareEventBound(),
  failureChain: (tree, { time, ...values }) => stateProbabilities(library.failureChain(tree, values), { time }).failed,
};
const ALL = {
  ...EXACT,
  simulate: (tree, options) => library.simulate(tree, { ...options, samples: 20_000 }),
  minimalCutSets: (tree, options) => library.minimalCutSets(tree, { ...options, minProbability: 0.2 }),
};

const RATE = { parameter: 'rate' };
const WAYS_TO_WRITE_A_RATE = [
  { rate: RATE },
  { rate: { div: [1, { div: [1, RATE] }] } },
  { rate: RATE, repairRate: 0 },
  { probability: { exponential: { rate: RATE } } },
  { probability: { exponential: { rate: RATE, time: { time: [] } } } },
  { probability: { parameter: 'law' } },
];
const parameters = { rate: 0.125, law: { exponential: { rate: RATE } } };
const pair = (A, B = { rate: 0.01 }) => faultTree(and('A', 'B'), { A, B }, { parameters });

describe('time, probabilities and parameters', () => {
  const tree = pair({ rate: RATE });
  const options = { time: 2, probabilities: { B: 0.5 }, parameters: { rate: 0.5 } };

  test.each(Object.entries(EXACT))('%s gives the closed form, at a time and in the long run', (_, evaluate) => {
    expect(evaluate(tree, options)).toBeNear(0.5 * failed(0.5, 2));
    expect(evaluate(tree, { ...options, time: Infinity })).toBeNear(0.5);
    expect(evaluate(tree, { time: 2 })).toBeNear(failed(0.125, 2) * failed(0.01, 2));
  });

  test.each(Object.entries(ALL))('%s gives what it gives for a tree written with those values', (_, evaluate) => {
    for (const time of [2, Infinity]) {
      expect(evaluate(tree, { ...options, time })).toEqual(evaluate(pair({ rate: 0.5 }, 0.5), { time }));
    }
  });

  test.each(Object.entries(ALL))('%s refuses a wrong value of each, and names the option', (_, evaluate) => {
    for (const wrong of [{ time: -1 }, { time: NaN }, { probabilities: { Z: 0.1 } }, { parameters: { z: 1 } }]) {
      expect(caught(() => evaluate(tree, { time: 1, ...wrong })).option).toBe(Object.keys(wrong)[0]);
    }
  });

  test('a probability near 1 replaces the whole law of its event', () => {
    const works = faultTree(not('A'), { A: { rate: 1 } });
    expect(probability(works, { probabilities: { A: 1 - 2 ** -20 } })).toBe(2 ** -20);
  });

  test('a mean time to failure follows the parameters and probabilities', () => {
    expect(meanTimeToFailure(tree, { probabilities: { B: 1 }, parameters: { rate: 0.25 } })).toBeNear(4);
  });

  test.each([meanTimeToFailure, library.failureChain])('a result for all times refuses a time (%#)', (evaluate) => {
    expect(() => evaluate(tree, { time: 1 })).toThrow(/"time".*probabilities, parameters/);
  });
});

describe.each(WAYS_TO_WRITE_A_RATE)('the event %j', (event) => {
  test.each(Object.entries(ALL))('is a plain rate to %s', (_, evaluate) => {
    expect(evaluate(pair(event), { time: 40 })).toEqual(evaluate(pair({ rate: 0.125 }), { time: 40 }));
  });

  test('is a plain rate to meanTimeToFailure', () => {
    expect(meanTimeToFailure(pair(event))).toBeNear(1 / 0.125 + 1 / 0.01 - 1 / 0.135);
  });

  test.each([spare, priorityAnd, sequence])('is a plain rate under a dynamic gate (%#)', (gate) => {
    const [written, plain] = [event, { rate: 0.125 }].map((B) =>
      faultTree(gate('A', 'B'), { A: { rate: 0.5 }, B: { ...B, dormancy: 0.3 } }, { parameters }),
    );
    for (const evaluate of [probability, ALL.simulate, drawTree]) {
      expect(evaluate(written, { time: 3 })).toEqual(evaluate(plain, { time: 3 }));
    }
    for (const evaluate of [meanTimeToFailure, library.failureChain, writeGalileo])
      expect(evaluate(written)).toEqual(evaluate(plain));
  });

  test('keeps its probability in an Open-PSA file', () => {
    const [read] = library.readOpenPsa(writeOpenPsa(pair(event, 1))).trees;
    expect(probability(read, { time: 2, parameters: { rate: 0.5 } })).toBeNear(failed(0.5, 2));
  });
});

test('trees that give one event as a rate and as its law are written to one file, and may share a common cause', () => {
  const [asRate, asLaw] = [{ rate: 0.5 }, { probability: { exponential: { rate: 0.5 } } }];
  expect(writeOpenPsa([pair(asRate), pair(asLaw)])).toBe(writeOpenPsa(pair(asRate)));
  const coupled = library.withCommonCause(pair(asRate, asLaw), { members: ['A', 'B'], beta: 1 });
  expect(probability(coupled, { time: 1 })).toBeNear(failed(0.5, 1));
});

describe('a dynamic tree', () => {
  const events = { A: { rate: RATE }, S: { rate: RATE, dormancy: 0 } };
  const standby = faultTree(spare('A', 'S'), events, { parameters });

  test('can be swept over a rate, back and forth', () => {
    for (const rate of [0.5, 2, 0.5, 1e-9]) {
      expect(meanTimeToFailure(standby, { parameters: { rate } })).toBeNear(2 / rate);
    }
    expect(probability(standby, { time: 1, parameters: { rate: 1 } })).toBeNear(1 - 2 / Math.E);
    expect(meanTimeToFailure(standby)).toBeNear(16);
  });

  test('takes a probability for an event of a chain as that of having failed at the start', () => {
    expect(probability(standby, { time: 8, probabilities: { S: 0.25 } })).toBeNear(0.25 * failed(0.125, 8));
    const ordered = faultTree(sequence('A', 'S'), events, { parameters });
    expect(() => probability(ordered, { probabilities: { S: 0.25 } })).toThrow(/cannot hold back S/);
  });

  test('has a long run, in which a priority AND has occurred if its first input won the race', () => {
    const race = faultTree(priorityAnd('A', 'B'), { A: { rate: 1 }, B: { rate: 3 } });
    expect(probability(race, { time: Infinity })).toBeNear(0.25);
    const { lower, upper } = library.simulate(race, { time: Infinity, samples: 5000, confidence: 0.9999 });
    expect(lower < 0.25 && 0.25 < upper).toBe(true);
    expect(drawTree(race, { time: Infinity }).svg).toContain('in the long run');
  });
});

describe('a repairable event', () => {
  const unit = { rate: 1e-3, repairRate: 0.1 };

  test('has the unavailability of the two-state chain', () => {
    expect(probability(pair(unit, 1), { time: 7 })).toBeNear((1e-3 / 0.101) * failed(0.101, 7));
    expect(probability(pair(unit, unit), { time: Infinity })).toBeNear(9.80296049407e-5);
    expect(probability(library.readOpenPsa(writeOpenPsa(pair(unit, unit))).trees[0])).toBeNear(9.80296049407e-5);
  });

  test('keeps the digits of a tiny availability', () => {
    const down = faultTree(not('A'), { A: { rate: 1, repairRate: 1e-20 } });
    expect(probability(down, { time: Infinity })).toBeNear(1e-20);
  });

  test('may stand beside dynamic gates, but not beneath one', () => {
    const events = { A: { rate: 1 }, B: { rate: 3 }, C: unit };
    expect(probability(faultTree(and(priorityAnd('A', 'B'), 'C'), events), { time: Infinity })).toBeNear(0.25 / 101);
    const constraints = [dependency('C', 'A')];
    for (const run of [
      () => probability(faultTree(or(spare('A', 'C'), 'B'), events)),
      () => library.simulate(faultTree(priorityAnd('A', 'B'), events, { constraints })),
      () => meanTimeToFailure(pair(unit)),
      () => writeGalileo(pair(unit)),
    ]) {
      expect(caught(run)).toMatchObject({ code: 'unsupported', message: expect.stringMatching(/repair/) });
    }
  });

  test('needs a rate of failure', () => {
    expect(() => pair({ probability: 0.1, repairRate: 1 })).toThrow(/needs a rate/);
    expect(() => pair({ rate: 1, repairRate: -1 })).toThrow(/The repairRate of A/);
  });
});

describe('the long run', () => {
  const t = { time: [] };
  const limit = (expression) => expressionValue(expression, { time: Infinity });

  test.each([
    [{ exponential: { rate: 1e-300 } }, 1],
    [{ exponential: { rate: 0 } }, 0],
    [{ exponential: { rate: 1, time: 2 } }, failed(1, 2)],
    [{ weibull: { scale: 10, shape: 0.1, shift: 5 } }, 1],
    [{ glm: { rate: 1, repairRate: 9, onDemand: 0.5 } }, 0.1],
    [{ glm: { rate: 0, onDemand: 0.5 } }, 0.5],
    [{ sub: [1, { exp: [{ neg: [{ mul: [1e-9, t] }] }] }] }, 1],
    [{ sub: [1, { exp: [{ neg: [{ mul: [0, t] }] }] }] }, 0],
    [{ ite: [{ lt: [t, 100] }, 0.1, 0.2] }, 0.2],
    [{ min: [0.3, { mul: [1e-6, t] }] }, 0.3],
  ])('of %j is %d', (expression, value) => expect(limit(expression)).toBeNear(value));

  test.each([
    { periodicTest: { rate: 1e-3, interval: 720 } },
    { periodicTest: { rate: 1e-3, repairRate: 0.1, interval: 720 } },
    { sin: [t] },
    { mod: [t, 24] },
    { div: [t, { add: [t, 1] }] },
    { lt: [t, { mul: [2, t] }] },
    { exponential: { rate: { div: [1, t] } } },
  ])('of %j is refused', (expression) => {
    expect(caught(() => limit(expression))).toMatchObject({ code: 'unsupported', option: 'time' });
  });

  test('of a Markov chain is its steady state', () => {
    const transitions = [
      { from: 'up', to: 'down', rate: 1 },
      { from: 'down', to: 'up', rate: 9 },
    ];
    const chain = library.markovChain(transitions, 'up');
    expect(stateProbabilities(chain, { time: Infinity }).down).toBeNear(0.1);
    expect(library.drawChain(chain, { time: Infinity }).svg).toContain('0.9');
  });
});

test.each([
  ['maxNodes', (tree) => probability(tree, { maxNodes: 1 })],
  ['maxSets', (tree) => library.minimalPathSets(tree, { maxSets: 1 })],
  ['maxEntries', (tree) => library.mocus(tree, { maxEntries: 1 })],
  ['maxFactors', (tree) => library.probabilityFormula(tree, { maxFactors: 1 })],
  ['maxSamples', (tree) => library.simulate(tree, { maxSamples: 1 })],
  ['maxStates', (tree) => library.failureChain(tree, { maxStates: 1 })],
  ['maxStates', (tree) => library.drawChain(library.failureChain(tree), { maxStates: 1 })],
  ['maxOperations', (tree) => stateProbabilities(library.failureChain(tree), { time: 1, maxOperations: 1 })],
  [
    'maxGroupEvents',
    (tree) => library.withCommonCause(tree, { members: ['A', 'B'], beta: 0.1 }, { maxGroupEvents: 1 }),
  ],
  ['maxElements', (tree) => library.readOpenPsa(writeOpenPsa(tree), { maxElements: 1 })],
  ['maxLength', (tree) => library.readGalileo(writeGalileo(tree), { maxLength: 1 })],
])('the error at the limit %s has its code and its option', (option, run) => {
  expect(caught(() => run(pair({ rate: 0.01 })))).toMatchObject({ code: 'limit', option });
});
