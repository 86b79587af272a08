// Figures as live outputs under Jupyter or VS Code.
import fs from 'node:fs';
import { plainText } from '../../cells/display.js';
import type { MimeBundle } from '../../ipynb.js';
import { packagePath } from '../../package.js';
import { figureStyles, figureDataHtml, scriptText, shownHtml } from './html.js';
import { packed, plotlyPackFor } from './packs.js';
import type { Drawn, Shown } from './shown.js';
import { figureBundles } from './stored.js';

/** The outputs under Jupyter or VS Code, where plots zoom and controls work. `faultbook run` replaces them. */
export function liveBundles(shown: Shown<Drawn>): MimeBundle[] {
  if (!shown.explorer)
    return shown.figures.flatMap((figure) => figureBundles(figure, (still) => liveHtml(figure, still)));
  // Each explorer carries all that it needs, so that it works in any viewer, and after other outputs are cleared.
  const packs = ['slider-worker', ...plotlyPackFor([shown]), ...shown.explorer.packages];
  return [
    {
      'text/html': `<style>${figureStyles()}</style>${shownHtml(shown, () => '')}<script>${liveScript(packs)}</script>`,
      'text/plain': shown.figures.map(plainText).join('\n'),
    },
  ];
}

function liveScript(packs: string[]): string {
  const script = fs.readFileSync(packagePath('dist', 'browser', 'jupyter.js'), 'utf8');
  const all = Object.fromEntries(packs.map((name) => [name, packed(name)]));
  return `((faultbookPacks) => {\n${scriptText(script)}\n})(${JSON.stringify(all)});`;
}

/** The files that go beside kernel.json. Jupyter serves them from there, so a plot need not carry Plotly itself. */
export function plotScripts(): Record<string, string> {
  const styles = `document.head.insertAdjacentHTML('beforeend', ${JSON.stringify(`<style>${figureStyles()}</style>`)});\n`;
  const packs = { 'figures.js': [], 'plotly.js': ['plotly'], 'plotly-full.js': ['plotly-full'] };
  return Object.fromEntries(Object.entries(packs).map(([file, names]) => [file, styles + liveScript(names)]));
}

/** Runs in the browser, as text. Outside Jupyter it does nothing, and the still picture stays. */
function loadPlotScript(file: string): void {
  const shared = globalThis as {
    faultbookScripts?: Record<string, Promise<unknown>>;
    faultbookMountPlots?: () => void;
  };
  const settings = document.getElementById('jupyter-config-data')?.textContent;
  const base = settings ? JSON.parse(settings).baseUrl : document.body.dataset.baseUrl;
  if (base === undefined) return;
  const load = (onload: (event: unknown) => void): void =>
    document.head.append(
      Object.assign(document.createElement('script'), { src: `${base}kernelspecs/faultbook/${file}`, onload }),
    );
  void ((shared.faultbookScripts ??= {})[file] ??= new Promise(load)).then(() => shared.faultbookMountPlots?.());
}

function liveHtml(figure: Drawn, still: string): string {
  const loader = (file: string): string => `<script>(${loadPlotScript})("${file}.js")</script>`;
  if (figure.kind !== 'plot')
    return `<div class="fb-stored" style="width:fit-content">${still}${figureDataHtml(figure)}</div>${loader('figures')}`;
  const [pack] = plotlyPackFor([{ figures: [figure] }]);
  return (
    '<style>.fb-live ~ .fb-still { display: none }</style>' +
    `<div class="fb-plot" data-plotly="${pack}" style="max-width:${figure.layout.width ?? 720}px"><div class="fb-still">${still}</div>` +
    `${figureDataHtml(figure)}</div>${loader(pack)}`
  );
}
