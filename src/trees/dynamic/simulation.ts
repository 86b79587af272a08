// Plays out histories of a dynamic tree, one failure after another. It is a check on the Markov chains, so it shares
// nothing with them: it has no modules and no states, and draws a random lifetime for each event.
import type { Random } from '../../papers/base/index.js';
import type { FaultTree, Gate } from '../../papers/cut-sets/model.js';
import { eventProbabilities } from '../laws/event-probabilities.js';
import { constantRate } from '../laws/parameters.js';
import { descendants, walkDynamicTree } from './rules.js';

/** Events come first, then each gate after its inputs. */
interface Model {
  events: { rate: number; dormancy: number; probability: number }[];
  gates: (Omit<Gate, 'inputs'> & { at: number; inputs: number[] })[];
  /** What is beneath a spare gate, and what is an input of one. */
  standby: Set<number>;
  units: Set<number>;
}

interface History {
  /** The instant at which each event and gate occurred, counted from 1; 0 if it has not. */
  when: Int32Array;
  /** For each input of a spare gate, the gate that has claimed it; −1 if none has. */
  owner: Int32Array;
  inService: Uint8Array;
}

/** Gives a function that plays one history, and says whether the top event has occurred at `time`. */
export function makeHistorySimulator(tree: FaultTree, time: number, random: Random): () => boolean {
  const { events, gates } = walkDynamicTree(tree);
  const places = new Map([...events, ...gates].map((name, i) => [name, i]));
  const placesOf = (names: Iterable<string>): number[] => [...names].map((name) => places.get(name)!);
  const units = gates.flatMap((name) => (tree.gates[name].type === 'spare' ? tree.gates[name].inputs : []));
  // An event with a law of the time bears on no order of failures, so it may as well occur at the start.
  const probabilities = eventProbabilities(tree, events, time);
  const model: Model = {
    events: events.map((name, i) => {
      const { dormancy = 1 } = tree.events[name];
      const rate = constantRate(tree, name);
      return { rate: rate ?? 0, dormancy, probability: rate === undefined ? probabilities[i] : 0 };
    }),
    gates: gates.map((name) => ({
      ...tree.gates[name],
      at: places.get(name)!,
      inputs: placesOf(tree.gates[name].inputs),
    })),
    standby: new Set(placesOf(descendants(tree, units))),
    units: new Set(placesOf(units)),
  };
  const initial: History = {
    when: new Int32Array(places.size),
    owner: new Int32Array(places.size).fill(-1),
    inService: Uint8Array.from(places.values(), (i) => Number(!model.standby.has(i))),
  };
  for (const { type, at, inputs } of model.gates) if (type === 'spare') initial.owner[inputs[0]] = at;
  putInService(model, initial);
  return () => play(model, initial, time, random).when[places.get(tree.top)!] > 0;
}

function play(model: Model, initial: History, time: number, random: Random): History {
  const { events } = model;
  const newLife = (): number => -Math.log1p(-random());
  const lives = events.map(newLife);
  const failedAtStart = events.flatMap(({ probability }, i) => (probability > 0 && random() < probability ? i : []));
  let history = applyFailures(model, initial, failedAtStart, 1);
  // Events that a sequence has stopped from failing. They stay stopped until something else fails.
  const held = new Set<number>();
  for (let left = time, instant = 2; ; instant++) {
    const { when, inService } = history;
    const rates = events.map(({ rate, dormancy }, i) =>
      when[i] || held.has(i) ? 0 : inService[i] ? rate : rate * dormancy,
    );
    let [first, wait] = [-1, left];
    for (let i = 0; i < events.length; i++) if (lives[i] < rates[i] * wait) [first, wait] = [i, lives[i] / rates[i]];
    if (first < 0) return history;
    left -= wait;
    for (let i = 0; i < events.length; i++) lives[i] = Math.max(0, lives[i] - rates[i] * wait);
    const next = applyFailures(model, history, [first], instant);
    if (
      model.gates.every(
        ({ type, inputs }) =>
          type !== 'sequence' || inputs.every((input) => !next.when[input] || hasTurn(next, inputs, input)),
      )
    ) {
      history = next;
      held.clear();
    } else {
      lives[first] = newLife();
      held.add(first);
    }
  }
}

function hasTurn({ when }: History, inputs: number[], input: number): boolean {
  return inputs.slice(0, Math.max(0, inputs.indexOf(input))).every((earlier) => when[earlier] > 0);
}

/** The history once these events have failed, and all that they trigger. */
function applyFailures(model: Model, before: History, failing: number[], instant: number): History {
  const history = { when: before.when.slice(), owner: before.owner.slice(), inService: before.inService.slice() };
  const { when } = history;
  const isFree = (event: number): boolean =>
    !when[event] && model.gates.every(({ type, inputs }) => type !== 'sequence' || hasTurn(history, inputs, event));
  do {
    for (const event of failing) when[event] = instant;
    for (const gate of model.gates) when[gate.at] = occurs(gate, history) ? when[gate.at] || instant : 0;
    failing = [];
    for (const { type, inputs } of model.gates) {
      if (type === 'dependency' && when[inputs[0]]) failing.push(...inputs.slice(1).filter(isFree));
    }
  } while (failing.length > 0);
  putInService(model, history);
  return history;
}

function occurs({ type, at, inputs, k }: Model['gates'][number], { when, owner }: History): boolean {
  const count = inputs.reduce((sum, input) => sum + Math.sign(when[input]), 0);
  switch (type) {
    case 'spare': {
      const unit = inputs.find((input) => !when[input] && (owner[input] === at || owner[input] < 0));
      if (unit !== undefined) owner[unit] = at;
      return unit === undefined;
    }
    case 'priorityAnd':
      return count === inputs.length && inputs.every((input, i) => i === 0 || when[inputs[i - 1]] <= when[input]);
    case 'dependency':
      return false;
    case 'or':
      return count > 0;
    case 'atLeast':
      return count >= k!;
    case 'not':
    case 'nor':
      return count === 0;
    case 'nand':
      return count < inputs.length;
    case 'xor':
      return count % 2 === 1;
    default:
      return count === inputs.length;
  }
}

function putInService({ gates, standby, units }: Model, { when, owner, inService }: History): void {
  for (let g = gates.length - 1; g >= 0; g--) {
    const { type, at, inputs } = gates[g];
    if (!inService[at] || type === 'dependency') continue;
    for (const input of inputs) {
      const isUsed = type === 'spare' ? owner[input] === at && !when[input] : standby.has(at) && !units.has(input);
      if (isUsed) inService[input] = 1;
    }
  }
}
