// Four classic dynamic fault trees, built here from their structure and rates, against DFTCalc's published results.
import { expect, it } from 'vitest';
import * as library from '../../src/library.js';
import reference from '../reference/galileo.json' with { type: 'json' };

const { and, atLeast, dependency, faultTree, or, priorityAnd, probability, readGalileo, spare, writeGalileo } = library;
const FOUR = [1, 2, 3, 4];
const alike = (names, rate, dormancy = 0) => Object.fromEntries(names.map((name) => [name, { rate, dormancy }]));

/** The cardiac assist system: a processor, a motor unit and a pump unit, each with a spare. */
function cas() {
  const motors = or(priorityAnd('switch', 'motor'), spare('motor', 'spare motor'));
  const pumps = and(spare('pump 1', 'spare pump'), spare('pump 2', 'spare pump'));
  const events = {
    ...alike(['crossbar', 'supervisor'], 0.2),
    ...alike(['cpu', 'spare cpu'], 0.5, 0.5),
    ...alike(['switch'], 0.01),
    ...alike(['motor', 'spare motor', 'pump 1', 'pump 2', 'spare pump'], 1),
  };
  const constraints = [dependency(or('crossbar', 'supervisor'), 'cpu', 'spare cpu')];
  return faultTree(or(spare('cpu', 'spare cpu'), motors, pumps), events, { constraints });
}

/** The cascaded priority AND system: three modules of four events. */
function cps() {
  const modules = ['a', 'b', 'c'].map((name) => FOUR.map((i) => name + i));
  const [first, second, third] = modules.map((names) => and(names));
  return faultTree(priorityAnd(first, priorityAnd(second, third)), alike(modules.flat(), 1));
}

/** The multiprocessor system: two computers on a bus, with mirrored disks and one shared spare memory. */
function mdcs2() {
  const computer = (i) => or(spare(`disk ${i}`, `mirror ${i}`), `cpu ${i}`, spare(`memory ${i}`, 'spare memory'));
  return faultTree(or('bus', and(computer(1), computer(2))), {
    ...alike(['bus'], 2e-5),
    ...alike(['cpu 1', 'cpu 2'], 0.005),
    ...alike(['disk 1', 'mirror 1', 'disk 2', 'mirror 2'], 0.8, 0.5),
    ...alike(['memory 1', 'memory 2', 'spare memory'], 3e-4, 0.5),
  });
}

/** The fault-tolerant parallel processor: four triads with a cold spare each, across four network elements. */
function ftpp_standard() {
  const cpu = (triad, element) => `cpu ${triad}.${element}`;
  const triads = FOUR.map((triad) =>
    atLeast(
      2,
      [1, 2, 3].map((element) => spare(cpu(triad, element), cpu(triad, 4))),
    ),
  );
  const constraints = FOUR.map((element) =>
    dependency(
      `network ${element}`,
      FOUR.map((triad) => cpu(triad, element)),
    ),
  );
  const events = {
    ...alike(
      FOUR.flatMap((triad) => FOUR.map((element) => cpu(triad, element))),
      0.11,
    ),
    ...alike(
      FOUR.map((element) => `network ${element}`),
      0.017,
    ),
  };
  return faultTree(or(triads), events, { constraints });
}

it.each(Object.entries({ cas, cps, mdcs2, ftpp_standard }))(
  'gives the published unreliability of %s at time 1, also by way of a Galileo file',
  (name, build) => {
    const { tree, warnings } = readGalileo(writeGalileo(build()));
    expect(warnings).toEqual([]);
    for (const form of [build(), tree])
      expect(probability(form, { time: 1 }).toFixed(7)).toBe(reference.unreliability[name]);
  },
);
