// The symbols of the Fault Tree Handbook (NUREG-0492), and Dugan's for the dynamic gates.
// Each hangs from the origin: its output is at (0, 0) and it lies below, centred on x = 0.
import type { BasicEvent, GateType } from '../../papers/cut-sets/model.js';
import { px } from './lettering.js';

export type EventKind = NonNullable<BasicEvent['kind']>;

export interface Glyph {
  /** SVG path data of the filled outline. */
  outline: string;
  /** SVG path data of strokes on top of it. */
  detail?: string;
  halfWidth: number;
  height: number;
  /** How far down the middle of any text inside lies. */
  middle: number;
}

function oval(rx: number, ry: number): string {
  return `M0 0a${px(rx)} ${px(ry)} 0 0 0 0 ${px(2 * ry)}a${px(rx)} ${px(ry)} 0 0 0 0 ${px(-2 * ry)}z`;
}

const andFrom = (y: number): string => `M-18 ${y + 34}v-16a18 18 0 0 1 36 0v16z`;
const orFrom = (y: number): string => `M-18 ${y + 37}v-11q0-17 18-26q18 9 18 26v11q-18-12-36 0z`;
const BUBBLE = oval(4, 4);
const AND: Glyph = { outline: andFrom(0), halfWidth: 18, height: 34, middle: 20 };
const OR: Glyph = { outline: orFrom(0), halfWidth: 18, height: 37, middle: 20 };
const PLATE: Glyph = { outline: 'M-26 0h52v32h-52z', halfWidth: 26, height: 32, middle: 11 };

export const GATE_GLYPHS: Record<GateType, Glyph> = {
  and: AND,
  or: OR,
  atLeast: { outline: 'M-22 40v-12q0-19 22-28q22 9 22 28v12q-22-12-44 0z', halfWidth: 22, height: 40, middle: 22 },
  not: { outline: `${BUBBLE}M0 8l17 27h-34z`, halfWidth: 17, height: 35, middle: 24 },
  xor: { ...OR, detail: 'M-18 37L0 0L18 37' },
  nand: { ...AND, outline: BUBBLE + andFrom(8), height: 42, middle: 28 },
  nor: { ...OR, outline: BUBBLE + orFrom(8), height: 45, middle: 28 },
  inhibit: { outline: 'M0 0l17 10v20l-17 10l-17-10v-20z', halfWidth: 17, height: 40, middle: 20 },
  transfer: { outline: 'M0 0l17 29h-34z', halfWidth: 17, height: 29, middle: 20 },
  priorityAnd: { ...AND, detail: 'M-18 34L0 0L18 34' },
  spare: { ...PLATE, detail: 'M-26 21h52M-9 21v11M3 21v11M15 21v11' },
  sequence: { ...PLATE, detail: 'M-16 24h32m-6-4l6 4l-6 4' },
  dependency: { ...PLATE, outline: 'M-26 0h52v32h-52l9-16z', middle: 16 },
};

/** The symbol of an event, large enough for text of this size inside. */
export function eventGlyph(kind: EventKind, width: number, height: number): Glyph {
  if (kind === 'conditioning') {
    // An ellipse through the corners of a rectangle is √2 times as large.
    const [rx, ry] = [Math.max(24, width * 0.7 + 4), Math.max(13, height * 0.7 + 3)];
    return { outline: oval(rx, ry), halfWidth: rx, height: 2 * ry, middle: ry };
  }
  const r = Math.max(width > 0 ? 17 : 12, Math.ceil(width / 2) + 4);
  if (kind === 'basic') return { outline: oval(r, r), halfWidth: r, height: 2 * r, middle: r };
  if (kind === 'undeveloped') {
    const w = r + 8;
    return { outline: `M0 0l${w} ${r}l${-w} ${r}l${-w} ${-r}z`, halfWidth: w, height: 2 * r, middle: r };
  }
  const roof = Math.round(r * 0.7);
  return { outline: `M0 0l${r} ${roof}V${2 * r}H${-r}V${roof}z`, halfWidth: r, height: 2 * r, middle: r * 1.3 };
}
