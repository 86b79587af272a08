// One item of a drawing: its box, its symbol, and whatever stands beside them.
import { gateOf, type FaultTree, type Gate } from '../../papers/cut-sets/model.js';
import { escapeXml } from '../../text/write.js';
import { INK } from '../plot-style.js';
import {
  heightOf,
  numberLine,
  plainLine,
  px,
  widthOf,
  wrap,
  writeLines,
  type Line,
  type TextStyle,
} from './lettering.js';
import type { Item } from './outline.js';
import { GATE_GLYPHS, eventGlyph, type EventKind, type Glyph } from './symbols.js';

/** What every card of one drawing needs to know. */
export interface Context {
  tree: FaultTree;
  /** Absent when numbers are turned off. */
  probabilities?: ReadonlyMap<string, number>;
  /** The failure rates that are shown in place of probabilities, in a dynamic tree. */
  rates?: ReadonlyMap<string, number>;
  digits: number;
  marks: ReadonlyMap<string, string>;
  /** How many inputs of gates each name is. */
  uses: ReadonlyMap<string, number>;
  /** The number in the triangle of each subtree that is referred to. */
  transfers: ReadonlyMap<string, number>;
  /** The widest of the names that stand inside symbols, so that these are all of one size. */
  nameWidth: number;
  /** The width at which labels wrap. */
  wrapWidth: number;
}

/** Something drawn, hanging from the origin. `left` and `right` are how far it reaches to either side. */
interface Fragment {
  svg: string;
  left: number;
  right: number;
  height: number;
}

export interface Card {
  left: number;
  right: number;
  /** The least height of the box, which may be stretched to match its neighbours; 0 if there is none. */
  box: number;
  /** The height of all that hangs beneath the box. */
  beneath: number;
  draw: (boxHeight: number) => string;
}

export const NOTE: TextStyle = { size: 11, colour: '#52606d' };
const LABEL: TextStyle = { size: 13, colour: INK };
const NAME: TextStyle = { size: 12, colour: INK, bold: true };
const NUMBER: TextStyle = { size: 12, colour: '#005a8d' };
const MARK: TextStyle = { size: 11, colour: '#fff', bold: true };
const FILL = { box: '#f7f9fb', gate: '#d9e8f5', event: '#fff', repeated: '#e1e5ea', marked: '#ffe9b8' };
export const STEM = 8;
const PADDING = 7;
const SHORT_NAME = 42;

/** The width of a name that is short enough to stand inside a symbol, and otherwise 0. */
export function shortWidth(name: string): number {
  const { width } = plainLine(name, NAME);
  return width <= SHORT_NAME ? width : 0;
}

export function moved(svg: string, x: number, y: number): string {
  return `<g transform="translate(${px(x)} ${px(y)})">${svg}</g>`;
}

export function stroke(path: string): string {
  return `<path d="${path}" fill="none" stroke="${INK}"/>`;
}

function paint(fill: string, marked: boolean): string {
  return marked ? `fill="${FILL.marked}" stroke="${INK}" stroke-width="2.6"` : `fill="${fill}" stroke="${INK}"`;
}

function symbol(glyph: Glyph, style: string, inside: Line[] = []): Fragment {
  const svg =
    `<path d="${glyph.outline}" ${style}/>` +
    (glyph.detail ? stroke(glyph.detail) : '') +
    writeLines(inside, 0, glyph.middle - heightOf(inside) / 2);
  const reach = Math.max(glyph.halfWidth, widthOf(inside) / 2);
  return { svg, left: reach, right: reach, height: glyph.height };
}

function text(lines: Line[]): Fragment {
  const reach = widthOf(lines) / 2;
  return { svg: writeLines(lines, 0, 0), left: reach, right: reach, height: heightOf(lines) };
}

