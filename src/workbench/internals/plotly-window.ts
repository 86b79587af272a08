// Runs Plotly without a browser: in a JavaScript context of its own, on the small DOM of the package domino. The context
// has no network and no clock that runs, and its promises settle before a call into it returns.
import fs from 'node:fs';
import type { Context } from 'node:vm';
import { seededRandom } from '../../papers/base/index.js';
import { escapeXml } from '../../text/write.js';
import { requirePackage } from '../package.js';
import { CANVAS_METHODS, inlineCells } from './canvas.js';
import { MEASURING_METHODS } from './measure.js';

export type PlotlyBundle = 'plotly.js-cartesian-dist-min' | 'plotly.js-dist';

interface Domino {
  createDocument: (html: string) => Document;
  impl: Record<string, { prototype: object }>;
}

const DRAW = `{
  const holder = document.body.appendChild(document.createElement('div'));
  Plotly.newPlot(holder, JSON.parse(figure))
    .then(() => {
      const { legend } = holder._fullLayout;
      result.isLegendCut = legend?._height > legend?._maxHeight;
      result.svg = Plotly.Snapshot.toSVG(holder);
      Plotly.purge(holder);
      holder.remove();
    })
    .catch((error) => (result.error = error));
}`;

const windows = new Map<PlotlyBundle, Context>();

/** The SVG of a figure that is given as JSON. The same figure gives the same text on every run. */
export function runPlotly(figure: string, bundle: PlotlyBundle): { svg: string; isLegendCut?: boolean } {
  const window = windows.get(bundle) ?? openWindow(bundle);
  // A window in which a drawing broke off is not used again.
  windows.delete(bundle);
  // Plotly draws its ids at random. With a seed from the figure they repeat, and still differ between figures.
  const seed = process.getBuiltinModule('node:crypto').createHash('sha256').update(figure).digest().readUInt32BE();
  window.Math.random = seededRandom(seed);
  const result: { svg?: string; isLegendCut?: boolean; error?: unknown } = {};
  process.getBuiltinModule('node:vm').runInContext(DRAW, Object.assign(window, { figure, result }));
  if (result.svg === undefined) throw result.error ?? new Error('it waits for something that only a browser has');
  windows.set(bundle, window);
  return { ...result, svg: inlineCells(result.svg) };
}

function openWindow(bundle: PlotlyBundle): Context {
  const vm = process.getBuiltinModule('node:vm');
  const domino = requirePackage('@mixmark-io/domino') as Domino;
  const document = domino.createDocument('<!doctype html><body>');
  addMethods(domino.impl.Element.prototype, MEASURING_METHODS);
  for (const name of ['createElement', 'createElementNS'] as const) {
    const create = document[name].bind(document) as (...names: string[]) => Element;
    addMethods(document, {
      [name]: (...names: string[]) => {
        const element = create(...names);
        return element.localName === 'canvas' ? addMethods(element, CANVAS_METHODS) : element;
      },
    });
  }

  // Globals are much quicker to look up in a plain context than in one that Node wraps.
  const window = vm.createContext(vm.constants.DONT_CONTEXTIFY, { microtaskMode: 'afterEvaluate' });
  const ignore = (): number => 0;
  Object.assign(window, {
    window,
    self: window,
    document,
    navigator: { userAgent: '' },
    location: { href: 'about:blank', hash: '' },
    Element: domino.impl.Element,
    HTMLElement: domino.impl.HTMLElement,
    CSSStyleDeclaration: domino.impl.CSSStyleDeclaration,
    DOMParser: class {
      parseFromString = domino.createDocument;
    },
    XMLSerializer: class {
      serializeToString = serialize;
    },
    getComputedStyle: (element: HTMLElement) => element.style,
    // Told that there are no pixelated images, Plotly paints a heat map as rectangles.
    CSS: { supports: () => false },
    URL: Object.assign(class extends URL {}, { createObjectURL: () => '' }),
    Blob,
    TextDecoder,
    TextEncoder,
    structuredClone,
    performance,
    setTimeout: ignore,
    clearTimeout: ignore,
    addEventListener: ignore,
    removeEventListener: ignore,
  });
  vm.runInContext(fs.readFileSync(requirePackage.resolve(bundle), 'utf8'), window);
  return window;
}

/** Domino's own methods are read-only, so a plain assignment cannot override them. */
function addMethods<T extends object>(target: T, methods: object): T {
  return Object.defineProperties(target, Object.getOwnPropertyDescriptors(methods));
}

/** An element as XML. Domino writes only HTML. */
function serialize(node: Node): string {
  if (node.nodeType === node.TEXT_NODE) return escapeXml(node.nodeValue!);
  const { localName, attributes, childNodes } = node as Element;
  const pairs = Array.from(attributes, ({ name, value }) => ` ${name}="${escapeXml(value)}"`);
  const content = Array.from(childNodes, serialize).join('');
  return `<${localName}${pairs.join('')}${content ? `>${content}</${localName}>` : '/>'}`;
}
