// JSON, JSON Lines and JUnit XML, in the shapes that benchmarks, pandas and test runners write.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { experimentReader, nameVersions, readExperiment } from '../../../../src/extras/experiments/read/read.js';
import { EXPECTED, RUNS, TESTS, VERSIONS, fails } from './sample.js';

const json = (value) => JSON.stringify(value, null, 1);
const lines = (records) => records.map((record) => JSON.stringify(record)).join('\r\n');
const mapOf = (keys, value) => Object.fromEntries(keys.map((key, i) => [key, value(key, i)]));
const eachVersion = (content) =>
  VERSIONS.map((version) => ({
    file: `out/${version}.x`,
    content: content(
      RUNS.filter((run) => run.version === version),
      version,
    ),
  }));
const RECORDS = RUNS.map(({ version, t, passed }) => ({
  model: version,
  task_id: `Set/${t}`,
  code: 'if (é) { "\\',
  passed,
}));
const FIELDS = Object.keys(RECORDS[0]);

describe('one JSON file', () => {
  test.each([
    ['a list of records', json(RECORDS)],
    ['JSON Lines under a comment', `// run 3\n${lines(RECORDS)}\n`],
    ["Python's NaN", lines(RECORDS).replaceAll('"code"', '"time":NaN,"code"')],
    ['records in a wrapper', json({ date: 'May', config: { n: 1 }, results: RECORDS })],
    ['outcomes in an inner object', lines(RECORDS.map(({ passed, ...rest }) => ({ ...rest, metrics: { passed } })))],
    ["pandas' columns", json(mapOf(FIELDS, (field) => ({ ...RECORDS.map((record) => record[field]) })))],
    ["pandas' index", json({ ...RECORDS })],
    ["pandas' split", json({ columns: FIELDS, index: [...RECORDS.keys()], data: RECORDS.map(Object.values) })],
    [
      'a record for each test',
      json(TESTS.map((t) => ({ test: t, ...mapOf(VERSIONS, (v) => (fails(v, t) ? 'fail' : 'pass')) }))),
    ],
    ['versions, then tests', json(mapOf(VERSIONS, (v) => mapOf(TESTS, (t) => (fails(v, t) ? 'fail' : 'pass'))))],
    ['a list for each version', json(mapOf(VERSIONS, (v) => TESTS.map((t) => ({ task: t, failed: fails(v, t) }))))],
  ])('with %s reads the same whole, and in small chunks of UTF-16', (_, text) => {
    expect(readExperiment(text)).toMatchObject(EXPECTED);
    const [reader, bytes] = [experimentReader(), Buffer.from(`\ufeff${text}`, 'utf16le')];
    for (let i = 0; i < bytes.length; i += 7) reader.write(bytes.subarray(i, i + 7));
    expect(reader.end()).toMatchObject(EXPECTED);
  });

  test.each([
    [lines(RECORDS).slice(0, -1), {}, /line 120: .*cut short/],
    [json(RECORDS).slice(0, -1), {}, /list is never closed/],
    [lines(RECORDS).replace('true', 'True'), {}, /line 2: .*not valid JSON/],
    [`${lines(RECORDS)}\nDone.`, {}, /line 121: "Done." is not a JSON object/],
    [JSON.stringify(RECORDS.with(5, { ...RECORDS[5], passed: 'maybe' })), {}, /Record 6, field "passed": "maybe"/],
    [lines(RECORDS.with(110, { ...RECORDS[110], passed: null })), {}, /"gamma" has no outcome on test "Set\/30"/],
    [lines([...RUNS.map((_, test) => ({ test, A: 0, B: 0 })), { test: 'x', A: 0, B: 0, C: 1 }]), {}, /"C" is in none/],
    [json({ results: RECORDS }), { maxMegabytes: 0.001 }, /over the limit of 0.001 MB/],
    [json({ a: 1, b: { c: [] } }), {}, /No results were found/],
    ['[]', {}, /no results/],
    ['results.json', {}, /readDataFile/],
  ])('bad file %# is refused with its cause', (text, options, message) => {
    expect(() => readExperiment(text, options)).toThrow(message);
  });

  test('any JSON is read or refused, and never crashes the reader', () => {
    const key = fc.constantFrom(
      'test',
      'model',
      'passed',
      'results',
      'columns',
      'data',
      'resolved',
      'A',
      '__proto__',
      '',
    );
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(0, 1, true, null, 'pass', 'x', ''),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(key, tie('value'), { maxKeys: 4 }),
      ),
    }));
    fc.assert(
      fc.property(value, (document) => {
        try {
          expect(readExperiment(json(document)).versions).toBeGreaterThan(1);
        } catch (error) {
          expect(error.name, error.stack).toBe('FaultbookError');
        }
      }),
      { numRuns: 1500 },
    );
  });
});

