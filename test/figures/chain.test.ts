import { SaxesParser } from 'saxes';
import { expect, it } from 'vitest';
import { drawChain } from '../../src/figures/chain.js';
import { markovChain } from '../../src/papers/markov/chain.js';

const transitions = [
  { from: 'up', to: '<b>&', rate: 2e-6, label: '2λ_{V}' },
  { from: '<b>&', to: 'up', rate: 0.25 },
  { from: '<b>&', to: '__proto__', rate: 1e-6 },
];
const chain = markovChain(transitions, 'up');

/** The lines of text in a drawing, which must be well-formed XML. */
function linesOf({ svg }) {
  const [parser, lines] = [new SaxesParser(), []];
  parser.on('opentag', ({ name }) => name === 'text' && lines.push(''));
  parser.on('text', (text) => lines.length > 0 && (lines[lines.length - 1] += text.replace(/[\u200b\n]/g, '')));
  parser.write(svg).close();
  return lines;
}

it('writes each state as text, and on each arrow its label or else its rate', () => {
  const drawing = drawChain(chain);
  expect(linesOf(drawing)).toEqual(['2λV', '0.25', '1\u00a0×\u00a010−6', 'up', '<b>&', '__proto__']);
  expect(drawing.svg).not.toMatch(/ id=|NaN|undefined/);
  expect(drawing.rows).toEqual(transitions.map(({ from, to, rate }) => ({ from, to, rate })));
});

it('shows the probabilities at a time', () => {
  const single = markovChain([{ from: 'a', to: 'b', rate: 1 }], 'a');
  expect(linesOf(drawChain(single, { time: Math.log(4) }))).toEqual(['1', 'a', '0.25', 'b', '0.75']);
});

it('shades the absorbing states, or the marked ones', () => {
  const shaded = (options) => drawChain(chain, options).svg.split('#fbdcc8').length - 1;
  expect([{}, { marked: [] }, { marked: ['up', '<b>&'] }].map(shaded)).toEqual([1, 0, 2]);
});

it('refuses an unknown state or option, and too many states', () => {
  expect(() => drawChain(chain, { marked: ['down'] })).toThrow(/"down" is not a state/);
  expect(() => drawChain(chain, { direction: 'up' })).toThrow(/direction must be/);
  expect(() => drawChain(chain, { maxStates: 2 })).toThrow(/3 states.*maxStates/);
});
