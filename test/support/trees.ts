// Random static trees, and their analysis by brute force.
import fc from 'fast-check';

export const COHERENT_GATES = ['and', 'or', 'and', 'or', 'atLeast', 'inhibit', 'transfer'];
export const ALL_GATES = [...COHERENT_GATES, 'not', 'xor', 'nand', 'nor'];
const FIXED_INPUTS = { not: 1, transfer: 1, inhibit: 2 };

/** Trees with shared gates and events (a, b, …), house events (H0 is off, H1 on) and only what the top reaches. */
export function randomTrees({
  types = ALL_GATES,
  maxEvents = 7,
  maxGates = 9,
  houses = true,
  probabilities = [0.5, 0.3, 0.1, 0.85, 0.01, 1e-5, 1e-9],
} = {}) {
  const picks = fc.array(fc.nat(9999), { minLength: 2, maxLength: 4 });
  return fc
    .record({
      values: fc.array(fc.constantFrom(...probabilities), { minLength: 2, maxLength: maxEvents, size: 'max' }),
      shapes: fc.array(fc.tuple(fc.constantFrom(...types), fc.noBias(picks), fc.nat(11)), {
        minLength: 1,
        maxLength: maxGates,
        size: 'max',
      }),
      withHouses: fc.constantFrom(false, false, false, houses),
    })
    .map(({ values, shapes, withHouses }) => {
      const events = Object.fromEntries(values.map((probability, i) => [String.fromCharCode(97 + i), { probability }]));
      if (withHouses) for (const on of [0, 1]) events[`H${on}`] = { kind: 'house', probability: on };
      const names = Object.keys(events);
      const unused = new Set(names);
      const gates = {};
      // Half of the inputs are names that nothing uses yet, the newest first, so that the top reaches most of the tree.
      const choose = (pick) => {
        const name = (pick % 2 && [...unused].pop()) || names[(pick >> 1) % names.length];
        unused.delete(name);
        return name;
      };
      shapes.forEach(([type, chosen, k], i) => {
        const fixed = FIXED_INPUTS[type];
        const inputs = fixed ? chosen.slice(0, fixed).map(choose) : [...new Set(chosen.map(choose))];
        gates[`G${i}`] = { type, inputs, ...(type === 'atLeast' && { k: 1 + (k % inputs.length) }) };
        names.push(`G${i}`);
        unused.add(`G${i}`);
      });
      const reached = new Set([names.at(-1)]);
      for (const name of reached) gates[name]?.inputs.forEach((input) => reached.add(input));
      const kept = (record) => Object.fromEntries(Object.entries(record).filter(([name]) => reached.has(name)));
      return { top: names.at(-1), gates: kept(gates), events: kept(events) };
    });
}

/** The events that are not house events. */
export const variables = (tree) => Object.keys(tree.events).filter((name) => tree.events[name].kind !== 'house');

/** Whether a gate or event occurs, given the set of names of the events that do. */
export function occurs(tree, occurred, name = tree.top) {
  if (!Object.hasOwn(tree.gates, name)) {
    return tree.events[name].kind === 'house' ? tree.events[name].probability === 1 : occurred.has(name);
  }
  const { type, inputs, k } = tree.gates[name];
  const count = inputs.filter((input) => occurs(tree, occurred, input)).length;
  if (type === 'or') return count > 0;
  if (type === 'not' || type === 'nor') return count === 0;
  if (type === 'nand') return count < inputs.length;
  if (type === 'xor') return count % 2 === 1;
  return count >= (type === 'atLeast' ? k : inputs.length);
}

/** Every subset of `names`. */
export function subsets(names) {
  return Array.from({ length: 2 ** names.length }, (_, mask) => names.filter((_, i) => (mask >> i) & 1));
}

/** The total probability of the states in which `holds(occurred)`; by default, those in which the top occurs. */
export function bruteProbability(tree, holds = (occurred) => occurs(tree, occurred)) {
  const names = variables(tree);
  const chance = (name, occurred) =>
    occurred.has(name) ? tree.events[name].probability : 1 - tree.events[name].probability;
  return subsets(names)
    .map((subset) => new Set(subset))
    .filter((occurred) => holds(occurred))
    .reduce((sum, occurred) => sum + names.reduce((product, name) => product * chance(name, occurred), 1), 0);
}

/** The sets with no other among their subsets, sorted by size and then by name. */
function minimal(sets) {
  return sets
    .filter((set) => !sets.some((other) => other.length < set.length && other.every((name) => set.includes(name))))
    .map((set) => set.toSorted())
    .sort((a, b) => a.length - b.length || (a.join(' ') < b.join(' ') ? -1 : 1));
}

/** The smallest sets of events that cause the top event when they alone occur. */
export function bruteCutSets(tree) {
  return minimal(subsets(variables(tree)).filter((set) => occurs(tree, new Set(set))));
}

/** The smallest sets of events that prevent the top event when they alone do not occur. */
export function brutePathSets(tree) {
  const names = variables(tree);
  return minimal(subsets(names).filter((set) => !occurs(tree, new Set(names.filter((name) => !set.includes(name))))));
}

/** The shortest conjunctions that imply the top event, with "~a" for "a does not occur". */
export function brutePrimeImplicants(tree) {
  const names = variables(tree);
  const safe = subsets(names).filter((set) => !occurs(tree, new Set(set)));
  const agrees = (state) => (literal) => state.includes(literal.replace('~', '')) !== literal.startsWith('~');
  const terms = names.reduce(
    (all, name) => all.flatMap((term) => [term, [...term, name], [...term, `~${name}`]]),
    [[]],
  );
  return minimal(terms.filter((term) => !safe.some((state) => term.every(agrees(state)))));
}

/** The same tree under a top that also names 60 events that cannot matter, so that the engine takes it for a large one. */
export function padded(tree) {
  const idle = Array.from({ length: 60 }, (_, i) => `idle${i}`);
  return {
    top: 'padded',
    gates: {
      ...tree.gates,
      padded: { type: 'or', inputs: [tree.top, 'never'] },
      never: { type: 'and', inputs: ['off', ...idle] },
    },
    events: {
      ...tree.events,
      ...Object.fromEntries(idle.map((name) => [name, { probability: 0.5 }])),
      off: { kind: 'house', probability: 0 },
    },
  };
}
