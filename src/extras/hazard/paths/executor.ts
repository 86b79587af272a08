// Symbolic execution: follows every run of a function at once, with one template for each kind of expression and statement.
import { TRUE, UNDEFINED, type Term } from '../logic/terms.js';
import type { Expression, Of, Routine, Site, Statement } from '../source/program.js';
import { callBuiltin } from './calls.js';
import type { Exit, Path, Route } from './path.js';
import { errorValue, hasType, instanceOf } from './types.js';
import * as values from './values.js';

/** A part of a statement, with the words that the tree has for it. */
const part = (site: Site, text: string): Site => ({ ...site, text });
const passes = (count: number): string => (count === 1 ? '1 pass' : `${count} passes`);

export interface Limits {
  unroll: number;
  maxSteps: number;
  /** What to do about a run that goes past `unroll`. */
  advice: string;
}

export class StepLimitError extends Error {}

export class SymbolicExecutor {
  private steps = 0;
  private readonly active: Routine[] = [];

  constructor(private readonly limits: Limits) {}

  /** Runs a function. Every way in which it can end is among the exits of the path that is returned. */
  enter(caller: Path, routine: Routine, args: Term[]): Path {
    const path = caller.branch(TRUE, new Map());
    this.active.push(routine);
    routine.parameters.forEach(({ variable, defaultValue }, i) => {
      let value = args[i] ?? UNDEFINED;
      if (defaultValue && value.types.includes('undefined')) {
        const site = part(defaultValue, `the default of ${variable.name}`);
        const given = value;
        value = this.fork(path, site, hasType(path.terms, given, 'undefined'), variable.name, [
          [site, (inner) => this.evaluate(defaultValue, inner)],
          [part(site, `the argument for ${variable.name}`), () => given],
        ]);
      }
      path.bind(variable, value);
    });
    this.run(routine.body, path);
    path.leave('return', routine.end);
    this.active.pop();
    return path;
  }

  test(expression: Expression, path: Path): Term {
    return values.truthy(path.terms, this.evaluate(expression, path), expression);
  }

  evaluate(expression: Expression, path: Path): Term {
    if (!path.alive) return UNDEFINED;
    const { terms } = path;
    const evaluate = (inner: Expression): Term => this.evaluate(inner, path);
    switch (expression.kind) {
      case 'literal':
        return values.literal(terms, expression.value);
      case 'read':
        return path.state.get(expression.variable) ?? UNDEFINED;
      case 'assign':
        return path.assign(expression.variable, evaluate(expression.value), expression);
      case 'update': {
        const old = path.state.get(expression.variable) ?? UNDEFINED;
        const one = values.literal(terms, old.types.includes('bigint') ? 1n : 1);
        const value = values.arithmetic(path, expression.operator, old, one, expression);
        const named = path.assign(expression.variable, value, expression);
        return expression.prefix ? named : old;
      }
      case 'unary':
        if (expression.operator === '!') return terms.not(this.test(expression.operand, path));
        return values.signed(path, expression.operator, evaluate(expression.operand), expression);
      case 'arithmetic':
        return values.arithmetic(
          path,
          expression.operator,
          evaluate(expression.left),
          evaluate(expression.right),
          expression,
        );
      case 'comparison':
        return values.comparison(
          terms,
          expression.operator,
          evaluate(expression.left),
          evaluate(expression.right),
          expression,
        );
      case 'logical':
        return this.logical(expression, path);
      case 'conditional':
        return this.fork(path, expression, this.test(expression.test, path), `(${expression.text})`, [
          [part(expression.yes, `the value ${expression.yes.text}`), (inner) => this.evaluate(expression.yes, inner)],
          [part(expression.no, `the value ${expression.no.text}`), (inner) => this.evaluate(expression.no, inner)],
        ]);
      case 'sequence':
        return expression.parts.map(evaluate).at(-1)!;
      case 'builtin':
        return callBuiltin(path, expression.name, expression.args.map(evaluate), expression);
      case 'external':
        path.leave('gap', part(expression, `the call ${expression.text} is not modelled`));
        return UNDEFINED;
      case 'record': {
        const base = expression.base && evaluate(expression.base);
        return values.buildRecord(
          path,
          base,
          expression.fields.map(([name, value]) => [name, evaluate(value)]),
          expression,
        );
      }
      case 'field':
        return values.readField(path, evaluate(expression.record), expression.name, expression);
      case 'typeof':
        return hasType(terms, evaluate(expression.operand), expression.type);
      case 'call':
        return this.call(expression, expression.args.map(evaluate), path);
      case 'error':
        expression.parts.forEach(evaluate);
        return errorValue(terms, expression.errorClass);
      case 'instanceof':
        return instanceOf(terms, evaluate(expression.operand), expression.errorClass);
    }
  }

