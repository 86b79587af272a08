// A Markov chain as a diagram of states and arrows.
import { Graph, layout } from '@dagrejs/dagre';
import { checkChoice, checkInteger, checkKeys, checkList, limitError } from '../papers/base/index.js';
import { checkChain, checkState, type MarkovChain } from '../papers/markov/chain.js';
import { stateProbabilities } from '../papers/markov/solve.js';
import { splitWords, wrapWords } from '../text/write.js';
import type { Drawing } from './figure.js';
import { INK } from './plot-style.js';
import { numberLabel, textWidth, writeLabel } from './text.js';
import { SVG, openSvg, px } from './tree/lettering.js';

/** The options of `drawChain`. */
export interface ChainDrawingOptions {
  /** The way in which the chain flows from its initial state. The default is `right`. */
  direction?: 'right' | 'down';
  /** States to shade. The default is those that no transition leaves. */
  marked?: readonly string[];
  /** With a time in hours, each state shows its probability then. `Infinity` is the long run. */
  time?: number;
  /** Significant digits of rates and probabilities. The default is 4. */
  digits?: number;
  /** The most states to draw. A larger chain is refused. The default is 100. */
  maxStates?: number;
  /** A caption to show beneath the drawing. */
  caption?: string;
}

interface Point {
  x: number;
  y: number;
}

/** What dagre is told of a state or of an arrow's label, and the centre and the route that it adds. */
type Placed = Point & { lines: string[]; width: number; height: number; points: Point[] };

/** In pixels: the type and its sub- and superscripts, a line, an arrow's head, and the corner of a state. */
const [FONT_SIZE, SCRIPT_SIZE, LINE, HEAD, CORNER] = [13, 9, 17, 9, 14];
const KEYS = ['direction', 'marked', 'time', 'digits', 'maxStates', 'caption'] as const;

/**
 * Draws a Markov chain as states and arrows. An initial state has a heavy outline, and each arrow shows its label or
 * else its rate. In names and labels, `_{…}` is a subscript and `^{…}` a superscript.
 *
 * @param chain A chain, as `markovChain` makes it.
 * @param options The direction, the states to shade, and a time at which to show probabilities.
 * @example
 * const chain = markovChain([{ from: 'up', to: 'down', rate: 1 }, { from: 'down', to: 'up', rate: 9 }], 'up');
 * drawChain(chain, { time: Infinity }).rows[1]; // → { from: 'down', to: 'up', rate: 9 }
 */
export function drawChain(chain: MarkovChain, options: ChainDrawingOptions = {}): Drawing {
  const {
    direction = 'right',
    time,
    digits = 4,
    maxStates = 100,
    caption,
  } = checkKeys('the options of drawChain', options, KEYS);
  const { states, transitions, initial } = checkChain(chain);
  checkInteger('digits', digits, 1, 17);
  if (states.length > checkInteger('maxStates', maxStates, 1)) {
    throw limitError(
      `The chain has ${states.length} states, over the limit of ${maxStates} for a drawing.`,
      'maxStates',
    );
  }
  const marked = options.marked ?? states.filter((state) => !transitions.some(({ from }) => from === state));
  for (const state of checkList('marked', marked, 0)) checkState(state, new Set(states));
  const probabilities = time === undefined ? undefined : stateProbabilities(chain, { time });

  const rankdir = checkChoice('direction', direction, ['right', 'down']) === 'right' ? 'LR' : 'TB';
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 22, edgesep: 14, ranksep: 50, marginx: 12, marginy: 12 });
  // Dagre is given numbers for names, and the initial states first, since it starts from the first that it meets.
  const isInitial = (state: string): boolean => Object.hasOwn(initial, state) && initial[state] > 0;
  const order = [...states.filter(isInitial), ...states.filter((state) => !isInitial(state))];
  const boxes = order.map((state, i) => {
    const lines = [...wrapped(state), ...(probabilities ? [numberLabel(probabilities[state], digits)] : [])];
    const box = sized(lines, 26, 18);
    box.width = Math.max(box.width, 40);
    graph.setNode(String(i), box);
    return box;
  });
  const arrows = transitions.map(({ from, to, rate, label }, i) => {
    const note = Object.assign(sized([label ?? numberLabel(rate, digits)], 8, 0), { labelpos: 'c' });
    const [start, end] = [order.indexOf(from), order.indexOf(to)];
    graph.setEdge(String(start), String(end), note, String(i));
    return { note, start: boxes[start], end: boxes[end] };
  });
  layout(graph);

  const [width, height] = [Math.ceil(graph.graph().width), Math.ceil(graph.graph().height)];
  const svg = [
    ...openSvg(width, height, 'A Markov chain', `font-size="${FONT_SIZE}" text-anchor="middle" fill="${INK}"`),
    ...arrows.map(({ note, start, end }) => arrow(start, note.points.slice(1, -1), end)),
    ...arrows.map(({ note }) => rectangle(note, 'fill="#fff"') + text(note)),
    ...boxes.map((box, i) => {
      const fill = marked.includes(order[i]) ? '#fbdcc8' : '#eef5fa';
      const outline = `stroke="${INK}" stroke-width="${isInitial(order[i]) ? 2.8 : 1.1}"`;
      return rectangle(box, `rx="${CORNER}" fill="${fill}" ${outline}`) + text(box);
    }),
    '</svg>',
  ].join('\n');
  const rows = transitions.map(({ from, to, rate }) => ({ from, to, rate }));
  return { kind: 'drawing', svg, rows, ...(caption !== undefined && { caption }) };
}

