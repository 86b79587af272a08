// The rules that a dynamic tree must keep, so that it has one clear meaning.
import { FaultbookError, append, quote, reachable, type ErrorCode } from '../../papers/base/index.js';
import { gateOf, isDynamicGate, type FaultTree, type Gate } from '../../papers/cut-sets/model.js';
import { NEGATING, walkTree, type Structure } from '../../papers/cut-sets/structure.js';
import { constantLaw } from '../laws/parameters.js';

/** A state has 12 bits to say which input a spare gate uses. */
const MAX_SPARES = 4000;

export function isDynamicTree(tree: FaultTree): boolean {
  return (
    Object.values(tree?.gates ?? {}).some(isDynamicGate) &&
    walkTree(tree).gates.some((name) => isDynamicGate(tree.gates[name]))
  );
}

/** The `names` and all that lies beneath them. `further` may give more names to follow from each one. */
export function descendants(
  tree: FaultTree,
  names: readonly string[],
  further?: ReadonlyMap<string, string[]>,
): Set<string> {
  return reachable(names, (name) => {
    const gate = gateOf(tree, name);
    return [...(!gate || gate.type === 'dependency' ? [] : gate.inputs), ...(further?.get(name) ?? [])];
  });
}

/** As `walkTree`, with the rules of the dynamic gates. `check` may add a gate's place in a file to an error. */
export function walkDynamicTree(tree: FaultTree, check = (_gate: string, run: () => void): void => run()): Structure {
  const structure = walkTree(tree);
  const [triggers, users] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const name of structure.gates) {
    const { type, inputs } = tree.gates[name];
    if (type === 'dependency') inputs.slice(1).forEach((event) => append(triggers, event, inputs[0]));
    if (type === 'spare') inputs.forEach((input) => append(users, input, name));
  }
  // Looking beneath every gate takes quadratic time in a deep tree, so it is done only if there is something to find.
  const needsSearch =
    structure.gates.some((name) => isDynamicGate(tree.gates[name])) &&
    (structure.gates.some((name) => NEGATING.includes(tree.gates[name].type)) ||
      structure.events.some((name) => !constantLaw(tree, name)));
  for (const name of structure.gates) {
    check(name, () => {
      const gate = tree.gates[name];
      const report = (fault: string | undefined, code?: ErrorCode): void => {
        if (fault) throw new FaultbookError(`The ${gate.type} gate ${name} ${fault}`, { code });
      };
      report(placementError(tree, name, gate));
      if (!isDynamicGate(gate)) return;
      if (needsSearch) report(causeError(tree, gate, triggers), 'unsupported');
      report(inputError(tree, gate, triggers, users));
    });
  }
  return structure;
}

function placementError(tree: FaultTree, name: string, { type, inputs }: Gate): string | undefined {
  if (type === 'dependency' && name === tree.top) return 'never occurs itself, so it cannot be the top event.';
  const dummy = type === 'or' ? undefined : inputs.find((input) => gateOf(tree, input)?.type === 'dependency');
  return dummy && `has the dependency ${dummy} as an input, which never occurs. Move it to the tree's constraints.`;
}

function causeError(tree: FaultTree, { type, inputs }: Gate, triggers: Map<string, string[]>): string | undefined {
  for (const name of descendants(tree, inputs, triggers)) {
    const inner = gateOf(tree, name);
    if (inner && NEGATING.includes(inner.type)) {
      return `depends on the ${inner.type} gate ${name}, which can stop occurring and so has no place in an order of failures.`;
    }
    if (!inner && type !== 'dependency' && !constantLaw(tree, name)) {
      return `depends on ${name}, which is repaired or has another law of time. Give that event a constant rate without repair, or a constant probability.`;
    }
  }
  return undefined;
}

function inputError(
  tree: FaultTree,
  gate: Gate,
  triggers: Map<string, string[]>,
  users: Map<string, string[]>,
): string | undefined {
  const { type, inputs } = gate;
  if (type === 'priorityAnd') return undefined;
  if (type === 'dependency') {
    if (inputs.length < 2) return 'needs a trigger and at least one dependent event.';
    const inner = inputs.slice(1).find((input) => gateOf(tree, input));
    return inner && `has the gate ${inner} as a dependent. Name the events that fail instead.`;
  }
  if (new Set(inputs).size < inputs.length) return 'has the same input twice.';
  if (type === 'spare') {
    if (inputs.length > MAX_SPARES) return `has more than ${MAX_SPARES} inputs.`;
    const rival = users
      .get(inputs[0])!
      .find((user) => tree.gates[user] !== gate && tree.gates[user].inputs[0] === inputs[0]);
    return rival && `has the same primary as ${rival}, ${quote(inputs[0])}. Only spares can be shared.`;
  }
  // A sequence holds a failure back, so each failure that it may have to hold must be one that can wait.
  const inGates = descendants(
    tree,
    inputs.slice(1).flatMap((input) => gateOf(tree, input)?.inputs ?? []),
  );
  for (const name of [...inputs.slice(1), ...inGates]) {
    if (!gateOf(tree, name) && constantLaw(tree, name)?.probability !== undefined) {
      return `cannot hold back ${name}, whose constant probability makes it fail at time 0. Give it a rate.`;
    }
    if (inGates.has(name) && triggers.has(name))
      return `cannot hold back a gate over ${name}, which a dependency can force.`;
    if (inGates.has(name) && (users.get(name)?.length ?? 0) > 1)
      return `cannot hold back a gate over the shared spare ${name}.`;
  }
  return undefined;
}
