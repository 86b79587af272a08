// Small random dynamic trees, with shared events, shared and nested spares, dependencies and sequences.
import fc from 'fast-check';
import { walkTree } from '../../../src/papers/cut-sets/structure.js';
import { walkDynamicTree } from '../../../src/trees/dynamic/rules.js';

const event = fc.oneof(
  { weight: 8, arbitrary: fc.constant({ rate: 1, dormancy: 0.3 }) },
  {
    weight: 10,
    arbitrary: fc.record({ rate: fc.constantFrom(0.5, 1, 1, 2), dormancy: fc.constantFrom(0, 0, 0.3, 1) }),
  },
  {
    weight: 1,
    arbitrary: fc.constantFrom({ probability: 0.3 }, { probability: 0.6 }, { probability: 1 }, { rate: 0 }),
  },
);
const picks = fc.array(fc.nat(9999), { minLength: 2, maxLength: 4 });
const gate = fc.tuple(
  fc.constantFrom('and', 'or', 'or', 'atLeast', 'priorityAnd', 'spare', 'spare', 'spare', 'sequence'),
  picks,
);
const constraint = fc.tuple(fc.constantFrom('dependency', 'dependency', 'sequence', 'spare'), picks);
const some = (arbitrary, minLength, maxLength) => fc.array(arbitrary, { minLength, maxLength, size: 'max' });

function treeOf([leaves, shapes, rules]) {
  const events = Object.fromEntries(leaves.map((leaf, i) => [String.fromCharCode(97 + i), { ...leaf }]));
  const names = Object.keys(events);
  const [unused, gates] = [new Set(names), {}];
  // Two inputs in three are names that nothing uses yet, so that the top reaches most of the tree.
  const choose = (pick) => {
    const name = (pick % 3 && [...unused][pick % unused.size]) || names[(pick >> 2) % names.length];
    unused.delete(name);
    return name;
  };
  const add = (name, type, inputs) =>
    (gates[name] = { type, inputs, ...(type === 'atLeast' && { k: Math.min(2, inputs.length) }) });
  shapes.forEach(([type, chosen], i) => {
    add(`G${i}`, type, [...new Set(chosen.map(choose))]);
    names.push(`G${i}`);
    unused.add(`G${i}`);
  });
  const constraints = rules.map(([type, [first, ...others]], i) => {
    add(`C${i}`, type, [choose(first), ...others.map((pick) => names[pick % leaves.length])]);
    return `C${i}`;
  });
  const tree = { top: names.at(-1), gates, events, constraints };
  const used = walkTree(tree);
  const kept = (all, list) => Object.fromEntries(list.map((name) => [name, all[name]]));
  return { ...tree, gates: kept(gates, used.gates), events: kept(events, used.events) };
}

function isAllowed(tree) {
  try {
    return Boolean(walkDynamicTree(tree));
  } catch {
    return false;
  }
}

export const dynamicTrees = fc.noBias(
  fc
    .tuple(some(event, 4, 8), some(gate, 2, 6), some(constraint, 0, 2))
    .map(treeOf)
    .filter(isAllowed),
);

const staticGate = fc.tuple(
  fc.constantFrom('and', 'and', 'or', 'or', 'atLeast', 'atLeast', 'priorityAnd', 'spare'),
  picks,
);

/** So many dependencies, triggered by events and by gates, that most of these trees have a cycle. */
export const cyclicTrees = fc.noBias(
  fc
    .tuple(some(event, 4, 7), some(staticGate, 2, 5), some(fc.tuple(fc.constant('dependency'), picks), 2, 4))
    .map(treeOf)
    .filter(isAllowed),
);

/** Copies of a subtree under one vote. They share the events that are picked, and may have a common trigger. */
function repeat([unit, shared, copies, k, hasTrigger, above]) {
  const names = Object.keys(unit.events);
  const common = new Set(shared.map((pick) => names[pick % names.length]));
  const tree = { top: 'Vote', gates: {}, events: {}, constraints: [] };
  const tops = Array.from({ length: copies }, (_, copy) => {
    const rename = (name) => (common.has(name) ? name : `${name}.${copy}`);
    for (const name of names) tree.events[rename(name)] = unit.events[name];
    for (const [name, gate] of Object.entries(unit.gates))
      tree.gates[rename(name)] = { ...gate, inputs: gate.inputs.map(rename) };
    tree.constraints.push(...unit.constraints.map(rename));
    if (hasTrigger) {
      tree.events.Power = { rate: 0.7 };
      tree.gates[rename('Cut')] = { type: 'dependency', inputs: ['Power', rename(names[0])] };
      tree.constraints.push(rename('Cut'));
    }
    return rename(unit.top);
  });
  tree.gates.Vote = { type: 'atLeast', k: Math.min(k, copies), inputs: tops };
  if (!above) return tree;
  const gates = { ...tree.gates, Top: { type: above, inputs: ['Vote', 'Last'] } };
  return { ...tree, top: 'Top', gates, events: { ...tree.events, Last: { rate: 1, dormancy: 0.5 } } };
}

export const repeatedTrees = fc.noBias(
  fc
    .tuple(
      fc.tuple(some(event, 3, 4), some(gate, 1, 2), some(constraint, 0, 1)).map(treeOf),
      some(fc.nat(9), 0, 2),
      fc.constantFrom(2, 3),
      fc.constantFrom(1, 2, 2, 3),
      fc.constantFrom(false, false, true),
      fc.constantFrom(undefined, 'priorityAnd', 'spare'),
    )
    .map(repeat)
    .filter((tree) => Object.keys(tree.events).length <= 9 && isAllowed(tree)),
);
