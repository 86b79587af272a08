// Writing a tree as a nested formula: faultTree(or('valve', and('timer', 'sensor')), { valve: 1e-3, … }).
import {
  FaultbookError,
  checkChoice,
  checkKeys,
  checkList,
  checkObject,
  listed,
  quote,
  refuse,
} from '../base/index.js';
import type { BasicEvent, FaultTree, Gate, GateType } from './model.js';
import { walkTree } from './structure.js';

/** A gate before it is part of a tree. The same object used twice is one gate with two parents. */
export interface GateFormula {
  /** The kind of gate. */
  type: GateType;
  /** Names of events or gates, or other gates. */
  inputs: Formula[];
  /** For `atLeast`: how many inputs must occur. */
  k?: number;
  /** The gate's name in the tree. By default `faultTree` chooses one. */
  name?: string;
  /** What the gate means, in words. */
  label?: string;
}

/** The name of an event or of a named gate, or a gate over other formulas. */
export type Formula = string | GateFormula;

/** The inputs of a gate, given one by one or in lists. */
export type Inputs = (Formula | readonly Formula[])[];

export function gateFormula(type: GateType, inputs: Inputs): GateFormula {
  return { type, inputs: inputs.flat() };
}

/**
 * An AND gate, which occurs when all of its inputs do.
 *
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(and('A', 'B'), { A: 0.1, B: 0.2 })); // → 0.02
 */
export function and(...inputs: Inputs): GateFormula {
  return gateFormula('and', inputs);
}

/**
 * An OR gate, which occurs when any of its inputs does.
 *
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(or('A', 'B'), { A: 0.1, B: 0.2 })); // → 0.28
 */
export function or(...inputs: Inputs): GateFormula {
  return gateFormula('or', inputs);
}

/**
 * A k-of-n (voting) gate, which occurs when `k` or more of its inputs do.
 *
 * @param k How many inputs must occur, that is, fail.
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(atLeast(2, 'A', 'B', 'C'), { A: 0.2, B: 0.2, C: 0.2 })); // → 0.104
 */
export function atLeast(k: number, ...inputs: Inputs): GateFormula {
  return { ...gateFormula('atLeast', inputs), k };
}

/**
 * A NOT gate, which occurs when its input does not.
 *
 * @param input The name of an event or gate, or another gate.
 * @example
 * probability(faultTree(and('A', not('B')), { A: 0.1, B: 0.2 })); // → 0.08
 */
export function not(input: Formula): GateFormula {
  return gateFormula('not', [input]);
}

/**
 * An exclusive OR gate, which occurs when an odd number of its inputs do. With two inputs, that is exactly one.
 *
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(xor('A', 'B'), { A: 0.1, B: 0.2 })); // → 0.26
 */
export function xor(...inputs: Inputs): GateFormula {
  return gateFormula('xor', inputs);
}

/**
 * A NAND gate, which occurs unless all of its inputs do.
 *
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(nand('A', 'B'), { A: 0.1, B: 0.2 })); // → 0.98
 */
export function nand(...inputs: Inputs): GateFormula {
  return gateFormula('nand', inputs);
}

/**
 * A NOR gate, which occurs when none of its inputs does.
 *
 * @param inputs Names of events or gates, or other gates. They come one by one, or in lists.
 * @example
 * probability(faultTree(nor('A', 'B'), { A: 0.1, B: 0.2 })); // → 0.72
 */
export function nor(...inputs: Inputs): GateFormula {
  return gateFormula('nor', inputs);
}

/**
 * An INHIBIT gate, which occurs when its input occurs while a condition holds. It is analysed as an AND.
 *
 * @param input The event or gate that may cause the output.
 * @param condition The event or gate that must hold too. An event is drawn beside the gate.
 * @example
 * probability(faultTree(inhibit('Spark', 'Fumes'), { Spark: 0.1, Fumes: 0.2 })); // → 0.02
 */
export function inhibit(input: Formula, condition: Formula): GateFormula {
  return gateFormula('inhibit', [input, condition]);
}

/**
 * A transfer symbol, which has a subtree drawn apart, under a triangle. It does not change any result.
 *
 * @param subtree The gate to draw apart, or its name.
 * @example
 * probability(faultTree(or('A', transfer(and('A', 'B'))), { A: 0.1, B: 0.2 })); // → 0.1
 */
export function transfer(subtree: Formula): GateFormula {
  return gateFormula('transfer', [subtree]);
}

