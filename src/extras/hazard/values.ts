// Inputs and results as users see them. Inside the analysis each field of a record is an input of its own.
import type { Value } from './replay.js';
import type { HazardInputs } from './result.js';

/** From `{ tank: { level: 2 } }` to `{ 'tank.level': 2 }`. */
export function flattenValues(values: HazardInputs, prefix = ''): HazardInputs {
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
