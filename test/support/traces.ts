// A small figure for each trace type of Plotly.
const [x, y] = [
  [1, 2, 3],
  [4, 1, 9],
];
const z = [
  [1, 2, 3],
  [2, 4, 6],
  [3, 6, 9],
];
const tree = { labels: ['system', 'pump', 'valve'], parents: ['', 'system', 'system'], values: [0, 2, 3] };
const prices = { x, open: [2, 3, 4], high: [5, 6, 7], low: [1, 2, 1], close: [3, 2, 6] };
const polar = { r: y, theta: [0, 100, 220] };
const places = { lat: x, lon: y };
const field = { x, y, z: x, u: x, v: y, w: x };
const dimensions = [
  { label: 'first', values: x },
  { label: 'second', values: y },
];
const carpet = { type: 'carpet', a: x, b: x, y: z };

const attributes = {
  bar: { x, y },
  barpolar: polar,
  box: { y },
  candlestick: prices,
  carpet,
  choropleth: { locations: ['FRA'], z: [1] },
  choroplethmap: { geojson: 'regions.json', locations: ['a'], z: [1] },
  cone: field,
  contour: { z, contours: { showlabels: true } },
  contourcarpet: { a: x, b: x, z },
  densitymap: places,
  funnel: { x: [9, 4, 1], y: ['run', 'fail', 'harm'] },
  funnelarea: { values: y },
  heatmap: { z, texttemplate: '%{z}' },
  histogram: { x: [1, 1, 2, 5] },
  histogram2d: { x, y },
  histogram2dcontour: { x, y },
  icicle: tree,
  image: {
    z: [
      [
        [255, 0, 0],
        [0, 0, 255],
      ],
    ],
  },
  indicator: { mode: 'gauge+number+delta', value: 7, delta: { reference: 5 } },
  isosurface: { x, y, z: x, value: y },
  mesh3d: { x, y, z: x },
  ohlc: prices,
  parcats: { dimensions },
  parcoords: { dimensions },
  pie: { labels: tree.labels, values: y },
  quiver: { x, y, u: x, v: x },
  sankey: { node: { label: tree.labels }, link: { source: [0, 0], target: [1, 2], value: [2, 3] } },
  scatter: { x, y, error_y: { array: x } },
  scatter3d: { x, y, z: x },
  scattercarpet: { a: [1, 2], b: [1, 2] },
  scattergeo: places,
  scattergl: { x, y },
  scattermap: places,
  scatterpolar: polar,
  scatterpolargl: polar,
  scattersmith: { real: x, imag: y },
  scatterternary: { a: x, b: y, c: x },
  splom: { dimensions },
  streamtube: field,
  sunburst: tree,
  surface: { x, y: [10, 20, 30], z },
  table: { header: { values: ['first', 'second'] }, cells: { values: [x, y] } },
  treemap: tree,
  violin: { y },
  volume: { x, y, z: x, value: y },
  waterfall: { x, y },
};

export const figuresByType = Object.fromEntries(
  Object.entries(attributes).map(([type, trace]) => [
    type,
    { data: [...(/.carpet/.test(type) ? [carpet] : []), { type, ...trace }] },
  ]),
);
