// Common-cause groups: each member becomes an OR gate over independent events, one for each set of members that can
// fail together. The formulas are those of the Open-PSA format, and stand in docs/reference/open-psa.md.
import {
  FaultbookError,
  checkChoice,
  checkInteger,
  checkKeys,
  checkList,
  checkProbability,
  choose,
  combinations,
  limitError,
  listed,
  quote,
  refuse,
} from '../../papers/base/index.js';
import type { Expression } from '../../papers/cut-sets/expression.js';
import type { BasicEvent, FaultTree, Gate } from '../../papers/cut-sets/model.js';
import { walkStaticTree } from '../../papers/cut-sets/structure.js';
import { freshName } from '../fresh-name.js';
import { lawOf } from './event-probabilities.js';
import { dereference } from './parameters.js';
import { Program } from './program.js';

/** Events that are alike and may fail for one cause. Give exactly one of `beta`, `mgl`, `alpha` and `phi`. */
export interface CommonCauseGroup {
  /** The names of two or more basic events. */
  members: string[];
  /** A name for messages, and for the parameters that the group adds. The default is the members' names. */
  name?: string;
  /** Each member's total probability Q. The default is the members' own, which must then be the same. */
  probability?: Expression;
  /** The share of Q in which all members fail together. */
  beta?: Expression;
  /** Multiple Greek letters β, γ, …: the chance that a second member shares a failure, then that a third does, … */
  mgl?: Expression[];
  /** The shares of failure events that take 1, 2, … members, with non-staggered testing. */
  alpha?: Expression[];
  /** The probability of one given set of 1, 2, … members, as a share of Q. They add up to 1. */
  phi?: Expression[];
}

/** The options for applying common-cause groups. */
export interface CommonCauseOptions {
  /**
   * What the factors divide among the sets of members: each member's `probability`, which is the default and suits
   * failures on demand, or its failure `rate`, which suits long missions and a mean time to failure.
   */
  commonCauseDivides?: 'probability' | 'rate';
  /** The most events that one group may add; 100,000 by default. A group of n members adds up to 2^n − 1. */
  maxGroupEvents?: number;
}

/** A tree's definitions while they are being changed. */
export interface Definitions {
  gates: Map<string, Gate>;
  events: Map<string, BasicEvent>;
  parameters: Map<string, Expression>;
}

const MODELS = ['beta', 'mgl', 'alpha', 'phi'] as const;
type Model = (typeof MODELS)[number];

const MAX_GROUP_EVENTS = 100_000;
/** Published factors are rounded, so their sum may miss 1 by this much. SCRAM allows the same. */
const PHI_TOLERANCE = 1e-4;

/**
 * A copy of the tree in which the members of each group can fail together. Member A becomes an OR gate over `[A]`, its
 * failure alone, `[A B]`, a failure shared with B, and so on.
 *
 * @param tree A static fault tree.
 * @param groups One common-cause group, or a list of them.
 * @param options How the groups are applied.
 * @example
 * const pumps = faultTree(and('A', 'B'), { A: 0.01, B: 0.01 });
 * probability(withCommonCause(pumps, { members: ['A', 'B'], beta: 0.1 })); // → 0.00108092
 */
export function withCommonCause(
  tree: FaultTree,
  groups: CommonCauseGroup | readonly CommonCauseGroup[],
  options: CommonCauseOptions = {},
): FaultTree {
  checkKeys('the options of withCommonCause', options, ['commonCauseDivides', 'maxGroupEvents']);
  checkDivision(options);
  walkStaticTree(tree, 'A common-cause group');
  const definitions: Definitions = {
    gates: new Map(Object.entries(tree.gates)),
    events: new Map(Object.entries(tree.events)),
    parameters: new Map(Object.entries(tree.parameters ?? {})),
  };
  for (const group of [groups].flat()) {
    checkGroup(group, tree.parameters);
    applyGroup(definitions, group, options);
  }
  return {
    ...tree,
    gates: Object.fromEntries(definitions.gates),
    events: Object.fromEntries(definitions.events),
    ...(definitions.parameters.size > 0 && { parameters: Object.fromEntries(definitions.parameters) }),
  };
}

