// Looks for a witness by replays alone: first among the edge cases of doubles, then by moving towards the hazard.
import { seededRandom } from '../../../papers/base/index.js';
import { neighbour, ordinal } from '../doubles/format.js';
import { Interpreter, Thrown, unlessFailing, type Frame, type Value } from '../replay.js';
import { OPERATORS } from '../source/builtins.js';
import type { Expression, Input, Question } from '../source/program.js';

// One replay of the function: whether it causes the hazard, and if not, how near it comes.

/** A value for each input, by its name. */
export type Values = Record<string, number | bigint | boolean>;

export interface Trial {
  inputs: Values;
  /** 0 if the hazard occurs. Otherwise it is positive, and smaller for inputs that come nearer (a branch distance). */
  distance: number;
  /** Whether the inputs meet the assumptions. */
  allowed: boolean;
  threw?: boolean;
  result?: Value;
}

/** The distance of a condition that gives no hint. Others are the logarithm of a number of doubles, and so below 64. */
const FAR = 100;
/** Any inputs that meet the assumptions are nearer than those that do not. */
const NOT_ALLOWED = 1e6;

export function runTrial(question: Question, inputs: Values, interpreter: Interpreter): Trial {
  const frame: Frame = new Map(question.inputs.map((input) => [input, inputs[input.name]]));
  const evaluate = (expression: Expression): Value => interpreter.evaluate(expression, frame);
  // Only a plain evaluation can give 0. The measure ignores short circuits, and is no more than a guide.
  const distanceTo = (condition: Expression): number =>
    unlessFailing(() => (evaluate(condition) ? 0 : 1 + measure(condition, true, evaluate))) ?? FAR;

  const broken = question.assumptions.reduce((total, assumption) => total + distanceTo(assumption), 0);
  if (broken > 0) return { inputs, allowed: false, distance: NOT_ALLOWED + broken };
  const outcome = unlessFailing(() => {
    try {
      return { threw: false, result: interpreter.call(question.routine, question.args.map(evaluate)) };
    } catch (error) {
      if (!(error instanceof Thrown && question.threw)) throw error;
      return { threw: true, result: undefined };
    }
  });
  if (!outcome) return { inputs, allowed: true, distance: NOT_ALLOWED };
  frame.set(question.result, outcome.result);
  if (question.threw) frame.set(question.threw, outcome.threw);
  return { inputs, allowed: true, distance: distanceTo(question.hazard), ...outcome };
}

/** How far a condition is from having the wanted truth value. */
function measure(condition: Expression, wanted: boolean, evaluate: (expression: Expression) => Value): number {
  if (condition.kind === 'unary' && condition.operator === '!') return measure(condition.operand, !wanted, evaluate);
  if (condition.kind === 'logical') {
    const [a, b] = [condition.left, condition.right].map((side) => measure(side, wanted, evaluate));
    return (condition.operator === '&&') === wanted ? a + b : Math.min(a, b);
  }
  if (condition.kind !== 'comparison') return Boolean(evaluate(condition)) === wanted ? 0 : FAR;
  const [a, b] = [evaluate(condition.left), evaluate(condition.right)] as number[];
  if (OPERATORS[condition.operator](a, b) === wanted) return 0;
  if (Number.isNaN(Number(a)) || Number.isNaN(Number(b))) return FAR;
  return Math.log2(2 + Math.abs(Number(ordinal(Number(a)) - ordinal(Number(b)))));
}

/** Numbers at which rounding, absorption, overflow and underflow show. */
const EDGE_CASES = [
  ...[0, 1, 2, 3, 7, 10, 100, 0.1, 0.2, 0.3, 0.5, 0.7, 1.1, 0.005, 1.005, 2.5],
  ...[1e-9, 1e-17, 1e-20, 1e-200, 1e-308, Number.MIN_VALUE],
  ...[2 ** 31, 2 ** 32, 2 ** 52, 2 ** 53, 1e9, 1e17, 1e21, 1e200, 1e308, Number.MAX_VALUE],
];
const DESCENTS = 5;
const DESCENT_PASSES = 4;

/** The nearest number that survives JSON: not an infinity, and not -0. */
export function toFinite(value: number): number {
  return Math.max(-Number.MAX_VALUE, Math.min(value, Number.MAX_VALUE)) || 0;
}

export class Sampler {
  private readonly random = seededRandom(0);
  /** The trials so far whose inputs meet the assumptions. New inputs are variations of these. */
  private readonly allowed: Trial[] = [];
  private nearest?: Trial;

  /** `constants` are those of the program. `replay` gives undefined once the budget of steps is spent. */
  constructor(
    private readonly inputs: Input[],
    private readonly constants: number[],
    private readonly replay: (inputs: Values) => Trial | undefined,
  ) {}

