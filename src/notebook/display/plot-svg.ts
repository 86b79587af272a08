// Plotly's own drawing of a plot as SVG, under jsdom, with no browser.
import fs from 'node:fs';
import type { DOMWindow } from 'jsdom';
import type { Plot } from '../../figures/index.js';
import { textWidth } from '../../figures/index.js';
import { requirePackage } from '../package.js';

const PLOT_WIDTH = 720;

let loaded: DOMWindow | undefined;

/** The same plot gives the same text on every run. */
export function plotSvg(plot: Plot, size: { width?: number; height?: number } = {}): string {
  const window = (loaded ??= loadPlotly());
  const { width = plot.layout.width ?? PLOT_WIDTH, height = plot.layout.height } = size;
  const data = plot.data.map((trace, index) => ({ uid: `t${index}`, ...trace }));
  const spec = JSON.stringify({ data, layout: { ...plot.layout, width, height }, config: { staticPlot: true } });
  const holder = window.document.body.appendChild(window.document.createElement('div'));
  const clear = (): void => {
    window.Plotly.purge(holder);
    holder.remove();
  };
  // Without MathJax, remote images or maps, the drawing is complete when newPlot returns. Only its events come later.
  window.Plotly.newPlot(holder, window.JSON.parse(spec)).then(clear, clear);
  // Plotly draws the figure's id at random. One from its content is as distinct, and repeats.
  const random = (holder as unknown as { _fullLayout: { _uid: string } })._fullLayout._uid;
  const id = process.getBuiltinModule('node:crypto').createHash('sha256').update(spec).digest('hex').slice(0, 8);
  const svg: string = window.Plotly.Snapshot.toSVG(holder);
  return inlineBricks(svg.replace(/ id="[^"]*"|url\([^)]*\)/g, (reference) => reference.replace(random, id)));
}

function loadPlotly(): DOMWindow {
  const { JSDOM, VirtualConsole } = requirePackage('jsdom') as typeof import('jsdom');
  const { window } = new JSDOM('<!doctype html><body>', {
    runScripts: 'outside-only',
    virtualConsole: new VirtualConsole(),
  });
  // Told that there are no pixelated images, Plotly paints a heat map as rectangles.
  Object.assign(window, { TextDecoder, TextEncoder, structuredClone, CSS: { supports: () => false } });
  window.URL.createObjectURL = () => '';
  window.Element.prototype.getBoundingClientRect = function (): DOMRect {
    return estimateBox(this);
  };
  Object.assign(window.HTMLCanvasElement.prototype, vectorCanvas());
  window.eval(fs.readFileSync(requirePackage.resolve('plotly.js-dist'), 'utf8'));
  return window;
}

/** jsdom lays nothing out, and Plotly needs the extent of text to place legends, ticks and titles. */
function estimateBox(element: Element): DOMRect {
  const texts =
    element.tagName === 'text' ? [element] : element.tagName === 'g' ? [...element.querySelectorAll('text')] : [];
  const corners = texts.flatMap((text) => textCorners(text as SVGElement, element));
  const [xs, ys] = [0, 1].map((axis) => (corners.length > 0 ? corners.map((corner) => corner[axis]) : [0]));
  const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  return { left, right, top, bottom, x: left, y: top, width: right - left, height: bottom - top } as DOMRect;
}

function textCorners(text: SVGElement, outer: Element): number[][] {
  const size = parseFloat(text.style.fontSize) || 12;
  const lines = [...text.querySelectorAll('tspan.line')];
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
  return [...node.childNodes].reduce((sum, child) => sum + runWidth(child, small ? 0.7 * size : size), 0);
}

const BRICKS = 'data:faultbook/bricks,';

/** Plotly paints a heat map on a canvas, brick by brick. This one keeps the bricks, so the figure stays a vector. */
function vectorCanvas(): object {
  const painted = new WeakMap<object, string[]>();
  return {
    getContext(this: HTMLCanvasElement): object {
      const bricks: string[] = [];
      painted.set(this, bricks);
      return {
        fillStyle: '',
        fillRect(x: number, y: number, width: number, height: number): void {
          bricks.push(
            `<path d="M${x} ${y}h${width}v${height}h${-width}z" fill="${(this as CanvasRenderingContext2D).fillStyle}"/>`,
          );
        },
      };
    },
    toDataURL(this: HTMLCanvasElement): string {
      return BRICKS + Buffer.from(painted.get(this)!.join('')).toString('base64');
    },
  };
}

function inlineBricks(svg: string): string {
  return svg.replace(/<image [^>]*data:faultbook\/bricks,([^"]*)"[^>]*>/g, (image, bricks: string) => {
    const [x, y] = ['x', 'y'].map((name) => image.match(new RegExp(` ${name}="([^"]*)"`))![1]);
    return `<g transform="translate(${x},${y})" shape-rendering="crispEdges">${Buffer.from(bricks, 'base64')}</g>`;
  });
}
