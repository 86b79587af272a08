// The README's pictures are the library's own. `npm test -- --update` renews them.
import { expect, it } from 'vitest';
import {
  discreteIntensity,
  drawTree,
  intensityMoments,
  linePlot,
  range,
  readData,
  sweep,
  votingFailure,
} from '../../src/index.js';
import { plotSvg } from '../../src/workbench/export/plot-svg.js';

it("shows Dugan's Fig. 15.2", async () => {
  await expect(drawTree(readData('dugan-example.json').tree).svg).toMatchFileSnapshot('../../docs/tree.svg');
});

it("shows Eckhardt and Lee's Figure 1", async () => {
  const inputs = discreteIntensity(readData('eckhardt-lee.json').tables.a);
  const rows = sweep({ versions: range(1, 21, 2) }, (size) => ({
    coincident: votingFailure(inputs, size),
    independent: votingFailure(intensityMoments(inputs).mean, size),
  }));
  const plot = linePlot(rows, {
    x: 'versions',
    y: { coincident: 'Coincident errors', independent: 'If independent' },
    xLabel: 'Versions that vote',
    yLabel: 'The majority fails',
    yScale: 'log',
    yRange: [1e-12, 1e-3],
    guides: [{ y: 1e-9, label: 'target' }],
  });
  await expect(plotSvg(plot, { width: 520, height: 360 })).toMatchFileSnapshot('../../docs/voting.svg');
});
