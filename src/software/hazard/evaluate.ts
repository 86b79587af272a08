// The derived condition at given inputs. This is pure and synchronous, so it also runs behind a slider.
import { checkChoice, checkFinite, checkKeys, refuse } from '../../core/index.js';
import { valuesAt } from './logic/formula.js';
import type { Exact } from './logic/formula.js';
import { exactly } from './logic/rational.js';
import type { HazardAnalysis, HazardInputs, InputType } from './result.js';

/**
 * Whether the derived condition holds for these inputs, in the exact arithmetic of the analysis. It is undefined for
 * inputs that break the assumptions, or whose run was not followed to its end. A bigint may be given as a whole number.
 */
export function hazardOccurs(analysis: HazardAnalysis, inputs: HazardInputs): boolean | undefined {
  const values = evaluate(analysis, inputs);
  const { assumed, undecided, nodes } = analysis.formula;
  return values[assumed] && !values[undecided] ? values[nodes[analysis.reducedTree.top]] === true : undefined;
}

/** The gates and events of both trees that occur for these inputs. */
export function occurringNodes(analysis: HazardAnalysis, inputs: HazardInputs): Set<string> {
  const values = evaluate(analysis, inputs);
  return new Set(Object.entries(analysis.formula.nodes).flatMap(([name, place]) => (values[place] ? name : [])));
}

export function checkAnalysis(analysis: HazardAnalysis): HazardAnalysis {
  return analysis?.formula ? analysis : refuse('analysis', analysis, 'what `await analyzeHazard(…)` gives');
}

function evaluate(analysis: HazardAnalysis, inputs: HazardInputs): Exact[] {
  const { inputs: types, formula } = checkAnalysis(analysis);
  const given = new Map(Object.entries(checkKeys('the inputs', inputs, Object.keys(types))));
  const point = new Map(Object.entries(types).map(([name, type]) => [name, exactInput(name, type, given.get(name))]));
  return valuesAt(formula.terms, point);
}

function exactInput(name: string, type: InputType, value: unknown): Exact {
  if (type === 'boolean') return checkChoice(name, value, [true, false]);
  if (type === 'number') return exactly(checkFinite(name, value));
  const isWhole = typeof value === 'bigint' || Number.isInteger(value);
  return isWhole ? exactly(value as bigint | number) : refuse(name, value, 'a bigint or a whole number');
}
