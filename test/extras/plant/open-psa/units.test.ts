import { describe, expect, test } from 'vitest';
import { probability, readGalileo, readOpenPsa, writeOpenPsa } from '../../../../src/library.js';
import { event, floats, gate, group, model, refer, tag } from './xml.js';

const TIME = '<system-mission-time/>';
const unitOf = (unit) => (unit ? ` unit="${unit}"` : '');
const define = (name, unit, value) =>
  tag(`define-parameter name="${name}"${unitOf(unit)}`, typeof value === 'number' ? floats(value) : value);
const use = (name, unit) => `<parameter name="${name}"${unitOf(unit)}/>`;
const exponential = (rate, time = TIME) => tag('exponential', rate, time);
const single = (law, ...definitions) => model(gate('top', refer('A')), event('A', law), ...definitions);
const converted = (xml, options) => probability(readOpenPsa(xml, { convertUnits: true }).trees[0], options);
const failed = (hazard) => -Math.expm1(-hazard);

const BOARD = model(
  gate('top', tag('or', refer('Chip', 'Fan'))),
  define('chip', 'FIT', 100),
  define('fan', '', 0.02),
  event('Chip', exponential(use('chip'))),
  event('Fan', exponential(use('fan', 'years-1'))),
);

describe('without convertUnits', () => {
  test('a unit brings a warning in any letter case, on a definition or a reference, and changes no value', () => {
    const { trees, warnings } = readOpenPsa(BOARD, { time: 8760 });
    expect(warnings).toEqual([
      expect.stringMatching(/^line 3: The unit of chip is FIT.*not converted.*convertUnits/),
      expect.stringMatching(/^line 6: The unit of fan is years-1.*not converted/),
      expect.stringMatching(/^line 5: At 8760 hours, Chip, Fan are all but certain/),
    ]);
    expect(probability(trees[0], { time: 0.01 })).toBeNear(failed(1.0002));
  });

  test.each(['Years', ' YEARS-1 ', 'days', 'demands', 'per annum'])('"%s" brings a warning', (unit) => {
    expect(readOpenPsa(single(use('p'), define('p', unit, 0.1))).warnings).toEqual([
      expect.stringContaining(unit.trim()),
    ]);
  });

  test.each(['hours', 'Hours-1', 'float'])('%s brings none', (unit) => {
    const law = exponential(use('p', unit.toUpperCase()), '<system-mission-time unit="Hours"/>');
    expect(readOpenPsa(single(law, define('p', unit, 1e-6))).warnings).toEqual([]);
  });

  test('units that contradict each other are refused, with the option that would settle it', () => {
    const mismatch = single(exponential(use('p', 'hours-1')), define('p', 'years-1', 1));
    const inYears = single(exponential(floats(1), '<system-mission-time unit="years"/>'));
    for (const xml of [mismatch, inYears]) {
      expect(() => readOpenPsa(xml)).toThrow(/^line 3: .*convertUnits/);
      expect(converted(xml)).toBeNear(failed(1));
    }
  });
});

