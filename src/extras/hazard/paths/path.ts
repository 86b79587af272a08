// The state of symbolic execution, which stands for all the runs through a piece of code at once. A guard (the path
// condition) says which inputs lead here. Branches are merged where they meet, so paths are never listed one by one.
import { FALSE, TRUE, UNDEFINED, type Term, type Terms } from '../logic/terms.js';
import type { Site, Variable } from '../source/program.js';

export type State = ReadonlyMap<Variable, Term>;

/** The runs that arrive somewhere by one route. Its guard takes for granted that the enclosing statement was entered. */
export interface Route {
  /** Where a higher limit might let these runs be followed, `advice` says so. It is shown in the verdict, not the tree. */
  site: Site & { advice?: string };
  guard: Term;
  state: State;
  value: Term;
}

/** Runs that leave a statement early. A `gap` holds runs that cannot be followed further; its site's text says why. */
export interface Exit extends Route {
  kind: 'break' | 'continue' | 'return' | 'throw' | 'gap';
}

export class Path {
  exits: Exit[] = [];

  constructor(
    readonly terms: Terms,
    public state: State,
    public guard: Term = TRUE,
  ) {}

  /** False once no run can be here. */
  get alive(): boolean {
    return this.guard !== FALSE;
  }

  /** A path for a part of a statement that starts here. `join` takes its outcome back. */
  branch(guard: Term = TRUE, state: State = this.state): Path {
    return new Path(this.terms, state, guard);
  }

  assign(variable: Variable, value: Term, site: Site): Term {
    const named = this.terms.assigned(variable.name, value, this.terms.origin(site));
    this.bind(variable, named);
    return named;
  }

  bind(variable: Variable, value: Term): void {
    this.state = new Map(this.state).set(variable, value);
  }

  /** The runs that are here and meet the condition. */
  route(site: Site, value: Term = UNDEFINED, when: Term = TRUE): Route {
    return { site, guard: this.terms.and(this.guard, foldIfKnown(when)), state: this.state, value };
  }

  /** Leaves only the runs that meet the condition. */
  narrow(condition: Term): void {
    this.guard = this.terms.and(this.guard, foldIfKnown(condition));
  }

  /**
   * Sends away the runs that meet the condition. Those that fall into a gap are not taken out of later guards, which
   * keeps the tree simple: nothing is ever concluded about an input for which any gap's guard holds.
   */
  leave(kind: Exit['kind'], site: Route['site'], value: Term = UNDEFINED, when: Term = TRUE): void {
    const exit = { ...this.route(site, value, when), kind };
    if (exit.guard !== FALSE) this.exits.push(exit);
    if (kind !== 'gap' || when.known === true) this.narrow(this.terms.not(when));
  }

  /** Removes and returns the exits of one kind. */
  take(kind: Exit['kind']): Exit[] {
    const taken = this.exits.filter((exit) => exit.kind === kind);
    this.exits = this.exits.filter((exit) => exit.kind !== kind);
    return taken;
  }

  /**
   * Merges the runs that reach the end of a statement by `routes`, and passes on those that jump out by `exits`.
   * Together they must cover every run that entered it. Returns the statement's value, which the tree calls `name`.
   */
  join(site: Site, allRoutes: Route[], exits: Exit[], name = site.text): Term {
    const { terms } = this;
    const routes = allRoutes.filter(({ guard }) => guard !== FALSE);
    const guards = routes.map(({ guard }) => guard);
    for (const exit of this.alive ? exits : []) this.exits.push({ ...exit, guard: terms.and(this.guard, exit.guard) });
    if (routes.length === 0 || exits.some(({ kind }) => kind !== 'gap')) this.narrow(terms.or(...guards));
    if (routes.length === 0) return UNDEFINED;

    const origin = terms.origin(
      site,
      routes.map((route) => route.site),
    );
    const merge = (as: string, valueIn: (route: Route) => Term): Term =>
      terms.choice(as, guards, routes.map(valueIn), origin);
    const states = new Set(routes.map(({ state }) => state));
    const variables = new Set(states.size > 1 ? [...states].flatMap((state) => [...state.keys()]) : []);
    const merged = [...variables].map((variable): [Variable, Term] => [
      variable,
      merge(variable.name, ({ state }) => state.get(variable) ?? UNDEFINED),
    ]);
    this.state = states.size > 1 ? new Map(merged) : routes[0].state;
    return merge(name, ({ value }) => value);
  }
}

function foldIfKnown(condition: Term): Term {
  return condition.known === undefined ? condition : condition.known ? TRUE : FALSE;
}
