// A tree's probability as a sum of disjoint products: one product for each path through its decision diagram.
import { FaultbookError, checkInteger, checkKeys, checkObject, quote, refuse } from '../papers/base/index.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { walkStaticTree } from '../papers/cut-sets/structure.js';
import { escapeLatex } from '../text/write.js';
import { FALSE, TRUE } from './bdd/circuit.js';
import { solveInEventOrder, type Diagram } from './bdd/solve.js';
import { buildCircuit, listVariables } from './diagram/solved-tree.js';
import { EVALUATION_KEYS, checkVariable, evaluateKnownEvents, nodeLimit, type EvaluationOptions } from './options.js';
import { trampoline, type Recursion } from './recursion.js';

/** The options of `probabilityFormula`. `time`, `probabilities` and `parameters` give the values in its `scope`. */
export interface FormulaOptions extends EvaluationOptions {
  /** The symbol of each event, where it is not the event's name. Events with the same symbol are gathered into powers. */
  symbols?: Record<string, string> | ((event: string) => string);
  /** The most factors in the whole formula. The default is 10,000. */
  maxFactors?: number;
  /** The most nodes in the decision diagram. The default is 100,000. */
  maxNodes?: number;
}

/** A tree's probability as a sum of disjoint products. */
export interface ProbabilityFormula {
  /** For display math, with P for an event's probability and Q for 1 − P. A long formula is broken into lines. */
  latex: string;
  /** For mathjs: `evaluate(expression, scope)` is the tree's probability. */
  expression: string;
  /** The value of each variable of `expression`. That of an event without a probability is left out. */
  scope: Record<string, number>;
  /** The variable that stands for each event. */
  variables: Record<string, string>;
  /** The number of products. */
  terms: number;
}

/** Factor 2i is the P of symbol i, and 2i + 1 its Q. */
type Power = [factor: number, exponent: number];

/** `count` equal products. Their powers are in the order of their factors. */
interface Term {
  count: bigint;
  powers: Power[];
}

const FACTORS_ON_A_LINE = 14;

/**
 * The exact probability of the top event, as a formula in the probabilities of the events.
 *
 * @param tree A static fault tree.
 * @param options The symbols to use, the values of the events, and limits.
 * @example
 * const tree = faultTree(or('A', 'B'), { A: 0.1, B: 0.2 });
 * probabilityFormula(tree).expression; // → 'P_A + (1 - P_A) * P_B'
 */
export function probabilityFormula(tree: FaultTree, options: FormulaOptions = {}): ProbabilityFormula {
  checkKeys('the options of probabilityFormula', options, [...EVALUATION_KEYS, 'symbols', 'maxFactors', 'maxNodes']);
  const { maxFactors = 10_000, maxNodes = 100_000 } = options;
  const structure = walkStaticTree(tree, 'A formula');
  const events = listVariables(tree, structure);
  const { symbols, values, places } = assignSymbols(
    tree,
    events,
    evaluateKnownEvents(tree, events, options),
    options.symbols ?? {},
  );
  const diagram = solveInEventOrder(buildCircuit(tree, structure, [tree.top]), nodeLimit({ maxNodes }));
  const terms = collectTerms(diagram, places, checkInteger('maxFactors', maxFactors));
  const variables = variableNames(symbols);

  const products = terms.map((term) =>
    writeTerm(term, ' * ', ([factor, exponent]) => {
      const variable = variables[factor >> 1];
      return (factor & 1 ? `(1 - ${variable})` : variable) + (exponent > 1 ? `^${exponent}` : '');
    }),
  );
  return {
    latex: writeLatex(terms, symbols),
    expression: products.join(' + ') || '0',
    scope: Object.fromEntries(
      variables.flatMap((variable, i) => (Number.isNaN(values[i]) ? [] : [[variable, values[i]]])),
    ),
    variables: Object.fromEntries(events.map((event, i) => [event, variables[places[i]]])),
    terms: terms.length,
  };
}

