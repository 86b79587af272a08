// Looks for inputs that cause the hazard in JavaScript itself. The solver's are exact, and may not survive rounding.
import { seededRandom } from '../../numerics/index.js';
import { compare, constant, isConstant, weighted, whole } from './logic/algebra.js';
import { flatten, valuesAt } from './logic/formula.js';
import type { Point } from './logic/formula.js';
import { exactly, toNumber } from './logic/rational.js';
import type { Rational } from './logic/rational.js';
import type { Solver } from './logic/solver.js';
import { termsUnder } from './logic/terms.js';
import type { Term, Terms } from './logic/terms.js';
import { replay } from './replay.js';
import type { Replay } from './replay.js';
import type { HazardInputs } from './result.js';
import type { Question } from './source/program.js';

type Input = HazardInputs[string];

export interface Witness extends Replay {
  inputs: HazardInputs;
}

/** Multiples of 1/n: whole numbers and short decimals are easy to read, and binary fractions are exact as doubles. */
const GRIDS = [1n, 10n, 1000n, 64n, 2n ** 20n];
const TRIES_PER_GRID = 3;
const SAMPLES = 300;
const AWKWARD = [0, 1, 2, 3, 7, 0.1, 0.2, 0.3, 0.7, 1.1];
/** A replay may take this many times the statements that the analysis follows. A mere sample may not. */
const REPLAY_FACTOR = 100;

export class WitnessSearch {
  constructor(
    private readonly terms: Terms,
    private readonly solver: Solver,
    private readonly question: Question,
    private readonly inputs: Term[],
    private readonly maxSteps: number,
  ) {}

  /** The nearest values that JavaScript has. */
  rounded(point: Point): HazardInputs {
    return Object.fromEntries(
      this.question.inputs.map(({ name, type }) => {
        const value = point.get(name)!;
        return [name, typeof value === 'boolean' ? value : type === 'bigint' ? value[0] : toNumber(value)];
      }),
    );
  }

  /** Among the inputs that meet a condition, of which `first` is one. */
  async within(condition: Term, first: Point): Promise<Witness | undefined> {
    const found = await this.search(condition, first);
    return found && this.simplest(found, condition);
  }

  private async search(condition: Term, first: Point): Promise<Witness | undefined> {
    const { terms } = this;
    const nearest = this.rounded(first);
    const direct = this.confirm(nearest, REPLAY_FACTOR);
    if (direct && Object.values(nearest).every((value) => Number.isInteger(Number(value)))) return direct;
    let untried = condition;
    for (const grid of GRIDS) {
      for (let tries = 0; tries < TRIES_PER_GRID; tries++) {
        const { point } = await this.solver.attempt(terms.and(untried, this.onGrid(grid)));
        if (!point) break;
        const witness = this.confirm(this.rounded(point), REPLAY_FACTOR);
        if (witness) return witness;
        untried = terms.and(untried, this.otherThan(point));
      }
    }
    return direct ?? this.sample((name) => neighbours(nearest[name]));
  }

  /** Moves each input to a whole number, and towards zero by bisection, while it still meets the condition and causes the hazard. */
  private simplest(witness: Witness, condition: Term): Witness {
    const { list, indexOf } = flatten([condition]);
    const takes = (name: string, value: Input): boolean => {
      const inputs = { ...witness.inputs, [name]: value };
      const point = new Map(Object.entries(inputs).map(([key, x]) => [key, typeof x === 'boolean' ? x : exactly(x)]));
      const better = valuesAt(list, point)[indexOf(condition)] && this.confirm(inputs, 1);
      if (better) witness = better;
      return Boolean(better);
    };
    for (const { name, type } of [...this.question.inputs, ...this.question.inputs]) {
      const value = witness.inputs[name];
      if (typeof value === 'boolean' || !value) continue;
      const typed = (size: bigint): Input => (type === 'bigint' ? size : Number(size));
      if (takes(name, typed(0n))) continue;
      const outwards = typeof value === 'bigint' ? value : BigInt(value > 0 ? Math.ceil(value) : Math.floor(value));
      takes(name, typed(outwards));
      let [fails, works] = [0n, outwards];
      for (let middle = works / 2n; middle !== fails; middle = fails + (works - fails) / 2n) {
        if (takes(name, typed(middle))) works = middle;
        else fails = middle;
      }
    }
    return witness;
  }

  /** Tries the bounds that the conditions mention, and some awkward numbers, for what only rounding brings about. */
  probe(conditions: Term[]): Witness | undefined {
    const bounds = termsUnder(conditions).flatMap((term) => (isConstant(term) ? toNumber(term.known as Rational) : []));
    const numbers = [...new Set([...AWKWARD, ...bounds].flatMap((value) => [value, 0 - value]))].filter(
      Number.isFinite,
    );
    const choices = { number: numbers, bigint: numbers.filter(Number.isInteger).map(BigInt), boolean: [false, true] };
    return this.sample((_, type) => choices[type]);
  }

  private confirm(inputs: HazardInputs, factor: number): Witness | undefined {
    if (Object.values(inputs).some((value) => typeof value === 'number' && !Number.isFinite(value))) return undefined;
    const run = replay(this.question, inputs, factor * this.maxSteps);
    return run.hazardous ? { ...run, inputs } : undefined;
  }

  private sample(choicesFor: (name: string, type: Question['inputs'][number]['type']) => Input[]): Witness | undefined {
    const random = seededRandom(0);
    const lists = this.question.inputs.map(({ name, type }) => ({ name, choices: choicesFor(name, type) }));
    for (let count = 0; count < SAMPLES; count++) {
      const drawn = lists.map(({ name, choices }) => [name, choices[Math.floor(random() * choices.length)]]);
      const witness = this.confirm(Object.fromEntries(drawn), 1);
      if (witness) return witness;
    }
    return undefined;
  }

  private onGrid(grid: bigint): Term {
    const { terms } = this;
    const numbers = this.inputs.filter(({ types }) => types[0] === 'number');
    return terms.and(...numbers.map((input) => whole(terms, weighted(terms, [input, [grid, 1n]]))));
  }

  private otherThan(point: Point): Term {
    const { terms } = this;
    const differences = this.inputs.map((input) => {
      const value = point.get(input.name!)!;
      if (typeof value === 'boolean') return value ? terms.not(input) : input;
      return compare(terms, '≠', input, constant(terms, value, input.types[0]));
    });
    return terms.or(...differences);
  }
}

/** A value, and the doubles within a few roundings of it. */
function neighbours(value: Input): Input[] {
  if (typeof value !== 'number' || value === 0) return [value];
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigInt64Array.from([0n, 1n, -1n, 2n, -2n, 4n, -4n], (step) => bits + step).buffer)];
}

/** As in "y = 6, z = 0". */
export function writeInputs(inputs: HazardInputs): string {
  return Object.entries(inputs)
    .map(([name, value]) => `${name} = ${value}${typeof value === 'bigint' ? 'n' : ''}`)
    .join(', ');
}
