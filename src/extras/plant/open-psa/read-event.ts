// Reads the definition of a basic event, a house event or a common-cause group.
import { checkChoice } from '../../../papers/base/index.js';
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { BasicEvent } from '../../../papers/cut-sets/model.js';
import { checkEvent } from '../../../papers/cut-sets/structure.js';
import { at, fail } from '../../../text/places.js';
import { checkDivision, type CommonCauseGroup, type CommonCauseOptions } from '../../../trees/laws/common-cause.js';
import { findRateLaw } from '../../../trees/laws/division.js';
import type { Declaration } from './declarations.js';
import { readExpression } from './read-expression.js';
import type { Reading } from './reading.js';
import { FLAVORS, unexpected } from './vocabulary.js';
import { booleanValue, exactly, required, wholeNumber, type Element } from './xml.js';

export function readEvent(reading: Reading, declaration: Declaration): void {
  const { kind, name, element, body, scope, label, isMember } = declaration;
  const { events } = reading.definitions;
  const [value] = body.length === 0 ? [] : exactly(1, element, body);
  if (kind === 'house-event') {
    if (value && value.tag !== 'constant') unexpected(value, 'a <constant>');
    const probability = value ? Number(booleanValue(value)) : 0;
    events.set(name, { kind: 'house', probability, ...(label !== undefined && { label }) });
  } else if (!isMember) {
    events.set(name, eventWith(value && readExpression(reading, value, scope), declaration));
  }
}

export function eventWith(
  probability: Expression | undefined,
  { name, element, label, attributes }: Declaration,
): BasicEvent {
  const law = typeof probability === 'object' && 'exponential' in probability ? probability.exponential : undefined;
  const kind = FLAVORS.get(attributes.get('flavor') ?? '');
  const event: BasicEvent =
    typeof law?.rate === 'number' && law.time === undefined
      ? { rate: law.rate }
      : probability === undefined
        ? {}
        : { probability };
  if (kind !== undefined) event.kind = kind;
  if (label !== undefined) event.label = label;
  return at(element, () => checkEvent(name, event));
}

const MODELS = { 'beta-factor': 'beta', MGL: 'mgl', 'alpha-factor': 'alpha', 'phi-factor': 'phi' } as const;

export function readGroup(reading: Reading, declaration: Declaration): CommonCauseGroup & { probability: Expression } {
  const { name, element, body, scope, members = [] } = declaration;
  const written = required(element, 'model') as keyof typeof MODELS;
  at(element, () => checkChoice(`The model of group ${name}`, written, Object.keys(MODELS)));
  const model = MODELS[written];
  const expressionIn = (holder: Element): Expression => readExpression(reading, exactly(1, holder)[0], scope);

  const distributions = body.filter(({ tag }) => tag === 'distribution');
  if (distributions.length !== 1) fail(element, `Group ${name} needs one <distribution>: each member's probability.`);
  const factors = body
    .filter(({ tag }) => tag !== 'members' && tag !== 'distribution')
    .flatMap((child) => (child.tag === 'factors' ? child.children : [child]));
  const firstLevel = model === 'beta' ? members.length : model === 'mgl' ? 2 : 1;
  const values = inOrderOfLevel(factors, firstLevel).map(expressionIn);
  if (model === 'beta' && values.length !== 1)
    fail(element, `Group ${name} needs one <factor>, but has ${values.length}.`);
  return {
    name,
    members: members.map((member) => member.name),
    probability: expressionIn(distributions[0]),
    [model]: model === 'beta' ? values[0] : values,
  };
}

/** A file may have groups that fail on demand beside groups that fail at a rate, and the former have no rate to divide. */
export function chooseDivision(
  { definitions, warn }: Reading,
  { name, element }: Declaration,
  total: Expression,
  options: CommonCauseOptions,
): 'probability' | 'rate' {
  if (checkDivision(options) === 'probability') return 'probability';
  if (findRateLaw(total, definitions.parameters)) return 'rate';
  warn(element, `Group ${name} has no failure rate to divide, so its factors divide its probability.`);
  return 'probability';
}

/** A factor without a level has the one after the factor before it. */
function inOrderOfLevel(factors: Element[], firstLevel: number): Element[] {
  let previous = firstLevel - 1;
  const levelled = factors.map((factor) => {
    if (factor.tag !== 'factor') unexpected(factor, 'a <factor>');
    previous = factor.attributes.level === undefined ? previous + 1 : wholeNumber(factor, 'level');
    return { factor, level: previous };
  });
  return levelled
    .sort((a, b) => a.level - b.level)
    .map(({ factor, level }, i) =>
      level === firstLevel + i
        ? factor
        : fail(factor, `Expected a factor of level ${firstLevel + i}, but found one of level ${level}.`),
    );
}
