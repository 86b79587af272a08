// The options that the analyses of a tree share.
import { FaultbookError, checkInteger, checkObject, checkProbability, checkTime, quote } from '../papers/base/index.js';
import type { Expression } from '../papers/cut-sets/expression.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import type { EventValues } from './bdd/evaluate.js';
import { DEFAULT_MAX_NODES, MOST_NODES } from './bdd/node-table.js';
import { DEFAULT_TIME, partialEvaluator, requireData } from './laws/event-probabilities.js';
import { withParameters } from './laws/parameters.js';
import { computeComplements } from './laws/survival.js';

/** The limit on the size of a decision diagram. */
export interface DiagramOptions {
  /** The most nodes that a decision diagram may have. The default, 8 million, stays under 1 GB of memory. */
  maxNodes?: number;
}

/** The limits of a function that lists sets of events. */
export interface ListOptions extends DiagramOptions {
  /** The most sets to list. The default is 100,000. They may hold 100 events each on average. */
  maxSets?: number;
}

/** The options of every function that evaluates a tree. */
export interface EvaluationOptions {
  /** The mission time in hours, or `Infinity` for the long run. The default is 8760, one year. */
  time?: number;
  /** Constant probabilities by event name, in place of those events' own probabilities or rates. */
  probabilities?: Record<string, number>;
  /** Values of the tree's parameters, by name, in place of its own. */
  parameters?: Record<string, Expression>;
}

/** The options of a result that covers all times, and so takes no `time`. */
export const OVERRIDE_KEYS = ['probabilities', 'parameters'] as const;
export const EVALUATION_KEYS = ['time', ...OVERRIDE_KEYS] as const;

export function nodeLimit(options: DiagramOptions, usual = DEFAULT_MAX_NODES): number {
  const { maxNodes = usual } = options;
  return checkInteger('maxNodes', maxNodes, 1, MOST_NODES);
}

export function setLimit({ maxSets = 100_000 }: ListOptions): number {
  return checkInteger('maxSets', maxSets, 1);
}

/** The tree with the `probabilities` and `parameters` of the options in place of its own. It also checks the `time`. */
export function applyOverrides(tree: FaultTree, { time, probabilities, parameters }: EvaluationOptions): FaultTree {
  if (time !== undefined) checkTime('time', time);
  if (parameters !== undefined) tree = withParameters(tree, parameters);
  if (probabilities === undefined) return tree;
  const replaced = Object.entries(checkProbabilities(tree, probabilities)).map(([name, probability]) => [
    name,
    { ...tree.events[name], probability, rate: undefined, repairRate: undefined },
  ]);
  return { ...tree, events: { ...tree.events, ...Object.fromEntries(replaced) } };
}

function checkProbabilities(tree: FaultTree, probabilities: Record<string, number>): Record<string, number> {
  for (const [name, value] of Object.entries(checkObject('probabilities', probabilities))) {
    checkVariable(tree, name, 'probabilities');
    checkProbability(`The probability of ${name}`, value);
  }
  return probabilities;
}

/** The probability of each of `events`, in their order, and as `complements` that of its not occurring. */
export function evaluateEvents(tree: FaultTree, events: readonly string[], options: EvaluationOptions): EventValues {
  const values = evaluateKnownEvents(tree, events, options);
  if (values.includes(NaN)) requireData(applyOverrides(tree, options), events);
  return values;
}

/**
 * As `evaluateEvents`, but an event without data gets NaN and is not refused. A decision diagram passes NaN on to just
 * those results that depend on the event. The caller must refuse such a result, with `requireData`.
 */
export function evaluateKnownEvents(
  original: FaultTree,
  events: readonly string[],
  options: EvaluationOptions,
): EventValues {
  const { time = DEFAULT_TIME, probabilities = {}, parameters } = options;
  // Sliders call this many times a second, so the tree's events are not copied to put the probabilities in.
  const tree = applyOverrides(original, { parameters });
  const values = partialEvaluator(tree, events, checkProbabilities(tree, probabilities))(time);
  return Object.assign(values, { complements: computeComplements(tree, events, values, time, probabilities) });
}

/** Refuses a name, given in `option`, that is not an event that can vary. */
export function checkVariable(tree: FaultTree, name: string, option: string): void {
  if (!Object.hasOwn(tree?.events ?? {}, name)) {
    throw new FaultbookError(`${quote(name)}, in ${option}, is not an event of this tree.`, { option });
  }
  if (tree.events[name].kind === 'house') {
    throw new FaultbookError(`${quote(name)}, in ${option}, is a house event: a constant. Set it in the tree itself.`, {
      option,
    });
  }
}
