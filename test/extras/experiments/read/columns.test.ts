// Which column is which, and what happens to runs that are skipped, missing or repeated.
import { describe, expect, test } from 'vitest';
import { readExperiment } from '../../../../src/extras/experiments/read/read.js';
import { EXPECTED, RUNS, TESTS, VERSIONS, fails } from './sample.js';

const long = (header, row) => [header, ...RUNS.map(row)].filter(Boolean).join('\n');
const word = (passed) => (passed ? 'pass' : 'fail');
const read = (text, options) => readExperiment(text.replaceAll('/', '\n'), options);
const byVersion = (corner, name) =>
  [[corner, ...TESTS.map(name)], ...VERSIONS.map((v) => [v, ...TESTS.map((t) => word(!fails(v, t)))])].join('\n');
const SOLVED = long('agent,instance_id,solved', ({ version, t, passed }) => [version, `repo-${t}`, +passed]);

test.each([
  ['the model first', long('model,task,outcome', ({ version, t, passed }) => [version, t, word(passed)])],
  ['1 under "solved"', SOLVED],
  ['True under "passed"', long('task_id,model,passed', ({ version, t, passed }) => [`Set/${t}`, version, passed])],
  ['words under "passed"', long('Fall,who,passed', ({ version, t, passed }) => [t, version, word(passed)])],
  ['true under "failed", first', long('failed,problem,LLM', ({ version, t, passed }) => [!passed, t, version])],
  [
    '1.0 under "pass@1"',
    long('model,example,pass@1', ({ version, t, passed }) => [version, t, passed ? '1.0' : '0.0']),
  ],
  ['only the version headed', long('model,x,correct', ({ version, t, passed }) => [version, t, +passed])],
  ['tests that look like tests', long('', ({ version, t, passed }) => [word(passed), version, `test_${t}`])],
  ['no header, in the usual order', long('', ({ version, t, passed }) => [t, version, word(passed)])],
  [
    "pandas' index and details",
    long(',name,task,token_count,seconds,resolved', ({ version, t, passed }, i) => [
      i,
      version,
      t,
      9,
      0.5,
      passed,
    ]).replace('name', 'model_name'),
  ],
  ["the heading of pandas' series", long('task_id,model,0', ({ version, t, passed }) => [t, version, word(passed)])],
  ['a title and a total', `Results, May\n${SOLVED}\nTotal,,98`],
  ['a row for each model', byVersion('model', (t) => `p${t}`)],
  ['a row for each version, under no heading', byVersion('', (t) => `Set/${t}`)],
  [
    'a column such as alpha_passed',
    [
      'task,alpha_passed,beta_passed,gamma_passed',
      ...TESTS.map((t) => [t * 3, ...VERSIONS.map((v) => +!fails(v, t))]),
    ].join('\n'),
  ],
])('a table with %s is read rightly, with no warning', (_, text) => {
  const { names, warnings, ...made } = readExperiment(text);
  expect({ ...made, names: names.map((name) => name.replace('_passed', '')) }).toMatchObject(EXPECTED);
  expect(warnings).toBeUndefined();
});

describe('where no heading tells the tests from the versions', () => {
  const swapped = long('a,b,c', ({ version, t, passed }) => [version, t, word(passed)]);

  test('far more names are taken for the tests, with a warning', () => {
    expect(readExperiment(swapped)).toMatchObject({ ...EXPECTED, warnings: [expect.stringMatching(/far more names/)] });
    const many = Array.from({ length: 3000 }, (_, i) => [i < 1500 ? 'x' : 'y', i % 1500, word(i !== 7)]).join('\n');
    expect(readExperiment(many)).toMatchObject({ names: ['x', 'y'], histogram: [1499, 1, 0] });
  });

  test('otherwise the documented order holds, and the warning names the options', () => {
    const { names, warnings } = read('a,b,c/p,x,pass/p,y,fail/p,z,pass/q,x,pass/q,y,pass/q,z,pass', {
      spellOption: (name) => `<${name}>`,
    });
    expect(names).toEqual(['x', 'y', 'z']);
    expect(warnings[0]).toMatch(/<testColumn>, <versionColumn> and <outcomeColumn>/);
  });

  test.each([{ testColumn: 'b' }, { versionColumn: 1 }, { testColumn: '2', versionColumn: 'A', outcomeColumn: 'c' }])(
    '%j settles it',
    (options) => {
      expect(readExperiment(swapped, options)).toEqual(expect.not.objectContaining({ warnings: expect.anything() }));
      expect(readExperiment(swapped, options)).toMatchObject(EXPECTED);
    },
  );

  test('a matrix that is far wider than long gets a warning, and an option turns it', () => {
    const text = byVersion('who', (t) => `p${t}`);
    expect(readExperiment(text)).toMatchObject({ versions: 40, warnings: [expect.stringMatching(/versionColumn: 1/)] });
    expect(readExperiment(text, { versionColumn: 1 })).toMatchObject(EXPECTED);
  });
});

test('an option outranks a heading, and many failures from bare digits bring a warning', () => {
  expect(readExperiment(SOLVED, { fail: ['1'] }).failuresByVersion).toEqual([32, 30, 36]);
  expect(read('A,B/1,1/1,0').warnings[0]).toMatch(/1 was read as a failure/);
  expect(read('A,B/1,1/1,0', { fail: ['1'] }).warnings).toBeUndefined();
});

