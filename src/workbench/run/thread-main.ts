// The program of the runner's threads. Each loads its heavy package once, for all notebooks.
import { parentPort } from 'node:worker_threads';
import { messageOf } from '../../papers/base/index.js';
import { draw } from '../kernel/display/shown.js';
import { checkCell } from '../internals/type-checker.js';

export const TASKS = { checkCell, draw };

parentPort!.on('message', ({ task, input }: { task: keyof typeof TASKS; input: never }) => {
  try {
    parentPort!.postMessage({ result: TASKS[task](input) });
  } catch (error) {
    parentPort!.postMessage({ failure: messageOf(error) });
  }
});
