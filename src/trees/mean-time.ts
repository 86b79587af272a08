// The mean time to failure, as the integral of the probability that the top event has not yet occurred.
import { FaultbookError, checkKeys, integrate } from '../papers/base/index.js';
import type { Expression } from '../papers/cut-sets/expression.js';
import type { FaultTree } from '../papers/cut-sets/model.js';
import { NEGATING, walkTree } from '../papers/cut-sets/structure.js';
import { LIMIT_KEYS, solveDynamicTree, type DynamicOptions } from './dynamic/solved.js';
import { samplingErrorBound } from './laws/balls.js';
import { parameterOf, parseCall } from './laws/call.js';
import { eventEvaluator, lawOf } from './laws/event-probabilities.js';
import { constantRate, constantValue, dereference } from './laws/parameters.js';
import { ExpressionError } from './laws/program.js';
import { OVERRIDE_KEYS, type EvaluationOptions } from './options.js';

/** In hours. An event that has not occurred by this time is taken never to occur. */
const END_OF_TIME = 1e300;

/** Roughly how many times the integral evaluates a module's chain at a late time. They share the limit on operations. */
const POINTS = 200;

/** The most steps of time on which one formula is checked for a fall. */
const MAX_STEPS = 1000;

/**
 * The mean time to failure: the expected hours until the top event first occurs. It is `Infinity` if the top event may
 * never occur. An event with a constant probability has either failed at time 0 or never fails.
 *
 * @param tree A static or a dynamic fault tree, without negation or repair.
 * @param options Values in place of the tree's own, and limits. The mean is over all time, so there is no `time`.
 * @example
 * const tree = faultTree(and('A', 'B'), { A: { rate: 1e-3 }, B: { rate: 1e-3 } });
 * meanTimeToFailure(tree); // → 1500
 */
export function meanTimeToFailure(
  tree: FaultTree,
  options: Omit<EvaluationOptions, 'time'> & DynamicOptions = {},
): number {
  checkKeys('the options of meanTimeToFailure', options, [...OVERRIDE_KEYS, ...LIMIT_KEYS]);
  const negating = walkTree(tree).gates.find((name) => NEGATING.includes(tree.gates[name].type));
  if (negating !== undefined)
    refuseTree(`through its ${tree.gates[negating].type} gate ${negating}, the top event can occur and cease again`);
  const { tree: evaluated, events, modules, evaluate } = solveDynamicTree(tree, options);
  const { probabilitiesAt, settled } = eventLifetimes(evaluated, events);

  // Only whether each event and module can last for ever matters here. The probability that all do could underflow.
  const lasting = [
    ...probabilitiesAt(END_OF_TIME).map(([, up]) => up > 0),
    ...modules.map(({ mean }) => mean === Infinity),
  ];
  if (evaluate(lasting.map((lasts) => (lasts ? [0, 1] : [1, 0])))[1] > 0) return Infinity;
  if (events.length === 0 && modules.length === 1) return evaluate([[0, 1]])[1] > 0 ? modules[0].mean : 0;
  const end = modules.reduce((latest, module) => Math.max(latest, module.settled), settled);
  return areaUnder(
    (time) => evaluate([...probabilitiesAt(time), ...modules.map((module) => module.at(time, POINTS))])[1],
    Math.min(end, END_OF_TIME),
  );
}

function refuseTree(reason: string): never {
  throw new FaultbookError(`A mean time to failure cannot be given for this tree: ${reason}.`, { code: 'unsupported' });
}

interface EventLifetimes {
  /** For each event, the probabilities that it has failed by a time, and that it has not. */
  probabilitiesAt: (time: number) => [number, number][];
  /** The time after which none of them changes any more. */
  settled: number;
}