describe('with convertUnits', () => {
  test('100 FIT and 0.02 a year give 1 − exp(−0.020876) in a year, also when written out and read again', () => {
    const { trees, warnings } = readOpenPsa(BOARD, { convertUnits: true, time: 8760 });
    expect(probability(trees[0])).toBeNear(0.0206596047504, 1e-11);
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining('It is converted to hours')));
    expect(converted(writeOpenPsa(trees))).toBeNear(0.0206596047504, 1e-11);
  });

  test('a parameter is still given in the unit of the file', () => {
    expect(converted(BOARD, { parameters: { chip: 1e5, fan: 0 } })).toBeNear(failed(0.876));
  });

  const mean = (value) => tag('lognormal-deviate', floats(value, 3, 0.95));
  test.each([
    ['a Weibull scale in years', tag('Weibull', use('p'), floats(2, 0), TIME), [define('p', 'years', 4)], 1 / 16],
    ['a mean life in days', exponential(tag('div', floats(1), use('p'))), [define('p', 'days', 730)], 0.5],
    ['a time of its own', exponential(use('p'), use('t')), [define('p', 'years-1', 0.1), define('t', 'years', 3)], 0.3],
    ['a deviate', exponential(use('p')), [define('p', 'years-1', mean(0.2))], 0.2],
    [
      'a unit that only one reference states',
      exponential(tag('add', use('p', 'years-1'), use('p'))),
      [define('p', '', 0.1)],
      0.2,
    ],
    [
      'a parameter computed from others in years, which is converted once',
      exponential(use('p')),
      [
        define('p', 'years-1', tag('add', tag('div', floats(1), use('life')), floats(0.05))),
        define('life', 'years', 4),
      ],
      0.3,
    ],
    [
      'a parameter without a unit that adds two with different ones',
      exponential(use('p')),
      [define('p', '', tag('add', use('a'), use('b'))), define('a', 'fit', 1e4), define('b', 'years-1', 0.1)],
      0.1876,
    ],
    [
      'a law in years with a rate in FIT',
      exponential(use('p'), '<system-mission-time unit="years"/>'),
      [define('p', 'fit', 1e4)],
      0.0876,
    ],
  ])('%s', (_, law, definitions, hazard) => expect(converted(single(law, ...definitions))).toBeNear(failed(hazard)));

  test('the distribution of a common-cause group is converted', () => {
    const pumps = group('beta-factor', ['A', 'B'], exponential(use('p')), [1]);
    expect(converted(model(gate('top', tag('and', refer('A', 'B'))), pumps, define('p', 'years-1', 0.1)))).toBeNear(
      failed(0.1),
    );
  });

  const byHand = (name) => define('p', 'hours-1', tag('div', use(name), floats(8760)));
  test.each([
    [/p is computed from q/, [byHand('q'), define('q', 'years-1', 1)]],
    [/p is computed from r/, [byHand('r'), define('r', '', use('q')), define('q', 'years-1', 1)]],
    [/per annum, which cannot be converted/, [define('p', 'per annum', 1)]],
    [/two different units/, [define('p', '', tag('add', use('q', 'fit'), use('q', 'years-1'))), define('q', '', 1)]],
    [/defined in years but used in years-1/, [define('p', '', use('q', 'years-1')), define('q', 'years', 1)]],
  ])('what could be converted twice, or wrongly, is refused: %s', (message, definitions) => {
    expect(() => converted(single(exponential(use('p')), ...definitions))).toThrow(message);
  });
});

describe('an event that is all but certain at the mission time', () => {
  const warningsAt = (time, law) => readOpenPsa(single(law), { time }).warnings;

  test.each([
    exponential(floats(0.02)),
    exponential(floats(1), floats(24)),
    tag('Weibull', floats(10, 2, 0), TIME),
    tag('GLM', floats(0, 100, 0.01), TIME),
    tag('sub', floats(1), tag('exp', tag('neg', tag('mul', floats(0.02), TIME)))),
  ])('brings a warning under %s', (law) => {
    expect(warningsAt(8760, law)).toEqual([expect.stringMatching(/^line 3: At 8760 hours, A is all but certain/)]);
    expect(warningsAt(Infinity, law)).toEqual([]);
  });

  test.each([floats(1), tag('mul', floats(1, 1)), exponential(floats(1e-4)), tag('GLM', floats(0, 1, 9), TIME)])(
    'is not suspected under %s',
    (law) => expect(warningsAt(8760, law)).toEqual([]),
  );

  test('brings a warning in a Galileo file too', () => {
    const text = 'toplevel T;\nT and A B;\nA prob=1;\nB lambda=0.5;';
    expect(readGalileo(text, { time: 8760 }).warnings).toEqual([expect.stringMatching(/^line 4: .* B is all but/)]);
    expect(readGalileo(text, { time: 1 }).warnings).toEqual([]);
  });
});
