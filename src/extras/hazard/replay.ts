// Runs the program on given values. Every operation is JavaScript's own, but the source is interpreted, never evaluated.
import { BUILTINS, OPERATORS } from './source/builtins.js';
import {
  isInstance,
  type Expression,
  type Of,
  type Primitive,
  type Routine,
  type Statement,
  type Variable,
} from './source/program.js';

/** A record is a map of its fields. */
export type Value = Primitive | { errorClass: string } | Map<string, Value>;
export type Frame = Map<Variable, Value>;
type Jump = { kind: 'break' | 'continue' | 'return'; value?: Value } | undefined;

/** An exception of the program, as opposed to one of ours. */
export class Thrown {
  constructor(readonly value: Value) {}
}

/** The run was given up. The program can neither catch this nor clean up after it. */
class Abandoned {}

const MAX_CALL_DEPTH = 200;
const LARGEST_BITS = 65536;
const LARGEST_BIGINT = 1n << BigInt(LARGEST_BITS);

const UNARY: Record<string, (a: number) => Primitive> = { '-': (a) => -a, '+': (a) => +a };

/** The value of an expression without variables, unless it is a record, throws, or cannot be computed. */
export function constantValue(expression: Expression): Primitive {
  const value = unlessFailing(() => new Interpreter(0).evaluate(expression, new Map()));
  return typeof value === 'object' ? undefined : value;
}

/** An operator or a standard function on constants. Undefined if it throws, or gives too large a bigint. */
export function calculate(name: string, args: Primitive[]): Primitive {
  return unlessFailing(() => (BUILTINS.has(name) ? callBuiltin(name, args) : operate(OPERATORS[name], args)));
}

function callBuiltin(name: string, args: Value[]): Primitive {
  // A power or a shift of bigints could run for hours before its result is seen to be too large.
  const [a, b] = args;
  const grows = typeof b === 'bigint' && ['**', '<<', '>>'].includes(name);
  if (grows && String(a).length * Math.abs(Number(b)) > LARGEST_BITS) throw new Abandoned();
  return operate(BUILTINS.get(name)!.run, args);
}

/** Undefined if the program throws, or the run is given up. */
export function unlessFailing<T>(run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    if (error instanceof Thrown || error instanceof Abandoned) return undefined;
    throw error;
  }
}

function operate(operation: (...args: number[]) => Primitive, args: Value[]): Primitive {
  // We do not keep enough of an error or a record to turn it into a string or a number.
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

export class Interpreter {
  private depth = 0;

  /** A run is given up after `stepsLeft` statements, or when a loop goes on after `maxPasses` passes. */
  constructor(
    public stepsLeft: number,
    private readonly maxPasses = Infinity,
  ) {}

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
        if (expression.operator === '!') return !evaluate(expression.operand);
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
        return callBuiltin(expression.name, expression.args.map(evaluate));
      case 'external':
        throw new Abandoned();
      case 'record': {
        const base = expression.base ? evaluate(expression.base) : new Map();
        if (!(base instanceof Map)) throw new Abandoned();
        return new Map([...base, ...expression.fields.map(([name, value]) => [name, evaluate(value)] as const)]);
      }
      case 'field': {
        const record = evaluate(expression.record);
        if (record === undefined) throw new Thrown({ errorClass: 'TypeError' });
        if (!(record instanceof Map && record.has(expression.name))) throw new Abandoned();
        return record.get(expression.name);
      }
      case 'typeof': {
        const value = evaluate(expression.operand);
        const isString = typeof value === 'object' && 'errorClass' in value && value.errorClass === 'String';
        return (isString ? 'string' : typeof value) === expression.type;
      }
      case 'call':
        return this.call(expression.callee, expression.args.map(evaluate));
      case 'error':
        expression.parts.forEach(evaluate);
        return { errorClass: expression.errorClass };
      case 'instanceof': {
        const value = evaluate(expression.operand);
        return (
          typeof value === 'object' && 'errorClass' in value && isInstance(value.errorClass, expression.errorClass)
        );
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
        for (
          let done = 0;
          (done === 0 && !statement.testFirst) || !statement.test || evaluate(statement.test);
          done++
        ) {
          if (done === this.maxPasses) throw new Abandoned();
          this.step();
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
        return this.executeTry(statement, frame);
    }
  }

  private executeTry({ body, handler, finalizer }: Of<Statement, 'try'>, frame: Frame): Jump {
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