export function checkDivision({ commonCauseDivides = 'probability' }: CommonCauseOptions): 'probability' | 'rate' {
  return checkChoice('commonCauseDivides', commonCauseDivides, ['probability', 'rate'] as const);
}

export function checkGroup(group: CommonCauseGroup, parameters: Record<string, Expression> | undefined): void {
  const { members } = checkKeys('a common-cause group', group, ['members', 'name', 'probability', ...MODELS]);
  const size = checkList('The members of a common-cause group', members, 2).length;
  const { name, model, factors } = findModel(group);
  if (new Set(members).size < size) refuse(`The members of group ${name}`, members, 'all different');
  const [fewest, most] = model === 'beta' ? [1, 1] : model === 'mgl' ? [1, size - 1] : [2, size];
  if (checkList(`The ${model} factors of group ${name}`, factors, fewest).length > most) {
    refuse(`The number of ${model} factors of group ${name}`, factors.length, `at most ${most}, for ${size} members`);
  }
  const program = new Program(parameters);
  for (const factor of factors) program.addProbability({ kind: 'group', name }, factor, `Each ${model} factor`);
  const sum = program.run().reduce<number>((total, factor) => total + (factor ?? NaN), 0);
  if (model === 'alpha' && sum === 0) refuse(`The sum of the alpha factors of group ${name}`, sum, 'above 0');
  if (model === 'phi' && Math.abs(sum - 1) > PHI_TOLERANCE)
    refuse(`The sum of the phi factors of group ${name}`, sum, '1');
}

/** Replaces the members of a checked group by gates. */
export function applyGroup(definitions: Definitions, group: CommonCauseGroup, options: CommonCauseOptions): void {
  const { gates, events, parameters } = definitions;
  const { members } = group;
  const { name, model, factors } = findModel(group);
  const total = findTotal(group, name, events);
  const levels = model === 'beta' ? [1, members.length] : levelsUpTo(factors.length + Number(model === 'mgl'));
  checkSize(name, members.length, levels, options);

  const divide = checkDivision(options) === 'rate' ? divideRate : divideProbability;
  const lawAt = total === undefined ? undefined : divide(total, name, parameters);
  const sharedFactors = factors.map((factor, i) => asParameter(parameters, `${name} factor ${i + 1}`, factor));

  const labels = new Map(members.map((member) => [member, events.get(member)!.label]));
  for (const [member, label] of labels) {
    events.delete(member);
    gates.set(member, { type: 'or', inputs: [], ...(label !== undefined && { label }) });
  }
  for (const level of levels) {
    const share = shareFactors(model, sharedFactors, level, members.length);
    const data = lawAt && { probability: lawAt(level, share) };
    for (const set of combinations(members, level)) {
      const event = freshName(`[${set.join(' ')}]`, (candidate) => gates.has(candidate) || events.has(candidate));
      events.set(event, { ...data, label: `${listed(set)} ${level === 1 ? 'alone' : 'by a common cause'}` });
      for (const member of set) gates.get(member)!.inputs.push(event);
    }
  }
}

/** Leaves the members independent, but with one total probability, which a sample draws once for all. */
export function shareTotal({ events, parameters }: Definitions, group: CommonCauseGroup): void {
  const { name } = findModel(group);
  const probability = asParameter(parameters, `${name} Q`, findTotal(group, name, events)!);
  for (const member of group.members) {
    const event = events.get(member)!;
    if (event.rate === undefined) events.set(member, { ...event, probability });
  }
}

function findModel(group: CommonCauseGroup): { name: string; model: Model; factors: Expression[] } {
  const name = group.name ?? group.members.join(' ');
  const [model, ...others] = MODELS.filter((key) => group[key] !== undefined);
  if (!model || others.length > 0) throw new FaultbookError(`Group ${name} needs exactly one of ${listed(MODELS)}.`);
  return { name, model, factors: model === 'beta' ? [group.beta!] : group[model]! };
}

function findTotal(
  { members, probability }: CommonCauseGroup,
  name: string,
  events: Definitions['events'],
): Expression | undefined {
  const laws = members.map((member) => {
    const event = events.get(member);
    if (event && event.kind !== 'house') return lawOf(event);
    throw new FaultbookError(`${quote(member)}, in group ${name}, must be a basic event that is in no other group.`);
  });
  if (probability !== undefined) {
    return typeof probability === 'number'
      ? checkProbability(`The probability of group ${name}`, probability)
      : probability;
  }
  if (new Set(laws.map((law) => JSON.stringify(law))).size === 1) return laws[0];
  throw new FaultbookError(`The members of group ${name} differ in probability. Give the group a probability.`);
}

