import {
  FaultbookError,
  checkInteger,
  checkNonNegative,
  checkPositive,
  checkTime,
} from '../../../papers/base/index.js';
import { DEFAULT_TIME } from '../../../trees/laws/event-probabilities.js';

export interface AnalyzeFlags {
  top?: string;
  time?: number;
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
  commonCause: boolean;
  commonCauseDivides?: 'probability' | 'rate';
  convertUnits?: boolean;
  histograms?: 'scram' | 'specification';
  maxNodes?: number;
  maxFussellVeselyNodes?: number;
  maxStates?: number;
  maxOperations?: number;
  maxEvaluations?: number;
  maxMegabytes?: number;
  maxElements?: number;
  maxGroupEvents?: number;
}

export type Settings = AnalyzeFlags & { time: number };

const MOST_TRIALS = 1e9;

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
  if (simulate !== undefined) checkInteger('simulate', simulate, 1, MOST_TRIALS);
  if (precision !== undefined && simulate !== undefined)
    throw new FaultbookError(
      '--precision is for guaranteed bounds, which --simulate does not give. Choose one of them.',
    );
  if (seed !== undefined && (samples ?? simulate) === undefined)
    throw new FaultbookError('--seed needs --samples or --simulate, as in --samples 10000.');
  return { ...flags, time, cutSets: flags.cutSets || mostProbable !== undefined };
}
