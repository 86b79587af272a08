import type { Drawing } from '../../../figures/figure.js';
import { svgSize } from '../../../figures/picture-size.js';
import { drawTree, type DrawTreeOptions } from '../../../figures/tree/draw-tree.js';
import { heightOf, openSvg, widthOf, wrap, writeLines } from '../../../figures/tree/lettering.js';
import { checkChoice, checkKeys } from '../../../papers/base/index.js';
import { checkAnalysis, hazardOccurs, occurringNodes, writeInputs } from '../evaluate.js';
import type { HazardAnalysis, HazardInputs, SoftwareFaultTree } from '../result.js';

const HEADLINE = { size: 14, colour: '#b42318', bold: true };
const [MARGIN, NARROWEST_HEADLINE] = [12, 420];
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
 * A headline warns where the tree alone would look too safe, as when a proof is not for floating point.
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
  const drawing = drawTree(tree, { ...rest, probabilities: false, marks: Object.fromEntries(marks) });
  const headline = writeHeadline(analysis);
  return headline ? { ...drawing, svg: addHeadline(drawing.svg, headline) } : drawing;
}

/** A taller picture, with the text above the tree. */
function addHeadline(svg: string, text: string): string {
  const tree = svgSize(svg);
  const lines = wrap(text, Math.max(0.85 * tree.width, NARROWEST_HEADLINE), HEADLINE);
  const width = Math.max(tree.width, Math.ceil(widthOf(lines)) + 2 * MARGIN);
  const top = MARGIN + heightOf(lines);
  const start = openSvg(width, top + tree.height, text, 'text-anchor="middle"');
  const picture = `<g transform="translate(${(width - tree.width) / 2} ${top})">${svg}</g>`;
  return [...start, writeLines(lines, width / 2, MARGIN), picture, '</svg>'].join('');
}

function markOccurring(analysis: HazardAnalysis, tree: SoftwareFaultTree, inputs: HazardInputs): string[][] {
  if (hazardOccurs(analysis, inputs) === undefined) return [[tree.top, 'not derived for these inputs']];
  const occurring = occurringNodes(analysis, inputs);
  return [...Object.keys(tree.gates), ...Object.keys(tree.events)]
    .filter((name) => occurring.has(name))
    .map((name) => [name, name === tree.top ? 'occurs' : '']);
}

/** A warning where the tree, which is in exact arithmetic as the program is not, would look safer than the verdict. */
function writeHeadline(analysis: HazardAnalysis): string | undefined {
  const { verdict, proof, witness, nonFiniteInputs } = analysis;
  if (verdict === 'unreachable' && proof !== 'doubles')
    return 'Not proved for floating point: unreachable only in exact arithmetic.';
  if (nonFiniteInputs) return `Proved only for finite inputs. The hazard occurs with ${nonFiniteInputs}.`;
  if (verdict === 'unknown') return 'Verdict unknown: the hazard is neither shown nor ruled out.';
  if (!witness || hazardOccurs(analysis, witness)) return undefined;
  return `Reachable in floating point, with ${writeInputs(witness)}. The tree is in exact arithmetic, and does not show this.`;
}
