// The full tree: the hazard is taken back through one statement at a time, until only inputs are left in it.
// Equal conditions are developed once, so branches that ask the same of the earlier code share a subtree.
import { substitute } from '../logic/algebra.js';
import { LARGEST_WRITTEN } from '../logic/describe.js';
import { FALSE, TRUE, UNDEFINED, branchValues, choiceGuards, namedIn, type Term, type Terms } from '../logic/terms.js';
import type { Runs } from '../paths/runs.js';
import type { Site } from '../source/program.js';
import { gate, leaf, computeConditions, type Label, type TreeNode } from './node.js';

/**
 * Substituting can double the conditions at every if, as when each adds another input. Past `maxNodes`, values keep
 * their names, and each gets one subtree that says how it comes about: the tree is then as long as the program.
 */
export function developTree(terms: Terms, runs: Runs, title: Site, maxNodes: number): TreeNode {
  const top = new TreeBuilder(terms, true, maxNodes).tree(runs, title);
  return top ?? new TreeBuilder(terms, false, Infinity).tree(runs, title)!;
}

class TreeBuilder {
  private readonly developed = new Map<Term, TreeNode>();
  private readonly definitions = new Map<Term, TreeNode>();
  private readonly unfinished: (() => void)[] = [];

  constructor(
    private readonly terms: Terms,
    private readonly substitutes: boolean,
    private readonly maxNodes: number,
  ) {}

  tree({ endings, gaps }: Runs, title: Site): TreeNode | undefined {
    const branches = endings
      .filter(({ hazard }) => hazard !== FALSE)
      .map(({ site, guard, hazard }) =>
        guard === TRUE
          ? this.develop(hazard)
          : this.branch(guard, { site: { ...site, text: `${site.text} is reached with the hazard` } }, () => [
              this.develop(hazard),
            ]),
      );
    if (branches.length === 0)
      branches.push(leaf('condition', FALSE, { site: { text: 'No ending meets the hazard' } }));
    const undeveloped = gaps.map(({ site, guard }) => leaf('gap', guard, { site }));
    const top = gate('or', [...new Set(branches), ...undeveloped], { site: title });
    for (const finish of this.unfinished) {
      if (this.unfinished.length > this.maxNodes) return undefined;
      finish();
    }
    return computeConditions(this.terms, top);
  }

  private later(kind: 'and' | 'or', label: Label, inputs: () => TreeNode[]): TreeNode {
    const node = gate(kind, [], label);
    this.unfinished.push(() => (node.inputs = [...new Set(inputs())]));
    return node;
  }

  /** The conditions for taking a branch come first, so that the rest can be read as given those. */
  private branch(guard: Term, label: Label, rest: () => TreeNode[]): TreeNode {
    const conditions = guard.operation === 'and' ? guard.args : [guard];
    return this.later('and', label, () => [...conditions.map((condition) => this.develop(condition)), ...rest()]);
  }

  private develop(condition: Term): TreeNode {
    if (!this.developed.has(condition)) this.developed.set(condition, this.template(condition));
    return this.developed.get(condition)!;
  }

  private template(effect: Term): TreeNode {
    const { operation, args } = effect;
    if ((operation === 'and' || operation === 'or') && args.length > 0) {
      return this.later(operation, { effect }, () => args.map((arg) => this.develop(arg)));
    }
    const named = namedIn(effect);
    if (named.length === 0) return leaf('condition', effect, { effect });
    const latest = named.reduce((a, b) => (b.origin!.order > a.origin!.order ? b : a));
    const isFlag = latest.types[0] === 'boolean';
    const causes = isFlag || this.substitutes ? this.causes(effect, latest) : undefined;
    if (!causes || (!isFlag && causes.some((cause) => cause && cause.size > LARGEST_WRITTEN))) {
      return this.later('and', { effect }, () => this.stated(effect, effect));
    }
    return this.statement(latest, effect, (i) => {
      const cause = causes[i];
      return cause && (() => [this.develop(cause)]);
    });
  }

  /** What must hold before the statement that gave `latest`, in each of its branches, for `effect` to hold after it. */
  private causes(effect: Term, latest: Term): (Term | undefined)[] {
    const { origin } = latest;
    const given = namedIn(effect).filter((term) => term.origin === origin);
    return branchValues(latest).map((_, i) => {
      if (given.some((term) => branchValues(term)[i] === UNDEFINED)) return undefined;
      return substitute(this.terms, effect, (term) => (term.origin === origin ? branchValues(term)[i] : term));
    });
  }

  /** The assignment template has one input. The template of a choice has one for each branch in which it has a value. */
  private statement(
    named: Term,
    effect: Term | undefined,
    developBranch: (route: number) => (() => TreeNode[]) | undefined,
  ): TreeNode {
    const { site, routes } = named.origin!;
    if (!routes) return this.later('and', { site, effect }, developBranch(0)!);
    return this.later('or', { site, effect }, () =>
      choiceGuards(named).flatMap((guard, i) => {
        const inputs = developBranch(i);
        return inputs ? this.branch(guard, { site: routes[i], effect }, inputs) : [];
      }),
    );
  }

  /** A condition that is left as it is, with the subtrees that say how the values in `about` come about. */
  private stated(condition: Term, about: Term): TreeNode[] {
    return [
      leaf('condition', condition, { effect: condition }),
      ...namedIn(about).map((term) => this.definition(term)),
    ];
  }

  private definition(named: Term): TreeNode {
    if (!this.definitions.has(named)) {
      const node = this.statement(named, undefined, (i) => {
        let value = branchValues(named)[i];
        if (value === UNDEFINED) return undefined;
        if (value.operation === 'assigned' && named.operation === 'choice') value = value.args[0];
        return () => this.stated(this.terms.make('=', [named, value], ['boolean']), value);
      });
      this.definitions.set(named, node);
    }
    return this.definitions.get(named)!;
  }
}
