// Fits the parts of a drawing to the width of a page.
import { reachable } from '../../papers/base/index.js';
import { NOTE, drawCard, moved, shortWidth, type Context } from './card.js';
import { arrange, drawBlock, measureBlock, type Block, type Picture, type Spacing } from './layout.js';
import { heightOf, openSvg, widthOf, wrap, writeLines } from './lettering.js';
import { listItems, type Item } from './outline.js';

export type Content = Omit<Context, 'transfers' | 'wrapWidth' | 'nameWidth'>;

interface Style extends Spacing {
  wrapWidth: number;
}

/** From roomy to tight. */
const STYLES: readonly Style[] = [
  { wrapWidth: 170, gap: 24, stagger: false },
  { wrapWidth: 125, gap: 16, stagger: false },
  { wrapWidth: 90, gap: 10, stagger: false },
  { wrapWidth: 110, gap: 12, stagger: true },
  { wrapWidth: 80, gap: 10, stagger: true },
];
const MARGIN = 12;
const BETWEEN_PARTS = 36;

/** Draws each part in the roomiest style that fits. If none does, subtrees move out to parts of their own. */
export function fitParts(parts: Item[], content: Content, maxWidth: number): Picture[] {
  const room = maxWidth - 2 * MARGIN;
  for (const style of STYLES) {
    const blocks = arrangeParts(parts, content, style, Infinity);
    if (blocks.every((block) => measureBlock(block).width <= room)) return blocks.map(drawBlock);
  }
  const style = STYLES[3];
  const split = arrangeParts(parts, content, style, room).map((block) => block.item);
  // Once more, since only now is it known which triangles there are.
  return arrangeParts(inReadingOrder(split), content, style, Infinity).map(drawBlock);
}

/** The first part, then those that it refers to, and so on; then any others. */
function inReadingOrder(parts: Item[]): Item[] {
  const byName = new Map(parts.map((part) => [part.name, part]));
  const referredTo = (part: Item): Item[] =>
    listItems([part]).flatMap(({ target }) => (target && byName.get(target)) || []);
  return [...new Set([...reachable(parts.slice(0, 1), referredTo), ...parts])];
}

function arrangeParts(parts: Item[], content: Content, style: Style, room: number): Block[] {
  const items = parts.flatMap((part) => listItems([part]));
  const targets = new Set(items.flatMap((item) => item.target ?? []));
  const context: Context = {
    ...content,
    wrapWidth: style.wrapWidth,
    transfers: new Map([...targets].map((name, i) => [name, i + 1])),
    nameWidth: items.reduce((width, { form, name }) => Math.max(width, form === 'event' ? shortWidth(name) : 0), 0),
  };

  /** The block of the item, then those of the parts that moved out of it. */
  const place = (item: Item): Block[] => {
    const below = item.inputs.map(place);
    const inputs = below.map(([block]) => block);
    const card = drawCard(item, context);
    for (;;) {
      const block = arrange({ ...item, inputs: inputs.map((input) => input.item) }, card, inputs, style);
      const movable = inputs.filter((input) => input.inputs.length > 0);
      if (measureBlock(block).width <= room || movable.length === 0) {
        return [block, ...below.flatMap((blocks, i) => (blocks[0] === inputs[i] ? blocks.slice(1) : blocks))];
      }
      const widest = movable.reduce((a, b) => (measureBlock(b).width > measureBlock(a).width ? b : a));
      const { name, role } = widest.item;
      [inputs[inputs.indexOf(widest)]] = place({ name, role, form: 'reference', target: name, inputs: [] });
    }
  };
  return parts.flatMap(place);
}

/** One SVG document: the first picture, the others in rows beneath it, and the footnotes. */
export function writePage(pictures: Picture[], footnotes: string[], title: string, maxWidth: number): string {
  const widthOfRow = (row: Picture[]): number => row.reduce((sum, { width }) => sum + width + BETWEEN_PARTS, 0);
  const rows: Picture[][] = [];
  for (const picture of pictures) {
    const row = rows.at(-1);
    if (row && widthOfRow(row) + picture.width + 2 * MARGIN <= maxWidth) row.push(picture);
    else rows.push([picture]);
  }
  const widest = rows.reduce((width, row) => Math.max(width, widthOfRow(row) - BETWEEN_PARTS), 0);
  const notes = wrap(footnotes.join(' '), Math.max(widest, 300), NOTE);
  const width = Math.ceil(Math.max(widest, widthOf(notes))) + 2 * MARGIN;

  let [body, y] = ['', MARGIN];
  for (const row of rows) {
    let x = Math.round((width - widthOfRow(row) + BETWEEN_PARTS) / 2);
    for (const picture of row) {
      body += moved(picture.svg, x, y);
      x += picture.width + BETWEEN_PARTS;
    }
    y += row.reduce((height, picture) => Math.max(height, picture.height), 0) + BETWEEN_PARTS;
  }
  y += MARGIN - BETWEEN_PARTS;
  const height = notes.length > 0 ? y + heightOf(notes) + MARGIN : y;
  const start = openSvg(width, height, title, 'text-anchor="middle" stroke-width="1.2" stroke-linejoin="round"');
  return [...start, body, writeLines(notes, width / 2, y), '</svg>'].join('');
}
