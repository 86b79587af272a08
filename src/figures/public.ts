// What the package exports of this folder.
export { drawChain } from './chain.js';
export type { ChainDrawingOptions } from './chain.js';
export { coincidenceMap, experimentTables } from './experiment.js';
export type { Drawing, Figure, Plot, PlotlyFigure, PlotlyObject, Prose, Row, Table, Value } from './figure.js';
export type { SaveOptions } from './picture-size.js';
export { drawHazardTree } from './hazard-tree.js';
export type { DrawHazardOptions } from './hazard-tree.js';
export { heatMap } from './heat-map.js';
export { barPlot, linePlot } from './plot.js';
export { linearSteps, logSteps, range, sweep, variant } from './sweep.js';
export { prose, table } from './table.js';
export { formatNumber } from './text.js';
export { drawTree } from './tree/draw-tree.js';
export type { DrawTreeOptions } from './tree/draw-tree.js';
