import { checkChoice, checkKeys } from '../core/index.js';
import { checkAnalysis, hazardOccurs, occurringNodes } from '../software/index.js';
import type { HazardAnalysis, HazardInputs, SoftwareFaultTree } from '../software/index.js';
import type { Drawing } from './figure.js';
import { drawTree } from './tree/draw-tree.js';
import type { DrawTreeOptions } from './tree/draw-tree.js';

const PASSED_ON = ['top', 'caption', 'maxDepth', 'maxSymbols', 'maxInputs', 'maxWidth'] as const;

/** Which tree of a hazard analysis to draw, and what to mark on it. */
export interface DrawHazardOptions extends Pick<DrawTreeOptions, (typeof PASSED_ON)[number]> {
  /** Draws the reduced tree in place of the full one; false by default. */
  reduced?: boolean;
  /** Marks what occurs for these inputs, in place of the contradictions. */
  at?: HazardInputs;
}

/**
 * Draws the fault tree of a hazard in code, with its contradictions marked.
 *
 * @param analysis What `analyzeHazard` gave.
 * @param options Which tree to draw, what to mark, and the layout as for `drawTree`.
 * @example
 * const analysis = await analyzeHazard('const next = (x) => x + 1;', { function: 'next', when: 'result > 10' });
 * drawHazardTree(analysis, { reduced: true }).svg.includes('x &gt; 9'); // → true
 */
export function drawHazardTree(analysis: HazardAnalysis, options: DrawHazardOptions = {}): Drawing {
  const {
    reduced = false,
    at,
    ...rest
  } = checkKeys('the options of drawHazardTree', options, ['reduced', 'at', ...PASSED_ON]);
  const tree = checkAnalysis(analysis)[checkChoice('reduced', reduced, [true, false]) ? 'reducedTree' : 'tree'];
  const marks = at ? markOccurring(analysis, tree, at) : tree.contradictions.map((name) => [name, 'contradiction']);
  return drawTree(tree, { ...rest, probabilities: false, marks: Object.fromEntries(marks) });
}

function markOccurring(analysis: HazardAnalysis, tree: SoftwareFaultTree, inputs: HazardInputs): string[][] {
  if (hazardOccurs(analysis, inputs) === undefined) return [[tree.top, 'not derived for these inputs']];
  const occurring = occurringNodes(analysis, inputs);
  return [...Object.keys(tree.gates), ...Object.keys(tree.events)]
    .filter((name) => occurring.has(name))
    .map((name) => [name, name === tree.top ? 'occurs' : '']);
}
