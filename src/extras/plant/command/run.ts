import { inform, print, printJson } from '../../../cli/output.js';
import { FaultbookError, limitError, listed } from '../../../papers/base/index.js';
import { TEN_DIGITS, isWithin } from '../../../trees/bdd/bounds/narrow.js';
import { nodeLimit } from '../../../trees/options.js';
import { writeWhole } from '../../../workbench/files.js';
import { analyzeEventTree, analyzeTree, type SequenceResult } from './analyze-tree.js';
import { makeProbabilityFinder } from './bounds.js';
import { checkFlags, needsDiagram, type AnalyzeFlags } from './flags.js';
import { readTrees } from './read.js';
import type { Result } from './result.js';
import { resultText, sequencesText } from './tables.js';

export async function analyze(files: string[], flags: AnalyzeFlags): Promise<void> {
  const settings = checkFlags(flags);
  const { trees, eventTrees, divisions } = readTrees(files, settings);
  const names = [...eventTrees.map(({ initiatingEvent }) => initiatingEvent), ...trees.map(({ top }) => top)];
  if (settings.svg !== undefined && (eventTrees.length || trees.length) > 1) {
    throw new FaultbookError(`--svg draws one tree. Choose with --top among ${listed(names)}.`);
  }
  const results: Result[] = [];
  const findProbability = makeProbabilityFinder(trees, settings);
  for (const tree of trees) {
    results.push(analyzeTree(tree, divisions, settings, findProbability));
    if (results.at(-1)!.interrupted) break;
  }
  let interrupted = results.at(-1)?.interrupted;
  const sequences: SequenceResult[][] = [];
  for (const tree of eventTrees) {
    if (interrupted) break;
    sequences.push(analyzeEventTree(tree, settings));
    interrupted = sequences.at(-1)!.at(-1)!.interrupted;
  }
  if (settings.svg !== undefined) {
    const { svg: file, time, maxNodes } = settings;
    if (eventTrees.length === 0) {
      const { drawTree } = await import('../../../figures/tree/draw-tree.js');
      // A diagram that has just passed the limit is not tried again.
      writeWhole(file, drawTree(trees[0], { time, maxNodes: results[0].bounds ? 1 : maxNodes }).svg);
    } else if (!interrupted) {
      const { drawEventTree } = await import('../event-tree/draw.js');
      // The command has no flag for the number of paths, and a file can be as long as it needs to be.
      writeWhole(file, drawEventTree(eventTrees[0], { time, maxNodes, maxPaths: Number.MAX_SAFE_INTEGER }).svg);
    }
  }
  if (settings.json) {
    printJson({
      results: results.map(toJson),
      ...(eventTrees.length > 0 && { sequences: sequences.flat().map(toJson) }),
    });
  } else {
    print([...results.map(resultText), ...sequences.map(sequencesText)].join('\n\n\n'));
  }

  if (interrupted) {
    const skipped = names
      .slice(sequences.length, eventTrees.length)
      .concat(names.slice(eventTrees.length + results.length));
    if (sequences.length > 0) skipped.unshift(`any further sequences of ${names[sequences.length - 1]}`);
    inform(`Interrupted. The bounds are guaranteed.${skipped.length > 0 ? ` Not analysed: ${listed(skipped)}.` : ''}`);
    process.exitCode = 130;
    return;
  }
  const precision = Math.max(TEN_DIGITS, settings.precision ?? 0);
  const unsolved = results
    .filter(({ bounds }) => bounds && (needsDiagram(settings) || !isWithin(bounds, precision)))
    .map(({ top }) => top);
  const unsolvedGates = unsolved.length;
  for (const { sequence, bounds, cutSets } of sequences.flat())
    if ((bounds && !isWithin(bounds, precision)) || cutSets === null) unsolved.push(sequence);
  const advice = settings.precision === undefined ? 'set --precision' : 'raise --precision';
  const lack = needsDiagram(settings)
    ? 'has no cut sets, importance or uncertainty, and may have only guaranteed bounds on the probability.'
    : `has only guaranteed bounds on the probability. To accept bounds that are this far apart, ${advice}.`;
  const onlyGates = eventTrees.length > 0 && unsolved.length === unsolvedGates;
  const rest = onlyGates ? ` Every sequence is solved, and --top ${names[0]} leaves the top gates out.` : '';
  if (unsolved.length > 0) {
    throw limitError(
      `The decision diagram of ${listed(unsolved)} is past the limit of ${nodeLimit(settings)} nodes, so its result ` +
        `${lack}${rest} A node takes about 40 bytes.`,
      'maxNodes',
    );
  }
}

/** Counts by order and measures by event become objects to look things up in. */
function toJson(result: Result | SequenceResult): object {
  const { cutSets, importance } = { importance: undefined, ...result };
  return {
    ...result,
    cutSets: cutSets && {
      ...cutSets,
      byOrder: Object.fromEntries(cutSets.byOrder.map(({ order, count }) => [order, count])),
    },
    importance: importance && Object.fromEntries(importance.map(({ event, ...measures }) => [event, measures])),
  };
}
