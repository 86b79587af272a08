// One <figure>, whose picture can be replaced.
import { captionHtml, stillHtml } from '../../../figures/figure-html.js';
import type { Picture } from '../../cells/display.js';
import { create } from './dom.js';
import { PlotView } from './plot.js';

/** All that the library's drawings are made of, and the plain shapes that a reader's own may add. */
const SVG_ELEMENTS =
  /^(svg|g|title|desc|defs|marker|clipPath|pattern|\w+Gradient|stop|path|rect|circle|ellipse|line|polyline|polygon|text|tspan)$/;

export class Slot {
  /** A plot keeps its view between updates, since Plotly redraws faster than it draws. */
  private view?: PlotView;

  /** A figure that holds a stored plot is brought to life when it nears the screen. */
  constructor(readonly figure: HTMLElement = create('figure', { className: 'fb-figure' })) {
    const stored = figure.querySelector(':scope > script')?.textContent;
    if (stored) (this.view = new PlotView(figure)).drawLater(JSON.parse(stored));
  }

  /** Unless it is `urgent`, a plot is drawn only when it nears the screen. */
  async show(picture: Picture, urgent: boolean): Promise<void> {
    if (picture.kind !== 'plot') {
      this.clear();
      this.figure.append(picture.kind === 'table' ? parse(stillHtml(picture)) : inert(parse(stillHtml(picture))));
      return;
    }
    if (!this.view) this.clear();
    this.view ??= new PlotView(this.figure);
    if (urgent) {
      await this.view.draw(picture);
      this.figure.querySelector('.fb-still')?.remove();
    } else this.view.drawLater(picture);
    this.figure.querySelector('figcaption')?.remove();
    this.figure.append(parse(captionHtml(picture.caption)));
  }

  warmUp(): void {
    this.view?.warmUp();
  }

  clear(): void {
    this.view?.remove();
    this.view = undefined;
    this.figure.replaceChildren();
  }
}

function parse(html: string): DocumentFragment {
  return create('template', { innerHTML: html }).content;
}

/** A cell can make any text a drawing, so whatever is not a plain shape is taken out before it joins the page. */
function inert(fragment: DocumentFragment): DocumentFragment {
  for (const element of fragment.querySelectorAll('*')) {
    const allowed = element instanceof SVGElement ? SVG_ELEMENTS : /^(div|figcaption|sub|sup)$/;
    if (!allowed.test(element.localName)) element.remove();
    for (const name of element.getAttributeNames()) if (/^on|href$/i.test(name)) element.removeAttribute(name);
  }
  return fragment;
}