function eventLifetimes(tree: FaultTree, events: string[]): EventLifetimes {
  const evaluate = eventEvaluator(tree, events);
  const failedAt = (time: number): Float64Array => {
    try {
      return evaluate(time);
    } catch (error) {
      if (!(error instanceof ExpressionError && error.owner)) throw error;
      return refuseTree(
        `it needs every law at all times, and that of ${error.owner.kind} ${error.owner.name} is out of range at ${time} hours`,
      );
    }
  };
  const rates = events.map((name) => constantRate(tree, name));
  const laws = events.flatMap((name, i) =>
    rates[i] === undefined && typeof lawOf(tree.events[name]) === 'object' ? i : [],
  );
  const repaired = laws.find((i) => isRepaired(tree, lawOf(tree.events[events[i]])!));
  if (repaired !== undefined)
    refuseTree(`event ${events[repaired]} is repaired, so its law does not say when it first fails`);
  let last = { time: 0, failed: failedAt(0) };
  const probabilitiesAt: EventLifetimes['probabilitiesAt'] = (time) => {
    const failed = failedAt(time);
    // A user's own formula may fall with time, so each value is compared with the one before.
    const falling = laws.find((i) => (failed[i] - last.failed[i]) * Math.sign(time - last.time) < -1e-12);
    if (falling !== undefined) refuseTree(`the probability of event ${events[falling]} falls with time`);
    last = { time, failed };
    return rates.map((rate, i) => [failed[i], rate === undefined ? 1 - failed[i] : Math.exp(-rate * time)]);
  };
  for (const i of laws) findCheckTimes(tree, lawOf(tree.events[events[i]])!).forEach((time) => probabilitiesAt(time));
  // exp(−800) is below the smallest double.
  const settled = rates.reduce<number>((latest, rate) => Math.max(latest, rate ? 800 / rate : 0), 0);
  return { probabilitiesAt, settled: laws.length > 0 ? END_OF_TIME : settled };
}

/**
 * Ascending times, up to 1e12 hours, that lie close together wherever a formula may change quickly, so that a brief
 * peak shows as a fall. A law with numbers for its fields cannot fall, and needs none.
 */
function findCheckTimes({ parameters }: FaultTree, law: Expression): number[] {
  const isConstant = (field: Expression): boolean => constantValue(field, parameters) !== undefined;
  if (isConstant(law)) return [];
  const { kind, inputs } = parseCall(dereference(law, parameters));
  const isPlain =
    kind === 'law' && inputs.slice(0, -1).every(isConstant) && Object.hasOwn(Object(inputs.at(-1)), 'time');
  if (isPlain) return [];
  const bound = samplingErrorBound(law, parameters);
  const steps = Array.from({ length: 21 }, (_, i) => [i === 0 ? 0 : 4 ** (i - 1), 4 ** i]);
  for (const [from, to] of steps) {
    const middle = (from + to) / 2;
    if (steps.length < MAX_STEPS && bound(from, to).error > 1e-18) steps.push([from, middle], [middle, to]);
  }
  return steps.map(([from, to]) => (from + to) / 2).sort((a, b) => a - b);
}

function isRepaired({ parameters }: FaultTree, law: Expression): boolean {
  const parts = new Set([law]);
  for (const part of parts) {
    if (typeof part === 'number') continue;
    if ('periodicTest' in part || ('glm' in part && constantValue(part.glm.repairRate ?? 0, parameters) !== 0))
      return true;
    const name = parameterOf(part);
    for (const inner of name === undefined ? parseCall(part).inputs : [parameters![name]]) parts.add(inner);
  }
  return false;
}

/** The integral of a probability that falls to 0 by the time `end`, on whatever scales of time it does so. */
function areaUnder(reliability: (time: number) => number, end: number): number {
  const atStart = reliability(0);
  if (atStart === 0) return 0;
  // Each time is four times the one before. The curve falls, so time × value is a lower bound of the area.
  const points = [{ time: 1, value: reliability(1) }];
  let bound = points[0].value;
  const pointAt = (time: number): { time: number; value: number } => {
    const value = reliability(time);
    bound = Math.max(bound, time * value);
    return { time, value };
  };
  // The area after a point is at most value × end. Late times take longest to solve, so it stops early.
  for (let last = points[0]; last.time < end && last.value * end > 1e-12 * bound; points.push(last))
    last = pointAt(4 * last.time);
  while (points[0].time * (atStart - points[0].value) > 1e-6 * bound) points.unshift(pointAt(points[0].time / 4));

  const tolerance = 1e-12 * bound;
  return points.reduce(
    (area, { time, value }) =>
      area + (time * value > 1e-3 * tolerance ? integrate(reliability, time, 4 * time, tolerance) : 0),
    integrate(reliability, 0, points[0].time, tolerance),
  );
}
