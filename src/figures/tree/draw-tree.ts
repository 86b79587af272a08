import { FaultbookError, checkInteger, checkKeys, checkObject, listed, refuse } from '../../papers/base/index.js';
import { gateOf, hasData, type FaultTree } from '../../papers/cut-sets/model.js';
import { walkTree } from '../../papers/cut-sets/structure.js';
import { NodeLimitError } from '../../trees/bdd/node-table.js';
import { gateProbabilities } from '../../trees/diagram/gate-probabilities.js';
import { isDynamicTree } from '../../trees/dynamic/rules.js';
import { DEFAULT_TIME, eventProbabilities, lawOf } from '../../trees/laws/event-probabilities.js';
import { constantRate } from '../../trees/laws/parameters.js';
import { EVALUATION_KEYS, applyOverrides, type EvaluationOptions } from '../../trees/options.js';
import { probability } from '../../trees/probability.js';
import type { Drawing, Row } from '../figure.js';
import { formatNumber } from '../text.js';
import { labelOf } from './card.js';
import { listItems, planOutline, type Item } from './outline.js';
import { fitParts, writePage } from './page.js';

/** The options of `drawTree`. */
export interface DrawTreeOptions extends Omit<EvaluationOptions, 'probabilities'> {
  /** The gate to start from; by default the tree's top. */
  top?: string;
  /** `false` leaves the numbers out. Probabilities by event name stand in place of the tree's own. The default is `true`. */
  probabilities?: boolean | Record<string, number>;
  /** Significant digits of the probabilities; 4 by default. */
  digits?: number;
  /** Gates and events to highlight, each with a short note, which may be empty: `{ A4: 'test', G2: 'guard' }`. */
  marks?: Record<string, string>;
  /**
   * Gates this many levels beneath the start are folded, that is, drawn without their inputs. The default, 500, is also
   * the most.
   */
  maxDepth?: number;
  /** Gates are opened, level by level, until the drawing has this many gates and events; 60 by default. */
  maxSymbols?: number;
  /** A gate shows at most this many inputs; 16 by default. */
  maxInputs?: number;
  /**
   * The greatest width in pixels; 940 by default. Subtrees that would make the drawing wider move beneath it, behind
   * transfer triangles.
   */
  maxWidth?: number;
  /** If the gates' probabilities need a decision diagram of more nodes, they are left out; 4 million by default. */
  maxNodes?: number;
  /** A caption to show beneath the drawing. */
  caption?: string;
}

/** The layout recurses once for each level. */
const DEEPEST = 500;

function checkLimit(name: string, value: number, least: number): number {
  return value === Infinity ? value : checkInteger(name, value, least);
}

/**
 * Draws a fault tree with the standard symbols, each gate with its exact probability.
 *
 * @param tree A static or a dynamic fault tree.
 * @param options What to show and mark, the values of the events, and how large the drawing may be.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * const drawing = drawTree(tree, { marks: { C: 'single point' } });
 * drawing.rows[0].probability; // → 0.109
 */
export function drawTree(tree: FaultTree, options: DrawTreeOptions = {}): Drawing {
  const { gates, events } = walkTree(tree);
  const {
    top = tree.top,
    probabilities: wanted = true,
    parameters,
    time = DEFAULT_TIME,
    digits = 4,
    maxDepth = DEEPEST,
    maxSymbols = 60,
    maxInputs = 16,
    maxWidth = 940,
    maxNodes = 4_000_000,
    caption,
  } = checkKeys('the options of drawTree', options, [
    ...([...EVALUATION_KEYS, 'top', 'digits', 'marks', 'caption'] as const),
    ...(['maxDepth', 'maxSymbols', 'maxInputs', 'maxWidth', 'maxNodes'] as const),
  ]);
  if (typeof wanted !== 'boolean' && typeof wanted !== 'object') {
    refuse('probabilities', wanted, 'true, false, or probabilities by event name');
  }
  const overrides = typeof wanted === 'object' ? wanted : undefined;
  const evaluated = applyOverrides(tree, { time, parameters, probabilities: overrides });
  checkInteger('digits', digits, 1, 17);
  checkLimit('maxWidth', maxWidth, 100);
  const marks = new Map(Object.entries(checkObject('marks', options.marks ?? {})));
  const known = new Set([...gates.toReversed(), ...events]);
  const checkName = (what: string, name: string): void => {
    if (!known.has(name)) refuse(what, name, `a gate or event of the tree (${listed([...known])})`);
  };
  checkName('top', top);
  for (const [name, note] of marks) {
    checkName('Each name in marks', name);
    if (typeof note !== 'string') refuse(`The mark of ${name}`, note, 'a text');
  }

  const parts = planOutline(tree, [top, ...(top === tree.top ? (tree.constraints ?? []) : [])], {
    maxDepth: checkInteger('maxDepth', maxDepth, 1, DEEPEST),
    maxSymbols: checkLimit('maxSymbols', maxSymbols, 1),
    maxInputs: checkLimit('maxInputs', maxInputs, 2),
  });
  const items = listItems(parts);
  const shown = new Set(items.flatMap(({ name, condition }) => (condition === undefined ? name : [name, condition])));
  const numbers = wanted ? shownProbabilities(evaluated, [...shown], time, maxNodes) : undefined;
  const probabilities = numbers?.probabilities;
  const uses = new Map<string, number>();
  for (const name of gates.flatMap((gate) => tree.gates[gate].inputs)) uses.set(name, (uses.get(name) ?? 0) + 1);

  const timed = options.time !== undefined || events.some((name) => typeof lawOf(evaluated.events[name]) === 'object');
  const hiddenMarks = [...marks.keys()].filter((name) => !shown.has(name));
  const repeats = [...shown].map((name) => (gateOf(tree, name) ? 1 : (uses.get(name) ?? 1))).find((count) => count > 1);
  const footnotes = [
    timed &&
      probabilities?.size &&
      `Probabilities ${time === Infinity ? 'in the long run' : `at ${formatNumber(time)} h`}.`,
    numbers?.footnote,
    repeats && `×${repeats}: the same event in ${repeats} places.`,
    ...foldingNotes(items),
    hiddenMarks.length > 0 && `Marked, but not shown: ${listed(hiddenMarks)}.`,
  ].filter((note) => typeof note === 'string');

  const pictures = fitParts(parts, { tree, probabilities, rates: numbers?.rates, digits, marks, uses }, maxWidth);
  const rows = [...shown].map((name): Row => {
    const type = gateOf(tree, name)?.type ?? tree.events[name].kind ?? 'basic';
    return {
      name,
      type,
      label: labelOf(tree, name),
      probability: probabilities?.get(name),
      ...(marks.size > 0 && { mark: marks.get(name) }),
    };
  });
  return { kind: 'drawing', svg: writePage(pictures, footnotes, `Fault tree of ${top}`, maxWidth), rows, caption };
}

