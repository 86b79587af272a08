// Usage: node test/bench/study.js [PYTHON]
// Times a 200 by 200 map of three architectures, and measures the error and the time of Sobol's indices on four models
// whose indices are known. With a Python that has SciPy, it measures scipy.stats.sobol_indices in the same way.
// Exits 1 if the map takes 2 s of CPU time or more.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { architectureTree, logSteps, probability, propagateUncertainty, sweep } from '../../dist/index.js';

const [SAMPLES, SEEDS] = [4096, 400];

function cpuSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

const mapSeconds = cpuSeconds(() =>
  sweep({ pV: logSteps(1e-5, 0.1, 200), pRV: logSteps(1e-9, 1e-3, 200) }, (p) => ({
    DRB: probability(architectureTree('DRB', p)),
    NVP: probability(architectureTree('NVP', p)),
    NSCP: probability(architectureTree('NSCP', p)),
  })),
);
console.log(`The map takes ${mapSeconds.toFixed(2)} s.`);
if (mapSeconds >= 2) process.exitCode = 1;

/** The indices of a product of independent factors, from each factor's variance over its squared mean. */
function productIndices(variances) {
  const all = variances.reduce((product, v) => product * (1 + v), 1);
  return { first: variances.map((v) => v / (all - 1)), total: variances.map((v) => (v * all) / (1 + v) / (all - 1)) };
}

const lognormal = (sigma) => ({ lognormal: { mu: 0, sigma } });
const g = (x, a) => (Math.abs(4 * x - 2) + a) / (1 + a);
const [vx, vy, vxz] = [(1 + Math.PI ** 4 / 50) ** 2 / 2, 49 / 8, (8 * Math.PI ** 8) / 22500];
const shares = (parts, whole) => parts.map((part) => part / whole);
const additive = shares([1, 0.49, 0.09, 0.01, 0.0025], 1.5925);
const MODELS = {
  Ishigami: {
    deviates: Array(3).fill({ uniform: { min: -Math.PI, max: Math.PI } }),
    model: ({ a, b, c }) => Math.sin(a) * (1 + 0.1 * (c * c) * (c * c)) + 7 * Math.sin(b) ** 2,
    first: shares([vx, vy, 0], vx + vy + vxz),
    total: shares([vx + vxz, vy, vxz], vx + vy + vxz),
  },
  "Sobol's g": {
    deviates: Array(6).fill({ uniform: { min: 0, max: 1 } }),
    model: ({ a, b, c, d, e, f }) => g(a, 0) * g(b, 1) * g(c, 4.5) * g(d, 9) * g(e, 99) * g(f, 99),
    ...productIndices([0, 1, 4.5, 9, 99, 99].map((a) => 1 / 3 / (1 + a) ** 2)),
  },
  'product of lognormals': {
    deviates: [0.67, 0.5, 0.3, 0.1].map(lognormal),
    model: ({ a, b, c, d }) => a * b * c * d,
    ...productIndices([0.67, 0.5, 0.3, 0.1].map((sigma) => Math.expm1(sigma ** 2))),
  },
  'sum of lognormals': {
    deviates: Array(5).fill(lognormal(0.67)),
    model: ({ a, b, c, d, e }) => a + 0.7 * b + 0.3 * c + 0.1 * d + 0.05 * e,
    first: additive,
    total: additive,
  },
};

const script = fileURLToPath(new URL('study.py', import.meta.url));
const scipy =
  process.argv[2] && JSON.parse(execFileSync(process.argv[2], [script, SAMPLES, SEEDS], { maxBuffer: 1e8 }));
const rows = Object.entries(MODELS).flatMap(([name, exact]) => {
  const parameters = Object.fromEntries(exact.deviates.map((deviate, i) => ['abcdef'[i], deviate]));
  const runs = [];
  const seconds = cpuSeconds(() => {
    for (let seed = 0; seed < SEEDS; seed++) {
      runs.push(propagateUncertainty(parameters, exact.model, { samples: SAMPLES, seed, sobol: true }).sobol);
    }
  });
  const row = (tool, { runs, seconds }) => {
    const errors = (key) => runs.flatMap((run) => run.map((index, i) => index[key] - exact[key][i]));
    const rms = (key) => Number((Math.hypot(...errors(key)) / Math.sqrt(errors(key).length)).toPrecision(2));
    return { name, tool, first: rms('first'), total: rms('total'), ms: Number(((1000 * seconds) / SEEDS).toFixed(1)) };
  };
  const covers = runs.flatMap((run) =>
    run.flatMap((index, i) =>
      ['first', 'total'].map((key) => Math.abs(index[key] - exact[key][i]) <= 2 * index[`${key}Error`]),
    ),
  );
  const covered = Number((covers.filter(Boolean).length / covers.length).toFixed(3));
  return [{ ...row('faultbook', { runs, seconds }), covered }, ...(scipy ? [row('SciPy', scipy[name])] : [])];
});
console.table(rows);
