// Places the cards of one part of a drawing, and joins them.
// The method is Kennedy's ("Drawing trees", J. Functional Programming, 1996): subtrees are pushed together until their
// contours touch. dagre, a layout for general graphs, takes several times as long as this whole drawing, which is
// too slow for sliders.
import { NOTE, STEM, moved, stroke, type Card } from './card.js';
import { plainLine, px, writeLines } from './lettering.js';
import type { Item } from './outline.js';

/** A subtree with its inputs placed. All distances are from the middle of its own card. */
export interface Block {
  item: Item;
  card: Card;
  inputs: { block: Block; x: number; lowered: boolean }[];
  /** How far the subtree reaches to either side, row by row. */
  contour: Reach[];
}

interface Reach {
  left: number;
  right: number;
}

export interface Spacing {
  /** The least distance between neighbours. */
  gap: number;
  /** Whether every other leaf of a long run hangs a row lower, which nearly halves the width of the run. */
  stagger: boolean;
}

export interface Picture {
  svg: string;
  width: number;
  height: number;
}

/** From the bottom of a row to the line that joins a gate's inputs, and from there to the next row. */
const RISE = 10;
const DROP = 16;
const STAGGER_FROM = 7;

export function arrange(item: Item, card: Card, blocks: Block[], { gap, stagger }: Spacing): Block {
  const isLeaf = (i: number): boolean => (blocks[i]?.inputs.length ?? 0) === 0;
  const lowered = blocks.map(
    (_, i) => stagger && blocks.length >= STAGGER_FROM && i % 2 === 1 && [i - 1, i, i + 1].every(isLeaf),
  );
  const contours = blocks.map(({ item: { role }, contour }, i) => {
    const [head, ...rest] = lowered[i] ? [{ left: 0, right: 0 }, ...contour] : contour;
    return [{ ...head, right: Math.max(head.right, plainLine(role ?? '', NOTE).width) }, ...rest];
  });
  // The mean of packing from the left and from the right spreads small subtrees evenly between large ones.
  const mirrored = contours.map((contour) => contour.map(({ left, right }) => ({ left: right, right: left })));
  const fromRight = pack(mirrored.reverse(), gap).reverse();
  const places = pack(contours, gap).map((x, i) => (x - fromRight[i]) / 2);
  const middle = (places[0] + places[places.length - 1]) / 2;
  // A gate's stem that just misses one of its inputs looks like a mistake, so it is lined up with that input.
  const centre = places.find((x) => Math.abs(x - middle) < 20) ?? middle;
  const inputs = blocks.map((block, i) => ({ block, x: Math.round(places[i] - centre), lowered: lowered[i] }));
  const contour: Reach[] = [{ left: card.left, right: card.right }];
  inputs.forEach(({ x }, i) =>
    contours[i].forEach(({ left, right }, row) => {
      contour[row + 1] = { left: contour[row + 1]?.left ?? left - x, right: right + x };
    }),
  );
  return { item, card, inputs, contour };
}

/** The place of each contour when it is as far to the left as those before it allow. */
function pack(contours: Reach[][], gap: number): number[] {
  const edge: number[] = [];
  return contours.map((contour) => {
    const x = contour.reduce((least, { left }, row) => Math.max(least, (edge[row] ?? -Infinity) + gap + left), 0);
    contour.forEach(({ right }, row) => (edge[row] = x + right));
    return x;
  });
}

export function measureBlock({ contour }: Block): Reach & { width: number } {
  const [left, right] = [Math.max(...contour.map((row) => row.left)), Math.max(...contour.map((row) => row.right))];
  return { left, right, width: left + right };
}

export function drawBlock(root: Block): Picture {
  const { left, width } = measureBlock(root);
  const placed = [{ block: root, x: Math.ceil(left), row: 0, box: root.card.box }];
  const heights = root.contour.map(() => 0);
  for (const { block, x, row, box } of placed) {
    heights[row] = Math.max(heights[row], box + block.card.beneath);
    const tallest = block.inputs.reduce((height, input) => Math.max(height, input.block.card.box), 0);
    for (const input of block.inputs) {
      const stretched = input.block.card.box > 0 ? tallest : 0;
      placed.push({ block: input.block, x: x + input.x, row: row + (input.lowered ? 2 : 1), box: stretched });
    }
  }
  const tops = [0];
  heights.forEach((height, row) => tops.push(Math.ceil(tops[row] + height) + RISE + DROP));

  let [wires, cards] = ['', ''];
  for (const { block, x, row, box } of placed) {
    cards += moved(block.card.draw(box), x, tops[row]);
    if (block.inputs.length === 0) continue;
    const bus = tops[row + 1] - DROP;
    // The stem passes behind the gate's symbol, whatever its shape.
    wires += `M${x} ${px(tops[row] + box + STEM)}V${bus}M${x + block.inputs[0].x} ${bus}H${x + block.inputs.at(-1)!.x}`;
    for (const input of block.inputs) {
      wires += `M${x + input.x} ${bus}V${tops[row + (input.lowered ? 2 : 1)]}`;
      const { role } = input.block.item;
      if (role === undefined) continue;
      const line = plainLine(role, NOTE);
      cards += writeLines([line], x + input.x + 4 + line.width / 2, bus + 1);
    }
  }
  return { svg: (wires && stroke(wires)) + cards, width: Math.ceil(width), height: tops.at(-1)! - RISE - DROP };
}
