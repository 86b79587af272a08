// Usage: node test/bench/coverage.js [SEEDS] [tests|versions|both]
// Measures how often each 95% interval of `faultbook estimate` covers the truth, for docs/reference/intervals.md.
// Exits 1 if, in some setting, intervals miss without a warning clearly more than 10% of the time.
import * as library from '../../dist/index.js';
import { POPULATIONS, trial } from './coverage-trials.js';

const seeds = Number(process.argv[2] ?? 200);
const percent = (share) => Math.round(100 * share);
const shareOf = (list, holds) => list.filter(holds).length / list.length;

for (const resample of process.argv[3] ? [process.argv[3]] : ['tests', 'versions', 'both']) {
  const byName = new Map();
  for (const population of Object.keys(POPULATIONS)) {
    // Below 40 versions, resampling only the versions always warns.
    for (const versions of [6, resample === 'versions' ? 40 : 20]) {
      for (const tests of [100, 1000]) {
        const setting = `${population}, ${versions} versions, ${tests} tests`;
        for (let seed = 1; seed <= seeds; seed++) {
          for (const interval of trial(library, { population, versions, tests, resample, seed, samples: 200 })) {
            if (!byName.has(interval.name)) byName.set(interval.name, {});
            (byName.get(interval.name)[setting] ??= []).push(interval);
          }
        }
      }
    }
  }
  console.log(`\nResampling ${resample}: interval | covers | lowest | rough | most misses with no warning`);
  for (const [name, settings] of byName) {
    const all = Object.values(settings).flat();
    // An interval that a setting seldom gives has too few trials there to be measured.
    const measured = Object.entries(settings).filter(([, list]) => list.length >= seeds / 2);
    const worst = (fails) =>
      measured
        .map(([setting, list]) => ({ setting, share: shareOf(list, fails) }))
        .sort((a, b) => b.share - a.share)[0];
    const silent = worst(({ covers, rough }) => !covers && !rough);
    const shares = [
      shareOf(all, ({ covers }) => covers),
      1 - worst(({ covers }) => !covers).share,
      shareOf(all, ({ rough }) => rough),
      silent.share,
    ];
    console.log(`| ${name} | ${shares.map(percent).join(' | ')} | (${silent.setting})`);
    if (silent.share > 0.1 + 2 * Math.sqrt((0.1 * 0.9) / seeds)) process.exitCode = 1;
  }
}
