// Weighted sums, whose parts keep the order in which the program wrote them.
import { ONE, ZERO, plus, times, type Rational } from './rational.js';

export interface Linear<Part> {
  /** No weight is zero. */
  parts: Map<Part, Rational>;
  constant: Rational;
}

export function single<Part>(part: Part): Linear<Part> {
  return { parts: new Map([[part, ONE]]), constant: ZERO };
}

/** The constant plus each sum times its factor. */
export function combine<Part>(sums: [Linear<Part>, Rational][], constant = ZERO): Linear<Part> {
  const parts = new Map<Part, Rational>();
  for (const [sum, factor] of sums) {
    constant = plus(constant, times(sum.constant, factor));
    for (const [part, weight] of sum.parts) parts.set(part, plus(parts.get(part) ?? ZERO, times(weight, factor)));
  }
  for (const [part, weight] of parts) if (weight[0] === 0n) parts.delete(part);
  return { parts, constant };
}
