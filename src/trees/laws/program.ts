// Expressions compiled to a list of steps in topological order. A parameter is one step however often it is used,
// so that a run evaluates, or draws, it once.
import { FaultbookError, checkFinite, checkProbability, listed, quote } from '../../papers/base/index.js';
import type { Expression } from '../../papers/cut-sets/expression.js';
import { mapCalls, trampoline, type Recursion } from '../recursion.js';
import { parseCall, parameterOf, type Call } from './call.js';

/** The definition that an expression belongs to, if any. */
export type Owner = { kind: 'event' | 'parameter' | 'group'; name: string } | undefined;

/** An error in an expression. It names the event or parameter that has it, so that a reader can add the line. */
export class ExpressionError extends FaultbookError {
  readonly owner: Owner;

  constructor(owner: Owner, cause: FaultbookError) {
    const prefix = owner ? `In ${owner.kind} ${owner.name}: ` : '';
    super((formatOption) => prefix + cause.messageWith(formatOption), { code: cause.code, option: cause.option });
    this.owner = owner;
  }
}

/**
 * The value of a step. An error is kept as a value, because it may lie in a branch that `ite` or `switch` does not
 * take. `undefined` means that the value depends on the time, and no time was given.
 */
type Outcome = number | ExpressionError | undefined;

/** Draws a deviate, given its key and the values of its arguments. */
export type Draw = (key: string, values: number[]) => number;

type Step = number | { owner: Owner; call: Call; inputs: number[] };

export class Program {
  private readonly parameters: Record<string, Expression>;
  private readonly steps: Step[] = [];
  /** For each step, whether its value depends on the time. */
  private readonly isTimed: boolean[] = [];
  private readonly parameterSteps = new Map<string, number>();
  private readonly results: number[] = [];

  constructor(parameters: Record<string, Expression> = {}) {
    this.parameters = parameters;
  }

  /** Whether any result depends on a deviate. */
  get isUncertain(): boolean {
    return this.steps.some((step) => typeof step !== 'number' && step.call.kind === 'deviate');
  }

  /** Whether any result depends on a law, or on the time in another way. */
  get hasLaw(): boolean {
    return this.steps.some(
      (step) => typeof step !== 'number' && (step.call.kind === 'law' || step.call.key === 'time'),
    );
  }

  /** Adds a result. */
  add(owner: Owner, expression: Expression): this {
    this.results.push(trampoline(this.compile(owner, expression, new Set())));
    return this;
  }

  /** Adds a result that must lie between 0 and 1. */
  addProbability(owner: Owner, expression: Expression, what = 'The probability'): this {
    const value = ([value]: number[]): number => checkProbability(what, value);
    const call: Call = { key: 'probability', kind: 'operation', inputs: [expression], value };
    this.results.push(this.push({ owner, call, inputs: [trampoline(this.compile(owner, expression, new Set()))] }));
    return this;
  }

  /** The results, in the order of adding. Deviates give their means unless there is a `draw`. */
  run(time: number, draw?: Draw): number[];
  /** Without a time, whatever does not depend on it is still checked. */
  run(time?: number): (number | undefined)[];
  run(time?: number, draw?: Draw): (number | undefined)[] {
    const outcomes: Outcome[] = [];
    for (const step of this.steps) {
      if (typeof step === 'number') outcomes.push(step);
      else if (step.call.key === 'time') outcomes.push(time);
      else {
        const inputs = step.inputs.map((input) => outcomes[input]);
        const timed = time === Infinity ? step.inputs.map((input) => this.isTimed[input]) : undefined;
        outcomes.push(step.call.value ? apply(step.owner, step.call, inputs, draw, timed) : choose(inputs));
      }
    }
    return this.results.map((step) => {
      const outcome = outcomes[step];
      if (outcome instanceof ExpressionError) throw outcome;
      return outcome;
    });
  }

  private push(step: Step): number {
    this.isTimed.push(
      typeof step !== 'number' && (step.call.key === 'time' || step.inputs.some((input) => this.isTimed[input])),
    );
    return this.steps.push(step) - 1;
  }

