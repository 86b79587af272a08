// The sequences of an event tree as fault trees, which the decision diagrams solve like any other.
import {
  FaultbookError,
  checkKeys,
  checkNonNegative,
  groupBy,
  listed,
  quote,
  refuse,
} from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { FaultTree, Gate } from '../../../papers/cut-sets/model.js';
import { walkTree } from '../../../papers/cut-sets/structure.js';
import { freshName } from '../../../trees/fresh-name.js';
import { expressionValue } from '../../../trees/laws/parameters.js';
import {
  EVALUATION_KEYS,
  applyOverrides,
  type DiagramOptions,
  type EvaluationOptions,
} from '../../../trees/options.js';
import { probability } from '../../../trees/probability.js';
import { checkEventTree, type EventTree } from './model.js';

/** One row of the result of `sequenceProbabilities`. */
export type SequenceProbability = {
  /** The name of the sequence. */
  sequence: string;
  /** Its probability, given the initiating event. */
  probability: number;
  /** The probability times the frequency of the initiating event, if the tree has one. */
  frequency?: number;
};

/** One way through an event tree. */
export interface EventPath {
  sequence: string;
  /** The gate that occurs when all the conditions on the path do. */
  gate: string;
  /** The product of the factors on the path. Paths that have none after they part share this object. */
  factor: { value: number };
}

/** A sequence's probability is the sum of `factor` times the probability of `tree` over its terms. */
export interface SequenceTerm {
  factor: number;
  tree: FaultTree;
}

/**
 * The exact probability of each sequence of an event tree, given its initiating event. Success branches count, and so
 * do events that several fault trees share. The sequences are in the order of a drawing, from the top.
 *
 * @param tree An event tree.
 * @param options The mission time in hours, values in place of the tree's own, and the limit on a decision diagram.
 * @example
 * const pumps = faultTree(or('Power', 'Pump'), { Power: 0.01, Pump: 0.1 });
 * const fans = faultTree(or('Power', 'Fan'), { Power: 0.01, Fan: 0.1 });
 * const heat = eventTree('Heat', { pumps, fans }, {
 *   fork: 'pumps',
 *   success: 'Cooled',
 *   failure: { fork: 'fans', success: 'Cooled', failure: 'Melted' },
 * });
 * sequenceProbabilities(heat)[1].probability; // → 0.0199
 */
export function sequenceProbabilities(
  tree: EventTree,
  options: EvaluationOptions & DiagramOptions = {},
): SequenceProbability[] {
  const { time, maxNodes } = checkKeys('the options of sequenceProbabilities', options, [
    ...EVALUATION_KEYS,
    'maxNodes',
  ]);
  const expanded = expandEventTree(tree, options);
  const { frequency } = expanded;
  return Array.from(listTerms(expanded), ([sequence, parts]) => {
    const sum = parts.reduce((sum, part) => sum + part.factor * probability(part.tree, { time, maxNodes }), 0);
    return { sequence, probability: sum, ...(frequency !== undefined && { frequency: frequency * sum }) };
  });
}

/**
 * The fault tree of one sequence, for its cut sets, importance or uncertainty. Its top event is that all the conditions
 * on a path to the sequence hold. Factors, such as Open-PSA's `collect-expression`, are not part of it.
 *
 * @param tree An event tree.
 * @param sequence The name of one of its sequences.
 * @example
 * const fire = eventTree('Fire', { Alarm: 0.1, Sprinkler: 0.2 }, {
 *   fork: 'Alarm',
 *   success: 'Safe',
 *   failure: { fork: 'Sprinkler', success: 'Damage', failure: 'Loss' },
 * });
 * minimalCutSets(sequenceTree(fire, 'Loss')); // → [['Alarm', 'Sprinkler']]
 */
export function sequenceTree(tree: EventTree, sequence: string): FaultTree {
  const { paths, join } = listPaths(checkEventTree(tree), () => 1);
  const own = paths.filter((path) => path.sequence === sequence);
  if (own.length === 0) {
    refuse('sequence', sequence, `one of ${listed([...new Set(paths.map((path) => path.sequence))])}`);
  }
  return join(own);
}

