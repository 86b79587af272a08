// A sweep builds the same small tree again and again, with other probabilities. The diagrams of the last few such trees
// are kept. Each call compares the tree's gates with a private copy, so a tree that was changed never gets a stale result.
import { gateOf, isDynamicGate, type BasicEvent, type FaultTree, type Gate } from '../../papers/cut-sets/model.js';
import { walkTree } from '../../papers/cut-sets/structure.js';
import { SMALL } from '../bdd/solve.js';
import { solveTree, type SolvedTree } from './solved-tree.js';

interface Shape extends Pick<SolvedTree, 'events' | 'evaluate'> {
  top: string;
  gates: (Gate & { name: string })[];
}

const shapes: Shape[] = [];
const MAX_SHAPES = 16;

/**
 * The probability of a small static tree whose events all have plain probabilities. For any other tree, or a malformed
 * one, it is `undefined`. Whether the diagram was kept or is built now makes no difference to the result.
 */
export function smallTreeProbability(tree: FaultTree): number | undefined {
  if (!tree?.gates || !tree.events || tree.constraints) return undefined;
  const shape = shapes.find((known) => hasShape(tree, known)) ?? addShape(tree);
  if (!shape) return undefined;
  const probabilities: number[] = [];
  for (const name of shape.events) {
    if (!Object.hasOwn(tree.events, name) || Object.hasOwn(tree.gates, name)) return undefined;
    const event = tree.events[name];
    if (!isPlain(event)) return undefined;
    probabilities.push(event.probability as number);
  }
  return shape.evaluate(probabilities);
}

function isPlain(event: BasicEvent): boolean {
  for (const key in event) if (key !== 'probability' && key !== 'label') return false;
  return typeof event?.probability === 'number' && event.probability >= 0 && event.probability <= 1;
}

function hasShape(tree: FaultTree, { top, gates }: Shape): boolean {
  if (tree.top !== top) return false;
  return gates.every(({ name, type, k, inputs }) => {
    const gate = gateOf(tree, name);
    if (gate?.type !== type || gate.k !== k || !Array.isArray(gate.inputs)) return false;
    if (gate.inputs.length !== inputs.length || Object.hasOwn(tree.events, name)) return false;
    return inputs.every((input, i) => input === gate.inputs[i]);
  });
}

function addShape(tree: FaultTree): Shape | undefined {
  const all = Object.values(tree.events);
  if (all.length + Object.keys(tree.gates).length > SMALL || !all.every(isPlain)) return undefined;
  const gates = walkTree(tree).gates.map((name) => ({
    ...tree.gates[name],
    name,
    inputs: [...tree.gates[name].inputs],
  }));
  if (gates.length === 0 || gates.some(isDynamicGate)) return undefined;
  const { events, evaluate } = solveTree(tree, 'A decision diagram');
  if (shapes.unshift({ top: tree.top, gates, events, evaluate }) > MAX_SHAPES) shapes.pop();
  return shapes[0];
}
