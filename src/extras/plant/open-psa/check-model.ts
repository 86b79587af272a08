// The checks that need the whole model, each of which names a line.
import type { Expression } from '../../../papers/cut-sets/expression.js';
import { CycleError } from '../../../papers/cut-sets/structure.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import { checkExpressions, findAllButCertain, lawOf } from '../../../trees/laws/event-probabilities.js';
import { ExpressionError } from '../../../trees/laws/program.js';
import { trampoline, type Recursion } from '../../../trees/recursion.js';
import type { Declaration } from './declarations.js';
import type { Reading } from './reading.js';

/** Unlike the check of a tree, this also finds a cycle that no top gate leads to, and knows its line. */
export function checkCycles({ declarations, definitions }: Reading, roots: Declaration[]): void {
  const path = new Set<string>();
  const finished = new Set<string>();
  const isUnchecked = (name: string): boolean => definitions.gates.has(name) && !finished.has(name);
  function* visit(name: string): Recursion<void> {
    if (path.has(name)) {
      const cycle = [...path].slice([...path].indexOf(name)).filter((step) => declarations.events.all.has(step));
      throw new CycleError(cycle).within(declarations.events.all.get(cycle[0])!.element);
    }
    path.add(name);
    for (const input of definitions.gates.get(name)!.inputs) if (isUnchecked(input)) yield visit(input);
    path.delete(name);
    finished.add(name);
  }
  for (const { name } of roots) if (isUnchecked(name)) trampoline(visit(name));
}

export function checkLaws(
  { declarations, definitions }: Reading,
  parameters: Record<string, Expression>,
  time?: number,
): void {
  try {
    checkExpressions(definitions.events, parameters, time);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    const { kind, name } = error.owner!;
    throw error.within(declarations[kind === 'parameter' ? 'parameters' : 'events'].all.get(name)!.element);
  }
}

/** The events that their laws make all but certain at `time`. */
export function findCertainEvents(
  { events }: Definitions,
  parameters: Record<string, Expression>,
  time: number,
): string[] {
  const computed = [...events].filter(([, event]) => typeof lawOf(event) === 'object');
  const names = computed.map(([name]) => name);
  return findAllButCertain({ top: '', gates: {}, events: Object.fromEntries(computed), parameters }, names, time);
}
