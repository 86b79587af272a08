// Without a browser nothing is laid out, but Plotly measures text to place legends, ticks and titles, and measures paths
// to place the labels of contours.
import { textWidth } from '../../figures/text.js';
import { requirePackage } from '../package.js';

/** The methods by which a browser's elements are measured. */
export const MEASURING_METHODS: ThisType<SVGElement> = {
  getBoundingClientRect(): DOMRect {
    return estimateBox(this);
  },
  getBBox(): DOMRect {
    return estimateBox(this);
  },
  getComputedTextLength(): number {
    return runWidth(this, fontSize(this));
  },
  getTotalLength(): number {
    return measurePath(this).getTotalLength();
  },
  getPointAtLength(length: number): { x: number; y: number } {
    return measurePath(this).getPointAtLength(length);
  },
};

type Path = Pick<SVGPathElement, 'getTotalLength' | 'getPointAtLength'>;

/** Plotly asks for many points of one path in a row. */
let lastPath: { outline: string; path: Path } | undefined;

function measurePath(element: Element): Path {
  const outline = element.getAttribute('d') ?? '';
  if (lastPath?.outline !== outline) {
    lastPath = { outline, path: new (requirePackage('svg-path-properties').svgPathProperties)(outline) };
  }
  return lastPath.path;
}

function fontSize(element: SVGElement | HTMLElement): number {
  return parseFloat(element.style.fontSize) || (element.localName === 'tspan' ? fontSize(element.parentElement!) : 12);
}

/** The box around an element's text, from the letter widths of Arial. */
function estimateBox(element: Element): DOMRect {
  const texts =
    element.localName === 'text'
      ? [element]
      : element.localName === 'g'
        ? Array.from(element.querySelectorAll('text'))
        : [];
  const corners = texts.flatMap((text) => textCorners(text as SVGElement, element));
  const [xs, ys] = [0, 1].map((axis) => (corners.length > 0 ? corners.map((corner) => corner[axis]) : [0]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { left, right, top, bottom, x: left, y: top, width: right - left, height: bottom - top } as DOMRect;
}

function textCorners(text: SVGElement, outer: Element): number[][] {
  const size = fontSize(text);
  const lines = Array.from(text.querySelectorAll('tspan.line'));
  const width = Math.max(...(lines.length > 0 ? lines : [text]).map((line) => runWidth(line, size)));
  if (width === 0) return [];
  const shift = { middle: 0.5, end: 1 }[text.getAttribute('text-anchor') ?? ''] ?? 0;
  const left = Number(text.getAttribute('x')) - shift * width;
  const top = Number(text.getAttribute('y')) - 0.92 * size;
  const bottom = top + size * (1.15 + 1.3 * Math.max(0, lines.length - 1));
  let corners = [left, left + width].flatMap((x) => [top, bottom].map((y) => [x, y]));
  for (let node: Element | null = text; node && node !== outer.parentElement; node = node.parentElement) {
    const steps = [...(node.getAttribute('transform') ?? '').matchAll(/(translate|rotate)\(([^)]*)\)/g)].reverse();
    for (const [, kind, numbers] of steps) {
      const [a, b = 0, c = 0] = numbers.split(/[ ,]+/).map(Number);
      const [cos, sin] = [Math.cos((a * Math.PI) / 180), Math.sin((a * Math.PI) / 180)];
      corners = corners.map(([x, y]) =>
        kind === 'translate' ? [x + a, y + b] : [b + (x - b) * cos - (y - c) * sin, c + (x - b) * sin + (y - c) * cos],
      );
    }
  }
  return corners;
}

function runWidth(node: Node, size: number): number {
  if (node.nodeType === node.TEXT_NODE) return textWidth(node.textContent ?? '', size);
  const small = (node as Element).getAttribute('style')?.includes('font-size:70%');
  return Array.from(node.childNodes).reduce((sum, child) => sum + runWidth(child, small ? 0.7 * size : size), 0);
}
