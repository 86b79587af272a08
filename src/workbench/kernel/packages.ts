// What cells import by a package's name, and which of that a browser has too.
import { createRequire, isBuiltin } from 'node:module';
import path from 'node:path';
import * as faultbook from '../../index.js';
import * as papers from '../../papers/index.js';
import { NODE_FUNCTIONS } from '../cells/display.js';
import { PLOTLY_FOR_CELLS } from '../cells/modules.js';
import {
  BUNDLED_PACKAGES,
  CELL_PACKAGES,
  PLOTLY_PACKAGE,
  isEntryPoint,
  type EntryPoint,
} from '../cells/package-names.js';
import { packagePath, requirePackage } from '../package.js';
import { notingVariant } from './notes.js';

type Module = Record<string, unknown>;

const ENTRY_MODULES: Record<EntryPoint, Module> = {
  faultbook: { ...faultbook, variant: notingVariant },
  'faultbook/papers': papers,
};

/** These show or read something. A page's cells have them, but an explorer that is copied to the browser has not. */
export const PAGE_FUNCTIONS = ['answer', 'show', 'explore', 'readData', 'readDataFile'];
const NOT_UNDER_SLIDERS = [...PAGE_FUNCTIONS, ...NODE_FUNCTIONS];

export class Packages {
  /** The values that a browser can import, each with its package and its name there. */
  readonly exported = new Map<unknown, [packageName: string, member?: string]>();
  /** The values that work only in Node, each with its name. */
  readonly nodeOnly = new Map<unknown, string>([
    [process, 'process'],
    [process.env, 'process.env'],
    [Buffer, 'Buffer'],
  ]);
  /** Everything that was imported as a whole. */
  readonly namespaces = new Set<unknown>();
  private readonly shared = new Map<string, Module>();

  constructor(private readonly folder: string) {}

  /** Whether a page can import it too. */
  static isInPages(specifier: string): boolean {
    return CELL_PACKAGES.includes(specifier);
  }

  /** `importer` is the reader's file that imports it, from the notebook's folder. */
  load(specifier: string, importer: string): unknown {
    if (specifier === PLOTLY_PACKAGE) return PLOTLY_FOR_CELLS;
    if (Packages.isInPages(specifier)) return this.shared.get(specifier) ?? this.share(specifier);
    const module = this.find(specifier, importer);
    if (this.namespaces.has(module)) return module;
    this.namespaces.add(module);
    if (isBuiltin(specifier) || specifier === 'tslab') {
      const name = specifier.replace('node:', '');
      this.nodeOnly.set(module, `the module ${name}`);
      for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(module))) {
        if (Object(value) === value) this.nodeOnly.set(value, `${name}.${key}`);
      }
    }
    return module;
  }

  /** A package as an explorer in the browser has it. */
  inBrowser(name: string): Module {
    const members = Object.entries(this.shared.get(name)!);
    return { ...Object.fromEntries(members.filter(([, value]) => !this.nodeOnly.has(value))), __esModule: true };
  }

  /** mathjs writes its own matrices, units, big numbers and formulas as JSON, and reads them back. */
  mathjsJson(value: object): string | undefined {
    const mathjs = this.shared.get('mathjs');
    const prototype = Object.getPrototypeOf(value);
    const isItsOwn =
      mathjs && [value.constructor, prototype?.constructor].some((type) => this.exported.get(type)?.[0] === 'mathjs');
    return isItsOwn && 'toJSON' in value ? JSON.stringify(value, mathjs.replacer as () => unknown) : undefined;
  }

  private share(name: string): Module {
    const members: Module = isEntryPoint(name)
      ? ENTRY_MODULES[name]
      : requirePackage(packagePath('dist', 'browser', `${name}.cjs`));
    const module = Object.defineProperty({ ...members }, '__esModule', { value: true });
    this.shared.set(name, module);
    this.namespaces.add(module);
    this.exported.set(module, [name]);
    for (const [key, value] of Object.entries(module)) {
      if (isEntryPoint(name) && NOT_UNDER_SLIDERS.includes(key)) this.nodeOnly.set(value, key);
      else if (Object(value) === value) this.exported.set(value, [name, key]);
    }
    return module;
  }

  private find(specifier: string, importer: string): unknown {
    const isOurs = specifier === 'tslab' || BUNDLED_PACKAGES.includes(specifier.split('/')[0]);
    return (isOurs ? requirePackage : createRequire(path.resolve(this.folder, importer || 'cell.js')))(specifier);
  }
}
