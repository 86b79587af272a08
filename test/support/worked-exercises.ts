// The exercises of the shipped notebooks, worked from what their worksheets print and without the library.
// Each function takes a student's numbers, and gives the answers by the names of their boxes.
import { range } from '../../src/library.js';

const sum = (terms) => terms.reduce((total, term) => total + term, 0);
const choose = (n, k) => (k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k);
const atLeast = (k, n, p) => sum(range(k, n).map((j) => choose(n, j) * p ** j * (1 - p) ** (n - j)));
const majority = (p, n = 3) => atLeast((n + 1) / 2, n, p);
const any = (...ps) => ps.reduce((total, p) => total + (1 - total) * p, 0);
const cleanTrials = (bound) => Math.ceil(Math.log(0.025) / Math.log1p(-bound));

/** Every way for these events to occur or not, with its probability. */
const outcomes = (chances) =>
  Object.entries<number>(chances).reduce(
    (all, [name, p]) =>
      all.flatMap((one) => [
        { ...one, [name]: true, weight: one.weight * p },
        { ...one, [name]: false, weight: one.weight * (1 - p) },
      ]),
    [{ weight: 1 }],
  );
const chanceOf = (chances, holds) => sum(outcomes(chances).map((one) => (holds(one) ? one.weight : 0)));

/** The probability of each state of a chain at a time, by Taylor steps. It starts in state 0. */
function solveChain(arrows, time, steps = 400) {
  let P = range(0, Math.max(...arrows.flatMap(([from, to]) => [from, to]))).map((i) => Number(i === 0));
  for (let step = 0; step < steps; step++) {
    let term = P;
    for (let order = 1; order < 12; order++) {
      const next = P.map(() => 0);
      for (const [from, to, rate] of arrows) {
        const flow = (term[from] * rate * time) / steps / order;
        next[from] -= flow;
        next[to] += flow;
      }
      term = next;
      P = P.map((p, i) => p + next[i]);
    }
  }
  return P;
}

function ringFails(p, q) {
  const five = range(0, 4);
  const chances = Object.fromEntries(
    five.flatMap((i) => [
      [`N${i}`, p],
      [`L${i}`, q],
    ]),
  );
  const reachedFrom = (start, failed) => {
    const end = five.findIndex((k) => failed[`L${(start + k) % 5}`]);
    return range(0, end < 0 ? 4 : end).filter((k) => !failed[`N${(start + k) % 5}`]).length;
  };
  return chanceOf(chances, (failed) => five.every((start) => reachedFrom(start, failed) < 4));
}

function rareEventSum(chances, holds) {
  const names = Object.keys(chances);
  const minimal = outcomes(chances).filter(
    (one) => holds(one) && names.every((name) => !one[name] || !holds({ ...one, [name]: false })),
  );
  return sum(minimal.map((one) => names.reduce((product, name) => product * (one[name] ? chances[name] : 1), 1)));
}

const KNIGHT_LEVESON = [983539, 15206, 551, 343, 242, 73, 32, 12, 2];

