// Where to test and where to guard (Dugan, section 15.3). A module that is tested exhaustively does not fail, and a
// gate that is guarded by a routine for detection and recovery does not occur.
import { checkInteger, checkKeys, checkNonNegative, checkObject, listed, refuse } from '../papers/base/index.js';
import { gateOf, type FaultTree } from '../papers/cut-sets/model.js';
import { threshold, walkCoherentTree, type Structure } from '../papers/cut-sets/structure.js';
import { takeCheapest } from './diagram/family.js';
import { solveTree } from './diagram/solved-tree.js';
import { sortedSets } from './diagram/listing.js';

/** A set of tests and guards that blocks the top event, and would not if any were left out. */
export interface Protection {
  /** The sum of the costs of the tests and guards. */
  cost: number;
  /** The events to test. */
  tests: string[];
  /** The gates to guard. */
  guards: string[];
}

/** The options of `cheapestProtections`. */
export interface ProtectionOptions {
  /** The most protections to list. The default is 5. */
  count?: number;
  /** The most nodes that the decision diagram may have. The default is 8 million. */
  maxNodes?: number;
}

/**
 * The cheapest ways to block the top event by testing events and guarding gates, the cheapest first. The list is empty
 * if there is no way.
 *
 * @param tree A static fault tree without negation.
 * @param costs By name, the cost of testing each event and of guarding each gate, in any one unit. What has no cost
 *   cannot be protected.
 * @param options How many to list, and the limit on the decision diagram.
 * @example
 * const tree = faultTree(or(and('A', 'B'), 'C'), { A: 0.1, B: 0.1, C: 0.1 });
 * cheapestProtections(tree, { A: 3, B: 2, C: 1 })[0]; // → { cost: 3, tests: ['B', 'C'], guards: [] }
 */
export function cheapestProtections(
  tree: FaultTree,
  costs: Record<string, number>,
  options: ProtectionOptions = {},
): Protection[] {
  const { count = 5, maxNodes } = checkKeys('the options of cheapestProtections', options, ['count', 'maxNodes']);
  checkInteger('count', count, 1);
  const structure = walkCoherentTree(tree, 'The cheapest protections');
  const modules = structure.events.filter((name) => tree.events[name].kind !== 'house');
  const places = new Set([...modules, ...structure.gates]);
  const prices = new Map(Object.entries(checkObject('costs', costs)));
  for (const [name, price] of prices) {
    if (!places.has(name)) {
      refuse('Each name in costs', name, `a gate, or an event that is not a house event (${listed([...places])})`);
    }
    checkNonNegative(`The cost of ${name}`, price);
  }
  const solved = solveTree(buildBlockingTree(tree, structure, prices), 'The cheapest protections', { maxNodes });
  const family = solved.cutSets();
  const paidFor = family.events.map((event) => solved.events[event].slice(PAID.length));
  const cheapest = takeCheapest(
    family,
    paidFor.map((name) => prices.get(name)!),
    count,
  );
  return sortedSets(cheapest.map((levels) => levels.map((level) => paidFor[level])))
    .map((names): Protection => ({
      cost: names.reduce((sum, name) => sum + prices.get(name)!, 0),
      tests: names.filter((name) => !gateOf(tree, name)),
      guards: names.filter((name) => gateOf(tree, name)),
    }))
    .sort((a, b) => a.cost - b.cost);
}

// Three names in the blocking tree for each of the original's.
const [PAID, BLOCKED, INPUTS_BLOCKED] = ['paid ', 'blocked ', 'inputs blocked '];

/**
 * The dual tree, whose top event is "the top event is blocked". A gate is blocked if it is paid for, or if so many of
 * its inputs are blocked that it cannot occur. Its events are the payments, and its minimal cut sets are the protections.
 */
function buildBlockingTree(tree: FaultTree, { gates, events }: Structure, prices: Map<string, number>): FaultTree {
  const dual: FaultTree = { top: BLOCKED + tree.top, gates: {}, events: {} };
  for (const name of [...events, ...gates]) {
    const gate = gateOf(tree, name);
    const isOff = !gate && tree.events[name].kind === 'house' && tree.events[name].probability === 0;
    dual.events[PAID + name] = prices.has(name) ? {} : { kind: 'house', probability: Number(isOff) };
    dual.gates[BLOCKED + name] = { type: 'or', inputs: gate ? [PAID + name, INPUTS_BLOCKED + name] : [PAID + name] };
    if (!gate) continue;
    const inputs = gate.inputs.map((input) => BLOCKED + input);
    dual.gates[INPUTS_BLOCKED + name] = { type: 'atLeast', k: inputs.length - threshold(gate) + 1, inputs };
  }
  return dual;
}

/**
 * A protection as the `marks` of `drawTree`.
 *
 * @param protection One of the results of `cheapestProtections`.
 * @example
 * protectionMarks({ cost: 5, tests: ['A'], guards: ['G2'] }); // → { A: 'test', G2: 'guard' }
 */
export function protectionMarks(protection: Protection): Record<string, string> {
  const { tests, guards } = checkObject('protection', protection);
  return Object.fromEntries([...tests.map((name) => [name, 'test']), ...guards.map((name) => [name, 'guard'])]);
}
