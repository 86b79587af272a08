// The runtime of pages and live notebooks: it finds still figures and brings them to life.
import { mountExplorer } from './explorer.js';
import { mountPlot } from './plot.js';

function mountAll(): void {
  for (const element of document.querySelectorAll<HTMLElement>(
    '.fb-explorer:not([data-seen]), .fb-plot:not([data-seen])',
  )) {
    element.dataset.seen = '';
    const spec = JSON.parse(element.querySelector(':scope > script')!.textContent!);
    if (element.matches('.fb-explorer')) mountExplorer(element, spec);
    else mountPlot(element, spec);
  }
}

Object.assign(globalThis, { faultbookMount: mountAll });
