import { inform } from '../../../cli/output.js';
import {
  FaultbookError,
  checkInteger,
  checkNonNegative,
  checkPositive,
  checkTime,
  listed,
  quote,
  renderMessage,
  type Wording,
} from '../../../papers/base/index.js';
import type { DynamicOptions } from '../../../trees/dynamic/solved.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import { DEFAULT_TIME } from '../../../trees/laws/event-probabilities.js';
import type { OpenPsaOptions } from '../open-psa/read.js';

/** The flags that go to the library have the names of its options. */
export interface AnalyzeFlags extends Omit<OpenPsaOptions, 'file' | 'readFile'>, DynamicOptions {
  cutSets?: boolean;
  mostProbable?: number;
  importance?: boolean;
  mttf?: boolean;
  averages?: boolean;
  house?: string[];
  parameter?: string[];
  samples?: number;
  precision?: number;
  simulate?: number;
  seed?: number;
  svg?: string;
  json?: boolean;
  maxFussellVeselyNodes?: number;
  maxEvaluations?: number;
  maxMegabytes?: number;
}

export type Settings = AnalyzeFlags & { time: number };

const MAX_TRIALS = 1e9;

/** Whether the flags ask for something that only the exact decision diagram gives. */
export function needsDiagram({ cutSets, importance, samples }: Settings): boolean {
  return Boolean(cutSets || importance || samples !== undefined);
}

/** Checks the flags before any long work starts. */
export function checkFlags(flags: AnalyzeFlags): Settings {
  const { time = DEFAULT_TIME, mostProbable, samples, precision, simulate, seed, maxMegabytes } = flags;
  checkTime('time', time);
  if (mostProbable !== undefined) checkInteger('mostProbable', mostProbable);
  if (samples !== undefined) checkInteger('samples', samples, 2);
  if (maxMegabytes !== undefined) checkPositive('maxMegabytes', maxMegabytes);
  if (precision !== undefined) checkNonNegative('precision', precision);
  if (simulate !== undefined) checkInteger('simulate', simulate, 1, MAX_TRIALS);
  if (precision !== undefined && simulate !== undefined)
    throw new FaultbookError(
      '--precision is for guaranteed bounds, which --simulate does not give. Choose one of them.',
    );
  if (seed !== undefined && (samples ?? simulate) === undefined)
    throw new FaultbookError('--seed needs --samples or --simulate, as in --samples 10000.');
  return { ...flags, time, cutSets: flags.cutSets || mostProbable !== undefined };
}

/** Applies --house and --parameter. They change the model as it is read, so its checks and warnings see the new values. */
export function setValues(
  { events, parameters }: Pick<Definitions, 'events' | 'parameters'>,
  { house = [], parameter = [] }: Settings,
): void {
  const houses = [...events].flatMap(([name, { kind }]) => (kind === 'house' ? name : []));
  for (const [name, value] of readPairs('house', house, 'house event', houses)) {
    if (!/^(true|false|1|0)$/i.test(value)) refuseValue('house', name, value, 'true or false');
    events.set(name, { ...events.get(name), probability: Number(/^(true|1)$/i.test(value)) });
  }
  for (const [name, value] of readPairs('parameter', parameter, 'parameter', [...parameters.keys()])) {
    if (value === '' || !Number.isFinite(Number(value))) refuseValue('parameter', name, value, 'a finite number');
    parameters.set(name, Number(value));
  }
}

/** The value for each name, from the texts `name=value` that were given with one flag. */
function readPairs(option: string, texts: string[], kind: string, known: string[]): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const at = text.lastIndexOf('=');
    if (at < 0) refuseFlag(option, `takes name=value, but was given ${quote(text)}.`);
    const name = text.slice(0, at).trim();
    if (!known.includes(name))
      refuseFlag(
        option,
        `names ${quote(name)}, but the model has no such ${kind}. It has: ${listed(known, 30) || 'none'}.`,
      );
    if (pairs.has(name)) refuseFlag(option, `sets ${name} twice. Give it one value.`);
    pairs.set(name, text.slice(at + 1).trim());
  }
  return pairs;
}

function refuseValue(option: string, name: string, value: string, allowed: string): never {
  refuseFlag(option, `must set ${name} to ${allowed}, but the value is ${quote(value)}.`);
}

function refuseFlag(option: string, fault: string): never {
  throw new FaultbookError((formatOption) => `${formatOption(option)} ${fault}`, { option });
}

/** Each option of the library that a warning may name has a flag of the same name: `convertUnits` is `--convert-units`. */
function flagFor(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function warn(message: Wording): void {
  inform(`warning: ${renderMessage(message, flagFor)}`);
}
