// The same tree as another tool might have saved it.

/** Gives every gate and event a new name, and puts definitions and inputs in a random order. `random` is in [0, 1). */
export function shuffledTree(tree, random) {
  const shuffled = (items) =>
    items
      .map((item) => ({ item, key: random() }))
      .sort((a, b) => a.key - b.key)
      .map(({ item }) => item);
  const names = new Map(
    shuffled([...Object.keys(tree.gates), ...Object.keys(tree.events)]).map((name, i) => [name, `n${i}`]),
  );
  const renamed = (record, change) =>
    Object.fromEntries(shuffled(Object.entries(record)).map(([name, value]) => [names.get(name), change(value)]));
  return {
    ...tree,
    top: names.get(tree.top),
    gates: renamed(tree.gates, (gate) => ({ ...gate, inputs: shuffled(gate.inputs).map((input) => names.get(input)) })),
    events: renamed(tree.events, (event) => event),
  };
}

/** The minimal standard generator, for scripts that run on the built package. */
export function seeded(seed) {
  let state = 1 + ((seed * 7919) % 0x7ffffffe);
  return () => (state = (state * 48271) % 0x7fffffff) / 0x7fffffff;
}
