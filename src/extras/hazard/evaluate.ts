// The derived condition at given inputs. This is pure and synchronous, so it also runs behind a slider.
import { checkChoice, checkFinite, checkKeys, checkObject, refuse } from '../../papers/base/index.js';
import { valuesAt, type Exact } from './logic/formula.js';
import { exactly } from './logic/rational.js';
import type { HazardAnalysis, HazardInputs } from './result.js';
import type { InputType } from './source/program.js';
import { flattenValues } from './values.js';

/**
 * Whether the fault tree of a hazard occurs for the given inputs.
 *
 * The tree is evaluated in exact arithmetic, without rounding. The answer is undefined for inputs that break the
 * assumptions, or whose run was not followed to its end.
 *
 * @param analysis What `analyzeHazard` gave.
 * @param inputs A finite value for each parameter. A bigint may be given as a whole number.
 * @example
 * const analysis = await analyzeHazard('const area = (w, h) => w * h;', { function: 'area', when: 'result > 10' });
 * hazardOccurs(analysis, { w: 3, h: 4 }); // → true
 */
export function hazardOccurs(analysis: HazardAnalysis, inputs: HazardInputs): boolean | undefined {
  const values = evaluate(analysis, inputs);
  const { assumed, undecided, nodes } = analysis.formula;
  return values[assumed] && !values[undecided] ? values[nodes[analysis.reducedTree.top]] === true : undefined;
}

/** The gates and events of both trees that occur for these inputs. */
export function occurringNodes(analysis: HazardAnalysis, inputs: HazardInputs): Set<string> {
  const values = evaluate(analysis, inputs);
  return new Set(Object.entries(analysis.formula.nodes).flatMap(([name, index]) => (values[index] ? name : [])));
}

export function checkAnalysis(analysis: HazardAnalysis): HazardAnalysis {
  return analysis?.formula ? analysis : refuse('analysis', analysis, 'what `await analyzeHazard(…)` gives');
}

function evaluate(analysis: HazardAnalysis, inputs: HazardInputs): Exact[] {
  const { inputs: types, formula } = checkAnalysis(analysis);
  const given = new Map(
    Object.entries(checkKeys('the inputs', flattenValues(checkObject('the inputs', inputs)), Object.keys(types))),
  );
  const point = new Map(Object.entries(types).map(([name, type]) => [name, exactInput(name, type, given.get(name))]));
  return valuesAt(formula.terms, point);
}

function exactInput(name: string, type: InputType, value: unknown): Exact {
  if (type === 'boolean') return checkChoice(name, value, [true, false]);
  if (type === 'number') return exactly(checkFinite(name, value));
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  return isWhole ? exactly(value as bigint | number) : refuse(name, value, 'a bigint or a whole number');
}
