import { expect, it } from 'vitest';
import { linePlot } from '../../../src/library.js';
import { Thread } from '../../../src/workbench/run/thread.js';

it('gives up a drawing at its time limit, and draws the next one', async () => {
  const thread = new Thread();
  const plot = (length) => ({
    figures: [
      linePlot(
        Array.from({ length }, (_, x) => ({ x })),
        { x: 'x', y: 'x', markers: true },
      ),
    ],
  });
  const [endless, next] = [
    thread.run('draw', plot(100_000), { seconds: 0, late: 'Too slow.' }),
    thread.run('draw', plot(3), { seconds: 100, late: 'Too slow.' }),
  ];
  await expect(endless).rejects.toThrow('Too slow.');
  expect((await next).figures[0].svg).toMatch(/^<svg/);
});
