// Finds the still pictures that the kernel made, in a page or in Jupyter, and brings them to life.
import { allSettings } from '../../cells/controls.js';
import type { Explorer } from '../../cells/display.js';
import type { SliderMethods } from '../worker/sliders.js';
import { LiveExplorer, type Computer } from './explorer.js';
import { BUILD, hasPack, once } from './packs.js';
import { Slot } from './slot.js';
import { WorkerClient } from './worker-client.js';

/** An explorer is mounted only by the build that wrote its program. */
export function mountStored(workerPack: string): void {
  for (const figure of document.querySelectorAll<HTMLElement>(':is(.fb-plot, .fb-stored):not([data-mounted])')) {
    // In Jupyter, the bundle that this plot needs may still be on its way.
    if (figure.dataset.plotly && !hasPack(figure.dataset.plotly)) continue;
    figure.dataset.mounted = '';
    new Slot(figure);
  }
  for (const root of document.querySelectorAll<HTMLElement>(
    `.fb-explorer[data-build="${BUILD}"]:not([data-mounted])`,
  )) {
    root.dataset.mounted = '';
    mountExplorer(
      root,
      once('sliders', () => new WorkerClient<SliderMethods>(workerPack)),
    );
  }
}

function mountExplorer(root: HTMLElement, worker: WorkerClient<SliderMethods>): void {
  const { program, packages, ...view }: Explorer = JSON.parse(root.querySelector(':scope > script')!.textContent!);
  const slots = [...root.querySelectorAll('.fb-figure')].map(
    (figure) => new Slot(figure.cloneNode(true) as HTMLElement),
  );
  let loaded: { generation: number; key: Promise<number> } | undefined;
  const load = (): Promise<number> => {
    if (loaded?.generation !== worker.generation) {
      const provided = worker.provide(packages);
      loaded = { generation: worker.generation, key: provided.then(() => worker.call('loadExplorer', program)) };
    }
    return loaded.key;
  };
  const compute: Computer['compute'] = async (settings) => worker.call('compute', await load(), settings);
  new LiveExplorer(root, view, slots, {
    compute,
    stop: () => worker.stop(),
    // The browser speeds the model's code up only after it has run.
    warmUp: () => void compute(allSettings(view.controls)).catch(() => {}),
  });
}
