// Decides what a drawing shows: which gates are opened, which are folded, and which stand for one drawn elsewhere.
import { reachable } from '../../papers/base/index.js';
import { gateOf, type FaultTree, type Gate } from '../../papers/cut-sets/model.js';

/** One place in the drawing. A repeated event or a shared gate has several. */
export interface Item {
  name: string;
  /** `more` stands for the inputs of gate `name` that are left out. */
  form: 'event' | 'gate' | 'reference' | 'folded' | 'more';
  inputs: Item[];
  /** Whether this is the one place where the gate is drawn in full. Any transfer triangle for it points here. */
  isFullDrawing?: boolean;
  /** For a reference: the name under which the subtree is drawn. */
  target?: string;
  /** For `more`: how many inputs are left out. */
  count?: number;
  /** What this input is to its gate, where inputs are not alike. */
  role?: string;
  /** The event that is drawn beside an INHIBIT gate. */
  condition?: string;
}

export interface Limits {
  maxDepth: number;
  maxSymbols: number;
  maxInputs: number;
}

/** The parts of the drawing, one for each root and each transfer. Gates are opened level by level while there is room. */
export function planOutline(tree: FaultTree, roots: readonly string[], limits: Limits): Item[] {
  const queue: { item: Item; depth: number }[] = [];
  const firstItems = new Map<string, Item>();
  const meet = (name: string, depth: number, role?: string): Item => {
    const item: Item = { name, form: gateOf(tree, name) ? 'folded' : 'event', inputs: [], role };
    if (item.form === 'event') return item;
    if (!firstItems.has(name)) firstItems.set(name, Object.assign(item, { isFullDrawing: true }));
    queue.push({ item, depth });
    return item;
  };
  const parts: Item[] = [];
  const startPart = (name: string, depth: number): void => {
    if (firstItems.has(name)) return;
    parts.push(Object.assign(meet(name, depth), { isFullDrawing: true }));
    firstItems.set(name, parts[parts.length - 1]);
  };
  for (const name of roots) startPart(name, 0);
  let room = limits.maxSymbols - parts.length;

  for (const { item, depth } of queue) {
    const gate = tree.gates[item.name];
    const home = firstItems.get(item.name)!;
    if (home !== item) {
      if (home.form !== 'folded') Object.assign(item, { form: 'reference', target: home.target ?? item.name });
      continue;
    }
    const size = Math.min(gate.inputs.length, limits.maxInputs);
    if (depth > 0 && (depth >= limits.maxDepth || size > room)) continue;
    room -= size;
    if (gate.type === 'transfer') {
      const [target] = gate.inputs;
      Object.assign(item, { form: 'reference', target });
      startPart(target, depth + 1);
      continue;
    }
    item.form = 'gate';
    if (gate.type === 'inhibit' && standsBeside(tree, gate.inputs[1])) item.condition = gate.inputs[1];
    const shown = item.condition !== undefined ? 1 : size < gate.inputs.length ? size - 1 : size;
    item.inputs = gate.inputs.slice(0, shown).map((name, i) => meet(name, depth + 1, roleOf(gate, i)));
    if (size < gate.inputs.length) {
      item.inputs.push({ name: item.name, form: 'more', inputs: [], count: gate.inputs.length - shown });
    }
  }
  return parts;
}

/** A gate, a house event or an undeveloped event keeps its own symbol, and so hangs beneath like any other input. */
function standsBeside(tree: FaultTree, condition: string): boolean {
  return !gateOf(tree, condition) && ['basic', 'conditioning'].includes(tree.events[condition].kind ?? 'basic');
}

function roleOf({ type }: Gate, index: number): string | undefined {
  if (type === 'priorityAnd' || type === 'sequence') return String(index + 1);
  if (type === 'spare') return index === 0 ? 'primary' : 'spare';
  if (type === 'dependency' && index === 0) return 'trigger';
  return type === 'inhibit' && index === 1 ? 'if' : undefined;
}

/** The items of these parts, level by level. */
export function listItems(parts: readonly Item[]): Item[] {
  return [...reachable(parts, ({ inputs }) => inputs)];
}
