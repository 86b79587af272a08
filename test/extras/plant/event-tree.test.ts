import { expect, test } from 'vitest';
import { eventTree, sequenceProbabilities, sequenceTree, drawEventTree } from '../../../src/extras/plant/index.js';
import { and, faultTree, not, or } from '../../../src/papers/index.js';
import { foldCertainEvents } from '../../../src/trees/diagram/bounds.js';
import { compile, minimalCutSets, probability, withCommonCause } from '../../../src/trees/index.js';

const pumps = faultTree(or('power', 'pump'), { power: 0.01, pump: 0.1 });
const fans = faultTree(or('power', 'fan'), { power: 0.01, fan: 0.2 });
const forks = { fork: 'pumps', success: 'OK', failure: { fork: 'fans', success: 'OK', failure: '<Melt>' } };
const heat = eventTree('Heat', { pumps, fans }, forks, { frequency: 2 });

test('a shared event counts once, on success branches too', () => {
  const [ok, melt] = sequenceProbabilities(heat);
  expect(ok.probability).toBeNear(0.99 * 0.98, 1e-14);
  expect(melt.frequency).toBeNear(2 * (0.01 + 0.99 * 0.02), 1e-14);
  expect(sequenceProbabilities(heat, { probabilities: { power: 0 } })[1].probability).toBeNear(0.02, 1e-14);
  expect(minimalCutSets(sequenceTree(heat, '<Melt>'))).toEqual([['power'], ['fan', 'pump']]);
});

test('success keeps its digits when failure is all but certain', () => {
  const F = faultTree('A', { A: { rate: 1 } });
  const tree = eventTree('A', { F }, { fork: 'F', success: 'A', failure: '__proto__' });
  expect(sequenceProbabilities(tree, { time: 100 })[0].probability).toBeNear(Math.exp(-100), 1e-12);
});

test('fault trees that disagree, and wrong forks, are refused', () => {
  const build =
    (fans, steps = forks) =>
    () =>
      eventTree('Heat', { pumps, fans }, steps);
  expect(build(faultTree('power', { power: 0.02 }))).toThrow('Give both the same data');
  const coupled = withCommonCause(faultTree(and('pump', 'fan'), { pump: 0.1, fan: 0.1 }), {
    members: ['pump', 'fan'],
    beta: 0.1,
  });
  expect(build(coupled)).toThrow('give every tree that group');
  expect(build(fans, { ...forks, fork: 'pump' })).toThrow('one of the functional events');
  expect(build(fans, { ...forks, fork: 'fans' })).toThrow('forks twice');
  expect(build(fans, { ...forks, failure: 'Melt' })).toThrow('No fork uses fans');
  expect(build(fans, { fork: 'pumps', success: 'OK' })).toThrow('it is missing');
  expect(() => sequenceTree(heat, 'Melt')).toThrow('one of OK, <Melt>');
});

test('the drawing has a row for each path, and keeps names as text', () => {
  const { svg, rows } = drawEventTree(heat);
  [0.99 * 0.9, 0.99 * 0.1 * 0.8, 0.0298].forEach((value, i) => expect(rows[i].probability).toBeNear(value, 1e-14));
  expect(svg).toContain('>&lt;Melt&gt;</text>');
  expect(svg).not.toMatch(/ id=|NaN|undefined/);
  expect(() => drawEventTree(heat, { maxPaths: 2 })).toThrow('maxPaths');
  expect(drawEventTree(eventTree('Heat', { pumps: faultTree('pump'), fans }, forks)).rows[0]).toEqual({
    sequence: 'OK',
  });
});

test('events of probability 0 and 1 are folded for a plain probability only', () => {
  const tree = faultTree(or(and('off', 'A'), and('on', not('B'))), { off: 0, on: 1, A: 0.5, B: 0.25 });
  const { events } = foldCertainEvents(tree, {});
  expect(Object.keys(events).filter((name) => events[name].kind === 'house')).toEqual(['off', 'on']);
  expect(probability(tree)).toBe(0.75);
  expect(probability(tree, { probabilities: { off: 1, on: 0 } })).toBe(0.5);
  expect(compile(tree).probability({ probabilities: { off: 1, on: 0 } })).toBe(0.5);
  expect(minimalCutSets(tree)).toEqual([['on'], ['A', 'off']]);
});