export const WORKED = {
  '00': ({ p, v }) => ({ 1: p / any(v, majority(p)), 2: any(v, majority(p, 5)), '3a': any(v * v, majority(p)) }),
  '01': ({ p, q, event, gate }) => ({
    '1a': any(p, q) ** 2,
    '1b': any(q, p * p),
    '2b': rareEventSum(
      { A: q, B: p, C: p, D: p, E: p },
      (e) => (e.A || e.B) && (e.A || e.C) && gate.split(' or ').some((name) => e[name]),
    ),
    '3b': chanceOf(
      { A1: 0.05, A2: 0.1, A3: 0.15, A4: p, A5: 0.25, [event]: 1 },
      ({ A1, A2, A3, A4, A5 }) => ((A1 || A2) && (A3 || A4)) || (A4 && A5),
    ),
    '4a': 6 * p ** 2,
    '4b': 12 * p ** 3 + 3 * p ** 4,
    '4c': atLeast(2, 4, p),
    '5b': ringFails(p, q),
  }),
  '02': ({ easy, easyMass, hard, hardMass, target }) => {
    const mean = (f, theta = hard) => easyMass * f(easy) + hardMass * f(theta);
    const vote = (n, theta = hard) => mean((y) => majority(y, n), theta);
    const [p, sizes] = [mean((y) => y), range(1, 201, 2)];
    const least = Math.min(...sizes.map((n) => vote(n)));
    return {
      '1a': p,
      '1b': mean((y) => y * y) - p * p,
      '1c': vote(3) / majority(p),
      '2b': vote(3),
      '3a': sizes.find((n) => vote(n) === least),
      '3b': vote(1001) - least,
      '4a': sizes.find((n) => vote(n, hard / 2) < target),
    };
  },
  '03': ({ none, one, two, three }) => {
    const V = one / (3 * none + one);
    const RV = (two * V * (1 - V) - one * V * V) / (two * V * (1 - V) + one * (1 - V * V));
    const A = (1 - RV) ** 3 * V ** 3 + 3 * RV * (1 - RV) ** 2 * V + majority(RV);
    const all = (three / (none + one + two + three) - A) / (1 - A);
    const [F0, F1] = [none + one / 3, (2 * (one + two)) / 3];
    return {
      '1a': V,
      '1b': RV,
      '1c': all,
      '2a': any(RV, RV, RV, all, majority(V)),
      '2b': majority(V),
      3: Math.ceil((one * V) / (1 - V)),
      '4a': F1 / (2 * F0 + F1),
    };
  },
  '04a': ({ lambda, c, mu }) => ({
    '1b': 1 / (3 * lambda) + c / (2 * lambda),
    '2a': 3 * lambda * (1 - c) * 50 + 3 * c * (lambda * 50) ** 2,
    '2b': (1 - c) / (c * lambda),
    '3a': (2 * lambda) / (2 * lambda + mu),
    '3b': (1 / (3 * lambda) + c / (2 * lambda + mu)) / (1 - (c * mu) / (2 * lambda + mu)),
  }),
  '04': ({ Nu, missed, c, psi, target }) => {
    const Du = Nu - missed;
    const unsafety = (found, alpha) => {
      const u = (c / (c + alpha)) * -Math.expm1(-(c + alpha) * psi * 100);
      let q = (found - 1) / Nu;
      return sum(range(1, 100).map((k) => (q *= (Nu - found + k) / (Nu + k)) * (1 - (1 - u) ** k)));
    };
    return {
      '1a': 1 - (Du - 1) / Nu,
      '1b': (missed + 1) / (Du - 2),
      '1c': 1 - ((Du - 1) * Du) / (Nu * (Nu + 1)),
      '2b': (target * (Du - 2)) / (c * psi * (missed + 1)),
      '3a': unsafety(Du, 1 - c),
      '3b': unsafety(Du + 1, 0),
      '4b': c / (c + 0.864 * (1 - c)),
    };
  },
  '04b': ({ psi, ratio, time }) => {
    const [r, x] = [0.6912 / 0.8912, 0.8912 * psi * time];
    return {
      '1a': (1 - r) * (1 - Math.exp(-x)),
      '2a': ((r * ratio) / (1 - ratio)) * (Math.exp(-ratio * x) - Math.exp(-x)),
      '3a': ((1 - r) * r * ratio) / (ratio - 1),
      '3b': (1 - r) * (1 - r / (ratio - 1)),
    };
  },
  '05': ({ pI, p2V, hostFailureRate }) => ({
    '1a': any(pI, pI) ** 2 + 4 * p2V,
    '1b': 3 * p2V,
    2: majority(pI) + 3 * p2V - (pI ** 2 + p2V),
    3: (0.2 * (majority(pI) + 3 * p2V)) / (3 * hostFailureRate * any(pI, pI)),
  }),
  '05b': ({ h, f }) => ({
    '1b': any(f, f),
    '2b': (1 - h) ** 2 * any(h, h, f, f),
    '3b': any(h, h * h),
    4: any(h, h, f, f) ** 2,
  }),
  '05c': ({ variants: N, r, u, v }) => {
    const cost = (n, s = 1.05, shared = v) =>
      0.08 + 0.08 * r * s + 0.32 * (n * r + s - 1) + 0.52 * r * (u * s + (1 - u) * n * (1 - shared / 2));
    return {
      '1a': 1.05 + (cost(4) - cost(3)) / (0.08 * r + 0.32 + 0.52 * r * u),
      '2a': cost(N),
      '2b': cost(N + 1) - cost(N),
      3: cost(N, 1.05, 0) - cost(N),
    };
  },
  '06': ({ pV, pRV, pD, hostFailureRate: rate }) => {
    const [full, degraded] = [any(pD, ...Array(6).fill(pRV), any(pV, pV) ** 2), any(pD, pRV, pV, pV)];
    const unreliability = (repair) => {
      const P = solveChain(
        [
          [0, 1, 4 * rate * 0.999],
          [0, 2, 4 * rate * 0.001],
          [1, 2, 2 * rate],
          [1, 0, repair],
        ],
        1000,
      );
      return full * P[0] + degraded * P[1] + P[2];
    };
    const up = Math.exp(-rate * 1000);
    const [both, one] = [up * up, 2 * 0.999 * (up - up * up)];
    return {
      '1a': full,
      '1b': degraded,
      '1c': unreliability(0),
      '2a': unreliability(0.1),
      '2b': unreliability(0) / unreliability(0.1),
      '3b': pD * up + 0.001 * (1 - up),
      '3c': pD * (both + one) + 0.001 * (1 - both) + 0.001 * (0.999 * (1 - both) - one),
    };
  },
  '06b': ({ pV, pRV, pD, pAT }) => ({
    '1b': pD + 6 * pRV + 4 * pV ** 3,
    '1c': pD + 12 * pRV * pV,
    '2a': pD + 3 * pRV + 3 * pV ** 2 * pAT + pV ** 3,
    '2b': pD + 3 * pRV + 3 * pV ** 2 * pAT,
    3: range(0.03, 0.1, 1e-5).find((pH) => pH ** 3 > 0.03 * (pV + pH) ** 2),
  }),
  '07': ({ p, q, r, share }) => {
    const hot = 0.3 * any(0.002, 0.01);
    return {
      '1a': p * (1 - q) + (1 - p) * q,
      '2a': hot * any(share, 0.02),
      '2b': share / any(share, 0.02),
      '3a': p * q + (1 - p) * r,
      '3b': any(p * q, r),
    };
  },
  '07b': ({ p, target, trials }) => ({
    '1a': any(p, p, p * p, p * p),
    '1b': 2 * p + 2 * p * p - any(p, p, p * p, p * p),
    '2a': (1 - target) ** trials,
    '2b': (19.6 ** 2 * (1 - target)) / target,
    '3a': cleanTrials(target),
  }),
  '07c': ({ A1, A2, A3, A4, A5, G2, G3, G4, G5 }) => {
    const withA4 = Math.min(A1 + A2, A3, G2, G4, G5);
    const without = Math.min(A5, G3) + Math.min(A1 + A2, G2, G4, G5);
    return {
      '1b': Math.min(A4 + A3, A4 + A1 + A2, A5 + A1 + A2),
      '2a': Math.min(A4 + withA4, without),
      '3a': without,
      '3b': without - withA4,
    };
  },
  '07d': ({ lines, faults, rate }) => {
    const perFault = (4.2e-7 * rate) / (lines * 4.5);
    return {
      '1a': 0.95 * faults * perFault,
      '1b': 1 - Math.exp(-30 * 0.95 * faults * perFault),
      '2a': 1e-6 / (30 * perFault),
      '3a': (3600 * 4.2e-7 * 0.006 * rate) / 2.5,
    };
  },
  '08': ({ bound, ceiling, start, drop }) => ({
    '1b': bound / 3 - 1,
    2: 14 - ceiling,
    '3a': 10 - start,
    '4b': drop / 8,
  }),
  '09': ({ size, tests, mean, correlation, bound }) => {
    const average = (f) => sum(KNIGHT_LEVESON.map((count, k) => count * f(k))) / 1e6;
    const p = average((k) => k / 27);
    const P = atLeast(2, 27, p);
    const scale = 1 / correlation - 1;
    const moment = (r) => (r === 0 ? 1 : (moment(r - 1) * (mean * scale + r - 1)) / (scale + r - 1));
    return {
      '1a': 1 - average((k) => choose(27 - k, size) / choose(27, size)),
      '1b': 1 - (1 - p) ** size,
      '2a': tests * P,
      '2b': (tests * (average((k) => Number(k >= 2)) - P)) / Math.sqrt(tests * P * (1 - P)),
      '3a': 3 * moment(2) - 2 * moment(3),
      4: cleanTrials(bound),
    };
  },
  // Exercises 1 and 3 need the plant model, which is not on the worksheet.
  10: ({ beta, mean, errorFactor }) => ({
    '2b': beta * 0.003,
    '4a': 3 * mean ** 2,
    '4b': 3 * mean ** 2 * Math.exp((Math.log(errorFactor) / 1.645) ** 2),
  }),
  11: ({ lambda, hours, alpha, target }) => {
    const stages = (rates) =>
      solveChain(
        rates.map((rate, i) => [i, i + 1, rate]),
        hours,
      ).at(-1);
    const withSpares = (n, dormancy) => stages(range(0, n).map((lost) => lambda * (1 + dormancy * (n - lost))));
    const fewest = (dormancy) => range(1, 60).find((n) => withSpares(n, dormancy) < target);
    // States: all sound, the spare has taken over, the spare is lost, only the switch is lost, and failed.
    const [spare, fault] = [alpha * lambda, lambda / 10];
    const switched = [
      [0, 1, lambda],
      [0, 2, spare],
      [0, 3, fault],
      [1, 4, lambda],
      [2, 4, lambda],
      [3, 4, lambda],
    ];
    return {
      '1b': 1 / ((1 + alpha) * lambda) + 1 / lambda,
      '2a': fewest(alpha),
      '2b': fewest(1),
      '3a': solveChain(switched, hours)[4],
      '3b': any(withSpares(1, alpha), 1 - Math.exp(-fault * hours)),
      '4a': stages([lambda, lambda, lambda]),
    };
  },
  12: ({ pV, pRV, target }) => ({ 1: Math.sqrt(target / 3 - pRV), '2a': (2 * pV ** 2) / (pV ** 2 + pRV) }),
};