/** The distinct symbols with their probabilities, and each event's place among them. */
function assignSymbols(
  tree: FaultTree,
  events: string[],
  probabilities: Float64Array,
  given: NonNullable<FormulaOptions['symbols']>,
): { symbols: string[]; values: number[]; places: number[] } {
  if (typeof given !== 'function') {
    for (const event of Object.keys(checkObject('symbols', given))) checkVariable(tree, event, 'symbols');
  }
  const known = new Map<string, { place: number; event: string; value: number }>();
  const places = events.map((event, i) => {
    const symbol = typeof given === 'function' ? given(event) : Object.hasOwn(given, event) ? given[event] : event;
    if (typeof symbol !== 'string') refuse(`The symbol of ${event}`, symbol, 'a text');
    const first = known.get(symbol) ?? { place: known.size, event, value: probabilities[i] };
    if (!Object.is(first.value + 0, probabilities[i] + 0)) {
      throw new FaultbookError(
        `${first.event} and ${event} cannot share the symbol ${quote(symbol)}: ` +
          `their probabilities are ${first.value} and ${probabilities[i]}.`,
      );
    }
    known.set(symbol, first);
    return first.place;
  });
  return { symbols: [...known.keys()], values: [...known.values()].map(({ value }) => value), places };
}

/** Works from the leaves up and gathers like terms at each node, so that 2^40 paths may still be a short formula. */
function collectTerms(
  { nodes, edges }: Pick<Diagram, 'nodes' | 'edges'>,
  places: number[],
  maxFactors: number,
): Term[] {
  const done = new Map<number, Term[]>([
    [FALSE, []],
    [TRUE, [{ count: 1n, powers: [] }]],
  ]);
  function* termsOf(edge: number): Recursion<Term[]> {
    if (done.has(edge)) return done.get(edge)!;
    const [event, low, high] = nodes.subarray(4 * (edge >> 1));
    const like = new Map<string, Term>();
    for (const [negated, branch] of [high, low].entries()) {
      for (const term of yield termsOf(branch ^ (edge & 1))) {
        const powers = multiplyBy(term.powers, 2 * places[event] + negated);
        const key = powers.join(';');
        like.set(key, { count: term.count + (like.get(key)?.count ?? 0n), powers });
      }
    }
    const terms = [...like.values()];
    if (terms.reduce((size, term) => size + term.powers.length, 0) > maxFactors) {
      throw new FaultbookError(
        `The formula has more than ${maxFactors} factors. Give like events one symbol with the option symbols, ` +
          'or raise the option maxFactors.',
        { code: 'limit', option: 'maxFactors' },
      );
    }
    done.set(edge, terms);
    return terms;
  }
  return trampoline(termsOf(edges[0]));
}

function multiplyBy(powers: Power[], factor: number): Power[] {
  const exponent = powers.find(([other]) => other === factor)?.[1] ?? 0;
  return [
    ...powers.filter(([other]) => other < factor),
    [factor, exponent + 1],
    ...powers.filter(([other]) => other > factor),
  ];
}

function writeTerm({ count, powers }: Term, separator: string, write: (power: Power) => string): string {
  return [...(count > 1n || powers.length === 0 ? [count] : []), ...powers.map(write)].join(separator);
}

/** Names that mathjs reads as plain variables, all different whatever the symbols are. */
function variableNames(symbols: string[]): string[] {
  const taken = new Set<string>();
  for (const symbol of symbols) {
    let name = `P_${symbol.replace(/\W/g, '_')}`;
    while (taken.has(name)) name += `_${taken.size + 1}`;
    taken.add(name);
  }
  return [...taken];
}

function latexText(symbol: string): string {
  if (/^[A-Za-z0-9]+$/.test(symbol)) return `\\mathrm{${symbol}}`;
  const escaped = escapeLatex(symbol.normalize())
    // In Markdown, a dollar sign would end the formula.
    .replaceAll('\\$', '\\textdollar{}')
    // TeX has no place for control characters, or for an accent without a letter of its own.
    .replace(/[\p{C}\p{Z}\u0300-\u036f]/gu, ' ');
  return `\\text{${escaped}}`;
}

function writeLatex(terms: Term[], symbols: string[]): string {
  const lines: string[][] = [];
  let room = 0;
  for (const term of terms) {
    const width = term.powers.length + 1;
    if (width > room) {
      lines.push([]);
      room = FACTORS_ON_A_LINE;
    }
    room -= width;
    lines[lines.length - 1].push(
      writeTerm(term, '\\,', ([factor, exponent]) => {
        return `${factor & 1 ? 'Q' : 'P'}_{${latexText(symbols[factor >> 1])}}${exponent > 1 ? `^{${exponent}}` : ''}`;
      }),
    );
  }
  const sums = lines.map((line) => line.join(' + '));
  return sums.length > 1 ? `\\begin{aligned}\n& ${sums.join(' \\\\\n& + ')}\n\\end{aligned}` : (sums[0] ?? '0');
}
