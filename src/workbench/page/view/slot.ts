// One <figure>, whose picture can be replaced and saved.
import { captionHtml, stillHtml } from '../../../figures/figure-html.js';
import { decodeJson } from '../../../text/json.js';
import type { Picture } from '../../cells/display.js';
import { create } from './dom.js';
import { PlotView, type Occasion } from './plot.js';
import { saveTools, type Saveable } from './save.js';

/** All that the library's drawings are made of, and the plain shapes that a reader's own may add. */
const SVG_ELEMENTS =
  /^(svg|g|title|desc|defs|marker|clipPath|pattern|\w+Gradient|stop|path|rect|circle|ellipse|line|polyline|polygon|text|tspan)$/;

export class Slot {
  /** A plot keeps its view between updates, since Plotly redraws faster than it draws. */
  private view?: PlotView;

  private readonly tools = saveTools(() => this.saveable());
  picture?: Picture;
  /** An explorer sets this, to give the picture in the form in which it is saved. */
  source?: () => Saveable;

  /** A figure that holds a stored plot is brought to life when it nears the screen. */
  constructor(readonly figure: HTMLElement = create('figure', { className: 'fb-figure' })) {
    const stored = figure.querySelector(':scope > script');
    if (!stored) return;
    // Earlier releases stored only plots, and those without their rows.
    this.picture = { kind: 'plot', rows: [], ...decodeJson<object>(stored.textContent!) } as unknown as Picture;
    if (this.picture.kind === 'plot') (this.view = new PlotView(figure)).drawLater(this.picture);
    else stored.remove();
    figure.append(this.tools);
  }

  async show(picture: Picture, occasion: Occasion): Promise<void> {
    const before = this.picture;
    if (picture.kind !== 'plot' || !this.view) this.clear();
    this.picture = picture;
    if (!this.tools.parentElement) this.figure.append(this.tools);
    if (picture.kind !== 'plot')
      return this.tools.before(picture.kind === 'table' ? parse(stillHtml(picture)) : inert(parse(stillHtml(picture))));
    if (!this.view || before?.caption !== picture.caption) {
      this.figure.querySelector('figcaption')?.remove();
      this.tools.before(parse(captionHtml(picture.caption)));
    }
    this.view ??= new PlotView(this.figure);
    if (occasion === 'sight') return this.view.drawLater(picture);
    await this.view.draw(picture, occasion);
    this.figure.querySelector('.fb-still')?.remove();
  }

  warmUp(): void {
    this.view?.warmUp();
  }

  clear(): void {
    this.view?.remove();
    this.view = undefined;
    this.figure.replaceChildren();
  }

  private saveable(): Saveable | undefined {
    const made = this.source?.() ?? (this.picture && { picture: this.picture });
    return made?.picture.kind === 'plot' && this.view ? { ...made, picture: this.view.asShown(made.picture) } : made;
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
