// Drawing deviates. Each takes one uniform number through its inverse distribution function, so that with one seed a
// small change of a parameter makes a small change of every sample, and sliders move smoothly.
import betaincinv from '@stdlib/math-base-special-betaincinv';
import erfcinv from '@stdlib/math-base-special-erfcinv';
import gammaincinv from '@stdlib/math-base-special-gammaincinv';
import type { Random } from '../../papers/base/index.js';
import { histogramBins } from './forms.js';
import type { Draw } from './program.js';

export function drawWith(random: Random): Draw {
  // The normal quantile of 0 is infinite, so 0 is replaced by half the smallest step of the random numbers.
  return (key, values) => QUANTILES[key](values)(random() || 2 ** -54);
}

/** For each deviate, its inverse distribution function, given the values of its arguments. */
export const QUANTILES: Record<string, (values: number[]) => (level: number) => number> = {
  uniform: (values) => (level) => values[0] + level * (values[1] - values[0]),
  normal: (values) => (level) => values[0] + values[1] * normalQuantile(level),
  lognormal(values) {
    if (values.length === 2) return (level) => Math.exp(values[0] + values[1] * normalQuantile(level));
    const [mean, errorFactor, confidence] = values;
    const sigma = Math.log(errorFactor) / normalQuantile(confidence);
    return (level) => mean * Math.exp(sigma * normalQuantile(level) - sigma ** 2 / 2);
  },
  gamma([shape, scale]) {
    return (level) => scale * gammaincinv(level, shape);
  },
  beta([alpha, beta]) {
    return (level) => betaincinv(level, alpha, beta);
  },
  histogram(values) {
    const bins = histogramBins(values).filter(({ share }) => share > 0);
    return (level) => {
      for (const { from, to, share } of bins) {
        if (level < share) return from + (level / share) * (to - from);
        level -= share;
      }
      return bins[bins.length - 1].to;
    };
  },
};

function normalQuantile(level: number): number {
  return -Math.SQRT2 * erfcinv(2 * level);
}
