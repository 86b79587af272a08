// What the figure functions return: plain data that `show`, `save` and `explore` all take.

/** One value in a table. `undefined` and `null` leave the cell empty. */
export type Value = number | bigint | string | boolean | null | undefined;

/** One record of results: a row of a table, a point of a plot, a line of a CSV file. */
export type Row = Record<string, Value>;

/** A trace, layout or other object of Plotly's. Object literals fit it, and so do Plotly's own `Data` and `Layout`. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- with `unknown`, `layout.xaxis.title = …` would not compile
export type PlotlyObject = Record<string, any>;

/** A figure as Plotly's documentation writes it. Typed arrays and dates may stand wherever Plotly takes a list or a date. */
export interface PlotlyFigure {
  /** The traces. */
  data: readonly PlotlyObject[];
  /** The axes, legend and titles. */
  layout?: PlotlyObject;
  /** The frames of an animation. A still picture shows `data` alone. */
  frames?: readonly PlotlyObject[];
  /** Plotly's settings for a live figure. */
  config?: PlotlyObject;
  /** The text under the figure. */
  caption?: string;
}

/** A Plotly figure with the numbers behind it. Its `data` and `layout` are Plotly's own, and may be edited. */
export interface Plot extends PlotlyFigure {
  /** Tells a plot from the other figures. */
  kind: 'plot';
  /** The traces. One that you add gets its place in the legend and in the saved CSV. */
  data: PlotlyObject[];
  /** The axes, legend and titles. */
  layout: PlotlyObject;
  /** The numbers that the plot was made from, which `save` writes as CSV. */
  rows: Row[];
}

/** A diagram, such as a fault tree or a Markov chain. */
export interface Drawing {
  /** Tells a drawing from the other figures. */
  kind: 'drawing';
  /** A standalone SVG document with a width, a height and a viewBox. It has no ids, so that many fit on one page. */
  svg: string;
  /** The numbers behind the picture, which `save` writes as CSV. */
  rows: Row[];
  /** The text under the drawing. */
  caption?: string;
}

/** Rows with headings, as `table` returns them. */
export interface Table {
  /** Tells a table from the other figures. */
  kind: 'table';
  /**
   * The keys of the rows to show, in order, each with its heading and its number of significant digits. A column with
   * `lower` and `upper` shows those two after its own value. With `formulas`, its cells are read as headings are.
   */
  columns: { key: string; heading: string; digits: number; lower?: string; upper?: string; formulas?: boolean }[];
  /** The values, with every digit. */
  rows: Row[];
  /** The text above the table. */
  caption?: string;
  /** The name by which a LaTeX document refers to the table. */
  label?: string;
  /** The most rows that a notebook displays. */
  maxRows?: number;
}

/** Computed text, as `prose` returns it. */
export interface Prose {
  /** Tells prose from the other figures. */
  kind: 'prose';
  /** Markdown, with formulas between dollar signs. */
  markdown: string;
}

/** Anything that the figure functions return. */
export type Figure = Plot | Drawing | Table | Prose;
