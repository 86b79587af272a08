// Musa's estimate of a program's failure rate before any test, as C. Johnson's slides give it: λ0 = K·P·W0.
import {
  FaultbookError,
  checkChoice,
  checkKeys,
  checkNonNegative,
  checkPositive,
  checkProbability,
} from '../../papers/base/index.js';

/**
 * The machine instructions that one line of source becomes, by language, for `musaFailureRate`.
 *
 * @example
 * EXPANSION_RATIOS.Ada; // → 4.5
 */
export const EXPANSION_RATIOS = {
  Assembler: 1,
  'Macro assembler': 1.5,
  C: 2.5,
  COBOL: 3,
  FORTRAN: 3,
  Ada: 4.5,
} as const;

/** A program and its machine, as `musaFailureRate` needs them. The symbols are Musa's. */
export interface MusaProgram {
  /** SLOC: lines of source, without reused code. */
  sourceLines: number;
  /** r: the instructions that the machine executes in a second. */
  instructionRate: number;
  /** One of `EXPANSION_RATIOS`. For another language give `expansionRatio` instead. */
  language?: string;
  /** ER: machine instructions for each line of source. */
  expansionRatio?: number;
  /** K: the chance that one fault gives a failure in one pass through the program; 4.2e-7 by default. */
  faultExposure?: number;
  /** The fault density, which gives the number of faults W0 where `inherentFaults` is not known; 6 by default. */
  faultsPerThousandLines?: number;
  /** N: the faults in the program, from judgement or experience. Then W0 = N·B. */
  inherentFaults?: number;
  /** B: the share of `inherentFaults` that become failures; 0.95 by default. */
  conversionRate?: number;
}

/** Musa's initial failure rate, with the two factors of it that come from the program. */
export interface MusaEstimate {
  /** P = r / (SLOC·ER): how many times a second the machine could execute the whole program. */
  executionsPerSecond: number;
  /** W0: the faults in the program before any test. */
  initialFaults: number;
  /** λ0, in failures for each second of execution time, which is not calendar time. */
  failuresPerSecond: number;
  /** λ0, for each hour of execution time. */
  failuresPerHour: number;
}

const SECONDS_PER_HOUR = 3600;

/**
 * Musa's initial failure rate of a program, from its size, its language and the speed of its machine.
 *
 * @param program Its lines of source, its language, and the instructions that its machine executes in a second.
 * @example
 * const estimate = musaFailureRate({ sourceLines: 10_000, language: 'C', instructionRate: 1e6 });
 * estimate.failuresPerSecond; // → 0.001008
 */
export function musaFailureRate(program: MusaProgram): MusaEstimate {
  const {
    sourceLines,
    instructionRate,
    faultExposure = 4.2e-7,
  } = checkKeys('the program', program, [
    'sourceLines',
    'instructionRate',
    'language',
    'expansionRatio',
    'faultExposure',
    'faultsPerThousandLines',
    'inherentFaults',
    'conversionRate',
  ]);
  const instructions = checkPositive('sourceLines', sourceLines) * findExpansionRatio(program);
  const executionsPerSecond = checkPositive('instructionRate', instructionRate) / instructions;
  const initialFaults = estimateInitialFaults(program);
  const failuresPerSecond = checkProbability('faultExposure', faultExposure) * executionsPerSecond * initialFaults;
  return {
    executionsPerSecond,
    initialFaults,
    failuresPerSecond,
    failuresPerHour: failuresPerSecond * SECONDS_PER_HOUR,
  };
}

function findExpansionRatio({ language, expansionRatio }: MusaProgram): number {
  if ((language === undefined) === (expansionRatio === undefined)) {
    throw new FaultbookError('The program needs either a language or an expansionRatio, and not both.');
  }
  if (language === undefined) return checkPositive('expansionRatio', expansionRatio);
  const languages = Object.keys(EXPANSION_RATIOS) as (keyof typeof EXPANSION_RATIOS)[];
  return EXPANSION_RATIOS[checkChoice('language', language, languages)];
}

function estimateInitialFaults({
  sourceLines,
  faultsPerThousandLines,
  inherentFaults,
  conversionRate,
}: MusaProgram): number {
  if (inherentFaults === undefined) {
    if (conversionRate !== undefined) throw new FaultbookError('conversionRate applies to inherentFaults. Give both.');
    return (checkNonNegative('faultsPerThousandLines', faultsPerThousandLines ?? 6) * sourceLines) / 1000;
  }
  if (faultsPerThousandLines !== undefined) {
    throw new FaultbookError('The program takes either faultsPerThousandLines or inherentFaults, and not both.');
  }
  return (
    checkNonNegative('inherentFaults', inherentFaults) * checkProbability('conversionRate', conversionRate ?? 0.95)
  );
}
