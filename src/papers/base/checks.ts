// Argument checks. Each returns its value, or throws a message with the name, the value and what is allowed.
import { FaultbookError, listed, quote, refuse } from './errors.js';

export function checkFinite(name: string, value: unknown): number {
  return typeof value === 'number' && Number.isFinite(value) ? value : refuse(name, value, 'a finite number');
}

export function checkProbability(name: string, value: unknown): number {
  return typeof value === 'number' && value >= 0 && value <= 1 ? value : refuse(name, value, 'a number from 0 to 1');
}

export function checkNonNegative(name: string, value: unknown): number {
  const ok = typeof value === 'number' && value >= 0 && value < Infinity;
  return ok ? value : refuse(name, value, 'a finite number, 0 or more');
}

/** A time in hours, where `Infinity` stands for the long run. */
export function checkTime(name: string, value: unknown): number {
  return typeof value === 'number' && value >= 0
    ? value
    : refuse(name, value, '0 or more, or Infinity for the long run');
}

export function checkPositive(name: string, value: unknown): number {
  const ok = typeof value === 'number' && value > 0 && value < Infinity;
  return ok ? value : refuse(name, value, 'a finite number above 0');
}

export function checkInteger(name: string, value: unknown, min = 0, max = Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= min && value <= max) return value;
  return refuse(
    name,
    value,
    max === Infinity ? `a whole number, ${min} or more` : `a whole number from ${min} to ${max}`,
  );
}

/** The value must be identical to one of the choices. */
export function checkChoice<T>(name: string, value: unknown, choices: readonly T[]): T {
  return choices.includes(value as T) ? (value as T) : refuse(name, value, `one of ${listed(choices.map(quote))}`);
}

export function checkList<T>(name: string, value: readonly T[], minLength = 1): readonly T[] {
  if (Array.isArray(value) && value.length >= minLength) return value;
  return refuse(name, value, minLength > 0 ? `a list of ${minLength} or more` : 'a list');
}

export function checkObject<T extends object>(name: string, value: T): T {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
    ? value
    : refuse(name, value, 'an object');
}

/** Refuses a key that is not known, so that a misspelt option is never ignored in silence. */
export function checkKeys<T extends object>(name: string, value: T, known: readonly (keyof T & string)[]): T {
  const stray = Object.keys(checkObject(name, value)).find((key) => !(known as readonly string[]).includes(key));
  if (stray === undefined) return value;
  throw new FaultbookError(`${quote(stray)} is not known in ${name}. The choices are: ${listed(known, 30)}.`, {
    option: stray,
  });
}
