// A static tree as a Boolean circuit, which is what the decision diagrams take.
import type { FaultTree, Gate } from '../../papers/cut-sets/model.js';
import type { Structure } from '../../papers/cut-sets/structure.js';
import { Circuit, FALSE, TRUE, eventLiteral, negate } from '../bdd/circuit.js';

/** The events that can vary. A house event is a constant. */
export function listVariables(tree: FaultTree, structure: Structure): string[] {
  return structure.events.filter((name) => tree.events[name].kind !== 'house');
}

/** The circuit whose roots are the named gates or events. Its events are those of `listVariables`, in that order. */
export function buildCircuit(tree: FaultTree, structure: Structure, roots: readonly string[]): Circuit {
  const literals = new Map<string, number>();
  let count = 0;
  for (const name of structure.events) {
    const { kind, probability } = tree.events[name];
    literals.set(name, kind !== 'house' ? eventLiteral(count++) : probability === 1 ? TRUE : FALSE);
  }
  const literalOf = (name: string): number => literals.get(name)!;
  const circuit = new Circuit(count);
  for (const name of structure.gates) {
    const gate = tree.gates[name];
    literals.set(name, addGate(circuit, gate, gate.inputs.map(literalOf)));
  }
  circuit.roots = roots.map(literalOf);
  return circuit;
}

function addGate(circuit: Circuit, { type, k }: Gate, inputs: number[]): number {
  switch (type) {
    case 'or':
      return circuit.or(inputs);
    case 'not':
    case 'nor':
      return negate(circuit.or(inputs));
    case 'nand':
      return negate(circuit.and(inputs));
    case 'xor':
      return circuit.xor(inputs);
    case 'atLeast':
      return circuit.atLeast(k!, inputs);
    default: // and, inhibit and transfer
      return circuit.and(inputs);
  }
}