function foldingNotes(items: Item[]): string[] {
  const has = (form: Item['form']): boolean => items.some((item) => item.form === form);
  return [
    ...(has('folded') ? ['+: a folded subtree (options top, maxSymbols, maxDepth).'] : []),
    ...(has('more') ? ['Some inputs are left out (option maxInputs).'] : []),
  ];
}

// The numbers that a drawing shows. A picture should come quickly, so it does without those that would take long.

interface Shown {
  probabilities: Map<string, number>;
  /** For the events of a dynamic tree that have one. */
  rates?: Map<string, number>;
  /** Why some gates have none. */
  footnote?: string;
}

const SMALL_CHAINS = { maxStates: 2000, maxOperations: 5e7 };

/** The exact probability of each of these gates and events, as far as it can be had. */
function shownProbabilities(tree: FaultTree, names: string[], time: number, maxNodes: number): Shown {
  const isDynamic = isDynamicTree(tree);
  const unknown = findUnknown(tree);
  const known = names.filter((name) => !unknown.has(name));
  const missing = [...unknown].filter((name) => !gateOf(tree, name));
  // A sketch with no numbers at all needs no explanation.
  const isPartial =
    missing.length > 0 && known.some((name) => !gateOf(tree, name) && tree.events[name].kind !== 'house');
  const footnote = isPartial ? `No probability is given for ${listed(missing, 6)}.` : undefined;
  const leaves = known.filter((name) => !gateOf(tree, name));
  // In a dynamic tree an event may wait as a spare or be triggered, so its rate does not give its probability.
  const rates = new Map<string, number>();
  for (const name of isDynamic ? leaves : []) {
    const rate = constantRate(tree, name);
    if (rate !== undefined) rates.set(name, rate);
  }
  const events = leaves.filter((name) => !rates.has(name));
  const values = eventProbabilities(tree, events, time);
  const probabilities = new Map(events.map((name, i) => [name, values[i]]));
  if (isDynamic) {
    const showsTop = names.includes(tree.top) && missing.length === 0;
    return { rates, ...(showsTop ? withDynamicTop(tree, probabilities, time, maxNodes) : { probabilities, footnote }) };
  }
  try {
    const gates = known.filter((name) => gateOf(tree, name));
    const ofGates = gateProbabilities(tree, { gates, time, maxNodes });
    return { probabilities: new Map([...probabilities, ...Object.entries(ofGates)]), footnote };
  } catch (error) {
    if (!(error instanceof NodeLimitError)) throw error;
    return { probabilities, footnote: 'The gates’ probabilities need a larger decision diagram (option maxNodes).' };
  }
}

/** The events without data, and the gates above them. */
function findUnknown(tree: FaultTree): Set<string> {
  const { gates, events } = walkTree(tree);
  const unknown = new Set(events.filter((name) => !hasData(tree.events[name])));
  for (const name of gates) if (tree.gates[name].inputs.some((input) => unknown.has(input))) unknown.add(name);
  return unknown;
}

/** Only the top: a gate that shares a spare with others has no probability apart from them. */
function withDynamicTop(tree: FaultTree, probabilities: Map<string, number>, time: number, maxNodes: number): Shown {
  try {
    return { probabilities: probabilities.set(tree.top, probability(tree, { time, maxNodes, ...SMALL_CHAINS })) };
  } catch (error) {
    if (!(error instanceof FaultbookError)) throw error;
    return { probabilities, footnote: 'The top event’s Markov chain is not solved for this drawing.' };
  }
}
