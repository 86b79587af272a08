// Why printed figures and computed ones differ. Figures that differ for one reason share a finding.
import data from '../../data/printed/findings.json' with { type: 'json' };

/**
 * Why a computed value does not match a printed one.
 *
 * - `misprint`: a slip in our copy, where the source itself shows what is meant.
 * - `inconsistent`: two parts of the source disagree.
 * - `rounding`: the source rounds or approximates where we do not.
 * - `our-reconstruction`: the result rests on a figure that our copy lacks and we rebuilt, so it cannot be checked.
 * - `second-hand`: we have the number only as others quote it.
 * - `unexplained`: we do not know the reason, and any that the finding offers is a guess.
 */
export type ReproductionCause =
  'misprint' | 'inconsistent' | 'rounding' | 'our-reconstruction' | 'second-hand' | 'unexplained';

export interface Finding {
  id: string;
  cause: ReproductionCause;
  /** The finding in one sentence. */
  title: string;
  /** The evidence for it. */
  explanation: string;
  /** Whether the source's conclusion survives, and why. */
  conclusion: string;
}

/** The most consequential come first. Those that come from the limits of our copies come last. */
export const FINDINGS = data.findings as readonly Finding[];

/** Whether a finding comes from what we could not see, and so is no evidence of a fault in the source. */
export function isLimitOfOurCopy({ cause }: Finding): boolean {
  return cause === 'our-reconstruction' || cause === 'second-hand';
}
