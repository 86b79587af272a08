// Looks for inputs that cause the hazard in JavaScript itself. The solver's are exact, and may not survive rounding.
import { compare, constant, isConstant, weighted, whole } from '../logic/algebra.js';
import { flatten, valuesAt, type Point } from '../logic/formula.js';
import { exactly, toNumber, type Rational } from '../logic/rational.js';
import type { Solver } from '../logic/solver.js';
import { termsUnder, type Term, type Terms } from '../logic/terms.js';
import type { Runs } from '../paths/runs.js';
import { Interpreter } from '../replay.js';
import type { Question } from '../source/program.js';
import { Sampler, runTrial, toFinite, type Trial, type Values } from './sample.js';

/** Multiples of 1/n: whole numbers and short decimals are easy to read, and binary fractions are exact as doubles. */
const GRIDS = [1n, 10n, 1000n, 64n, 2n ** 20n];
/** The powers of ten that a witness is simplified to, the least extreme first. */
const EXPONENTS = [...Array.from({ length: 21 }, (_, i) => i), 50, 100, 200, 300, 308];
const TRIES_PER_GRID = 3;
/** How many inputs are tried at each level of effort. */
const SAMPLES = [200, 2000, 20_000];
const [NEARBY_SAMPLES, SPECIAL_SAMPLES] = [30, 180];
/** The statements that one stage of sampling may replay in all. */
const SAMPLING_STEPS = 300_000;
/** The replay of a solver's answer may take this many times the statements that the analysis follows. */
const REPLAY_FACTOR = 100;

export class WitnessSearch {
  private readonly inputs: Term[];
  private readonly sampler: Sampler;
  private stepsLeft = 0;
  private effortSpent = 0;
  /** Sampling gives up a run in which a loop makes more passes than this. */
  maxPasses = Infinity;

  constructor(
    private readonly terms: Terms,
    private readonly solver: Solver,
    private readonly question: Question,
    { inputs, hazard, undecided, assumed }: Runs,
    private readonly maxSteps: number,
  ) {
    this.inputs = inputs;
    const weights = termsUnder([hazard, undecided, assumed]).flatMap((term) =>
      isConstant(term) ? [term.known as Rational] : (term.weights ?? []),
    );
    const constants = [...new Set(weights.map(toNumber))].filter(Number.isFinite);
    this.sampler = new Sampler(question.inputs, constants, (values) => {
      if (this.stepsLeft <= 0) return undefined;
      const interpreter = new Interpreter(maxSteps, this.maxPasses);
      const trial = runTrial(question, values, interpreter);
      this.stepsLeft -= maxSteps - interpreter.stepsLeft + inputs.length;
      return trial;
    });
  }

  /** The nearest finite values that JavaScript has. */
  rounded(point: Point): Values {
    return Object.fromEntries(
      this.question.inputs.map(({ name, type }) => {
        const value = point.get(name)!;
        return [name, typeof value === 'boolean' ? value : type === 'bigint' ? value[0] : toFinite(toNumber(value))];
      }),
    );
  }

  /** Looks among the inputs that meet a condition, of which `first` is one. */
  async within(condition: Term, first: Point): Promise<Trial | undefined> {
    const found = await this.search(condition, first);
    return found && this.simplify(found, condition);
  }

  private async search(condition: Term, first: Point): Promise<Trial | undefined> {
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
    return direct ?? this.sample((sampler) => sampler.around(nearest, 10 * NEARBY_SAMPLES));
  }

  /** Moves each input to a whole number, and towards zero by bisection, while it still meets the condition and causes the hazard. */
  private simplify(witness: Trial, condition: Term): Trial {
    const { list, indexOf } = flatten([condition]);
    const takes = (name: string, value: Values[string]): boolean => {
      const inputs = { ...witness.inputs, [name]: value };
      const point = new Map(Object.entries(inputs).map(([key, x]) => [key, typeof x === 'boolean' ? x : exactly(x)]));
      const better = valuesAt(list, point)[indexOf(condition)] && this.confirm(inputs, 1);
      if (better) witness = better;
      return Boolean(better);
    };
    for (const { name, type } of [...this.question.inputs, ...this.question.inputs]) {
      const value = witness.inputs[name];
      if (typeof value === 'boolean' || !value) continue;
      const typed = (size: bigint): Values[string] => (type === 'bigint' ? size : Number(size));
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

  /** Tries the doubles around an answer of the solver. */
  near(point: Point): Trial | undefined {
    return this.sample((sampler) => sampler.around(this.rounded(point), NEARBY_SAMPLES));
  }

  /**
   * Samples edge cases and the program's own constants, with an effort from 1 to 3. Work that an earlier call has
   * done is not repeated. -0 is tried only at the highest effort, because JSON.stringify would lose its sign.
   */
  probe(effort: 1 | 2 | 3): Trial | undefined {
    let found: Trial | undefined;
    while (!found && this.effortSpent < effort) {
      const level = this.effortSpent++;
      found = this.sample((sampler) => sampler.sample(SAMPLES[level]));
      if (level > 0) found ??= this.sample((sampler) => sampler.descend());
      if (level > 1) found ??= this.sample((sampler) => sampler.sampleWith([-0], SPECIAL_SAMPLES));
    }
    return found;
  }

  /** A run with NaN or an infinity among its inputs that causes the hazard. No proof covers those. */
  findNonFinite(): Trial | undefined {
    return this.sample((sampler) => sampler.sampleWith([NaN, Infinity, -Infinity], SPECIAL_SAMPLES));
  }

  private sample(look: (sampler: Sampler) => Trial | undefined): Trial | undefined {
    this.stepsLeft = SAMPLING_STEPS;
    const found = look(this.sampler);
    return found && this.shorten(found);
  }

  /** Gives each number the fewest digits with which the hazard still occurs. */
  private shorten(witness: Trial): Trial {
    for (const { name } of [...this.question.inputs, ...this.question.inputs]) {
      const value = witness.inputs[name];
      if (typeof value !== 'number' || !Number.isFinite(value)) continue;
      const powers = EXPONENTS.map(
        (exponent) => Math.sign(value) * Number(`1e${Math.abs(value) < 1 ? -exponent : exponent}`),
      );
      const shorter = [0, 1, ...powers, ...Array.from({ length: 16 }, (_, i) => Number(value.toPrecision(i + 1)))];
      for (const candidate of new Set(shorter.filter(Number.isFinite))) {
        const trial = this.confirm({ ...witness.inputs, [name]: candidate }, 1);
        if (!trial) continue;
        witness = trial;
        break;
      }
    }
    return witness;
  }

  private confirm(inputs: Values, factor: number): Trial | undefined {
    const trial = runTrial(this.question, inputs, new Interpreter(factor * this.maxSteps));
    return trial.distance === 0 ? trial : undefined;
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
