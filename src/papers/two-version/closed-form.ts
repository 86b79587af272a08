// Equations 2 to 5 as printed. Their terms alternate in sign and dwarf their sum, so they need many digits.
import { FaultbookError, checkInteger, checkKeys, checkNonNegative, limitError } from '../base/index.js';
import { checkSystem, twoVersionTruncation, type TwoVersionSystem } from './model.js';
import { remainingFaultDistribution } from './pool.js';

/** The options of Carrasco's closed form. */
export interface ClosedFormOptions {
  /** Hours of operation, or `Infinity` for the long run. */
  time: number;
  /** The most related faults that are counted, the paper's n. The default is that of `twoVersionTruncation`. */
  truncation?: number;
  /** The largest truncation that is attempted, since the work grows with its square. The default is 1,000. */
  maxFaults?: number;
}

/** The options of the closed form in high precision. */
export interface HighPrecisionOptions extends ClosedFormOptions {
  /** The decimal digits to work with. By default they are doubled until the result converges. */
  digits?: number;
  /** The most decimal digits to try; 2,000 by default. */
  maxDigits?: number;
}

/** The operations of a mathjs BigNumber that the formula needs. */
interface Real<T> {
  plus(other: T): T;
  minus(other: T): T;
  times(other: T): T;
  div(other: T): T;
  exp(): T;
  toNumber(): number;
}

/** A plain number behind the same operations, so that one formula serves both precisions. */
class Double implements Real<Double> {
  constructor(readonly value: number) {}
  plus(other: Double): Double {
    return new Double(this.value + other.value);
  }
  minus(other: Double): Double {
    return new Double(this.value - other.value);
  }
  times(other: Double): Double {
    return new Double(this.value * other.value);
  }
  div(other: Double): Double {
    return new Double(this.value / other.value);
  }
  exp(): Double {
    return new Double(Math.exp(this.value));
  }
  toNumber(): number {
    return this.value;
  }
}

/** Entry k of `q` and `psi` is for k + 1 faults. */
interface Inputs {
  q: number[];
  psi: number[];
  c: number;
  alpha: number;
  time: number;
}

function prepareInputs(system: TwoVersionSystem, options: ClosedFormOptions): Inputs {
  const { faults, c, alpha, psi: activationRate } = checkSystem(system);
  const { time, truncation = twoVersionTruncation(system), maxFaults = 1000 } = options;
  if (checkInteger('truncation', truncation) > checkInteger('maxFaults', maxFaults)) {
    throw new FaultbookError(
      (formatOption) =>
        `The closed form would count ${truncation} related faults, over the limit of ${maxFaults}. ` +
        `Lower the option ${formatOption('truncation')}, raise ${formatOption('maxFaults')}, or use twoVersionUnsafety.`,
      { code: 'limit', option: 'maxFaults' },
    );
  }
  const rows = remainingFaultDistribution(faults, { upTo: truncation, maxFaults }).slice(1);
  const psi = rows.map(({ k }) => activationRate(k));
  const repeat = psi.findIndex((rate, k) => psi.indexOf(rate) < k);
  if (repeat >= 0) {
    throw new FaultbookError(
      `The closed form divides by zero, since ψ_${psi.indexOf(psi[repeat]) + 1} and ψ_${repeat + 1} are both ` +
        `${psi[repeat]}. twoVersionUnsafety takes equal rates.`,
      { code: 'unsupported' },
    );
  }
  return {
    q: rows.map((row) => row.probability),
    psi,
    c,
    alpha,
    time: time === Infinity ? time : checkNonNegative('time', time),
  };
}

