// The unavailability of a periodically tested component. docs/reference/open-psa.md describes the model.
import { FaultbookError, refuse } from '../../papers/base/index.js';

/** The probabilities of being available, failed unnoticed, and under repair. */
type State = [available: number, failed: number, inRepair: number];
/** The state after a span of time, from each of the three states. */
type Transition = [State, State, State];

/** 1 − e^−x, with all its digits when x is small. */
export function failedBy(hazard: number): number {
  return -Math.expm1(-hazard);
}

/** Tests and repairs take no time. At the instant of a test this is the value just before it. */
export function renewedByTests([rate, interval, firstTest, time]: number[]): number {
  if (time <= firstTest) return failedBy(rate * time);
  return failedBy(rate * (lastTest(time, firstTest, interval).since || interval));
}

/** Tests take no time and find every failure, but repairs take time. */
export function repairedAfterTests([rate, repairRate, interval, firstTest, time]: number[]): number {
  return fullyModelledTests([rate, 0, repairRate, interval, firstTest, 0, 0, 1, 1, 0, time]);
}

export function fullyModelledTests(values: number[]): number {
  const [rate, rateInTest, repairRate, interval, firstTest, brokenByTest, testDuration] = values;
  const [availableInTest, coverage, badRestart, time] = values.slice(7);
  if (testDuration > interval) refuse('The testDuration of periodicTest', testDuration, 'at most the interval');
  if (time <= firstTest) return failedBy(rate * time);

  const waiting = (hours: number): Transition => [
    [Math.exp(-rate * hours), failedBy(rate * hours), 0],
    [0, 1, 0],
    afterRepair(rate, repairRate, badRestart, hours),
  ];
  const testing = (hours: number): Transition => {
    const broken = brokenByTest + (1 - brokenByTest) * failedBy(rateInTest * hours);
    return [
      [(1 - brokenByTest) * Math.exp(-rateInTest * hours), (1 - coverage) * broken, coverage * broken],
      [0, 1 - coverage, coverage],
      // A component under repair is not tested.
      afterRepair(rate, repairRate, badRestart, hours),
    ];
  };

  const { periods, since } = lastTest(time, firstTest, interval);
  const period = compose(testing(testDuration), waiting(interval - testDuration));
  const atTest = repeat(waiting(firstTest)[0], period, periods);
  const inTest = since <= testDuration;
  const rest = inTest ? testing(since) : compose(testing(testDuration), waiting(since - testDuration));
  if (inTest && !availableInTest) rest[0] = [0, 1, 0];
  const [available, failed, inRepair] = advance(atTest, rest);
  return (failed + inRepair) / (available + (failed + inRepair));
}

/** The whole periods since the first test, and the hours since the latest one. */
function lastTest(time: number, firstTest: number, interval: number): { periods: number; since: number } {
  if (time === Infinity) {
    throw new FaultbookError(
      'A periodically tested component has no long-run value: its unavailability rises between tests and falls at ' +
        'each one. Give a finite time.',
      { code: 'unsupported', option: 'time' },
    );
  }
  const elapsed = (time - firstTest) / interval;
  if (elapsed > Number.MAX_SAFE_INTEGER) refuse('The number of tests', elapsed, 'below 2^53');
  const nearest = Math.round(elapsed);
  // 0.3 hours is the instant of a test every 0.1 hours, whichever way the binary fractions round.
  const isInstant = nearest > 0 && Math.abs(time - firstTest - nearest * interval) <= 2 * Number.EPSILON * time;
  const periods = isInstant ? nearest : Math.floor(elapsed);
  return { periods, since: isInstant ? 0 : time - firstTest - periods * interval };
}

/** The state some hours after being under repair: the repair may end, and the component may then fail again. */
function afterRepair(rate: number, repairRate: number, badRestart: number, hours: number): State {
  const slower = Math.min(rate, repairRate);
  const gap = Math.abs(rate - repairRate);
  // The convolution of the two survival functions, in a form that holds when the rates are close or equal.
  const overlap = Math.exp(-slower * hours) * (gap === 0 ? hours : failedBy(gap * hours) / gap);
  // Rounding may leave this just below 0, but only when the repair has almost surely not ended.
  const failedAgain = Math.max(0, failedBy(slower * hours) - slower * overlap);
  return [
    (1 - badRestart) * repairRate * overlap,
    badRestart * failedBy(repairRate * hours) + (1 - badRestart) * failedAgain,
    Math.exp(-repairRate * hours),
  ];
}

/** Only positive terms are added. Scaling to a sum of 1 keeps rounding from growing with the number of periods. */
function advance([available, failed, inRepair]: State, [a, f, r]: Transition): State {
  const to = (i: number): number => available * a[i] + failed * f[i] + inRepair * r[i];
  const total = to(0) + to(1) + to(2);
  return [to(0) / total, to(1) / total, to(2) / total];
}

function compose(first: Transition, second: Transition): Transition {
  return [advance(first[0], second), advance(first[1], second), advance(first[2], second)];
}

/** The state after `count` such transitions, by repeated squaring. */
function repeat(state: State, transition: Transition, count: number): State {
  for (let left = count; left > 0; left = Math.floor(left / 2)) {
    if (left % 2 === 1) state = advance(state, transition);
    transition = compose(transition, transition);
  }
  return state;
}
