// The derived condition at given inputs. This is pure and synchronous, so it also runs behind a slider.
import { checkChoice, checkFinite, checkKeys, checkObject, refuse } from '../../papers/base/index.js';
import { valuesAt, type Exact } from './logic/formula.js';
import { exactly } from './logic/rational.js';
import type { Value } from './replay.js';
import type { HazardAnalysis, HazardInputs } from './result.js';
import type { InputType } from './source/program.js';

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

// Inputs and results as users see them. Inside the analysis each field of a record is an input of its own.

/** From `{ tank: { level: 2 } }` to `{ 'tank.level': 2 }`. */
function flattenValues(values: HazardInputs, prefix = ''): HazardInputs {
  return Object.fromEntries(
    Object.entries(values).flatMap(([name, value]) =>
      typeof value === 'object' && value !== null
        ? Object.entries(flattenValues(value, `${prefix}${name}.`))
        : [[prefix + name, value]],
    ),
  );
}

/** From `{ 'tank.level': 2 }` to `{ tank: { level: 2 } }`. */
export function nestValues(values: HazardInputs): HazardInputs {
  const entries = Object.entries(values);
  const owners = new Set(entries.map(([name]) => name.split('.')[0]));
  return Object.fromEntries(
    [...owners].map((owner) => {
      const fields = entries
        .filter(([name]) => name.startsWith(`${owner}.`))
        .map(([name, value]) => [name.slice(owner.length + 1), value]);
      return [owner, fields.length > 0 ? nestValues(Object.fromEntries(fields)) : values[owner]];
    }),
  );
}

/** A replayed value as plain data. A record loses the fields that are undefined or errors. */
export function toPlain(value: Value): HazardInputs[string] | undefined {
  if (!(value instanceof Map)) return typeof value === 'object' ? undefined : value;
  return Object.fromEntries(
    [...value].map(([name, field]) => [name, toPlain(field)]).filter(([, field]) => field !== undefined),
  );
}

/** As JavaScript source would write it. */
export function writeValue(value: HazardInputs[string] | undefined): string {
  if (typeof value === 'number' && Math.abs(value) >= 1e16) return value.toExponential();
  if (typeof value !== 'object') return Object.is(value, -0) ? '-0' : `${value}${typeof value === 'bigint' ? 'n' : ''}`;
  return `{ ${Object.entries(value)
    .map(([name, field]) => `${name}: ${writeValue(field)}`)
    .join(', ')} }`;
}

/** As in "y = 6, z = 0". */
export function writeInputs(inputs: HazardInputs): string {
  return Object.entries(inputs)
    .map(([name, value]) => `${name} = ${writeValue(value)}`)
    .join(', ');
}