/** A mark's note: white on dark, so that it stands out in greyscale too. */
function tag(note: string | undefined): Fragment {
  const lines = wrap(note ?? '', 96, MARK);
  if (lines.length === 0) return text([]);
  const [reach, height] = [widthOf(lines) / 2 + 6, heightOf(lines) + 4];
  const plate = `<rect x="${px(-reach)}" width="${px(2 * reach)}" height="${height}" rx="4" fill="#8a3b00"/>`;
  return { svg: plate + writeLines(lines, 0, 2), left: reach, right: reach, height };
}

/** `fragment` with `added` hanging from the point (x, y) of it. */
function attach(fragment: Fragment, added: Fragment, x: number, y: number): Fragment {
  if (added.height === 0) return fragment;
  return {
    svg: fragment.svg + moved(added.svg, x, y),
    left: Math.max(fragment.left, added.left - x),
    right: Math.max(fragment.right, added.right + x),
    height: Math.max(fragment.height, y + added.height),
  };
}

function above(upper: Fragment, lower: Fragment): Fragment {
  return attach(upper, lower, 0, upper.height + 3);
}

function writeNumbers(name: string, { tree, probabilities, rates, digits }: Context): Line[] {
  const event = gateOf(tree, name) ? undefined : tree.events[name];
  if (event?.kind === 'house') return [plainLine(event.probability ? 'true' : 'false', NUMBER)];
  const probability = probabilities?.get(name);
  if (probability !== undefined) return [numberLine('', probability, digits, NUMBER)];
  const rate = rates?.get(name);
  return rate === undefined ? [] : [numberLine('λ = ', rate, digits, NUMBER)];
}

/** An event's symbol with its number beneath, and a count beside it if it is repeated. */
function eventSymbol(name: string, kind: EventKind, inside: Line[], context: Context): Fragment {
  const uses = context.uses.get(name) ?? 1;
  const glyph = eventGlyph(kind, widthOf(inside), heightOf(inside));
  const shape = symbol(glyph, paint(uses > 1 ? FILL.repeated : FILL.event, context.marks.has(name)), inside);
  const count = text(uses > 1 ? [plainLine(`×${uses}`, NOTE)] : []);
  const counted = attach(shape, count, -glyph.halfWidth * 0.8 - count.right - 1, -6);
  return above(above(counted, text(writeNumbers(name, context))), tag(context.marks.get(name)));
}

/** The name and the label of an event or gate, as they stand in a box or an oval. */
function nameAndLabel(name: string, label: string | undefined, wrapWidth: number): Line[] {
  return [...wrap(label ?? '', wrapWidth, LABEL), ...wrap(name, wrapWidth, NAME)];
}

export function labelOf(tree: FaultTree, name: string): string | undefined {
  return (gateOf(tree, name) ?? tree.events[name]).label;
}

function triangle(target: string, context: Context): Fragment {
  const number = plainLine(String(context.transfers.get(target) ?? ''), NAME);
  return symbol(GATE_GLYPHS.transfer, paint(FILL.event, false), [number]);
}

function gateText({ type, k, inputs }: Gate, tree: FaultTree): string {
  if (type === 'atLeast') return `${k}/${inputs.length}`;
  if (type !== 'spare') return type === 'sequence' ? 'SEQ' : type === 'dependency' ? '\u00a0\u00a0FDEP' : '';
  // The dormancy of a spare that is a subtree is that of its events, which may differ.
  const dormancies = inputs
    .slice(1)
    .map((name) => (gateOf(tree, name) ? undefined : (tree.events[name].dormancy ?? 1)));
  if (dormancies.includes(undefined)) return 'SPARE';
  return dormancies.every((share) => share === 1) ? 'HSP' : dormancies.every((share) => share === 0) ? 'CSP' : 'WSP';
}

