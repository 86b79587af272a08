// The packages that a cell can import in any folder, on the kernel and in a page.

/** faultbook's entry points, each with the file in src/ that it is built from. Every worker of a page has them all. */
export const ENTRY_POINTS = { faultbook: 'index', 'faultbook/papers': 'papers/index' };

export type EntryPoint = keyof typeof ENTRY_POINTS;

export function isEntryPoint(name: string): name is EntryPoint {
  return Object.hasOwn(ENTRY_POINTS, name);
}

/** The kernel loads the same bundles of these that pages carry. mathjs loads ten times faster that way. */
export const BUNDLED_PACKAGES = ['mathjs', 'simple-statistics'];

/** A cell can import only the types of this package. */
export const PLOTLY_PACKAGE = 'plotly.js-dist';

export const CELL_PACKAGES = [...Object.keys(ENTRY_POINTS), ...BUNDLED_PACKAGES, PLOTLY_PACKAGE];
