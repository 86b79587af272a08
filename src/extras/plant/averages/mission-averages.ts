// What is reported of a system that is repaired or tested: how much of the time it is down, how often, and how long.
import { checkInteger, checkKeys, integrate, limitError, refuse, FaultbookError } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { BasicEvent, FaultTree } from '../../../papers/cut-sets/model.js';
import { NEGATING, walkStaticTree, walkTree } from '../../../papers/cut-sets/structure.js';
import { eventLiteral } from '../../../trees/bdd/circuit.js';
import { computeConditionals } from '../../../trees/bdd/importance/conditionals.js';
import { solveTree, type SolvedTree } from '../../../trees/diagram/solved-tree.js';
import { samplingErrorBound } from '../../../trees/laws/balls.js';
import { parseCall } from '../../../trees/laws/call.js';
import { DEFAULT_TIME, eventEvaluator, lawOf } from '../../../trees/laws/event-probabilities.js';
import { constantValue, dereference } from '../../../trees/laws/parameters.js';
import { computeComplements } from '../../../trees/laws/survival.js';
import {
  EVALUATION_KEYS,
  applyOverrides,
  type DiagramOptions,
  type EvaluationOptions,
} from '../../../trees/options.js';
import { countBreaks, findSchedule, readPlainLaw, splitMission } from './schedule.js';

/** The options of `missionAverages`. */
export interface MissionAverageOptions extends EvaluationOptions, DiagramOptions {
  /** The most times at which to evaluate the tree. Each test in the mission takes 33 or more. The default is 1 million. */
  maxEvaluations?: number;
}

/** The means of a system's behaviour over a mission. */
export interface MissionAverages {
  /** The mean of the top event's probability. For a safety function it is PFDavg. */
  unavailability: number;
  /**
   * The IEC 61508 band of that mean in low-demand mode: 1 below 0.1, 2 below 0.01, 3 below 0.001, 4 below 0.0001, and
   * otherwise 0. The standard asks more of a safety integrity level than this number.
   */
  sil: number;
  /** The expected occurrences of the top event per hour. It is null if the tree does not define it. */
  failureFrequency: number | null;
  /** The expected hours down within the mission, over the expected number of outages. It is null if not defined. */
  meanDownTime: number | null;
  /** Why a measure is null, if one is. */
  reason?: string;
}

const ANALYSIS = 'A mean over the mission';

/** The upper ends of the bands of SIL 1 to 4. */
const BANDS = [1e-1, 1e-2, 1e-3, 1e-4];

/** The points of the quadrature rule on one span. */
const MIN_EVALUATIONS = 33;
const MARGIN = 8 * Number.EPSILON;

/** What the samples of a formula may miss on one step, as a share of its value there or of the mean over the mission. */
const NEGLIGIBLE = 1e-13;
/** The share of the mean that may depend on where exactly, between two neighbouring times, a formula jumps. */
const MAX_UNRESOLVED = 1e-9;

/** The top event's probability and its occurrences per hour. */
type Pair = [unavailability: number, frequency: number];

/**
 * The mean unavailability over the mission (PFDavg) with its IEC 61508 band, the failure frequency and the mean down
 * time. Each event is tested and repaired independently of the others.
 *
 * @param tree A static fault tree, usually with repairable or periodically tested events.
 * @param options The mission time in hours or `Infinity` for the long run, values in place of the tree's own, and limits.
 * @example
 * const unit = { rate: 1e-3, repairRate: 0.1 };
 * const averages = missionAverages(faultTree(and('A', 'B'), { A: unit, B: unit }), { time: Infinity });
 * averages.failureFrequency; // → 1.96059e-5
 * averages.meanDownTime; // → 5
 */