function gateSymbol({ name, form, target, condition }: Item, context: Context): Fragment {
  const { tree, marks } = context;
  if (form === 'reference') return triangle(target!, context);
  if (form === 'folded') {
    const dashed = `${paint(FILL.event, false)} stroke-dasharray="3 2.5"`;
    return symbol(GATE_GLYPHS.transfer, dashed, [plainLine('+', NAME)]);
  }
  const gate = tree.gates[name];
  // An AND or OR of one input only passes it on, so the wire runs straight through.
  if (gate.inputs.length === 1 && (gate.type === 'and' || gate.type === 'or')) return { ...text([]), height: 1 };
  const glyph = GATE_GLYPHS[gate.type];
  const words = wrap(gateText(gate, tree), Infinity, NAME);
  const shape = symbol(glyph, paint(FILL.gate, marks.has(name)), words);
  if (condition === undefined) return shape;
  const inside = nameAndLabel(condition, tree.events[condition].label, Math.min(context.wrapWidth, 110));
  const oval = eventGlyph('conditioning', widthOf(inside), heightOf(inside));
  // A tall oval must clear the box above, so the gate moves down to its middle.
  const level = Math.max(glyph.middle, oval.middle);
  const link = stroke(`M0 ${px(level)}h${glyph.halfWidth + 14}`);
  const lowered = attach({ ...text([]), svg: link }, shape, 0, level - glyph.middle);
  const beside = eventSymbol(condition, 'conditioning', inside, context);
  return attach(lowered, beside, glyph.halfWidth + 14 + oval.halfWidth, level - oval.middle);
}

export function drawCard(item: Item, context: Context): Card {
  const { name, form } = item;
  const { tree, marks, wrapWidth } = context;
  if (form === 'more') return boxed([plainLine(`${item.count} more`, NOTE)], text([]), paint('#fff', false), '');
  // A transfer that has no label of its own says what it stands for.
  const label = labelOf(tree, name) ?? labelOf(tree, item.target ?? name);
  const title = label === undefined ? name : `${name}: ${label}`;
  const style = paint(FILL.box, marks.has(name));
  const isTarget = item.isFullDrawing && context.transfers.has(name);
  const pointer = isTarget ? triangle(name, context) : undefined;
  if (form === 'event') {
    const fits = shortWidth(name) > 0 && !isTarget;
    const inside = fits ? [{ ...plainLine(name, NAME), width: context.nameWidth }] : [];
    const foot = eventSymbol(name, tree.events[name].kind ?? 'basic', inside, context);
    return boxed(
      fits ? wrap(label ?? '', wrapWidth, LABEL) : nameAndLabel(name, label, wrapWidth),
      foot,
      style,
      title,
      pointer,
    );
  }
  const shape = gateSymbol(item, context);
  const note = tag(marks.get(name));
  const x = item.condition === undefined ? shape.right + 6 + note.left : -shape.left - 6 - note.right;
  const lines = [...nameAndLabel(name, label, wrapWidth), ...writeNumbers(name, context)];
  return boxed(lines, attach(shape, note, x, 6), style, title, pointer);
}

function boxed(lines: Line[], foot: Fragment, style: string, title: string, pointer?: Fragment): Card {
  const tooltip = title && `<title>${escapeXml(title)}</title>`;
  if (lines.length === 0) {
    return { left: foot.left, right: foot.right, box: 0, beneath: foot.height, draw: () => tooltip + foot.svg };
  }
  const reach = Math.max(30, Math.ceil(widthOf(lines) / 2) + PADDING);
  const pointerAt = -reach - 26;
  const draw = (height: number): string =>
    tooltip +
    (foot.height > 0 ? stroke(`M0 ${height}v${STEM}`) + moved(foot.svg, 0, height + STEM) : '') +
    (pointer ? stroke(`M0 ${height / 2}H${pointerAt}`) + moved(pointer.svg, pointerAt, height / 2 - 16) : '') +
    `<rect x="${-reach}" width="${2 * reach}" height="${height}" rx="3" ${style}/>` +
    writeLines(lines, 0, (height - heightOf(lines)) / 2);
  return {
    left: Math.max(foot.left, pointer ? pointer.left - pointerAt : reach),
    right: Math.max(foot.right, reach),
    box: heightOf(lines) + 10,
    beneath: STEM + foot.height,
    draw,
  };
}
