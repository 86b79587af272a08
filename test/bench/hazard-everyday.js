// Usage: node test/bench/hazard-everyday.js
// Asks one question of each function in everyday-functions.ts, and counts the verdicts.
// Exits 1 if a witness does not survive JSON and cause its hazard in JavaScript itself.
import fs from 'node:fs';
import { transformSync } from 'esbuild';
import { FaultbookError, analyzeHazard } from '../../dist/index.js';

const within = (name, low, high) => `${low} <= ${name} && ${name} <= ${high}`;
const whole = (name, low, high) => `Number.isInteger(${name}) && ${within(name, low, high)}`;
const points = ['a.x', 'a.y', 'b.x', 'b.y'].map((name) => within(name, -1000, 1000));
/** The function, the hazard, and the assumptions. */
const QUESTIONS = [
  ['clamp', 'result < min || result > max', 'min <= max'],
  ['clampTo', 'result < min || result > max'],
  ['lerp', 'result > b', within('a', -100, 'b'), 'b <= 100', within('t', 0, 1)],
  ['inverseLerp', '!(result >= 0 && result <= 1)'],
  ['smoothstep', 'result < 0 || result > 1'],
  ['toFahrenheit', 'result > 212', 'c <= 100'],
  ['roundTrip', 'Math.abs(result - c) > 1e-9', within('c', -273.15, 1000)],
  ['toKilograms', 'result > value', 'value >= 0'],
  ['adcToVolts', 'result > reference', within('reference', 1, 5)],
  ['toByte', 'result < 0 || result > 255'],
  ['roundMoney', 'Math.abs(result - amount) > 0.00501', within('amount', 0, 1e6)],
  ['withTax', 'result < net', within('net', 0.01, 1e6), within('percent', 0, 30)],
  ['splitBill', 'result.rest < 0 || result.rest >= people', whole('cents', 0, 1e7), whole('people', 1, 50)],
  ['discounted', 'result < 0', within('price', 0, 1e6)],
  [
    'monthlyPayment',
    '!Number.isFinite(result)',
    within('principal', 1, 1e7),
    within('annualRate', 0, 0.3),
    whole('months', 1, 480),
  ],
  ['wrapDegrees', 'result < 0 || result >= 360'],
  ['wrapRadians', 'result < 0 || result >= TAU', within('angle', -100, 100)],
  ['turn', 'result > 180 || result <= -180', within('from', 0, 360), within('to', 0, 360)],
  ['bearing', 'result >= 360', ...points],
  ['distance', '!(result >= 0)'],
  ['angleBetween', 'Number.isNaN(result)', ...points, 'a.x >= 1 && b.x >= 1'],
  ['daysBetween', 'result < 0', 'startMs <= endMs'],
  ['weekday', 'result < 0 || result > 6', 'Number.isInteger(daysSinceEpoch)'],
  ['daysInMonth', 'result > 31'],
  ['toClock', 'result.seconds >= 60 || result.minutes >= 60', 'seconds >= 0'],
  ['backoffMs', '!(result >= base && result <= 30000)', whole('attempt', 0, 1e4), within('base', 1, 1000)],
  ['jitteredMs', 'result > delay', 'delay >= 0'],
  [
    'pidStep',
    '!(result.output >= 0 && result.output <= 100)',
    within('dt', 0.001, 1),
    within('error', -1e3, 1e3),
    within('state.previousError', -1e3, 1e3),
  ],
  ['pidUpdate', 'result > 100'],
  ['slew', 'result > target', 'current <= target', 'maxStep > 0'],
  ['lowPass', 'result > 100', within('previous', 0, 100), within('sample', 0, 100), within('alpha', 0, 1)],
  ['speedLimit', 'result === undefined || result > 120'],
  ['paracetamolMg', 'result > 1000'],
  ['dripRate', 'result < 0', 'volumeMl > 0 && minutes > 0'],
  ['bodyMassIndex', '!(result > 0 && result < 1e4)', within('kg', 1, 500), within('cm', 30, 250)],
  ['sigmoid', '!(result >= 0 && result <= 1)'],
  ['decibels', 'result > 60.001', within('ratio', 1, 1e6)],
  ['pageCount', 'result * perPage < items', whole('items', 0, 1e6), whole('perPage', 1, 100)],
  ['percentDone', 'result > 100', within('done', 0, 'total'), 'total <= 1e9'],
  ['variance', 'result < 0', 'n >= 2 && sumOfSquares * n >= sum * sum', within('sum', 0, 1e6)],
];

const source = fs.readFileSync(new URL('everyday-functions.ts', import.meta.url), 'utf8');
const script = transformSync(source.replaceAll(/^export /gm, ''), { loader: 'ts' }).code;

function causesHazard(name, when, assume, witness) {
  const names = Object.keys(witness);
  const test = `const result = ${name}(${names}); return ${[...assume, when].map((text) => `(${text})`).join(' && ')};`;
  return new Function(`${script}; return (${names}) => { ${test} };`)()(...Object.values(witness));
}

const rows = [];
for (const [name, when, ...assume] of QUESTIONS) {
  const start = performance.now();
  const { verdict, proof, witness } = await analyzeHazard(source, { function: name, when, assume }).catch((error) => {
    if (!(error instanceof FaultbookError)) throw error;
    return { verdict: 'refused' };
  });
  const seconds = Number(((performance.now() - start) / 1000).toFixed(2));
  rows.push({
    name,
    outcome: proof ? `proved for ${proof}` : verdict,
    seconds,
    witness: JSON.stringify(witness) ?? '',
  });
  if (witness && !causesHazard(name, when, assume, JSON.parse(JSON.stringify(witness)))) process.exitCode = 1;
}
console.table(rows);
const outcomes = [...new Set(rows.map(({ outcome }) => outcome))];
console.table(outcomes.map((outcome) => ({ outcome, count: rows.filter((row) => row.outcome === outcome).length })));
