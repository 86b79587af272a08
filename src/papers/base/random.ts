import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { checkInteger } from './checks.js';

/** A source of uniform numbers in [0, 1). */
export type Random = () => number;

/** Uniform numbers in [0, 1) with 53 random bits each. The same seed gives the same sequence on every machine. */
export function seededRandom(seed: number): Random {
  const generator = xoroshiro128plus(checkInteger('seed', seed, 0, 2 ** 32 - 1));
  // Neighbouring seeds start from neighbouring states; a jump of 2^64 steps takes them far apart.
  generator.jump();
  return () => uniformFloat64(generator);
}
