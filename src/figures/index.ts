// What the package exports of this folder.
export { drawArchitecture, type ArchitectureDrawingOptions, type SoftwareArea } from './architecture.js';
export { drawChain, type ChainDrawingOptions } from './chain.js';
export type { Drawing, Figure, Plot, PlotlyFigure, PlotlyObject, Prose, Row, Table, Value } from './figure.js';
export { heatMap, type HeatMapOptions } from './heat-map.js';
export { panels, type PanelsOptions } from './panels.js';
export type { SaveOptions } from './picture-size.js';
export type { AxesOptions, Guide, Scale } from './plot-style.js';
export { barPlot, linePlot, type LineOptions, type SeriesOptions } from './plot.js';
export type { Key } from './rows.js';
export { prose, table, type ColumnOptions, type TableOptions } from './table.js';
export { formatNumber } from './text.js';
export { tornadoPlot, type TornadoOptions, type TornadoRow } from './tornado.js';
export { drawTree, type DrawTreeOptions } from './tree/draw-tree.js';