const junit = (cases) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites><testsuite name="all">\n${cases.join('\n')}\n</testsuite></testsuites>`;
const testCase = (name, inside = '') => `<testcase classname="set" name="${name}">${inside}</testcase>`;
const ids = (runs) => runs.map(({ t }) => `repo-${t}`);

describe('a file for each version', () => {
  test.each([
    [
      'HumanEval',
      (runs) =>
        lines(
          runs.map(({ t, passed }) => ({
            task_id: t,
            completion: 'x',
            result: passed ? 'passed' : `failed: ${t}`,
            passed,
          })),
        ),
    ],
    [
      'SWE-bench',
      (runs) =>
        json({ submitted_ids: ids(runs), resolved_ids: ids(runs.filter(({ passed }) => passed)), schema_version: 2 }),
    ],
    [
      'a report for each instance',
      (runs) => json(mapOf(ids(runs), (_, i) => ({ patch_exists: true, resolved: runs[i].passed }))),
    ],
    [
      'Jest',
      (runs) =>
        json({
          success: false,
          testResults: [
            {
              assertionResults: runs.map(({ t, passed }) => ({
                fullName: `a ${t}`,
                status: passed ? 'passed' : 'failed',
              })),
            },
          ],
        }),
    ],
    ['a plain map', (runs) => json(mapOf(ids(runs), (_, i) => (runs[i].passed ? 'pass' : 'fail')))],
    ['CSV with no header', (runs) => runs.map(({ t, passed }) => `t${t},${+!passed}`).join('\n')],
    [
      'CSV that names its model',
      (runs) => ['model,task,passed', ...runs.map(({ version, t, passed }) => [`${version}-2`, t, passed])].join('\n'),
    ],
    [
      'JUnit XML in any order',
      (runs, version) =>
        junit(
          runs
            .map(({ t, passed }) =>
              testCase(
                t,
                passed
                  ? '<system-out><![CDATA[<failure/>\x1b]]></system-out>'
                  : version === 'beta'
                    ? '<error message="&#27;"/>'
                    : '<failure/>',
              ),
            )
            .sort(() => (version === 'beta' ? -1 : 0)),
        ),
    ],
  ])('is read from %s', (_, content) => {
    expect(readExperiment(eachVersion(content))).toMatchObject(EXPECTED);
  });

  test("EvalPlus's two outcomes need an option", () => {
    const files = eachVersion((runs) =>
      json({
        hash: 'x',
        eval: mapOf(ids(runs), (task_id, i) => [
          { task_id, base_status: 'pass', plus_status: runs[i].passed ? 'pass' : 'fail' },
        ]),
      }),
    );
    expect(() => readExperiment(files)).toThrow(/"base_status", "plus_status" may hold the outcome/);
    expect(readExperiment(files, { outcomeColumn: 'plus_status' })).toMatchObject(EXPECTED);
  });

  test('predictions that were submitted but never evaluated are not failures', () => {
    const files = eachVersion((runs) =>
      json({
        submitted_ids: [...ids(runs), 'never-run'],
        resolved_ids: ids(runs.filter(({ passed }) => passed)),
        unresolved_ids: ids(runs.filter(({ passed }) => !passed)),
      }),
    );
    expect(readExperiment(files)).toMatchObject({ ...EXPECTED, warnings: [expect.stringMatching(/never-run/)] });
  });

  test('an option names the member with the records, whose outcome may lie deep inside', () => {
    const files = eachVersion((runs) =>
      json({
        results: { scores: [{ name: 'match' }] },
        samples: runs.map(({ t, passed }) => ({ id: t, epoch: 1, scores: { match: { value: passed ? 'C' : 'I' } } })),
      }),
    );
    expect(() => readExperiment(files)).toThrow(/"samples" has more records.*option records/);
    expect(() => readExperiment(files, { records: 'samples' })).toThrow(/"I" is not a known outcome/);
    expect(readExperiment(files, { records: 'samples', pass: ['C'], fail: ['I'] })).toMatchObject(EXPECTED);
  });

  test.each([
    ['expected failures', ['<skipped type="pytest.xfail"/>']],
    ['failures that were run again', ['', '', '<failure/>']],
    ['errors in teardown', ['<failure/>', '<error message="failed on teardown with x"/>']],
  ])("pytest's %s are failures, whatever the options", (_, records) => {
    const cases = ({ t, passed }) => (passed ? [''] : records).map((inside) => testCase(t, inside));
    const files = eachVersion((runs) => junit(runs.flatMap(cases)).replace('"all"', '"pytest"'));
    for (const options of [{}, { repeats: 'first' }, { repeats: 'best' }, { skipped: 'drop' }])
      expect(readExperiment(files, options)).toMatchObject(EXPECTED);
  });

  test('a report that lists only what was solved is refused', () => {
    expect(() => readExperiment(eachVersion(() => json({ resolved: ['a'] })))).toThrow(/would be lost/);
  });

  test('a file with several models is refused, unless their column is chosen', () => {
    const files = [RECORDS.slice(0, 60), RECORDS.slice(60)].map((records, i) => ({
      file: `${i}.jsonl`,
      content: lines(records),
    }));
    expect(() => readExperiment(files)).toThrow(/0.jsonl, line 41: .*both "alpha" and "beta"/);
    expect(readExperiment(files, { versionColumn: 'model' })).toMatchObject(EXPECTED);
  });

  test('versions are named by what tells their files apart', () => {
    expect(nameVersions(['a/gpt-4.1.xml', 'b\\llama-3.2'])).toEqual(['gpt-4.1', 'llama-3.2']);
    expect(nameVersions(['runs/a/out/junit.xml', 'runs/b/out/junit.xml'])).toEqual(['a', 'b']);
    expect(() => nameVersions(['a.xml', './a.xml'])).toThrow(/given twice/);
  });
});

describe('JUnit XML', () => {
  const both = (second, options) =>
    readExperiment(
      [
        { file: 'a.xml', content: junit([testCase('p[a]'), testCase('p[A]')]) },
        { file: 'b.xml', content: second },
      ],
      options,
    );
  const second = (inside) => junit([testCase('p[a]'), testCase('p[A]', inside)]);

  test('names that differ in letter case are different tests, and files of one version are joined', () => {
    const files = [
      ['A', 'x'],
      ['A', 'X'],
      ['B', 'X'],
      ['B', 'x'],
    ].map(([version, name]) => ({ version, file: name, content: junit([testCase(name)]) }));
    expect(readExperiment(files)).toMatchObject({ names: ['A', 'B'], tests: 2 });
  });

  test.each([
    [second('<skipped/>'), /"b" skipped test "set \/ p\[A\]"/, { skipped: 'fail' }, [0, 1]],
    [second('').replace('name="p[A]"', '$& status="notrun"'), /skipped test/, { skipped: 'pass' }, [0, 0]],
    [second('<flakyFailure/>'), /b.xml, line 4: .*already has an outcome/, { repeats: 'first' }, [0, 1]],
    [
      junit([testCase('module', '<error message="collection failure"/>')]),
      /no outcome on test/,
      { missing: 'fail' },
      [0, 2],
    ],
    [second('<failure/>').replaceAll('"set"', '"other"'), /no outcome on test/, { testColumn: 'name' }, [0, 1]],
  ])(
    'doubtful report %# is refused by name, and read with an option',
    (content, message, options, failuresByVersion) => {
      expect(() => both(content)).toThrow(message);
      expect(both(content, options)).toMatchObject({ tests: 2, failuresByVersion });
    },
  );

  test.each([
    [second('').slice(0, -20), {}, /b.xml, line 5: This is not well-formed XML/],
    [`<!DOCTYPE t [<!ENTITY e "text">]><testsuite><testcase name="&e;"/></testsuite>`, {}, /undefined entity/],
    ['<?xml version="1.0"?><project/>', {}, /not a JUnit report/],
    [second(`<![CDATA[${'x'.repeat(3e5)}]]>`), { maxMegabytes: 0.1 }, /over the limit of 0.1 MB/],
    [second('<a>'.repeat(2000)), {}, /nested more than 1000/],
  ])('bad report %# is refused with its cause', (content, options, message) => {
    expect(() => both(content, options)).toThrow(message);
  });
});
