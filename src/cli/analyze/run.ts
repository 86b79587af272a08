import { FaultbookError, limitError, listed } from '../../core/index.js';
import { nodeLimit } from '../../fault-tree/index.js';
import { print, printJson } from '../output.js';
import { analyzeTree } from './analyze-tree.js';
import { checkFlags } from './flags.js';
import type { AnalyzeFlags } from './flags.js';
import type { Result } from './result.js';
import { readTrees } from './trees.js';

export async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const settings = checkFlags(flags);
  const { trees, divisions } = await readTrees(files, settings);
  if (settings.svg !== undefined && trees.length > 1) {
    throw new FaultbookError(`--svg draws one tree. Choose with --top among ${listed(trees.map(({ top }) => top))}.`);
  }
  const results: Result[] = [];
  for (const tree of trees) results.push(await analyzeTree(tree, divisions, settings));
  if (settings.svg !== undefined)
    (await import('./drawing.js')).saveDrawing(settings.svg, trees[0], results[0], settings);
  if (settings.json) printJson({ results: results.map(toJson) });
  else print(results.map((await import('./tables.js')).resultText).join('\n\n\n'));

  const unsolved = results.filter(({ bounds }) => bounds).map(({ top }) => top);
  if (unsolved.length > 0) {
    throw limitError(
      `The decision diagram of ${listed(unsolved)} is past the limit of ${nodeLimit(settings)} nodes, so the result ` +
        'has only guaranteed bounds on the probability. A node takes about 40 bytes.',
      'maxNodes',
    );
  }
}

/** Counts by order and measures by event become objects to look things up in. */
function toJson(result: Result): object {
  const { cutSets, importance } = result;
  return {
    ...result,
    cutSets: cutSets && {
      ...cutSets,
      byOrder: Object.fromEntries(cutSets.byOrder.map(({ order, count }) => [order, count])),
    },
    importance: importance && Object.fromEntries(importance.map(({ event, ...measures }) => [event, measures])),
  };
}