/** The paths of an event tree from top to bottom, with the values of some options put in. */
interface ExpandedEventTree {
  paths: EventPath[];
  /** Gives the fault tree of some paths to one sequence. */
  join: (paths: EventPath[]) => FaultTree;
  events: FaultTree['events'];
  frequency?: number;
}

/**
 * The terms of one sequence after another. Paths that part by their conditions alone may overlap, so they are joined by
 * an OR gate. Paths with factors of their own are added.
 */
export function* listTerms({ paths, join }: ExpandedEventTree): Generator<[string, SequenceTerm[]]> {
  for (const [sequence, own] of groupBy(paths, (path) => path.sequence)) {
    const groups = [...groupBy(own, (path) => path.factor)];
    yield [sequence, groups.map(([factor, alike]) => ({ factor: factor.value, tree: join(alike) }))];
  }
}

export function expandEventTree(original: EventTree, options: EvaluationOptions): ExpandedEventTree {
  const { events, parameters } = applyOverrides({ ...checkEventTree(original), top: '' }, options);
  const evaluate = (expression: Expression): number =>
    typeof expression === 'number' ? expression : expressionValue(expression, { time: options.time, parameters });
  const broken = original.assumptions?.find(({ condition, holds }) => (evaluate(condition) !== 0) !== holds);
  if (broken) {
    throw new FaultbookError(
      `The event tree of ${original.initiatingEvent} was read with the condition ${quote(broken.condition)} ` +
        `${broken.holds}, and these values change that. Read the file again with them.`,
      { code: 'unsupported' },
    );
  }
  const { paths, join } = listPaths({ ...original, events, parameters }, (factor) =>
    checkNonNegative('A factor of a branch', evaluate(factor)),
  );
  const frequency =
    original.frequency === undefined
      ? undefined
      : checkNonNegative(`The frequency of ${original.initiatingEvent}`, evaluate(original.frequency));
  return { paths, join, events, frequency };
}

function listPaths(
  tree: EventTree,
  evaluate: (factor: Expression) => number,
): Pick<ExpandedEventTree, 'paths' | 'join'> {
  // Without a prototype, "__proto__" is a name like any other.
  const gates: FaultTree['gates'] = Object.assign(Object.create(null), tree.gates);
  const initiated = freshName(tree.initiatingEvent, (name) => name in gates || Object.hasOwn(tree.events, name));
  const events: FaultTree['events'] = { ...tree.events, [initiated]: { kind: 'house', probability: 1 } };
  const isTaken = (name: string): boolean => name in gates || Object.hasOwn(events, name);
  let count = 0;
  const addGate = (name: string, gate: Gate): string => {
    const free = isTaken(name) ? freshName(`${name}#${++count}`, isTaken) : name;
    gates[free] = gate;
    return free;
  };

  const paths: EventPath[] = [];
  const waiting = [{ branch: tree.start, before: initiated, factor: { value: 1 } }];
  while (waiting.length > 0) {
    const { branch, ...earlier } = waiting.pop()!;
    const { conditions, factors, end } = branch;
    const inputs = [earlier.before, ...conditions];
    const before = conditions.length === 0 ? earlier.before : addGate(`Path#${++count}`, { type: 'and', inputs });
    const value = factors.reduce((product: number, factor) => product * evaluate(factor), earlier.factor.value);
    const factor = factors.length === 0 ? earlier.factor : { value };
    if (typeof end === 'string') paths.push({ sequence: end, gate: before, factor });
    else for (const next of end.branches.toReversed()) waiting.push({ branch: next, before, factor });
  }
  // It holds only what lies beneath its top, so that the work on one sequence does not grow with the number of others.
  const join = (some: EventPath[]): FaultTree => {
    const top = addGate(some[0].sequence, { type: 'or', inputs: some.map((path) => path.gate) });
    const used = walkTree({ top, gates, events });
    return {
      top,
      gates: Object.fromEntries(used.gates.map((name) => [name, gates[name]])),
      events: Object.fromEntries(used.events.map((name) => [name, events[name]])),
      ...(tree.parameters && { parameters: tree.parameters }),
    };
  };
  return { paths, join };
}