/**
 * Gives a gate a name, and a label in words. Other gates may then refer to it by that name.
 *
 * @param name The name, which no other gate or event of the tree may have.
 * @param gate The gate to name.
 * @param label What the gate means, for drawings.
 * @example
 * const tree = faultTree(named('NoFlow', and('A', 'B'), 'Both pumps fail'), { A: 0.1, B: 0.2 });
 * tree.top; // → 'NoFlow'
 */
export function named(name: string, gate: GateFormula, label?: string): GateFormula {
  return { ...gate, name, ...(label !== undefined && { label }) };
}

/** The options of `faultTree`. */
export interface TreeOptions {
  /**
   * `dependency`, `sequence` and `spare` gates that act on the tree without feeding any gate. There are none by
   * default.
   */
  constraints?: GateFormula[];
  /** Named values that the events' expressions refer to. */
  parameters?: FaultTree['parameters'];
}

/**
 * Builds a fault tree from nested gates and the data of its events, and checks it. Gates without a name are called G1,
 * G2, … level by level from the top.
 *
 * @param top The top gate, or the name of a single event.
 * @param events Each event by name: a probability, `true` or `false` for a house event, or a `BasicEvent`. If
 *   this is left out, the tree has no probabilities, and gives only its cut sets and its drawing.
 * @param options The parameters that events refer to, and dynamic gates that feed no other gate.
 * @example
 * const tree = faultTree(or('Valve', and('Timer', 'Sensor')), { Valve: 1e-3, Timer: 0.02, Sensor: { rate: 1e-4 } });
 * probability(tree, { time: 1000 }); // → 0.00290135
 */
export function faultTree(
  top: Formula,
  events?: Record<string, number | boolean | BasicEvent>,
  options: TreeOptions = {},
): FaultTree {
  const { constraints = [], parameters } = checkKeys('the options of faultTree', options, [
    'constraints',
    'parameters',
  ]);
  const names = nameGates(
    [top, ...constraints],
    Object.keys(events === undefined ? {} : checkObject('events', events)),
  );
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
  if (events === undefined) {
    const mentioned = [nameOf(top), ...[...gates.values()].flatMap(({ inputs }) => inputs)];
    events = Object.fromEntries(mentioned.filter((name) => !gates.has(name)).map((name) => [name, {}]));
  }
  const tree: FaultTree = {
    top: nameOf(top),
    gates: Object.fromEntries(gates),
    events: Object.fromEntries(Object.entries(events).map(([name, event]) => [name, fullEvent(name, event)])),
    ...(parameters && { parameters: { ...checkObject('parameters', parameters) } }),
    ...(constraints.length > 0 && { constraints: constraints.map(nameOf) }),
  };
  const used = new Set(walkTree(tree).events);
  const unused = Object.keys(events).filter((name) => !used.has(name));
  if (unused.length > 0)
    throw new FaultbookError(`No gate uses ${listed(unused)}. Add each to a gate, or leave it out.`);
  return tree;
}

function fullEvent(name: string, event: number | boolean | BasicEvent): BasicEvent {
  if (typeof event === 'boolean') return { kind: 'house', probability: Number(event) };
  if (event === undefined || event === null)
    refuse(`Event ${name}`, event, 'a probability or an object, such as {} for no data');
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

/**
 * A copy of the tree in which some events are known to have occurred, or not to occur. They become house events. Since
 * events are independent, every result for a static tree is then the conditional one.
 *
 * @param tree A static or a dynamic fault tree.
 * @param facts By event name, `true` if it has occurred and `false` if it will not. In a dynamic tree, `true` means
 *   that it occurs at time 0.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * probability(given(tree, { A: true })); // → 0.19
 */
export function given(tree: FaultTree, facts: Record<string, boolean>): FaultTree {
  const { events } = walkTree(tree);
  const known = new Set(events);
  const houses = Object.entries(checkObject('facts', facts)).map(([name, occurred]): [string, BasicEvent] => {
    if (!known.has(name)) refuse('Each name in facts', name, `an event of the tree (${listed(events)})`);
    checkChoice(`The fact about ${name}`, occurred, [true, false]);
    const { label } = tree.events[name];
    return [name, { kind: 'house', probability: Number(occurred), ...(label !== undefined && { label }) }];
  });
  return { ...tree, events: { ...tree.events, ...Object.fromEntries(houses) } };
}
