// Runs the function on given inputs. Every operation is JavaScript's own, but the source is interpreted, never evaluated.
import type { HazardInputs } from './result.js';
import { isInstance } from './source/program.js';
import type { Expression, Of, Primitive, Question, Routine, Statement, Variable } from './source/program.js';

type Value = Primitive | { errorClass: string };
type Frame = Map<Variable, Value>;
type Jump = { kind: 'break' | 'continue' | 'return'; value?: Value } | undefined;

/** An exception of the program, as opposed to one of ours. */
class Thrown {
  constructor(readonly value: Value) {}
}

/** The run was given up. The program can neither catch this nor clean up after it. */
class Abandoned {}

const MAX_CALL_DEPTH = 200;
const LARGEST_BIGINT = 1n << 65536n;

// Typed for numbers, and used on any value: which operands an operator accepts is for JavaScript to say.
const OPERATORS: Record<string, (a: number, b: number) => Primitive> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '===': (a, b) => a === b,
  '!==': (a, b) => a !== b,
  '==': (a, b) => a == b,
  '!=': (a, b) => a != b,
};
const UNARY: Record<string, (a: number) => Primitive> = { '-': (a) => -a, '+': (a) => +a, '!': (a) => !a };
const BUILTINS: Record<string, (...args: number[]) => Primitive> = {
  'Math.abs': Math.abs,
  'Math.min': Math.min,
  'Math.max': Math.max,
  'Number.isInteger': Number.isInteger,
};

export interface Replay {
  hazardous: boolean;
  threw?: boolean;
  result?: Primitive;
}

/** Whether the inputs meet the assumptions and cause the hazard, within `maxSteps` statements. */
export function replay(question: Question, inputs: HazardInputs, maxSteps: number): Replay {
  const machine = new Machine(maxSteps);
  const frame: Frame = new Map(question.inputs.map((input) => [input, inputs[input.name]]));
  const run = (): Replay => {
    if (!question.assumptions.every((assumption) => machine.evaluate(assumption, frame))) return { hazardous: false };
    let [result, threw]: [Value, boolean] = [undefined, false];
    try {
      result = machine.call(question.routine, [...frame.values()]);
    } catch (error) {
      if (!(error instanceof Thrown && question.threw)) throw error;
      threw = true;
    }
    frame.set(question.result, result);
    if (question.threw) frame.set(question.threw, threw);
    const hazardous = Boolean(machine.evaluate(question.hazard, frame));
    return { hazardous, threw, result: typeof result === 'object' ? undefined : result };
  };
  return finished(run) ?? { hazardous: false };
}

/** The value of an expression without variables, if it is one that the analysis can hold. */
export function constantValue(expression: Expression): { value: Primitive } | undefined {
  const value = finished(() => new Machine(0).evaluate(expression, new Map()));
  return typeof value === 'bigint' || typeof value === 'boolean' || Number.isFinite(value)
    ? { value: value as Primitive }
    : undefined;
}

/** One operation on constants, or undefined if its result is not finite, or too large to go on with. */
export function calculate(operator: string, left: Primitive, right: Primitive): Primitive {
  const value = finished(() => operate(OPERATORS[operator], [left, right]));
  return typeof value === 'bigint' || Number.isFinite(value) ? value : undefined;
}

function finished<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof Thrown || error instanceof Abandoned) return undefined;
    throw error;
  }
}

function operate(operation: (...args: number[]) => Primitive, args: Value[]): Primitive {
  // We keep no message, so we cannot tell what an error would be as a text or a number.
  if (args.some((arg) => typeof arg === 'object')) throw new Abandoned();
  let value;
  try {
    value = operation(...(args as number[]));
  } catch (error) {
    throw new Thrown({ errorClass: (error as Error).name });
  }
  if (typeof value === 'bigint' && (value > LARGEST_BIGINT || -value > LARGEST_BIGINT)) throw new Abandoned();
  return value;
}

class Machine {
  private depth = 0;

  constructor(private stepsLeft: number) {}

  call(routine: Routine, args: Value[]): Value {
    this.step();
    if (this.depth === MAX_CALL_DEPTH) throw new Abandoned();
    this.depth++;
    try {
      const frame: Frame = new Map();
      routine.parameters.forEach(({ variable, defaultValue }, i) =>
        frame.set(variable, args[i] === undefined && defaultValue ? this.evaluate(defaultValue, frame) : args[i]),
      );
      return this.run(routine.body, frame)?.value;
    } finally {
      this.depth--;
    }
  }

