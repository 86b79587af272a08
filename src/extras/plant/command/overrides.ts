// The flags --house and --parameter. They change the model as it is read, so its checks and warnings see the new values.
import { FaultbookError, listed, quote } from '../../../papers/base/index.js';
import type { Definitions } from '../../../trees/laws/common-cause.js';
import type { Settings } from './flags.js';

export function setValues(
  { events, parameters }: Pick<Definitions, 'events' | 'parameters'>,
  { house = [], parameter = [] }: Settings,
): void {
  const houses = [...events].flatMap(([name, { kind }]) => (kind === 'house' ? name : []));
  for (const [name, value] of readPairs('house', house, 'house event', houses)) {
    if (!/^(true|false|1|0)$/i.test(value)) refuseValue('house', name, value, 'true or false');
    events.set(name, { ...events.get(name), probability: Number(/^(true|1)$/i.test(value)) });
  }
  for (const [name, value] of readPairs('parameter', parameter, 'parameter', [...parameters.keys()])) {
    if (value === '' || !Number.isFinite(Number(value))) refuseValue('parameter', name, value, 'a finite number');
    parameters.set(name, Number(value));
  }
}

/** The value for each name, from the texts `name=value` that were given with one flag. */
function readPairs(option: string, texts: string[], kind: string, known: string[]): Map<string, string> {
  const pairs = new Map<string, string>();
  for (const text of texts) {
    const at = text.lastIndexOf('=');
    if (at < 0) refuseFlag(option, `takes name=value, but was given ${quote(text)}.`);
    const name = text.slice(0, at).trim();
    if (!known.includes(name))
      refuseFlag(
        option,
        `names ${quote(name)}, but the model has no such ${kind}. It has: ${listed(known, 30) || 'none'}.`,
      );
    if (pairs.has(name)) refuseFlag(option, `sets ${name} twice. Give it one value.`);
    pairs.set(name, text.slice(at + 1).trim());
  }
  return pairs;
}

function refuseValue(option: string, name: string, value: string, allowed: string): never {
  refuseFlag(option, `must set ${name} to ${allowed}, but the value is ${quote(value)}.`);
}

function refuseFlag(option: string, fault: string): never {
  throw new FaultbookError((spell) => `${spell(option)} ${fault}`, { option });
}