function labelWidth(label: string): number {
  const scripts = (label.match(/[_^]\{[^{}]*\}/g) ?? []).map((script) => script.slice(2, -1)).join('');
  const whole = writeLabel(label, { text: String, sub: String, sup: String });
  return textWidth(whole, FONT_SIZE) - textWidth(scripts, FONT_SIZE - SCRIPT_SIZE);
}

/** Breaks a long name at its spaces, but not inside a subscript. */
function wrapped(name: string): string[] {
  return wrapWords(splitWords(name), (line) => labelWidth(line) < 110);
}

function sized(lines: string[], padX: number, padY: number): Placed {
  const width = Math.max(...lines.map(labelWidth)) + padX;
  return { lines, width, height: lines.length * LINE + padY, x: 0, y: 0, points: [] };
}

const pair = ({ x, y }: Point): string => `${px(x)} ${px(y)}`;
const between = (a: Point, b: Point, share: number): Point => ({
  x: a.x + share * (b.x - a.x),
  y: a.y + share * (b.y - a.y),
});

function rectangle({ x, y, width, height }: Placed, style: string): string {
  return `<rect x="${px(x - width / 2)}" y="${px(y - height / 2)}" width="${px(width)}" height="${px(height)}" ${style}/>`;
}

function text({ x, y, lines }: Placed): string {
  const top = y - ((lines.length - 1) * LINE) / 2 + 0.35 * FONT_SIZE;
  return lines
    .map((line, i) => `<text x="${px(x)}" y="${px(top + i * LINE)}">${writeLabel(line, SVG)}</text>`)
    .join('');
}

/** Where the line from a state's centre to a point crosses its rounded outline. */
function onOutline(box: Placed, towards: Point): Point {
  let [inside, outside] = [0, 1];
  while (outside - inside > 1e-3) {
    const share = (inside + outside) / 2;
    const { x, y } = between(box, towards, share);
    const past = [Math.abs(x - box.x) - box.width / 2, Math.abs(y - box.y) - box.height / 2];
    if (Math.hypot(...past.map((gap) => Math.max(0, gap + CORNER))) < CORNER + 1) inside = share;
    else outside = share;
  }
  return between(box, towards, outside);
}

/** A line with rounded bends through the route, and its head. */
function arrow(start: Placed, route: Point[], end: Placed): string {
  const last = route[route.length - 1];
  const tip = onOutline(end, last);
  const base = between(tip, last, HEAD / Math.hypot(tip.x - last.x, tip.y - last.y));
  const points = [onOutline(start, route[0]), ...route, base];
  const bends = route.map((corner, i) => {
    const near = (other: Point): string =>
      pair(between(corner, other, Math.min(0.5, 14 / Math.hypot(other.x - corner.x, other.y - corner.y))));
    return `L${near(points[i])}Q${pair(corner)} ${near(points[i + 2])}`;
  });
  const wing = (side: number): string =>
    pair({ x: base.x + side * (tip.y - base.y), y: base.y - side * (tip.x - base.x) });
  return (
    `<path d="M${pair(points[0])}${bends.join('')}L${pair(base)}" fill="none" stroke="#52606d" stroke-width="1.2"/>` +
    `<path d="M${pair(tip)}L${wing(0.4)}L${wing(-0.4)}Z" fill="#52606d"/>`
  );
}
