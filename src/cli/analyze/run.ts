import type { FaultTree } from '../../fault-tree/model.js';
import { readOpenPsa } from '../../formats/open-psa/read.js';
import { readBytes, writeWhole } from '../../notebook/files.js';
import { FaultbookError, listed } from '../../numerics/errors.js';
import { print, printJson } from '../output.js';
import { settingsOf } from './flags.js';
import type { AnalyzeFlags, Settings } from './flags.js';
import { resultOf } from './result.js';
import type { Result } from './result.js';
import { warn } from './warn.js';

export async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const settings = settingsOf(flags);
  const trees = await treesOf(files, settings);
  if (settings.svg !== undefined && trees.length > 1) {
    throw new FaultbookError(`--svg draws one tree. Choose with --top among ${listed(trees.map(({ top }) => top))}.`);
  }
  const results: Result[] = [];
  for (const tree of trees) results.push(await resultOf(tree, settings));
  if (settings.svg !== undefined) {
    const { drawTree } = await import('../../figures/tree/draw-tree.js');
    writeWhole(settings.svg, drawTree(trees[0], { time: settings.time, maxNodes: settings.maxNodes }).svg);
  }
  if (settings.json) printJson({ results: results.map(jsonOf) });
  else print(results.map((await import('./tables.js')).resultText).join('\n\n\n'));
}

async function treesOf(files: string[], settings: Settings): Promise<FaultTree[]> {
  const { top, time, commonCause, histograms, maxElements, maxGroupEvents } = settings;
  const contents = files.map((file) => ({ file, content: readBytes(file, settings.maxMegabytes) }));
  const { trees, warnings } = readOpenPsa(contents, {
    top,
    time,
    commonCause,
    histograms,
    maxElements,
    maxGroupEvents,
  });
  warnings.forEach(warn);
  return trees;
}

/** Counts by order and measures by event become objects to look things up in. */
function jsonOf(result: Result): object {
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
