// The one fault-tree model: plain data that survives JSON, shared by every analysis, format and drawing.
import type { Expression } from './expression.js';

/**
 * Gates whose output depends only on which inputs have occurred.
 * - `atLeast`: `k` or more inputs occur.
 * - `xor`: an odd number of inputs occur.
 * - `inhibit`: the first input occurs while the second, its condition, holds.
 * - `transfer`: its one input occurs. A drawing shows that input's subtree apart, under a triangle.
 */
export type StaticGateType = 'and' | 'or' | 'atLeast' | 'not' | 'xor' | 'nand' | 'nor' | 'inhibit' | 'transfer';

/**
 * Gates that depend on the order of failures.
 * - `priorityAnd`: all inputs occur, from left to right.
 * - `spare`: the first input and every spare after it has failed or is taken by another gate.
 * - `sequence`: the inputs can only occur from left to right; the gate occurs when all have.
 * - `dependency`: the first input makes all the others occur. The gate itself never occurs.
 */
export type DynamicGateType = 'priorityAnd' | 'spare' | 'sequence' | 'dependency';

/** Any kind of gate, static or dynamic. */
export type GateType = StaticGateType | DynamicGateType;

/** A gate of a fault tree. */
export interface Gate {
  /** The kind of gate. */
  type: GateType;
  /** Names of gates or events. */
  inputs: string[];
  /** For `atLeast`: how many inputs must occur. */
  k?: number;
  /** What the gate means, in words. */
  label?: string;
}

/** A leaf of the tree. It has a `probability` or a `rate`. With neither, the tree still has cut sets and a drawing. */
export interface BasicEvent {
  /** Chooses the symbol. A house event is a switch: its probability is 0 or 1. The default is `basic`. */
  kind?: 'basic' | 'house' | 'undeveloped' | 'conditioning';
  /** A number from 0 to 1, or an expression of the time and the tree's parameters. */
  probability?: Expression;
  /**
   * Failures per hour, as a number or an expression such as `{ parameter: 'lambda' }`. It is short for the probability
   * `{ exponential: { rate } }`.
   */
  rate?: Expression;
  /** Repairs per hour. With a `rate`, it makes the event repairable, and its probability is its unavailability. */
  repairRate?: Expression;
  /** The share of `rate` that applies while the event waits as a spare: 0 is cold, 1 (the default) is hot. */
  dormancy?: number;
  /** What the event means, in words. */
  label?: string;
}

/**
 * A fault tree, as plain data. Gates and events share one set of names, and either may feed several gates. Events are
 * independent of each other.
 */
export interface FaultTree {
  /** The gate or event whose occurrence is analysed. */
  top: string;
  /** The gates, by name. */
  gates: Record<string, Gate>;
  /** The events at the leaves, by name. */
  events: Record<string, BasicEvent>;
  /** Named values that the events' expressions refer to. */
  parameters?: Record<string, Expression>;
  /** Names of `dependency`, `sequence` and `spare` gates that act on the tree without feeding any gate. */
  constraints?: string[];
}

export const STATIC_GATES: readonly StaticGateType[] = [
  'and',
  'or',
  'atLeast',
  'not',
  'xor',
  'nand',
  'nor',
  'inhibit',
  'transfer',
];
export const DYNAMIC_GATES: readonly DynamicGateType[] = ['priorityAnd', 'spare', 'sequence', 'dependency'];

/** The gate of that name, if there is one. Safe for names such as "constructor". */
export function gateOf(tree: FaultTree, name: string): Gate | undefined {
  return Object.hasOwn(tree.gates, name) ? tree.gates[name] : undefined;
}

export function isDynamicGate(gate: Gate): boolean {
  return (DYNAMIC_GATES as readonly string[]).includes(gate.type);
}

/** Whether the event has a probability or a rate. */
export function hasData({ probability, rate }: BasicEvent): boolean {
  return probability !== undefined || rate !== undefined;
}
