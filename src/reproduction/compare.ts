// Compares a printed figure with the value that the library computes.
import { refuse } from '../papers/base/index.js';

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

/** A number as a paper prints it. */
interface PrintedNumber {
  value: number;
  /** What 1 in its last digit is worth. */
  unit: number;
  /** How many significant digits it has. */
  digits: number;
  isPercent: boolean;
  hasPower: boolean;
}

/** Digits may be grouped in threes: by commas or spaces before the point, and by spaces after it. */
const MANTISSA = /^(?<sign>[+-]?)(?<whole>[1-9]\d{0,2}(?:[, ]\d{3})+|\d*)(?:\.(?<decimals>(?:\d{3} )*\d*))?$/;
/** A power of ten after a sign of multiplication may have lost its ^, as it does when it is copied from a PDF. */
const POWER = /(?: ?[ed] ?|(?:^| ?[×x*·⋅] ?| )10 ?(?:\^|\*\*) ?| ?[×x*·⋅] ?10 ?(?=[+-]))[{(]?([+-]? ?\d+)[})]?$/i;

/** Reads `3.90e-5`, `1.2 × 10^-5`, `9,333`, `3.1%`, `.003` and the like, in plain text, Unicode or TeX. */
export function readPrinted(printed: string): PrintedNumber | undefined {
  const text = printed
    .replace(/[⁺⁻⁰¹²³⁴-⁹]+/g, '^$&')
    .normalize('NFKC')
    .replace(/[−–‐]/g, '-')
    .replace(/\\times|\\cdot/g, '×')
    .replace(/\$|\\(?=%)|\{(?=,\})|(?<=\{,)\}/g, '')
    .replace(/(\s|\\,)+/g, ' ')
    .trim();
  const number = text.replace(/ ?%$/, '');
  const power = number.match(POWER);
  const mantissa = number.slice(0, power?.index) || (power?.[0].startsWith('10') ? '1' : '');
  const { sign, whole, decimals = '' } = mantissa.match(MANTISSA)?.groups ?? {};
  if (!whole && !decimals) return undefined;
  const isPercent = number !== text;
  const lastPlace =
    Number(power?.[1].replace(' ', '') ?? 0) - decimals.replaceAll(' ', '').length - (isPercent ? 2 : 0);
  const digits = String(BigInt((whole + decimals).replace(/\D/g, '')));
  const [value, unit] = [Number(`${sign}${digits}e${lastPlace}`), Number(`1e${lastPlace}`)];
  return { value, unit, digits: digits.length, isPercent, hasPower: power !== null };
}

/**
 * Compares a computed value with a printed one. A claim in words matches when the computed words are the same. An error
 * calls the printed value by `name`.
 */
export function compareWithPrinted(printed: string, computed: number | string, name = 'printed'): ReproductionStatus {
  if (typeof computed === 'string') return computed === printed ? 'match' : 'differs';
  const allowed = "one number with a decimal point, if any, such as '3.90e-5', '1.2 × 10^-5', '9,333' or '3.1%'";
  const { value, unit } = readPrinted(printed) ?? refuse(name, printed, allowed);
  const gap = Math.abs(computed - value);
  // A value that lies exactly half way, such as 2.245 for 2.25, must not fall out through binary rounding.
  const units = gap / unit - 1e-9;
  if (units <= 0.5) return 'match';
  return units <= 1.5 && gap <= 0.1 * Math.abs(value) ? 'close' : 'differs';
}