function equation2<T extends Real<T>>(inputs: Inputs, real: (value: number) => T): number {
  if (inputs.c === 0) return 0;
  const [q, psi] = [inputs.q.map(real), inputs.psi.map(real)];
  const [zero, one, c, alpha, minusTime] = [0, 1, inputs.c, inputs.alpha, -inputs.time].map(real);
  const r = alpha.div(c.plus(alpha));
  let [sum, power] = [zero, one];
  for (let k = 0; k < q.length; k++) {
    power = power.times(r);
    sum = sum.plus(q[k].times(one.minus(power)));
    // Neighbouring terms of equation 5, in l and in i alike, differ by this factor.
    const factor = (m: number): T => r.times(psi[m]).div(psi[m].minus(psi[k]));
    const rho = c.plus(alpha).times(psi[k]);
    let inner = one;
    for (let l = 0; l < k; l++) inner = inner.times(factor(l)).plus(one);
    let outer = q[q.length - 1];
    for (let i = q.length - 1; i > k; i--) outer = outer.times(factor(i)).plus(q[i - 1]);
    sum = sum.minus(c.div(rho).times(psi[k]).times(inner).times(outer).times(rho.times(minusTime).exp()));
  }
  return sum.toNumber();
}

function finite(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new FaultbookError('The rounding error of the closed form overflows. Use more digits, or twoVersionUnsafety.', {
    code: 'unsupported',
  });
}

/**
 * The design unsafety by Carrasco's closed form in ordinary doubles, to show how wrong rounding can make it. For
 * results, use `twoVersionUnsafety`.
 *
 * @param system The related faults at release, their activation rate per hour, and how they are diagnosed and
 *   corrected.
 * @param options The time in hours, and the most related faults to count.
 * @example
 * const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
 * twoVersionClosedFormInDoubles(system, { time: 100 }); // → 5.975e-4
 */
export function twoVersionClosedFormInDoubles(system: TwoVersionSystem, options: ClosedFormOptions): number {
  checkKeys('the options of twoVersionClosedFormInDoubles', options, ['time', 'truncation', 'maxFaults']);
  return finite(equation2(prepareInputs(system, options), (value) => new Double(value)));
}

/**
 * The design unsafety by Carrasco's closed form in high precision, and the decimal digits that it took. The digits are
 * doubled until two runs agree to 14. The first call loads mathjs.
 *
 * @param system The related faults at release, their activation rate per hour, and how they are diagnosed and
 *   corrected.
 * @param options The time in hours, the most related faults to count, and the precision.
 * @example
 * const system = { faults: { Nu: 100, Du: 98, Dr: 0 }, c: 0.2, Ed: 0.9, Ec: 0.8, psi: 1e-3 };
 * const { design } = await twoVersionClosedForm(system, { time: 100 });
 * design; // → 5.974779526e-4
 */
export async function twoVersionClosedForm(
  system: TwoVersionSystem,
  options: HighPrecisionOptions,
): Promise<{ design: number; digits: number }> {
  checkKeys('the options of twoVersionClosedForm', options, ['time', 'truncation', 'maxFaults', 'digits', 'maxDigits']);
  const inputs = prepareInputs(system, options);
  const maxDigits = checkInteger('maxDigits', options.maxDigits ?? 2000, 1);
  const { bignumberDependencies, create } = await import('mathjs');
  const withDigits = (precision: number): number => {
    const math = create(bignumberDependencies, { precision });
    return equation2(inputs, (value) => math.bignumber(value));
  };
  if (options.digits !== undefined) {
    const digits = checkInteger('digits', options.digits, 1, maxDigits);
    return { design: finite(withDigits(digits)), digits };
  }
  let digits = 24;
  // Two runs may also agree on 0 because both lost everything, so a true 0 is recognised beforehand.
  if (inputs.time === 0 || inputs.c === 0 || inputs.q.every((q) => q === 0)) return { design: 0, digits };
  let previous = withDigits(digits);
  while ((digits *= 2) <= maxDigits) {
    const design = withDigits(digits);
    if (Math.abs(design - previous) < 1e-14 * design) return { design, digits };
    previous = design;
  }
  throw limitError(`The closed form has not converged within ${maxDigits} digits.`, 'maxDigits');
}