test.each([
  'test,A,B/t1,0,1/t2,0,0/Total,0,1',
  'A,B,count/pass,fail,1/pass,pass,1/Total,,2',
  'task,A,B,All/1,0,1,1/2,0,0,0/All,0,1 of 2,2',
  'test,version,outcome/1,A,ok/1,B,fail/2,A,ok/2,B,ok/Total,A,2 passed/Total,B,1 passed',
])('the totals of %j are left out and reported', (text) => {
  expect(read(text, { fail: ['1'] })).toMatchObject({
    tests: 2,
    reading: expect.arrayContaining([expect.stringMatching(/holds totals/)]),
  });
});

describe.each([
  ['long form', (cell) => `test,version,outcome/1,A,pass/1,B,fail/2,A,fail/2,B,${cell}`],
  ['a matrix', (cell) => `test,A,B/1,pass,fail/2,fail,${cell}`],
])('in %s', (_, table) => {
  test.each([
    ['skipped', 'skipped'],
    ['missing', ''],
  ])('a %s run is refused, or handled with a warning', (option, cell) => {
    expect(() => read(table(cell))).toThrow(expect.objectContaining({ option }));
    for (const [rule, histogram] of Object.entries({ drop: [0, 1, 0], fail: [0, 1, 1], pass: [0, 2, 0] })) {
      expect(read(table(cell), { [option]: rule })).toMatchObject({
        histogram,
        warnings: [expect.stringMatching(/^1 test was .*"2"/)],
      });
    }
  });

  test('a test that every version skipped is left out with a warning', () => {
    const text = table('skipped').replace(/2,(A,)?fail/, '2,$1skipped');
    expect(read(text)).toMatchObject({ tests: 1, warnings: [expect.stringMatching(/skipped by every version/)] });
  });
});

test('several samples of one test are refused, merged by a rule, or made versions', () => {
  const text = 'task,model,sample,passed/1,A,0,1/1,A,1,0/1,B,0,0/1,B,1,1';
  expect(() => read(text)).toThrow(expect.objectContaining({ option: 'repeats', line: 3 }));
  for (const [repeats, failuresByVersion] of Object.entries({
    first: [0, 1],
    last: [1, 0],
    worst: [1, 1],
    best: [0, 0],
  })) {
    expect(read(text, { repeats })).toMatchObject({
      failuresByVersion,
      warnings: [/set aside: 2/, ...(repeats === 'best' ? [/No failure is left/] : [])].map((text) =>
        expect.stringMatching(text),
      ),
    });
  }
  expect(read(text, { versionColumn: ['model', 'sample'] }).names).toEqual(['A / 0', 'A / 1', 'B / 0', 'B / 1']);
});

test.each([
  ['task,model,status,passed/1,A,ok,false/1,B,ok,true', {}, /"passed", "status" may hold the outcome/],
  ['task,model,agent,passed/1,A,x,1/1,B,y,0', {}, /"model", "agent" may hold the version/],
  ['task,model,passed/', {}, /no results under this header/],
  ['task,model,passed/1,A,1E+00/1,B,NaN', {}, /"B" has no outcome/],
  ['task,passed/1,true/2,false', {}, /one file for each version/],
  ['task,model,pass1/1,A,0.6/1,B,1', {}, /share of several samples/],
  ['task,model,passed/1,A,1/Total,,1/1,B,0', {}, /line 3: .*more results follow/],
  ['task,model,passed/1,A,1/1,B,0', { testColumn: 'nope' }, /the columns are "task", "model", "passed"/],
  ['task,model,passed/1,A,1/2,B,0', { missing: 'drop' }, /No test has an outcome from every version/],
  ['task,A_passed,B_failed/x,1,1/y,0,1', {}, /Use one kind/],
])('%j with %j is refused with its cause', (text, options, message) => {
  expect(() => read(text, options)).toThrow(message);
});

test("a benchmark's unexplained 1, and a last test called Total, each bring a warning", () => {
  expect(read('model,task,result/A,t,0/B,t,0').warnings).toEqual([expect.stringMatching(/1 was read as a failure/)]);
  expect(read('model,task,solved/A,t,1/B,t,0/A,Total,1/B,Total,0').warnings).toEqual([
    expect.stringMatching(/"Total" was read as a test/),
  ]);
});

test('a count of passed tests beside "passed" is not a second outcome', () => {
  expect(read('model,task,passed,tests_passed/A,1,1,5/B,1,0,1/A,2,1,1/B,2,1,0').failuresByVersion).toEqual([0, 1]);
});

test.each([
  ['test,A,B/t1,1,0/t2,0,1/t3,0,0/Summe,1,1', 3, /Row 5 equals the sum .* left out/],
  ['test,A,B/login,1,0/save,0,1/load,0,0/Summe,1,1', 4, /Row 5 equals the sum .* was read as results/],
])('a last row of %j that may be a test or the sums brings a warning', (text, tests, message) => {
  expect(read(text, { fail: ['1'] })).toMatchObject({ tests, warnings: [expect.stringMatching(message)] });
  expect(read(text, { totalRow: 'keep' }).tests).toBe(4);
  expect(read(text, { totalRow: 'drop' }).tests).toBe(3);
});

test('a last row that is named like the others is a test, even if it equals their sum', () => {
  const { tests, warnings } = read('test,A,B/t1,1,0/t2,0,1/t3,1,1', { fail: ['1'] });
  expect([tests, warnings]).toEqual([3, undefined]);
});

test('with several columns of outcomes, a run passes only if all pass', () => {
  const text = 'task,model,base,plus/1,A,fail,/2,A,pass,fail/3,A,pass,pass/1,B,pass,pass/2,B,fail,pass/3,B,pass,pass';
  expect(read(text, { outcomeColumn: ['base', 'plus'] }).failuresByVersion).toEqual([2, 1]);
});