export function missionAverages(tree: FaultTree, options: MissionAverageOptions = {}): MissionAverages {
  checkKeys('the options of missionAverages', options, [...EVALUATION_KEYS, 'maxNodes', 'maxEvaluations']);
  const { time = DEFAULT_TIME, maxEvaluations = 1e6 } = options;
  checkInteger('maxEvaluations', maxEvaluations, 1);
  if (time === 0) refuse('time', time, 'above 0 for a mean over the mission');
  const solved = solveTree(foldSwitches(applyOverrides(tree, options)), ANALYSIS, options);
  const { events, solution } = solved;
  const probabilitiesAt = eventEvaluator(solved.tree, events);
  const intensities = findIntensities(solved);

  const pairAt = (hours: number): Pair => {
    const down = probabilitiesAt(hours);
    const up = computeComplements(solved.tree, events, down, hours, {});
    const probabilityOf = solved.evaluateLiterals(down, up);
    if (typeof intensities === 'string') return [probabilityOf[solution.roots[0]], 0];
    // The top event occurs when an event does while it is critical, and Birnbaum's measure is the probability of the latter.
    const { slope } = computeConditionals(solution, probabilityOf);
    const frequency = intensities.reduce(
      (sum, { at }, i) => sum + slope[eventLiteral(i)] * at(hours, down[i], up[i]),
      0,
    );
    return [probabilityOf[solution.roots[0]], frequency];
  };
  const [mean, failureFrequency] = time === Infinity ? pairAt(time) : average(solved, pairAt, time, maxEvaluations);
  const unavailability = Math.min(1, mean);
  // Rounding must not carry a mean that is on the edge of a band into the better one.
  const result = { unavailability, sil: BANDS.filter((end) => unavailability < end * (1 - 1e-11)).length };

  if (typeof intensities === 'string') {
    const reason = `The failure frequency and the mean down time cannot be given: ${intensities}.`;
    return { ...result, failureFrequency: null, meanDownTime: null, reason };
  }
  // Under a negation it may be the absence of a constant event that keeps the system down, so both states are tried.
  const atWorst = Float64Array.from(intensities, (event) => (event === CONSTANT ? 0.5 : Number(event.canPersist)));
  const canPersist = solved.evaluate(atWorst) > 0;
  const outagesPerHour = failureFrequency + (time === Infinity ? 0 : pairAt(0)[0] / time);
  if (!canPersist && outagesPerHour > 0)
    return { ...result, failureFrequency, meanDownTime: unavailability / outagesPerHour };
  const cause = canPersist
    ? 'events that are never repaired, or have a constant probability, can keep the system down for ever'
    : 'the top event never occurs';
  return { ...result, failureFrequency, meanDownTime: null, reason: `The mean down time is not defined: ${cause}.` };
}

/** The intensity of each event, or the reason why the top event's cannot be found from them. */
function findIntensities({ tree, events, solution }: SolvedTree): Intensity[] | string {
  // The diagrams leave out the events that a house event has switched off.
  const tested = new Set(solution.diagrams.flatMap(({ variables }) => variables));
  const intensities: Intensity[] = [];
  for (const [i, name] of events.entries()) {
    const found = tested.has(eventLiteral(i)) ? findIntensity(tree, name) : CONSTANT;
    if (typeof found === 'string') return found;
    intensities.push(found);
  }
  const changing = new Set(events.filter((_, i) => intensities[i] !== CONSTANT));
  for (const name of walkTree(tree).gates) {
    const { type, inputs } = tree.gates[name];
    if (!inputs.some((input) => changing.has(input))) continue;
    if (NEGATING.includes(type)) return `through the ${type} gate ${name}, a repair can cause the top event`;
    changing.add(name);
  }
  return intensities;
}

/** Events whose probability is 0 or 1 at all times become house events, which leave a far smaller diagram. */
function foldSwitches(tree: FaultTree): FaultTree {
  const events = walkStaticTree(tree, ANALYSIS).events.map((name): [string, BasicEvent] => {
    const law = lawOf(tree.events[name]);
    const probability = law === undefined ? undefined : constantValue(law, tree.parameters);
    return [name, probability === 0 || probability === 1 ? { kind: 'house', probability } : tree.events[name]];
  });
  return { ...tree, events: Object.fromEntries(events) };
}

function workLimitError(limit: number, event?: string): FaultbookError {
  const cause = event === undefined ? '' : `, to follow the formula of event ${event}`;
  return limitError(
    `The mean over the mission needs more than the limit of ${limit} evaluations of the tree${cause}. A shorter ` +
      'mission would need fewer.',
    'maxEvaluations',
  );
}

/** A part of the mission. */
interface Step {
  from: number;
  to: number;
  /** The event whose formula made the step as short as it is. */
  event?: string;
  /** Whether that formula may jump within the step, which is too short to be halved. */
  mayJump?: boolean;
}

/**
 * Steps on which no event can hide anything between the samples of `integrate`, and a rough estimate of the mean
 * unavailability. The schedule's spans are halved until each formula's bound shows that.
 */
function findSteps(
  { tree, events }: SolvedTree,
  pairAt: (time: number) => Pair,
  time: number,
  limit: number,
): { steps: Step[]; estimate: number } {
  const schedule = findSchedule(tree, events);
  if (countBreaks(schedule, time) > limit) throw workLimitError(limit);
  const waiting = splitMission(schedule, time).map(([from, to]): Step => ({ from, to }));
  if (waiting.length * MIN_EVALUATIONS > limit) throw workLimitError(limit);
  if (schedule.formulas.length === 0) return { steps: waiting, estimate: 0 };
  const bounds = schedule.formulas.map((name) => samplingErrorBound(lawOf(tree.events[name])!, tree.parameters));

  const steps: Step[] = [];
  let estimate = 0;
  // The list grows while it is walked. Wide steps thus come first, and the mean is nearly known when narrow ones do.
  for (const step of waiting) {
    const { from, to } = step;
    const [middle, weight] = [(from + to) / 2, (to - from) / time];
    // The top event's probability moves no further than any one event's does.
    const event = schedule.formulas.find((_, i) => {
      const { value, error } = bounds[i](from, to);
      return error > NEGLIGIBLE * value && error * weight > NEGLIGIBLE * estimate;
    });
    if (event !== undefined && to - from > MARGIN * to && weight > 1e-300) {
      if (waiting.push({ from, to: middle, event }, { from: middle, to, event }) > limit)
        throw workLimitError(limit, event);
    } else if (event === undefined) {
      steps.push(step);
      estimate += weight * pairAt(middle)[0];
    } else steps.push({ from, to, event, mayJump: true });
  }
  return { steps, estimate };
}