  /** Tries these inputs and some that differ from them by a few roundings. */
  around(start: Values, count: number): Trial | undefined {
    return this.repeat(count, (i) => this.mapNumbers(start, (value) => (i === 0 ? value : this.nudge(value))));
  }

  /** Tries inputs that were allowed before, with one or all of their values drawn anew. */
  sample(count: number): Trial | undefined {
    return this.repeat(count, () => this.vary());
  }

  /** The same, but each trial has one of these values in place of a number. */
  sampleWith(special: number[], count: number): Trial | undefined {
    const numbers = this.inputs.filter(({ type }) => type === 'number');
    for (let i = 0; i < count && numbers.length > 0; i++) {
      const start = i < count / 4 && this.allowed.length > 0 ? this.allowed[0].inputs : this.vary();
      const trial = this.replay({
        ...start,
        [this.pick(numbers).name]: special[Math.floor((4 * i * special.length) / count) % special.length],
      });
      if (!trial || trial.distance === 0) return trial;
    }
    return undefined;
  }

  /** From the nearest trials, moves one number at a time by ever fewer doubles, as long as that brings the hazard nearer. */
  descend(): Trial | undefined {
    const byDistance = new Map(this.allowed.map((trial) => [trial.distance, trial]));
    const nearest = [...byDistance.values()].sort((a, b) => a.distance - b.distance).slice(0, DESCENTS);
    for (let best of [...nearest, ...this.allowed.slice(0, 1)]) {
      for (let [pass, before] = [0, Infinity]; pass < DESCENT_PASSES && best.distance < before; pass++) {
        before = best.distance;
        for (const { name } of this.inputs.filter(({ type }) => type === 'number')) {
          for (let places = 1n << 62n; places > 0n; places >>= 1n) {
            const old = best.inputs[name] as number;
            const moved = [neighbour(old, places), neighbour(old, -places)].filter(Number.isFinite);
            for (const value of Number.isInteger(old) ? [...moved, ...moved.map((x) => Math.round(x) + 0)] : moved) {
              const trial = this.replay({ ...best.inputs, [name]: value });
              if (!trial || trial.distance === 0) return trial;
              if (trial.distance < best.distance) best = trial;
            }
          }
        }
      }
    }
    return undefined;
  }

  private repeat(count: number, next: (index: number) => Values): Trial | undefined {
    for (let i = 0; i < count; i++) {
      const inputs = this.mapNumbers(next(i), toFinite);
      const trial = this.replay(inputs);
      if (!trial || trial.distance === 0) return trial;
      if (trial.allowed) this.allowed.push(trial);
      if (!this.nearest || trial.distance <= this.nearest.distance) this.nearest = trial;
    }
    return undefined;
  }

  private vary(): Values {
    const recent = this.allowed.at(-1 - Math.floor(this.random() * Math.min(this.allowed.length, 20)));
    const inputs = { ...((this.random() < 0.8 && recent) || this.nearest)?.inputs };
    const [chosen, share] = [this.pick(this.inputs), this.pick([0, 0, 0.3, 1])];
    for (const input of this.inputs) {
      if (input === chosen || this.random() < share || !Object.hasOwn(inputs, input.name))
        inputs[input.name] = this.draw(input, inputs);
    }
    return inputs;
  }

  private draw({ type }: Input, others: Values): Values[string] {
    if (type === 'boolean') return this.random() < 0.5;
    const signed = (value: number): number => (this.random() < 0.3 ? -value : value);
    const known = (): number =>
      signed(this.pick(this.random() < 0.7 && this.constants.length > 0 ? this.constants : EDGE_CASES));
    const other = (): number => Number(this.pick(Object.values(others)) ?? 0);
    const between = (a = known(), b = known(), share = this.random()): number => a * share + b * (1 - share);
    const value = this.pick([
      known,
      () => signed(this.pick(EDGE_CASES)),
      () => this.nudge(known()),
      () => known() + signed(this.pick([1, 0.5])),
      () => this.pick([1, 1, -1]) * other(),
      () => this.nudge(other()),
      between,
      () => Math.round(between()),
      () => Number(between().toFixed(this.pick([1, 2, 3]))),
      () => signed(10 ** (this.pick([3, 20, 308]) * (2 * this.random() - 1))),
    ])();
    return type === 'bigint' ? BigInt(Number.isFinite(value) ? Math.round(value) : 0) : value;
  }

  private nudge(value: number): number {
    return neighbour(value, this.pick([0n, 1n, -1n, 1n, -1n, 2n, -2n, 4n, -4n]));
  }

  private mapNumbers(inputs: Values, change: (value: number) => number): Values {
    return Object.fromEntries(
      Object.entries(inputs).map(([name, value]) => [name, typeof value === 'number' ? change(value) : value]),
    );
  }

  private pick<T>(list: T[]): T {
    return list[Math.floor(this.random() * list.length)];
  }
}
