// Reads the definition of a basic event or a house event.
import type { Expression } from '../../../papers/cut-sets/expression.js';
import type { BasicEvent } from '../../../papers/cut-sets/model.js';
import { checkEvent } from '../../../papers/cut-sets/structure.js';
import { at } from '../../../text/places.js';
import type { Declaration } from './declarations.js';
import { readExpression } from './read-expression.js';
import type { Reading } from './reading.js';
import { FLAVORS, unexpected } from './vocabulary.js';
import { booleanValue, exactly } from './xml.js';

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
