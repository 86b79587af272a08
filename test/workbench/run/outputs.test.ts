// What `faultbook run --check` counts as a change.
import { expect, it } from 'vitest';
import { staleCells } from '../../../src/workbench/run/outputs.js';

const display = (type, content) => ({ output_type: 'display_data', data: { [type]: content }, metadata: {} });
const plot = (trace, layout = {}) =>
  display('application/vnd.plotly.v1+json', { data: [{ name: 'a', y: [1, 2], ...trace }], layout });
const drawing = (colour, label) => display('image/svg+xml', `<svg><text fill="${colour}">${label}</text></svg>`);
const printed = (name, text) => ({ output_type: 'stream', name, text });
const notebook = (outputs) => ({ cells: [{ outputs: [outputs].flat() }] });

it.each([
  ["a line's colour", false, plot({ line: { color: 'red' } }), plot({ line: { color: 'blue', width: 3 } })],
  [
    "the bars' colours",
    false,
    plot({ marker: { color: ['red', 'tan'] } }),
    plot({ marker: { color: ['tan', 'red'] } }),
  ],
  ['a font and a height', false, plot({}, { font: { size: 9 } }), plot({}, { height: 300, legend: { x: 1 } })],
  ["a drawing's colour", false, drawing('red', '0.1'), drawing('blue', '0.1')],
  ['a warning', false, [], printed('stderr', 'faultbook warning: Here ^ is the exclusive or of bits.\n')],
  ['a point', true, plot({}), plot({ y: [1, 2.000000001] })],
  ['numbers that are shown as colours', true, plot({ marker: { color: [1, 2] } }), plot({ marker: { color: [1, 3] } })],
  ["a trace's name", true, plot({}), plot({ name: 'b' })],
  [
    "an axis's title",
    true,
    plot({}, { xaxis: { title: { text: 'h' } } }),
    plot({}, { xaxis: { title: { text: 's' } } }),
  ],
  ['a threshold', true, plot({}, { shapes: [{ y0: 1e-9 }] }), plot({}, { shapes: [{ y0: 1e-8 }] })],
  ["a drawing's number", true, drawing('red', '0.1'), drawing('red', '0.2')],
  [
    "a table's number",
    true,
    display('text/html', '<td>1</td><td>23</td>'),
    display('text/html', '<td>12</td><td>3</td>'),
  ],
  ['printed text', true, printed('stderr', 'a\n'), printed('stderr', 'b\n')],
])('a change of %s makes a cell stale: %s', (_, isStale, stored, fresh) => {
  expect(staleCells(notebook(stored), notebook(fresh))).toEqual(isStale ? [1] : []);
});
