import { FaultbookError, checkInteger, checkPositive, checkTime } from '../../core/index.js';
import { DEFAULT_TIME } from '../../fault-tree/index.js';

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

/** Checks the flags before any long work starts. */
export function checkFlags(flags: AnalyzeFlags): Settings {
  const { time = DEFAULT_TIME, mostProbable, samples, seed, maxMegabytes } = flags;
  checkTime('time', time);
  if (mostProbable !== undefined) checkInteger('mostProbable', mostProbable);
  if (samples !== undefined) checkInteger('samples', samples, 2);
  if (maxMegabytes !== undefined) checkPositive('maxMegabytes', maxMegabytes);
  if (seed !== undefined && samples === undefined)
    throw new FaultbookError('--seed needs --samples, as in --samples 10000.');
  return { ...flags, time, cutSets: flags.cutSets || mostProbable !== undefined };
}