/** The means of both values from 0 to `time`. */
function average(solved: SolvedTree, pairAt: (time: number) => Pair, time: number, limit: number): Pair {
  const { steps, estimate } = findSteps(solved, pairAt, time, limit);
  const means: Pair = [0, 0];
  let evaluations = 0;
  // Late steps come first. They are the larger part as a rule, and show how precise the others need be.
  for (const { from, to, event } of steps.sort((a, b) => b.from - a.from)) {
    const known = new Map<number, Pair>();
    // A law may jump at either end, so the ends are moved inwards by a little more than the rounding of the time.
    const inside = (hours: number): Pair => {
      if (!known.has(hours)) {
        if (++evaluations > limit) throw workLimitError(limit, event);
        known.set(hours, pairAt(Math.min(Math.max(hours, from * (1 + MARGIN)), to * (1 - MARGIN))));
      }
      return known.get(hours)!;
    };
    // On a very short step, the rounding of the times limits how well two rules can agree.
    const precision = Math.max(1e-12, (Number.EPSILON * to) / (to - from));
    for (const which of [0, 1]) {
      const share = (tolerance: number): number =>
        integrate((hours) => inside(hours)[which] / time, from, to, tolerance);
      const whole = Math.max(means[which], which === 0 ? estimate : 0);
      means[which] += share(Math.max(precision * share(Infinity), (1e-12 * whole) / steps.length));
    }
  }

  let unresolved = 0;
  for (const { from, to, event } of steps.filter(({ mayJump }) => mayJump)) {
    unresolved += ((to - from) / time) * Math.abs(pairAt(to)[0] - pairAt(from)[0]);
    if (unresolved <= MAX_UNRESOLVED * means[0]) continue;
    throw new FaultbookError(
      `A mean over the mission cannot be given: the probability of event ${event} changes so briefly that the ` +
        'rounding of the time would show in the result.',
      { code: 'unsupported' },
    );
  }
  return means;
}

/** How often an event occurs, which its probability alone does not tell. */
interface Intensity {
  /** The event's expected occurrences per hour at `time`, given the probabilities that it is down then, and up. */
  at: (time: number, down: number, up: number) => number;
  /** Whether it can occur and then never be repaired. */
  canPersist: boolean;
}

/** The intensity of an event whose state is settled at the start of the mission. */
const CONSTANT: Intensity = { at: () => 0, canPersist: true };

/** The event's failure intensity, or else the reason why it has none. */
function findIntensity({ events, parameters }: FaultTree, name: string): Intensity | string {
  const expression = lawOf(events[name])!;
  if (constantValue(expression, parameters) !== undefined) return CONSTANT;

  // A common-cause group multiplies a law by a constant. The law then applies with that probability.
  const varying: Expression[] = [];
  let share = 1;
  const factors = [expression];
  for (const written of factors) {
    const factor = dereference(written, parameters);
    const value = constantValue(factor, parameters);
    if (value !== undefined) share *= value;
    else if (parseCall(factor).key === 'mul') factors.push(...parseCall(factor).inputs);
    else varying.push(factor);
  }
  const law = varying.length === 1 && share <= 1 ? readPlainLaw(varying[0], parameters) : undefined;
  if (!law) return `the probability of event ${name} is a formula of the time, which does not say how often it fails`;

  const { rate, repairRate, onDemand = 0, scale, shape, shift } = law.values;
  const { testDuration, brokenByTest, coverage, badRestart } = law.values;
  if (testDuration > 0 || brokenByTest > 0) return `the tests of event ${name} take time, or may take it down`;
  if (law.key === 'weibull') {
    if (shape < 1) return `event ${name} has a Weibull shape below 1, so its failure rate is infinite at the start`;
    const at = (time: number): number => {
      const age = (time - shift) / scale;
      const survival = age < 0 ? 0 : Math.exp(-(age ** shape));
      return survival === 0 ? 0 : share * (shape / scale) * age ** (shape - 1) * survival;
    };
    return { at, canPersist: share > 0 };
  }
  const isRepaired =
    (repairRate ?? (law.key === 'periodicTest' ? Infinity : 0)) > 0 && coverage !== 0 && badRestart !== 1;
  return {
    at: (time, down, up) => {
      if (!isRepaired && rate > 0) return rate * share * (1 - onDemand) * Math.exp(-rate * time);
      return rate * (share === 1 ? up : Math.max(0, share - down));
    },
    canPersist: !isRepaired && share * (rate + onDemand) > 0,
  };
}
