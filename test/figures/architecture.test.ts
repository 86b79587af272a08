import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import paper from '../../data/laprie.json' with { type: 'json' };
import { drawArchitecture } from '../../src/figures/architecture.js';

const draw = (name, options) => {
  const { layout, drawing } = paper.architectures[name];
  return drawArchitecture(layout, { ...drawing, ...options });
};

/** The names inside each hardware and software area, read from the geometry of the SVG, which must be well-formed. */
function areasOf({ svg }) {
  const [parser, rectangles, texts] = [new SaxesParser(), [], []];
  parser.on('opentag', ({ name, attributes }) => ({ rect: rectangles, text: texts })[name]?.push({ ...attributes }));
  parser.on('text', (text) => text.trim() && (texts.at(-1).text = text));
  parser.write(svg).close();
  const inside = (fill, letter) =>
    rectangles
      .filter((box) => box.fill === fill)
      .map((box) =>
        texts
          .filter(({ x, y }) => +x > +box.x && +x < +box.x + +box.width && +y > +box.y && +y < +box.y + +box.height)
          .flatMap(({ text }) => text.match(`^${letter}\\d`) ?? [])
          .join(''),
      )
      .filter(Boolean)
      .join(' ');
  return [inside('#eceff2', 'H'), inside('#56b4e9', 'V')];
}

it.each([
  ['RB/1/1', 'H1 H2', 'V1V1 V2V2'],
  ['NSCP/1/1', 'H1H2 H3H4', 'V1V2 V3V4'],
  ['NSCP/1/1/m', 'H1H2 H3H4', 'V1V2 V2V3 V2V2'],
  ['NVP/1/1', 'H1 H2 H3', 'V1 V2 V3'],
  ['RB/2/1', 'H1 H2 H3', 'V1V1V1 V2V2V2'],
  ['NSCP/2/1', 'H1H2 H3H4 H5H6', 'V1V1 V2V2 V3V3'],
  ['NVP/2/1', 'H1 H2 H3 H4', 'V1V1V1V1 V2V2 V3V3'],
  ['NVP/2/2', 'H1 H2 H3 H4', 'V1 V2 V3 V4'],
])("draws the areas of %s as Laprie's text describes them", (name, hardware, software) => {
  expect(areasOf(draw(name))).toEqual([hardware, software]);
  expect(draw(name, { faults: { hardware: [1] } }).svg).not.toMatch(/ id=|href|<script|NaN|undefined/);
});

it('puts the hosts of a compared pair side by side', () => {
  const pairs = [
    [1, 3],
    [4, 2],
  ];
  const drawing = drawArchitecture({ hosts: [[1], [2], [3], [4], [5]], decider: 'comparison', pairs });
  expect(areasOf(drawing)[0]).toBe('H1H3 H4H2 H5');
});

it('gives identical wrong results one letter, and says what the decider does', () => {
  const drawing = draw('NVP/2/1', { faults: { independent: [1], hardware: [3] } });
  expect(drawing.rows.map(({ result }) => result).join()).toBe('wrong A,correct,wrong B,wrong A,idle,idle,idle,idle');
  expect(drawing.svg).toContain('>Detected:');
  expect(draw('NVP/1/1', { faults: { related: [1, 2] } }).svg).toContain('>Undetected:');
  expect(draw('NVP/1/1', { faults: {} }).svg).toContain('>Tolerated:');
  expect(draw('NVP/1/1').svg).not.toMatch(/Tolerated|correct/);
});

it('leaves out the areas and their legend on request', () => {
  expect(draw('NVP/1/1', { hardwareAreas: [], softwareAreas: [] }).svg).not.toMatch(/ECA|#eceff2|#56b4e9/);
});

it.each([
  [{ faults: { hardware: [4] } }, /failed host must be .* from 1 to 3/],
  [{ hardwareAreas: [[1, 2], [2]] }, /share no host/],
  [{ hardwareAreas: [[4]] }, /host in hardwareAreas must be/],
  [{ softwareAreas: [{ variants: [1, 3] }] }, /no other variant between/],
  [{ softwareAreas: [{ variants: [4] }] }, /variant in an area must be/],
  [{ softwareAreas: [{ variants: [1], hosts: [2] }] }, /hold one of its variants/],
  [{ idle: [[2]] }, /3 lists/],
  [{ idle: [[1], [], []] }, /does not run/],
  [{ fault: {} }, /fault/],
])('refuses %j', (options, message) => {
  expect(() => draw('NVP/1/1', options)).toThrow(message);
});
