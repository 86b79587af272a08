import { checkChoice, checkKeys } from '../core/index.js';
import { checkAnalysis, hazardOccurs, occurringNodes } from '../software/index.js';
import type { HazardAnalysis, HazardInputs, SoftwareFaultTree } from '../software/index.js';
import type { Drawing } from './figure.js';
import { drawTree } from './tree/draw-tree.js';
import type { DrawTreeOptions } from './tree/draw-tree.js';

const PASSED_ON = ['top', 'caption', 'maxDepth', 'maxSymbols', 'maxInputs', 'maxWidth'] as const;

export interface DrawHazardOptions extends Pick<DrawTreeOptions, (typeof PASSED_ON)[number]> {
  /** Draws the reduced tree in place of the full one. */
  reduced?: boolean;
  /** Marks what occurs for these inputs, in place of the contradictions. */
  at?: HazardInputs;
}

/** Draws a tree of a hazard analysis without probabilities, and with its contradictions marked. */
export function drawHazardTree(analysis: HazardAnalysis, options: DrawHazardOptions = {}): Drawing {
  const {
    reduced = false,
    at,
    ...rest
  } = checkKeys('the options of drawHazardTree', options, ['reduced', 'at', ...PASSED_ON]);
  const tree = checkAnalysis(analysis)[checkChoice('reduced', reduced, [true, false]) ? 'reducedTree' : 'tree'];
  const marks = at ? marksAt(analysis, tree, at) : tree.contradictions.map((name) => [name, 'contradiction']);
  return drawTree(tree, { ...rest, probabilities: false, marks: Object.fromEntries(marks) });
}

function marksAt(analysis: HazardAnalysis, tree: SoftwareFaultTree, inputs: HazardInputs): string[][] {
  if (hazardOccurs(analysis, inputs) === undefined) return [[tree.top, 'not derived for these inputs']];
  const occurring = occurringNodes(analysis, inputs);
  return [...Object.keys(tree.gates), ...Object.keys(tree.events)]
    .filter((name) => occurring.has(name))
    .map((name) => [name, name === tree.top ? 'occurs' : '']);
}
