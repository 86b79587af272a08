// Compares a printed figure with the value that the library computes.

/** One figure as a source prints it. These are data, kept in data/printed/. */
export interface PrintedFigure {
  /** A name such as 'laprie/cost/rb-2-min', which starts with the source. */
  id: string;
  /** The work, and the place in it. */
  source: string;
  /** What the figure is, in words. */
  what: string;
  /** Exactly as printed, since the last digit sets the tolerance; or a claim in words, such as an ordering. */
  printed: string;
  /** How the figure was read, if that needs saying. */
  note?: string;
  /** For a figure that does not match, the id of the finding that says why. */
  finding?: string | null;
}

/** A group of printed figures, and the way to compute each of them, by id. */
export interface FigureGroup {
  figures: readonly PrintedFigure[];
  compute: () => Record<string, number | string>;
}

/**
 * How a computed value compares with a printed one. A `match` is within half a unit of the last printed digit, and
 * `close` is within one and a half units and 10%.
 */
export type ReproductionStatus = 'match' | 'close' | 'differs';

/** Compares a computed value with a printed one. A claim in words matches when the computed words are the same. */
export function compareWithPrinted(printed: string, computed: number | string): ReproductionStatus {
  if (typeof computed === 'string') return computed === printed ? 'match' : 'differs';
  const [mantissa, exponent = '0'] = printed.toLowerCase().split('e');
  const unit = 10 ** (Number(exponent) - (mantissa.split('.')[1]?.length ?? 0));
  const gap = Math.abs(computed - Number(printed));
  // A value that lies exactly half way, such as 2.245 for 2.25, must not fall out through binary rounding.
  const units = gap / unit - 1e-9;
  if (units <= 0.5) return 'match';
  return units <= 1.5 && gap <= 0.1 * Math.abs(Number(printed)) ? 'close' : 'differs';
}
