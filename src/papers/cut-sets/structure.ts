// Checks a tree and puts it in order. Nothing here recurses, so depth is no limit.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkNonNegative,
  checkProbability,
  listed,
  quote,
  refuse,
} from '../base/index.js';
import {
  DYNAMIC_GATES,
  STATIC_GATES,
  gateOf,
  isDynamicGate,
  type BasicEvent,
  type FaultTree,
  type Gate,
  type GateType,
} from './model.js';

/** The part of a tree that bears on its top event. */
export interface Structure {
  /** Every gate comes after the gates that feed it. */
  gates: string[];
  /** In the order in which a depth-first walk from the top meets them. */
  events: string[];
}

const GATE_TYPES: readonly GateType[] = [...STATIC_GATES, ...DYNAMIC_GATES];
const FIXED_INPUTS: Partial<Record<GateType, number>> = { not: 1, transfer: 1, inhibit: 2 };

/** A gate is among its own inputs, directly or through others. A reader uses `cycle` to find the line. */
export class CycleError extends FaultbookError {
  constructor(readonly cycle: string[]) {
    super(`Gate ${cycle[0]} feeds itself, through ${listed(cycle)}. A fault tree has no cycles.`);
  }
}

/** Walks from the top and the constraints. Throws on an undefined name, a cycle, or a malformed gate or event. */
export function walkTree(tree: FaultTree): Structure {
  if (typeof tree?.top !== 'string' || !tree.gates || !tree.events) {
    refuse('tree', tree, 'a fault tree with a top, gates and events, such as faultTree() makes');
  }
  const structure: Structure = { gates: [], events: [] };
  const finished = new Map<string, boolean>();
  const path: { name: string; inputs: string[]; next: number }[] = [];

  const enter = (name: string): void => {
    const state = finished.get(name);
    if (state) return;
    if (state === false) {
      const cycle = path.slice(path.findIndex((step) => step.name === name)).map((step) => step.name);
      throw new CycleError(cycle);
    }
    const gate = gateOf(tree, name);
    const isEvent = Object.hasOwn(tree.events, name);
    if (gate && isEvent) throw new FaultbookError(`${quote(name)} names both a gate and an event. Rename one of them.`);
    if (gate) {
      path.push({ name, inputs: checkGate(name, gate).inputs, next: 0 });
    } else if (isEvent) {
      checkEvent(name, tree.events[name]);
      structure.events.push(name);
    } else {
      const user = path.length > 0 ? `, an input of ${path[path.length - 1].name},` : '';
      throw new FaultbookError(`${quote(name)}${user} is not defined. Give it a probability, or define it as a gate.`);
    }
    finished.set(name, !gate);
  };

  for (const root of [tree.top, ...(tree.constraints ?? [])]) {
    enter(root);
    while (path.length > 0) {
      const step = path[path.length - 1];
      if (step.next < step.inputs.length) {
        enter(step.inputs[step.next++]);
      } else {
        path.pop();
        finished.set(step.name, true);
        structure.gates.push(step.name);
      }
    }
  }
  return structure;
}

/** As `walkTree`, for an analysis that would be wrong if the order of failures mattered. */
export function walkStaticTree(tree: FaultTree, analysis: string): Structure {
  const structure = walkTree(tree);
  const dynamic = structure.gates.filter((name) => isDynamicGate(tree.gates[name]));
  if (dynamic.length === 0) return structure;
  const ordering = dynamic.find((name) => tree.gates[name].type !== 'dependency');
  const reason = ordering
    ? `through its ${tree.gates[ordering].type} gate ${ordering}, the top event depends on the order of failures and not only on which occur`
    : `its dependency gate ${dynamic[0]} makes it dynamic, since one failure forces others`;
  throw new FaultbookError(
    `${analysis} cannot be given for this tree: ${reason}. Its probability over time can be computed.`,
    { code: 'unsupported' },
  );
}

export function checkGate(name: string, gate: Gate): Gate {
  const type = checkChoice(`The type of gate ${name}`, gate.type, GATE_TYPES);
  const count = checkList(`The inputs of gate ${name}`, gate.inputs).length;
  const fixed = FIXED_INPUTS[type];
  if (fixed !== undefined && count !== fixed) refuse(`The number of inputs of ${type} gate ${name}`, count, `${fixed}`);
  if (type === 'atLeast') checkInteger(`k of gate ${name}`, gate.k, 1, count);
  return gate;
}

export function checkEvent(name: string, event: BasicEvent): BasicEvent {
  const { kind, probability, rate, repairRate, dormancy } = checkKeys(`event ${name}`, event, [
    'kind',
    'probability',
    'rate',
    'repairRate',
    'dormancy',
    'label',
  ]);
  if (kind !== undefined) checkChoice(`The kind of ${name}`, kind, ['basic', 'house', 'undeveloped', 'conditioning']);
  if (probability !== undefined && rate !== undefined) {
    throw new FaultbookError(`Event ${name} needs either a probability or a rate, and not both.`);
  }
  if (repairRate !== undefined && rate === undefined) {
    throw new FaultbookError(`Event ${name} has a repairRate, so it needs a rate of failure too.`);
  }
  // An expression is checked when it is evaluated, since its value may depend on the time.
  const isPlain = (value: unknown): boolean => value !== undefined && typeof value !== 'object';
  if (isPlain(probability)) checkProbability(`The probability of ${name}`, probability);
  if (isPlain(rate)) checkNonNegative(`The rate of ${name}`, rate);
  if (isPlain(repairRate)) checkNonNegative(`The repairRate of ${name}`, repairRate);
  if (kind === 'house') checkChoice(`The probability of house event ${name}`, probability, [0, 1]);
  if (dormancy !== undefined) checkProbability(`The dormancy of ${name}`, dormancy);
  return event;
}

/** Gates that can stop occurring when one more event occurs. */
export const NEGATING: readonly GateType[] = ['not', 'xor', 'nand', 'nor'];

/** As `walkStaticTree`, for an analysis that would be wrong if an event could prevent the top event. */
export function walkCoherentTree(tree: FaultTree, analysis: string): Structure {
  const structure = walkStaticTree(tree, analysis);
  const negating = structure.gates.find((name) => NEGATING.includes(tree.gates[name].type));
  if (negating === undefined) return structure;
  throw new FaultbookError(
    `${analysis} cannot be given for this tree: its ${tree.gates[negating].type} gate ${negating} negates an input. ` +
      'The functions probability, minimalCutSets and primeImplicants take such trees.',
    { code: 'unsupported' },
  );
}

/** How many inputs must occur for a gate without negation to occur. */
export function threshold({ type, inputs, k }: Gate): number {
  return type === 'atLeast' ? k! : type === 'or' ? 1 : inputs.length;
}
