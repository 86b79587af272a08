// What can go wrong in one execution (Laprie, Arlat, Béounes and Kanoun 1990, Table 4).
import { FaultbookError, checkChoice, checkKeys, checkProbability } from '../base/index.js';

/** Recovery blocks, N self-checking programming and N-version programming. */
export type LaprieMethod = 'RB' | 'NSCP' | 'NVP';

export const METHODS: readonly LaprieMethod[] = ['RB', 'NSCP', 'NVP'];

/**
 * The probability that one execution activates each kind of fault; the kinds exclude each other. All but `pI` default
 * to 0. An architecture has no faults among more variants than it runs: two for RB, three for NVP, four for NSCP.
 */
export interface LaprieFaults {
  /** An independent fault in one given variant. */
  pI: number;
  /** An independent fault in the decider. */
  pID?: number;
  /** A related fault among two given variants. */
  p2V?: number;
  /** A related fault among three given variants. */
  p3V?: number;
  /** A related fault among four variants. */
  p4V?: number;
  /** A related fault between the variants and the decider. */
  pRVD?: number;
}

/** Probabilities for one execution. A separate failure is always detected, so an undetected one is common-mode. */
export interface LaprieFailure {
  /** From independent faults in several variants at once. */
  separate: number;
  /** From one related or decider fault, with no result delivered. */
  commonModeDetected: number;
  /** `separate` and `commonModeDetected` together. */
  detected: number;
  /** A wrong result is delivered. */
  undetected: number;
  /** `detected` and `undetected` together. */
  total: number;
}

type Terms = [separate: number, commonModeDetected: number, undetected: number];

const TABLE_4: Record<LaprieMethod, (faults: Required<LaprieFaults>) => Terms> = {
  RB: ({ pI, pID, p2V, pRVD }) => [pI ** 2, pID + p2V, pRVD],
  NSCP: ({ pI, pID, p2V, p3V, p4V, pRVD }) => [(pI * (2 - pI)) ** 2, pID + 4 * p2V, p2V + 4 * p3V + p4V + pRVD],
  NVP: ({ pI, pID, p2V, p3V, pRVD }) => [pI ** 2 * (3 - 2 * pI), pID, 3 * p2V + p3V + pRVD],
};

function checkFaults(faults: LaprieFaults): Required<LaprieFaults> {
  checkKeys('faults', faults, ['pI', 'pID', 'p2V', 'p3V', 'p4V', 'pRVD']);
  const { pI, pID = 0, p2V = 0, p3V = 0, p4V = 0, pRVD = 0 } = faults;
  const full = { pI, pID, p2V, p3V, p4V, pRVD };
  for (const [name, value] of Object.entries(full)) checkProbability(name, value);
  return full;
}

function addUpFailures(name: string, [separate, commonModeDetected, undetected]: Terms): LaprieFailure {
  const detected = separate + commonModeDetected;
  const total = detected + undetected;
  if (total > 1 + 4 * Number.EPSILON) {
    throw new FaultbookError(
      `The failure probabilities of ${name} add up to ${total}. The kinds of fault exclude each other in this model, ` +
        'so the sum must be at most 1.',
    );
  }
  return { separate, commonModeDetected, detected, undetected, total };
}

/**
 * The probabilities that software faults make one execution fail, detected or not. This is Laprie's Table 4, for
 * RB/1/1, NSCP/1/1 and NVP/1/1.
 *
 * @param method 'RB', 'NSCP' or 'NVP'.
 * @param faults The probability that one execution activates each kind of fault.
 * @example
 * laprieFailure('NVP', { pI: 0.1 }).total; // → 0.028
 */
export function laprieFailure(method: LaprieMethod, faults: LaprieFaults): LaprieFailure {
  return addUpFailures(method, TABLE_4[checkChoice('method', method, METHODS)](checkFaults(faults)));
}

/** Two variants and a comparator: what is left of NSCP or NVP after a hardware failure. */
export function pairFailure(faults: LaprieFaults): LaprieFailure {
  const { pI, pID, pRVD } = checkFaults(faults);
  return addUpFailures('the degraded pair', [pI * (2 - pI), pID, pRVD]);
}
