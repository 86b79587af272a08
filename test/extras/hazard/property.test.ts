import { expect, test, vi } from 'vitest';
import { analyzeHazard } from '../../../src/extras/hazard/analyze.js';
import { hazardOccurs, occurringNodes } from '../../../src/extras/hazard/evaluate.js';
import { WitnessSearch } from '../../../src/extras/hazard/search/witness.js';
import { walkTree } from '../../../src/papers/cut-sets/structure.js';
import { TEMPLATES, compiled, randomProgram } from './programs.js';

// In so small a box sampling would put a wrong proof right, so it is switched off and the solver's verdict stands alone.
vi.spyOn(WitnessSearch.prototype, 'probe').mockReturnValue(undefined);

// For a longer search: HAZARD_PROGRAMS=2000 npx vitest run test/software/hazard/property
const seeds = Array.from({ length: Number(process.env.HAZARD_PROGRAMS ?? 30) }, (_, i) => i + 1);
const typeOf = (seed) => (seed % 2 === 0 ? 'number' : 'bigint');
const side = [-3, -2, -1, 0, 1, 2, 3];
const tally = { reachable: 0, unreachable: 0, unknown: 0, points: 0, decided: 0 };

test.each(seeds)('the derived condition of program %i equals running it on every input in a box', async (seed) => {
  const type = typeOf(seed);
  const program = randomProgram(seed, type);
  const occurs = compiled(program);
  const analysis = await analyzeHazard(program.source, {
    function: 'f',
    when: program.when,
    assume: ['a', 'b'].map((x) => `-3 <= ${x} && ${x} <= 3${type === 'number' ? ` && Number.isInteger(${x})` : ''}`),
    // Some with loops cut short, and some with named values.
    unroll: seed % 5 === 0 ? 1 : 6,
    maxNodes: seed % 7 === 0 ? 1 : 1000,
  });
  walkTree(analysis.tree);
  walkTree(analysis.reducedTree);

  const as = type === 'bigint' ? BigInt : Number;
  const box = side.flatMap((a) => side.flatMap((b) => [false, true].map((flag) => ({ a: as(a), b: as(b), flag }))));
  const decided = box.filter((inputs) => hazardOccurs(analysis, inputs) !== undefined);
  const inFullTree = (inputs) => occurringNodes(analysis, inputs).has(analysis.tree.top);
  const story = `${program.source}\nwhen ${program.when}`;
  expect(
    decided.filter((inputs) => hazardOccurs(analysis, inputs)),
    story,
  ).toEqual(decided.filter(occurs));
  expect(decided.filter(inFullTree), story).toEqual(decided.filter(occurs));

  if (analysis.verdict === 'reachable') expect(box.filter(occurs), story).toContainEqual(analysis.witness);
  else expect(decided.filter(occurs), story).toEqual([]);
  if (analysis.verdict === 'unreachable') expect(box.filter(occurs), story).toEqual([]);
  if (analysis.proof === 'reals') expect(decided, story).toEqual(box);
  if (analysis.verdict === 'unknown') expect(decided.length, story).toBeLessThan(box.length);
  tally[analysis.verdict]++;
  tally.points += box.length;
  tally.decided += decided.length;
});

test('the programs use every template with both types, and meet every verdict', () => {
  for (const type of ['number', 'bigint']) {
    const used = seeds.filter((seed) => typeOf(seed) === type).flatMap((seed) => [...randomProgram(seed, type).used]);
    expect(TEMPLATES.filter((template) => !used.includes(template))).toEqual(type === 'bigint' ? ['Math'] : []);
  }
  expect(Math.min(tally.reachable, tally.unreachable, tally.unknown)).toBeGreaterThan(0);
  expect(tally.decided / tally.points).toBeGreaterThan(0.8);
});
