// What the figure functions return: plain data that `show`, `save` and `explore` all take.

/** One value in a table. `undefined` and `null` leave the cell empty. */
export type Value = number | bigint | string | boolean | null | undefined;

/** One record of results: a row of a table, a point of a plot, a line of a CSV file. */
export type Row = Record<string, Value>;

/** A Plotly figure. `data` and `layout` are Plotly's own, and may be edited. */
export interface Plot {
  kind: 'plot';
  data: Record<string, unknown>[];
  layout: Record<string, unknown>;
  /** The numbers behind the picture, which `save` writes as CSV. */
  rows: Row[];
  caption?: string;
}

/** A diagram, such as a fault tree or a Markov chain. */
export interface Drawing {
  kind: 'drawing';
  /** A standalone SVG document with a width, a height and a viewBox. It has no ids, so that many fit on one page. */
  svg: string;
  /** The numbers behind the picture, which `save` writes as CSV. */
  rows: Row[];
  caption?: string;
}

export interface Table {
  kind: 'table';
  /** The keys of the rows to show, in order, each with its heading. */
  columns: { key: string; heading: string; digits: number }[];
  rows: Row[];
  caption?: string;
}

/** Markdown, with formulas between dollar signs. */
export interface Prose {
  kind: 'prose';
  markdown: string;
}

export type Figure = Plot | Drawing | Table | Prose;
