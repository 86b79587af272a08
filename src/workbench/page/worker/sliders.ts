// Computes the pictures of explorers, and holds the packages that the page has sent.
import { fileContent } from '../../../figures/file-content.js';
import * as library from '../../../library.js';
import * as papers from '../../../papers/index.js';
import { evaluateModule } from '../../cells/common-js.js';
import type { Values } from '../../cells/controls.js';
import { offerUnderSliders, runCallback, type Computed, type Model } from '../../cells/display.js';
import type { EntryPoint } from '../../cells/package-names.js';
import { revive } from '../../cells/revive.js';

type Compute = (settings: Values) => Computed;

const explorers: Compute[] = [];

function save(...[content, file, options]: Parameters<typeof fileContent>): void {
  offerUnderSliders(file, fileContent(content, file, options));
}

const entryModules: Record<EntryPoint, () => unknown> = {
  faultbook: () => ({ ...library, save, __esModule: true }),
  'faultbook/papers': () => ({ ...papers, __esModule: true }),
};

/** Each gives a package's exports. The code of a large one is run only when it is first asked for. */
export const packages = new Map(Object.entries(entryModules));

export function loadPackage(name: string): unknown {
  const exports = packages.get(name)!();
  packages.set(name, () => exports);
  return exports;
}

/** The key by which the page asks for this explorer's pictures. */
export function addExplorer(compute: Compute): number {
  return explorers.push(compute) - 1;
}

export const sliderMethods = {
  provide(name: string, code: string): void {
    packages.set(name, () => evaluateModule(code));
  },
  loadExplorer(program: string): number {
    const model = revive(program, loadPackage) as Model;
    return addExplorer((settings) => runCallback(model, settings));
  },
  compute: (key: number, settings: Values): Computed => explorers[key](settings),
};

export type SliderMethods = typeof sliderMethods;
