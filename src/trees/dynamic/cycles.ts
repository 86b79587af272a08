// Dependencies can make a gate one of its own inputs. Nothing fails without a first cause, so such a gate has the least
// value that fits, and a static tree without cycles can express that.
import { FaultbookError } from '../../papers/base/index.js';
import type { FaultTree, Gate } from '../../papers/cut-sets/model.js';
import { findClasses } from '../../papers/markov/classes.js';
import { compressRates } from '../../papers/markov/rates.js';
import { beneath } from './rules.js';

const NEVER = 'never';

/** The most gates in the copies of one cycle. Their number grows with the square of its length. */
const MOST_COPIES = 500_000;

/** Rewrites, in place, a tree whose cycles have no negation. It gives the names in and beneath those cycles. */
export function breakCycles(tree: FaultTree): string[] {
  const { gates } = tree;
  const members = findCycles(gates, Object.keys(gates)).flat();
  if (members.length === 0) return [];
  const causes = [...beneath(tree, members)];
  tree.events[NEVER] = { kind: 'house', probability: 0 };
  const isOr = (name: string): boolean => gates[name].type === 'or';

  // OR gates that feed each other all occur together, when any of their other inputs does.
  for (const cycle of findCycles(gates, members.filter(isOr))) {
    const inputs = new Set(cycle.flatMap((name) => gates[name].inputs));
    for (const name of cycle) {
      inputs.delete(name);
      gates[name] = { type: 'or', inputs: [cycle[0]] };
    }
    gates[cycle[0]] = { type: 'or', inputs: [NEVER, ...inputs] };
  }

  // Every cycle that is left passes through some other gate. It is copied once for each round of failures, and a copy
  // sees those gates as they were a round earlier. In each round one more of them occurs, or none ever will.
  for (const cycle of findCycles(gates, members)) {
    const originals = new Map(cycle.map((name) => [name, gates[name]]));
    const last = cycle.filter((name) => !isOr(name)).length;
    if (last * cycle.length > MOST_COPIES) {
      throw new FaultbookError(
        (spell) =>
          `A cycle of dependencies passes through ${last} gates other than OR, which is too many to solve exactly. ` +
          `Use ${spell('simulate')} to estimate the probability.`,
        { code: 'limit' },
      );
    }
    const inRound = (name: string, round: number): string =>
      round < 0 ? NEVER : round === last ? name : `${name} in round ${round}`;
    for (let round = 0; round <= last; round++) {
      for (const [name, gate] of originals) {
        const inputs = gate.inputs.map((input) =>
          originals.has(input) ? inRound(input, isOr(input) ? round : round - 1) : input,
        );
        gates[inRound(name, round)] = { ...gate, inputs };
      }
    }
  }
  return causes;
}

/** The largest groups among the named gates in which each is beneath every other, or one gate is its own input. */
function findCycles(gates: Record<string, Gate>, names: string[]): string[][] {
  const numbers = new Map(names.map((name, i) => [name, i]));
  const links = names.map((name) =>
    gates[name].inputs.flatMap((input) => (numbers.has(input) ? { to: numbers.get(input)!, rate: 1 } : [])),
  );
  return findClasses(compressRates(links), new Float64Array(names.length).fill(1))
    .map((group) => group.map((i) => names[i]))
    .filter(([first, ...others]) => others.length > 0 || gates[first].inputs.includes(first));
}