  /** The template of if, and of all else that goes one way when a condition holds and another when it does not. */
  private fork(path: Path, site: Site, condition: Term, name: string, sides: [Site, (inner: Path) => Term][]): Term {
    const exits: Exit[][] = [];
    const routes = sides.map(([side, follow], i) => {
      const inner = path.branch();
      inner.narrow(i === 0 ? condition : path.terms.not(condition));
      const value = follow(inner);
      exits.push(inner.exits);
      return inner.route(side, value);
    });
    return path.join(site, routes, exits.flat(), name);
  }

  private logical(expression: Of<Expression, 'logical'>, path: Path): Term {
    const { terms } = path;
    const left = this.evaluate(expression.left, path);
    const holds = values.truthy(terms, left, expression);
    const isAnd = expression.operator === '&&';
    let right = UNDEFINED;
    const value = this.fork(path, expression, isAnd ? holds : terms.not(holds), `(${expression.text})`, [
      [
        part(expression, `the value ${expression.right.text}`),
        (inner) => (right = this.evaluate(expression.right, inner)),
      ],
      [part(expression, `the value ${expression.left.text}`), () => left],
    ]);
    // Between two booleans the value is simply a condition. The join has already kept the right side's side effects.
    if ([left, right].some(({ types }) => types.join() !== 'boolean')) return value;
    return isAnd ? terms.and(left, right) : terms.or(left, right);
  }

  /** Turns the runs that would go past the unrolling bound into a gap. */
  private checkUnrolling(path: Path, site: Site, count: number, excess: string): boolean {
    const { unroll, advice } = this.limits;
    if (count >= unroll) path.leave('gap', { ...site, text: excess, advice });
    this.step();
    return path.alive;
  }

  private step(): void {
    if (++this.steps > this.limits.maxSteps) throw new StepLimitError();
  }

  private call(expression: Of<Expression, 'call'>, given: Term[], path: Path): Term {
    const { terms } = path;
    const { callee } = expression;
    const depth = this.active.filter((routine) => routine === callee).length - 1;
    const excess = `${callee.name} calls itself more than ${this.limits.unroll} deep`;
    if (!this.checkUnrolling(path, expression, depth, excess)) return UNDEFINED;
    const args = callee.parameters.map(({ variable: { name } }, i) => {
      if (!given[i] || given[i].size === 1) return given[i];
      return terms.assigned(
        name,
        given[i],
        terms.origin(part(expression, `passing ${expression.args[i].text} as ${name}`)),
      );
    });
    const inner = this.enter(path, callee, args);
    inner.exits = inner.exits.map((exit) => ({ ...exit, state: path.state }));
    const returns = inner.take('return');
    const value = path.join(part(expression, `the call ${expression.text}`), returns, inner.exits, expression.text);
    return returns.length === 1 ? terms.assigned(expression.text, value, terms.origin(returns[0].site)) : value;
  }

  private run(statements: Statement[], path: Path): Term {
    for (const statement of statements) {
      if (!path.alive) break;
      this.step();
      this.execute(statement, path);
    }
    return UNDEFINED;
  }

