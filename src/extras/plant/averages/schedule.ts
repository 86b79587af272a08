// Where the events' laws jump or change quickly, so that an integral over the mission cannot step over it.
import { FaultbookError } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { FaultTree } from '../../../papers/cut-sets/model.js';
import { parameterOf, parseCall } from '../../../trees/laws/call.js';
import { lawOf } from '../../../trees/laws/event-probabilities.js';
import { constantValue, dereference } from '../../../trees/laws/parameters.js';

/** A polynomial in plain laws changes quickly only where they do. The empty key is a reference to a parameter. */
const POLYNOMIAL = ['', 'add', 'sub', 'mul', 'neg', 'mean'];

export interface Schedule {
  /** The times at which a law jumps or has a kink: `first`, and again after every `interval`. */
  breaks: { first: number; interval: number }[];
  /** The highest rate per hour at which any law moves after a break. */
  fastest: number;
  /** The events with any other formula of the time, which may change quickly anywhere. */
  formulas: string[];
}

/** The fields of a law that are rates (−1) or spans of time (1). */
const POWERS_OF_TIME: Record<string, number> = {
  ...{ rate: -1, repairRate: -1, rateInTest: -1 },
  ...{ interval: 1, firstTest: 1, testDuration: 1, scale: 1, shift: 1 },
};

/** A law's fields by name, in hours. Undefined unless it is a law of the mission time whose other fields are constant. */
export function readPlainLaw(
  expression: Expression,
  parameters: FaultTree['parameters'],
): { key: string; values: Record<string, number> } | undefined {
  const { key, kind, inputs, fields } = parseCall(expression);
  const unitsPerHour = kind === 'law' && readClock(inputs.at(-1)!, parameters);
  if (!unitsPerHour) return undefined;
  const values = inputs.slice(0, -1).map((input) => constantValue(input, parameters));
  if (values.includes(undefined)) return undefined;
  const inHours = (name: string, value: number): number => value / unitsPerHour ** (POWERS_OF_TIME[name] ?? 0);
  return { key, values: Object.fromEntries(values.map((value, i) => [fields![i][0], inHours(fields![i][0], value!)])) };
}

/** The factor by which `clock` multiplies the mission time, as it does in a law in years. It is 0 for any other formula. */
function readClock(clock: Expression, parameters: FaultTree['parameters']): number {
  const written = dereference(clock, parameters);
  const [factor, time, ...others] = (Object(written).mul ?? [1, written]) as Expression[];
  return typeof factor === 'number' && Object.hasOwn(Object(time), 'time') && others.length === 0 ? factor : 0;
}

export function findSchedule({ events, parameters }: FaultTree, names: readonly string[]): Schedule {
  const breaks = new Map<string, Schedule['breaks'][number]>();
  const addBreak = (first: number, interval = Infinity): unknown =>
    breaks.set(`${first} ${interval}`, { first, interval });
  let fastest = 0;
  const formulas = new Set<string>();
  for (const name of names) {
    const parts = new Set([lawOf(events[name])!]);
    for (const part of parts) {
      if (constantValue(part, parameters) !== undefined) continue;
      const parameter = parameterOf(part);
      const { key, inputs } = parameter === undefined ? parseCall(part) : { key: '', inputs: [parameters![parameter]] };
      const law = key ? readPlainLaw(part, parameters) : undefined;
      if (law) {
        const { rate = 0, repairRate = 0, rateInTest = 0, scale = Infinity } = law.values;
        const { shift, firstTest, interval, testDuration = 0 } = law.values;
        fastest = Math.max(fastest, rate + repairRate, rateInTest, 1 / scale);
        // With a large shape, the failures crowd around one time.
        if (key === 'weibull') for (const offset of [0, scale]) addBreak(shift + offset);
        if (key === 'periodicTest') for (const offset of [0, testDuration]) addBreak(firstTest + offset, interval);
      } else if (key === 'periodicTest') {
        throw new FaultbookError(
          `A mean over the mission cannot be given: through ${key}, the probability of event ${name} jumps at times ` +
            'that are not known in advance. For a tested component, use periodicTest with constant fields.',
          { code: 'unsupported' },
        );
      } else {
        if (!POLYNOMIAL.includes(key)) formulas.add(name);
        for (const input of inputs) parts.add(input);
      }
    }
  }
  return { breaks: [...breaks.values()], fastest, formulas: [...formulas] };
}

/** At least the number of breaks until `time`. */
export function countBreaks({ breaks }: Schedule, time: number): number {
  return breaks.reduce((sum, { first, interval }) => sum + (first < time ? 1 + (time - first) / interval : 0), 0);
}

/** Splits the mission into spans on which every law is smooth. They are short just after a break, where repairs end. */
export function splitMission({ breaks, fastest }: Schedule, time: number): [from: number, to: number][] {
  const starts = new Set([0]);
  for (const { first, interval } of breaks) {
    for (let n = 1, at = first; at < time; at = first + n++ * interval) starts.add(at);
  }
  const sorted = [...starts].sort((a, b) => a - b);
  return sorted.flatMap((start, i) => {
    const end = sorted[i + 1] ?? time;
    const ends = [start];
    for (let length = 8 / fastest; start + 2 * length < end; length *= 16) ends.push(start + length);
    return ends.map((from, n): [number, number] => [from, ends[n + 1] ?? end]);
  });
}