  /** Adds the steps of an expression, and gives the index of its result. `path` has the parameters that led to it. */
  private *compile(owner: Owner, expression: Expression, path: Set<string>): Recursion<number> {
    try {
      if (typeof expression === 'number') return this.push(checkFinite('A number', expression));
      const name = parameterOf(expression);
      if (name === undefined) {
        const call = withoutCancellation(parseCall(expression));
        const inputs = yield* mapCalls(call.inputs, (input) => this.compile(owner, input, path));
        return this.push({ owner, call, inputs });
      }
      if (this.parameterSteps.has(name)) return this.parameterSteps.get(name)!;
      if (!Object.hasOwn(this.parameters, name)) {
        throw new FaultbookError(`The parameter ${quote(name)} is not defined. Add it to the tree's parameters.`);
      }
      if (path.has(name)) {
        const cycle = [...path].slice([...path].indexOf(name));
        throw new FaultbookError(`It depends on itself, through ${listed(cycle)}. Parameters have no cycles.`);
      }
      const step = yield this.compile({ kind: 'parameter', name }, this.parameters[name], path.add(name));
      path.delete(name);
      this.parameterSteps.set(name, step);
      return step;
    } catch (error) {
      throw withOwner(owner, error);
    }
  }
}

/** Files often spell the exponential law out as 1 − exp(x), which as written would lose its digits. */
function withoutCancellation(call: Call): Call {
  const [first, second] = call.inputs;
  if (call.key !== 'sub' || call.inputs.length !== 2 || first !== 1 || !Object.hasOwn(Object(second), 'exp'))
    return call;
  return { ...call, inputs: parseCall(second).inputs, value: ([x]) => 0 - Math.expm1(x) };
}

/** `timed` is given in the long run only, and says which of the inputs depend on the time. */
function apply(owner: Owner, call: Call, inputs: Outcome[], draw?: Draw, timed?: boolean[]): Outcome {
  const { key, kind, fields, value } = call;
  const fault = inputs.find((input) => typeof input === 'object');
  if (fault) return fault;
  try {
    fields?.forEach(([name, check], i) => inputs[i] === undefined || check(`The ${name} of ${key}`, inputs[i]));
    if (inputs.includes(undefined)) return undefined;
    const values = inputs as number[];
    if (timed && kind !== 'deviate' && values.some((input) => !Number.isFinite(input)))
      return limitAtInfinity(call, values, timed);
    const point = value!(values);
    const result = draw && kind === 'deviate' ? draw(key, values) : point;
    if (Number.isFinite(result)) return result;
    throw new FaultbookError(`${key} of ${listed(values.map(String))} has no finite value.`);
  } catch (error) {
    return withOwner(owner, error);
  }
}

export const COMPARISONS = ['eq', 'df', 'lt', 'gt', 'leq', 'geq'];

/**
 * The long-run value of a call with an input that grows without bound. Arithmetic on infinity gives the limit, except
 * where that depends on how fast the inputs move: ∞ − ∞, ∞ against ∞, or ∞ times something that only tends to 0.
 */
function limitAtInfinity({ key, kind, value }: Call, values: number[], timed: boolean[]): number {
  if (key === 'mul' && values.some((input, i) => input === 0 && !timed[i])) return 0;
  const isOpen =
    (kind === 'law' && values.some((input, i) => input === 0 && timed[i])) ||
    (COMPARISONS.includes(key) && values[0] === values[1]);
  const limit = isOpen ? NaN : value!(values);
  if (!Number.isNaN(limit)) return limit;
  throw new FaultbookError(
    `The long-run value of ${key} cannot be told from its arguments, ${listed(values.map(String))}. Give a finite time.`,
    { code: 'unsupported', option: 'time' },
  );
}

/** Conditions and values in turn, then the default. */
function choose(inputs: Outcome[]): Outcome {
  for (let i = 0; i < inputs.length - 1; i += 2) {
    if (typeof inputs[i] !== 'number') return inputs[i];
    if (inputs[i] !== 0) return inputs[i + 1];
  }
  return inputs[inputs.length - 1];
}

function withOwner(owner: Owner, error: unknown): ExpressionError {
  if (error instanceof FaultbookError) return new ExpressionError(owner, error);
  throw error;
}
