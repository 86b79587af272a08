// Adaptive Clenshaw-Curtis quadrature. Its points include both ends, so a step or a kink cannot hide near one.

/** The rule with half as many intervals uses every other point, and so checks it for free. */
const INTERVALS = 32;

/** On [0, 1], for the points (1 − cos(kπ/n)) / 2. */
function quadratureWeights(n: number): number[] {
  return Array.from({ length: n + 1 }, (_, k) => {
    let sum = 1;
    for (let j = 1; j <= n / 2; j++)
      sum -= ((j === n / 2 ? 1 : 2) * Math.cos((2 * j * k * Math.PI) / n)) / (4 * j * j - 1);
    return sum / (k === 0 || k === n ? 2 * n : n);
  });
}

/** The integral of a bounded `f`. A piece is halved until the coarser rule is within the absolute `tolerance`. */
export function integrate(f: (x: number) => number, from: number, to: number, tolerance: number): number {
  const [fine, coarse] = [quadratureWeights(INTERVALS), quadratureWeights(INTERVALS / 2)];
  const over = (low: number, high: number): number => {
    const [width, middle] = [high - low, (low + high) / 2];
    const values = fine.map((_, k) => f(low + width * Math.sin((k * Math.PI) / (2 * INTERVALS)) ** 2));
    const result = width * fine.reduce((sum, weight, k) => sum + weight * values[k], 0);
    const check = width * coarse.reduce((sum, weight, k) => sum + weight * values[2 * k], 0);
    const canImprove = Math.abs(result - check) > tolerance && middle > low && middle < high;
    return canImprove ? over(low, middle) + over(middle, high) : result;
  };
  return over(from, to);
}