function checkSize(name: string, size: number, levels: number[], options: CommonCauseOptions): void {
  const limit = checkInteger('maxGroupEvents', options.maxGroupEvents ?? MAX_GROUP_EVENTS, 1);
  let count = 0;
  if (levels.every((level) => (count += choose(size, level)) <= limit)) return;
  throw limitError(
    `Group ${name} would add more than ${limit} events. Fewer factors would add fewer.`,
    'maxGroupEvents',
  );
}

/** The factors of Q_k / Q, where Q_k is the probability that one given set of k of the n members fails together. */
function shareFactors(model: Model, factors: Expression[], k: number, n: number): Expression[] {
  const sets = choose(n - 1, k - 1);
  switch (model) {
    case 'beta':
      return [k === 1 ? { sub: [1, factors[0]] } : factors[0]];
    case 'mgl':
      return [1 / sets, ...factors.slice(0, k - 1), { sub: [1, factors[k - 1] ?? 0] }];
    case 'alpha':
      return [k / sets, { div: [factors[k - 1], { add: factors.map((alpha, i) => ({ mul: [i + 1, alpha] })) }] }];
    case 'phi':
      return [factors[k - 1]];
  }
}

function levelsUpTo(last: number): number[] {
  return Array.from({ length: last }, (_, i) => i + 1);
}

// The two ways in which a common-cause group divides its members' total among the sets that can fail together.

/** The laws that have a failure rate, and their fields that are a rate or a chance of failing. */
const RATE_LAWS = ['exponential', 'glm', 'periodicTest'];
const FAILURE_FIELDS = ['rate', 'rateInTest', 'onDemand', 'brokenByTest'];

/** Gives the law of the failure of one set of `level` members, from the factors of its share of the total. */
type LawAtLevel = (level: number, share: Expression[]) => Expression;

function divideProbability(total: Expression, name: string, parameters: Map<string, Expression>): LawAtLevel {
  const q = asParameter(parameters, `${name} Q`, total);
  return (level, share) => asParameter(parameters, `${name} Q${level}`, { mul: [...share, q] });
}

/** Each set of members keeps the total's law, with its repairs and tests, at a share of its rate. */
function divideRate(total: Expression, name: string, parameters: Map<string, Expression>): LawAtLevel {
  const law = findRateLaw(total, parameters);
  if (!law) {
    throw new FaultbookError(
      `Group ${name} has no failure rate to divide. Its members need a rate, or one of the laws ${listed(RATE_LAWS)}.`,
      { code: 'unsupported', option: 'commonCauseDivides' },
    );
  }
  const fields = Object.entries(law.fields)
    .filter(([, value]) => value !== undefined)
    .map(([field, value]) => [field, asParameter(parameters, `${name} ${field}`, value)] as const);
  return (level, share) => {
    const divided = fields.map(([field, value]) => [
      field,
      FAILURE_FIELDS.includes(field) ? { mul: [...share, value] } : value,
    ]);
    return asParameter(parameters, `${name} Q${level}`, { [law.key]: Object.fromEntries(divided) } as Expression);
  };
}

/** The law that an expression is, or refers to, if that law has a failure rate. */
export function findRateLaw(
  expression: Expression,
  parameters: Map<string, Expression>,
): { key: string; fields: Record<string, Expression> } | undefined {
  const values = Object.fromEntries(parameters);
  // Compiling it checks its fields, and that its parameters exist and have no cycle.
  new Program(values).add(undefined, expression);
  const source = dereference(expression, values);
  const key = RATE_LAWS.find((key) => Object.hasOwn(Object(source), key));
  return key === undefined ? undefined : { key, fields: source[key as never] };
}

/** What several events share becomes a parameter, so that a sample draws it once. */
function asParameter(parameters: Map<string, Expression>, name: string, expression: Expression): Expression {
  if (typeof expression === 'number') return expression;
  const parameter = freshName(name, (candidate) => parameters.has(candidate));
  parameters.set(parameter, expression);
  return { parameter };
}