  evaluate(expression: Expression, frame: Frame): Value {
    const evaluate = (inner: Expression): Value => this.evaluate(inner, frame);
    switch (expression.kind) {
      case 'literal':
        return expression.value;
      case 'read':
        return frame.get(expression.variable);
      case 'assign': {
        const value = evaluate(expression.value);
        frame.set(expression.variable, value);
        return value;
      }
      case 'update': {
        // Negating twice makes a number of a boolean, as ++ does, and leaves a bigint as it is.
        const old = operate((value) => -(-value), [frame.get(expression.variable)]);
        const value = operate(OPERATORS[expression.operator], [old, typeof old === 'bigint' ? 1n : 1]);
        frame.set(expression.variable, value);
        return expression.prefix ? value : old;
      }
      case 'unary':
        return operate(UNARY[expression.operator], [evaluate(expression.operand)]);
      case 'arithmetic':
      case 'comparison':
        return operate(OPERATORS[expression.operator], [evaluate(expression.left), evaluate(expression.right)]);
      case 'logical': {
        const left = evaluate(expression.left);
        return expression.operator === '&&' ? left && evaluate(expression.right) : left || evaluate(expression.right);
      }
      case 'conditional':
        return evaluate(evaluate(expression.test) ? expression.yes : expression.no);
      case 'sequence':
        return expression.parts.map(evaluate).at(-1);
      case 'builtin':
        return operate(BUILTINS[expression.name], expression.args.map(evaluate));
      case 'call':
        return this.call(expression.callee, expression.args.map(evaluate));
      case 'error':
        expression.parts.forEach(evaluate);
        return { errorClass: expression.errorClass };
      case 'instanceof': {
        const value = evaluate(expression.operand);
        return typeof value === 'object' && isInstance(value.errorClass, expression.errorClass);
      }
    }
  }

  private step(): void {
    if (this.stepsLeft-- <= 0) throw new Abandoned();
  }

  private run(statements: Statement[], frame: Frame): Jump {
    for (const statement of statements) {
      this.step();
      const jump = this.execute(statement, frame);
      if (jump) return jump;
    }
    return undefined;
  }

  private execute(statement: Statement, frame: Frame): Jump {
    const evaluate = (expression?: Expression): Value => expression && this.evaluate(expression, frame);
    switch (statement.kind) {
      case 'evaluate':
        return void evaluate(statement.expression);
      case 'if':
        return this.run(evaluate(statement.test) ? statement.yes : statement.no, frame);
      case 'switch': {
        const { clauses } = statement;
        const value = evaluate(statement.value);
        const matches = (test: Expression): Primitive => operate(OPERATORS['==='], [value, evaluate(test)]);
        const first = clauses.find(({ test }) => test && matches(test)) ?? clauses.find(({ test }) => !test);
        const rest = first ? clauses.slice(clauses.indexOf(first)).flatMap(({ body }) => body) : [];
        const jump = this.run(rest, frame);
        return jump?.kind === 'break' ? undefined : jump;
      }
      case 'loop':
        for (let skipTest = !statement.testFirst; skipTest || !statement.test || evaluate(statement.test);) {
          this.step();
          skipTest = false;
          const jump = this.run(statement.body, frame);
          if (jump?.kind === 'break') break;
          if (jump?.kind === 'return') return jump;
          evaluate(statement.update);
        }
        return undefined;
      case 'break':
      case 'continue':
        return { kind: statement.kind };
      case 'return':
        return { kind: 'return', value: evaluate(statement.value) };
      case 'throw':
        throw new Thrown(evaluate(statement.value));
      case 'try':
        return this.attempt(statement, frame);
    }
  }

  private attempt({ body, handler, finalizer }: Of<Statement, 'try'>, frame: Frame): Jump {
    const runCatching = (statements: Statement[]): Jump | Thrown => {
      try {
        return this.run(statements, frame);
      } catch (error) {
        if (error instanceof Thrown) return error;
        throw error;
      }
    };
    let outcome = runCatching(body);
    if (outcome instanceof Thrown && handler) {
      if (handler.variable) frame.set(handler.variable, outcome.value);
      outcome = runCatching(handler.body);
    }
    outcome = this.run(finalizer, frame) ?? outcome;
    if (outcome instanceof Thrown) throw outcome;
    return outcome;
  }
}
