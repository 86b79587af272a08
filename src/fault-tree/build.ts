// Writing a tree as a nested formula: faultTree(or('valve', and('timer', 'sensor')), { valve: 1e-3, … }).
import { FaultbookError, checkKeys, checkList, checkObject, listed, quote, refuse } from '../core/index.js';
import type { BasicEvent, FaultTree, Gate, GateType } from './model.js';
import { walkTree } from './structure.js';

/** A gate before it is part of a tree. The same object used twice is one gate with two parents. */
export interface GateFormula {
  type: GateType;
  inputs: Formula[];
  k?: number;
  name?: string;
  label?: string;
}

/** The name of an event or of a named gate, or a gate over other formulas. */
export type Formula = string | GateFormula;

/** Inputs are given one by one, or in lists. */
export type Inputs = (Formula | readonly Formula[])[];

export function gateFormula(type: GateType, inputs: Inputs): GateFormula {
  return { type, inputs: inputs.flat() };
}

/** Occurs when all of its inputs do. */
export function and(...inputs: Inputs): GateFormula {
  return gateFormula('and', inputs);
}

/** Occurs when any of its inputs does. */
export function or(...inputs: Inputs): GateFormula {
  return gateFormula('or', inputs);
}

/** The k-of-n gate: occurs when `k` or more of its inputs occur. */
export function atLeast(k: number, ...inputs: Inputs): GateFormula {
  return { ...gateFormula('atLeast', inputs), k };
}

/** Occurs when its input does not. */
export function not(input: Formula): GateFormula {
  return gateFormula('not', [input]);
}

/** Occurs when an odd number of its inputs do: for two inputs, exactly one. */
export function xor(...inputs: Inputs): GateFormula {
  return gateFormula('xor', inputs);
}

/** Occurs unless all of its inputs do. */
export function nand(...inputs: Inputs): GateFormula {
  return gateFormula('nand', inputs);
}

/** Occurs when none of its inputs does. */
export function nor(...inputs: Inputs): GateFormula {
  return gateFormula('nor', inputs);
}

/** Occurs when `input` occurs while `condition` holds. */
export function inhibit(input: Formula, condition: Formula): GateFormula {
  return gateFormula('inhibit', [input, condition]);
}

/** Stands for a subtree that is drawn apart, under a triangle. The analysis is as if it stood here. */
export function transfer(subtree: Formula): GateFormula {
  return gateFormula('transfer', [subtree]);
}

/** Gives a gate its name, by which other gates may also refer to it, and a label in words. */
export function named(name: string, gate: GateFormula, label?: string): GateFormula {
  return { ...gate, name, ...(label !== undefined && { label }) };
}

export interface TreeOptions {
  /** `dependency`, `sequence` and `spare` gates that act on the tree without feeding any gate. */
  constraints?: GateFormula[];
  /** Named values that the events' expressions refer to. */
  parameters?: FaultTree['parameters'];
}

/**
 * Makes a checked tree. Each event is given as a probability, as `true` or `false` for a house event, or in full.
 * Gates without a name are called G1, G2, … level by level from the top.
 */
export function faultTree(
  top: Formula,
  events: Record<string, number | boolean | BasicEvent>,
  options: TreeOptions = {},
): FaultTree {
  const { constraints = [], parameters } = checkKeys('the options of faultTree', options, [
    'constraints',
    'parameters',
  ]);
  const names = nameGates([top, ...constraints], Object.keys(checkObject('events', events)));
  const nameOf = (formula: Formula): string => (typeof formula === 'string' ? formula : names.get(formula)!);
  const gates = new Map<string, Gate>();
  for (const [{ type, inputs, k, label }, name] of names) {
    if (gates.has(name))
      throw new FaultbookError(`Two gates are named ${quote(name)}. Rename one, or use the same gate twice.`);
    gates.set(name, {
      type,
      inputs: inputs.map(nameOf),
      ...(k !== undefined && { k }),
      ...(label !== undefined && { label }),
    });
  }
  const tree: FaultTree = {
    top: nameOf(top),
    gates: Object.fromEntries(gates),
    events: Object.fromEntries(Object.entries(events).map(([name, event]) => [name, fullEvent(event)])),
    ...(parameters && { parameters: { ...checkObject('parameters', parameters) } }),
    ...(constraints.length > 0 && { constraints: constraints.map(nameOf) }),
  };
  const used = new Set(walkTree(tree).events);
  const unused = Object.keys(events).filter((name) => !used.has(name));
  if (unused.length > 0)
    throw new FaultbookError(`No gate uses ${listed(unused)}. Add each to a gate, or leave it out.`);
  return tree;
}

function fullEvent(event: number | boolean | BasicEvent): BasicEvent {
  if (typeof event === 'boolean') return { kind: 'house', probability: Number(event) };
  return typeof event === 'object' ? { ...event } : { probability: event };
}

function nameGates(roots: Formula[], eventNames: string[]): Map<GateFormula, string> {
  const found = new Set<GateFormula>();
  const taken = new Set(eventNames);
  const visit = (formula: Formula): void => {
    if (typeof formula === 'string') taken.add(formula);
    else if (typeof formula?.type === 'string') found.add(formula);
    else refuse('An input', formula, "an event's name or a gate such as and(…)");
  };
  roots.forEach(visit);
  // A set's iterator also reaches what is added meanwhile, which makes this a breadth-first walk.
  for (const gate of found) {
    if (gate.name !== undefined) taken.add(gate.name);
    checkList(`The inputs of ${gate.name ?? `each ${gate.type} gate`}`, gate.inputs).forEach(visit);
  }
  let count = 0;
  const freshName = (): string => {
    while (taken.has(`G${++count}`));
    return `G${count}`;
  };
  return new Map([...found].map((gate) => [gate, gate.name ?? freshName()]));
}