  private execute(statement: Statement, path: Path): unknown {
    switch (statement.kind) {
      case 'evaluate':
        return this.evaluate(statement.expression, path);
      case 'if':
        return this.fork(path, statement, this.test(statement.test, path), '', [
          [part(statement, 'the then part'), (inner) => this.run(statement.yes, inner)],
          [
            part(statement, statement.no.length > 0 ? 'the else part' : 'skipping it'),
            (inner) => this.run(statement.no, inner),
          ],
        ]);
      case 'switch':
        return this.executeSwitch(statement, path);
      case 'loop':
        return this.loop(statement, path);
      case 'break':
      case 'continue':
        return path.leave(statement.kind, statement);
      case 'return':
      case 'throw':
        return path.leave(statement.kind, statement, statement.value && this.evaluate(statement.value, path));
      case 'try':
        return this.executeTry(statement, path);
    }
  }

  private executeSwitch(statement: Of<Statement, 'switch'>, path: Path): void {
    const { clauses } = statement;
    const value = this.evaluate(statement.value, path);
    // The default is taken last, wherever it stands, by the runs that fail every test.
    const unmatched = path.branch();
    const entries = clauses.map((clause) => {
      if (!clause.test) return unmatched;
      const matches = values.comparison(path.terms, '===', value, this.evaluate(clause.test, unmatched), clause);
      const { guard, state } = unmatched.route(clause, UNDEFINED, matches);
      unmatched.narrow(path.terms.not(matches));
      return path.branch(guard, state);
    });
    const routes = entries.flatMap((entry, i): Route[] => {
      for (const { body } of clauses.slice(i)) this.run(body, entry);
      return [...entry.take('break'), entry.route(statement)].map((route) => ({ ...route, site: clauses[i] }));
    });
    if (!entries.includes(unmatched)) routes.push(unmatched.route(part(statement, 'matching no case')));
    const exits = [...new Set([...entries, unmatched])].flatMap((entry) => entry.exits);
    path.join(statement, routes, exits);
  }

  private loop(statement: Of<Statement, 'loop'>, path: Path): void {
    const { test, testFirst, body, update } = statement;
    const inner = path.branch();
    const routes: Route[] = [];
    for (let done = 0; inner.alive; done++) {
      if (test && (testFirst || done > 0)) {
        const goesOn = this.test(test, inner);
        const site = part(statement, done === 0 ? 'skipping the loop' : `leaving after ${passes(done)}`);
        routes.push(inner.route(site, UNDEFINED, path.terms.not(goesOn)));
        inner.narrow(goesOn);
      }
      if (!this.checkUnrolling(inner, statement, done, `the loop makes more than ${passes(this.limits.unroll)}`)) break;
      const pass = inner.branch();
      this.run(body, pass);
      const ends = [...pass.take('continue'), pass.route(part(statement, 'the whole body'))];
      inner.join(part(statement, `pass ${done + 1} of the loop`), ends, pass.exits);
      for (const route of inner.take('break'))
        routes.push({ ...route, site: part(route.site, `break in pass ${done + 1}`) });
      if (update) this.evaluate(update, inner);
    }
    path.join(statement, routes, inner.exits);
  }

  /** The exception template: the block ends by itself, or something in it throws and the handler takes over. */
  private executeTry(statement: Of<Statement, 'try'>, path: Path): void {
    const { body, handler, finalizer } = statement;
    const block = path.branch();
    this.run(body, block);
    const parts = [{ inner: block, site: part(statement, 'the try block') }];
    const throws = handler ? block.take('throw') : [];
    if (handler && throws.length > 0) {
      const inner = path.branch(path.terms.or(...throws.map(({ guard }) => guard)));
      const thrown = inner.join(part(handler, 'the exception'), throws, [], handler.variable?.name);
      if (handler.variable) inner.bind(handler.variable, thrown);
      this.run(handler.body, inner);
      parts.push({ inner, site: part(handler, 'the handler') });
    }
    // A jump goes through the finally block, and takes place only if that block ends by itself.
    const exits = parts
      .flatMap(({ inner }) => inner.exits)
      .flatMap((exit) => {
        if (exit.kind === 'gap') return [exit];
        const inner = path.branch(exit.guard, exit.state);
        this.run(finalizer, inner);
        inner.leave(exit.kind, exit.site, exit.value);
        return inner.exits;
      });
    path.join(
      statement,
      parts.map(({ inner, site }) => inner.route(site)),
      exits,
    );
    this.run(finalizer, path);
  }
}
