// What the package exports of this folder.
export { drawChain } from './chain.js';
export { coincidenceMap, experimentTables } from './experiment.js';
export type { Drawing, Figure, Plot, Prose, Row, Table } from './figure.js';
export { drawHazardTree } from './hazard-tree.js';
export { heatMap } from './heat-map.js';
export { barPlot, linePlot } from './plot.js';
export { linearSteps, logSteps, range, sweep, variant } from './sweep.js';
export { prose, table } from './table.js';
export { formatNumber } from './text.js';
export { drawTree } from './tree/draw-tree.js';
