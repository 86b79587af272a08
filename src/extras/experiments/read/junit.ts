// The results of one version as JUnit XML, which pytest, Maven Surefire, Jest, CTest and most other runners write.
// It is read as a stream. No entity is expanded, and nothing outside the file is read.
import { SaxesParser } from 'saxes';
import { FaultbookError, limitError, quote } from '../../../papers/base/index.js';
import { ChunkDecoder } from '../../../text/decode.js';
import { at } from '../../../text/places.js';
import { chosenColumns } from '../../csv/table.js';
import { MAX_MEGABYTES, type FileContext, type FormatReader } from './context.js';
import { FORMS, refuseOptions } from './forms.js';
import { nameIn, readResult } from './long.js';

type Attributes = Record<string, string | undefined>;

interface TestCase {
  attributes: Attributes;
  line: number;
  /** The index of its test, once its element is closed. */
  test?: number;
  /** The number of failed tries that came before it. */
  tries: number;
  /** What the elements inside it say, as `kindOf` names it. */
  children: Set<string>;
}

const MAX_NESTING = 1000;
/** What a test's name can be made of. The first two are the default. */
const NAME_PARTS = ['classname', 'name', 'file', 'suite'].map((name, place) => ({
  place,
  name,
  key: name,
  sample: [],
}));

/** The name of an element in a test case, or what pytest means by it. */
function kindOf(tag: string, { message = '', type }: Attributes): string {
  if (message === 'collection failure') return message;
  if (tag === 'error' && /^(failed on teardown|test teardown failure)/.test(message)) return 'teardown';
  return type === 'pytest.xfail' && !message.includes('[NOTRUN]') ? 'xfail' : tag;
}

/** The outcomes of a test case, in the order of its runs. */
function findOutcomes({ attributes: { status = '', result = '' }, children, tries }: TestCase): string[] {
  if (children.has('failure') || /^fail/i.test(status)) return ['failure'];
  if (children.has('error') || children.has('teardown') || /^error/i.test(status)) return ['error'];
  if (children.has('xfail')) return ['xfail'];
  // GoogleTest and CTest say it in an attribute.
  if (children.has('skipped') || /skip|notrun|disabled|suppressed/i.test(status + result)) return ['skipped'];
  // A flaky test failed at first, and passed when it was run again.
  return tries > 0 || children.has('flakyFailure') || children.has('flakyError') ? ['failure', 'passed'] : ['passed'];
}

export function junitReader(context: FileContext): FormatReader {
  const { options, runs, outcomes } = context;
  const { file, maxMegabytes = MAX_MEGABYTES } = options;
  refuseOptions(FORMS.long, options);
  refuseOptions({ called: 'JUnit XML', needless: ['versionColumn', 'outcomeColumn', 'records'] }, options);
  const nameParts = chosenColumns('testColumn', NAME_PARTS, context.options) ?? NAME_PARTS.slice(0, 2);
  const version = runs.versions.indexOf(context.version ?? file ?? 'this file');
  const decoder = new ChunkDecoder(options);
  // XML 1.1 allows references to control characters, such as &#27;, which some runners write.
  const parser = new SaxesParser({ defaultXMLVersion: '1.1', forceXMLVersion: true, xmlns: false } as const);
  const stop = (message: string): never => {
    throw new FaultbookError(message, { file, line: parser.line });
  };
  /** For each open element, the name of the innermost suite around it. */
  const suites: string[] = [];
  let current: TestCase | undefined;
  /** The last test case waits here, since pytest may write more of the same run in the next. */
  let previous: TestCase | undefined;
  let [sinceLastTag, hasSuite, isOpened] = [0, false, false];

  function close(testCase: TestCase): void {
    const { classname, name = '', file: source = '' } = testCase.attributes;
    const suite = suites.at(-1) ?? '';
    if (name.trim() === '') stop('This <testcase> has no name.');
    // pytest reports a module that cannot be imported as if it were a test. Its real tests are then missing.
    if (testCase.children.has('collection failure')) {
      return context.warn(`${file}: The tests in ${quote(name)} could not be collected, so they have no outcomes.`);
    }
    const test = runs.tests.indexOf(nameIn([classname ?? suite, name, source, suite], nameParts));
    if (test < 0) stop('This <testcase> lacks the attributes that were chosen to name it.');
    if (previous?.test === test && testCase.children.has('teardown')) return void previous.children.add('teardown');
    // pytest writes a try that failed and was run again as a record with no outcome.
    if (previous?.test === test && suite === 'pytest' && findOutcomes(previous).at(-1) === 'passed') {
      testCase.tries = previous.tries + 1;
      context.note('pytest ran some tests again. Each earlier try was read as a failure.');
    } else record(previous);
    previous = { ...testCase, test };
  }

  function record(testCase: TestCase | undefined): void {
    if (!testCase) return;
    for (const outcome of findOutcomes(testCase)) {
      at({ file, line: testCase.line }, () => runs.record(testCase.test!, version, readResult(outcome, outcomes)!));
    }
  }

  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  // The parser's message starts with the line and the column.
  parser.on('error', ({ message }) => stop(`This is not well-formed XML: ${message.slice(message.indexOf(' ') + 1)}`));
  parser.on('opentag', ({ name, attributes }) => {
    const tag = localName(name);
    sinceLastTag = 0;
    hasSuite ||= /^test(suites?|case)$/.test(tag);
    if (suites.push(tag === 'testsuite' ? (attributes.name ?? '') : (suites.at(-1) ?? '')) > MAX_NESTING) {
      stop(`Elements are nested more than ${MAX_NESTING} deep, which no test report needs.`);
    }
    if (tag === 'testcase' && current) stop('One <testcase> stands inside another.');
    if (tag === 'testcase') current = { attributes, line: parser.line, tries: 0, children: new Set() };
    else if (current) current.children.add(kindOf(tag, attributes));
    else if (tag === 'error' || tag === 'failure') {
      context.warn(
        `${file}: The suite ${quote(suites.at(-1))} reports an error outside its tests, which was not counted.`,
      );
    }
  });
  parser.on('closetag', ({ name }) => {
    if (localName(name) === 'testcase') {
      close(current!);
      current = undefined;
    }
    suites.pop();
  });

  function parse(text: string): void {
    sinceLastTag += text.length;
    if (sinceLastTag > maxMegabytes * 1e6 + text.length) {
      throw limitError(`One XML element is over the limit of ${maxMegabytes} MB.`, 'maxMegabytes', {
        file,
        line: parser.line,
      });
    }
    // XML allows neither blank lines before its declaration nor the colour codes that runners copy from a terminal.
    const opening = isOpened ? text : text.replace(/^(\s+)(<\?xml\s[^>]*>)/, '$2$1');
    isOpened ||= text !== '';
    // eslint-disable-next-line no-control-regex
    parser.write(opening.replace(/[\0-\x08\v\f\x0e-\x1f\x7f-\x9f]/g, ''));
  }

  context.note(
    `The results are JUnit XML, with each test named by its ${nameParts.map(({ name }) => name).join(' and ')}.`,
  );
  return {
    write: (chunk) => parse(decoder.write(chunk)),
    end() {
      parse(decoder.end());
      parser.close();
      record(previous);
      if (hasSuite) return undefined;
      throw new FaultbookError('This XML has no <testsuite>, so it is not a JUnit report.', {
        file,
        code: 'unsupported',
      });
    },
  };
}
