// Units. The format lets a parameter, a reference to one and the mission time each state a unit, but it does not say
// that any is converted, and SCRAM converts none. So we warn by default, and convert on request.
// A parameter keeps the value that the file gives it. It is converted at each place where it is used.
import { groupBy, listed, reachable } from '../../../papers/base/index.js';
import { fail, unsupported } from '../../../text/places.js';
import { LAWS } from '../../../trees/laws/forms.js';
import type { Declaration, Declarations, Reading } from './declarations.js';
import { EXPRESSION_TAGS } from './vocabulary.js';
import type { Element } from './xml.js';

/** A unit of time, or its inverse: `hours` hours to the `power`. */
interface TimeUnit {
  hours: number;
  power: 1 | -1;
}

const HOURS: Record<string, number> = { second: 1 / 3600, minute: 1 / 60, hour: 1, day: 24, week: 168, year: 8760 };
/** The format also has these among its units, but they only say what kind of number a value is. */
const NUMBER_TYPES = ['bool', 'int', 'float'];
const MISSION_TIME = ['system-mission-time', 'mission-time'];
const LAW_TAGS = LAWS.map(({ key }) => EXPRESSION_TAGS.get(key) ?? key);

/** A reference to a parameter, or to the mission time. */
interface Use {
  element: Element;
  /** It is `undefined` for the mission time. */
  parameter?: Declaration;
  /** The definition that it stands in. */
  user: Declaration;
  /** The mission time that the law around it takes, if there is one. */
  clock?: Element;
}

/** Warns of each unit other than hours. With `convert`, it gives the factor by which to multiply each reference. */
export function findConversions(
  declarations: Declarations,
  convert: boolean,
  warn: Reading['warn'],
): Map<Element, number> {
  const uses = findUses(declarations);
  const definitions = [...declarations.parameters.all.values()].map((parameter) => ({
    element: parameter.element,
    parameter,
  }));
  const stated = [...definitions, ...uses].filter(({ element }) => statedUnit(element) !== undefined);
  for (const use of uses) checkUse(use, convert);
  const frequencies = findFrequencies(declarations, uses);
  const timed = stated.filter(({ parameter }) => !frequencies.includes(parameter!));
  warnOfUnits(timed, convert, warn);
  return convert ? findFactors(uses, findParameterUnits(stated)) : new Map();
}

function statedUnit({ attributes }: Element): string | undefined {
  return attributes.unit?.trim().toLowerCase() || undefined;
}

function timeUnit(element: Element): TimeUnit | undefined {
  const unit = statedUnit(element) ?? '';
  // One FIT is one failure in 10^9 hours.
  if (unit === 'fit') return { hours: 1e9, power: -1 };
  const [, name, inverse] = /^(second|minute|hour|day|week|year)s?(-1)?$/.exec(unit) ?? [];
  return name ? { hours: HOURS[name], power: inverse ? -1 : 1 } : undefined;
}

function findUses({ events, parameters, groups, eventTrees, rules }: Declarations): Use[] {
  const uses: Use[] = [];
  for (const user of [events, parameters, groups, eventTrees, rules].flatMap(({ all }) => [...all.values()])) {
    if (user.kind === 'gate') continue;
    // The list grows while it is walked, so that nesting needs no recursion.
    const waiting = user.body.map((element): [Element, Element | undefined] => [element, undefined]);
    for (const [element, clock] of waiting) {
      const { tag, children } = element;
      if (tag === 'parameter') uses.push({ element, parameter: parameters.resolve(element, user.scope), user, clock });
      else if (MISSION_TIME.includes(tag)) uses.push({ element, user, clock });
      const lawClock = children.slice(-1).find((last) => MISSION_TIME.includes(last.tag));
      for (const child of children) waiting.push([child, LAW_TAGS.includes(tag) ? lawClock : clock]);
    }
  }
  return uses;
}

/** The parameters that go into nothing but the frequencies of initiating events. Those keep their unit of time. */
function findFrequencies({ initiatingEvents, parameters }: Declarations, uses: Use[]): Declaration[] {
  const references = [...initiatingEvents.all.values()].flatMap(({ body }) => body);
  const named = references.filter(({ tag }) => tag === 'parameter').map((element) => parameters.resolve(element, ''));
  const isTimed = (parameter?: Declaration): parameter is Declaration =>
    Boolean(parameter && timeUnit(parameter.element));
  const found = reachable(named.filter(isTimed), (frequency) =>
    uses.flatMap(({ user, parameter }) => (user === frequency && isTimed(parameter) ? parameter : [])),
  );
  return [...found].filter((one) => uses.every(({ user, parameter }) => parameter !== one || found.has(user)));
}

function checkUse({ element, parameter, clock }: Use, convert: boolean): void {
  if (statedUnit(element) === undefined) return;
  const [written, unit] = [element.attributes.unit!.trim(), timeUnit(element)];
  if (!parameter) {
    if (unit?.power === 1 && (unit.hours === 1 || (convert && clock === element))) return;
    const canConvert = unit?.power === 1 && clock === element;
    fail(
      element,
      (formatOption) =>
        `The mission time is in hours, not in ${written}. Remove the unit and divide the time` +
        (canConvert ? `, or use the option ${formatOption('convertUnits')}.` : '.'),
      { option: canConvert ? 'convertUnits' : undefined },
    );
  }
  const defined = timeUnit(parameter.element);
  if ([undefined, statedUnit(element)].includes(statedUnit(parameter.element))) return;
  const canConvert = unit !== undefined && unit.power === defined?.power;
  if (canConvert && (convert || unit.hours === defined.hours)) return;
  fail(
    element,
    (formatOption) =>
      `Parameter ${parameter.name} is defined in ${parameter.element.attributes.unit!.trim()} but used in ${written}. ` +
      `Make the two agree${canConvert ? `, or use the option ${formatOption('convertUnits')}` : ''}.`,
    { option: canConvert ? 'convertUnits' : undefined },
  );
}

/** One warning for each unit, at the first place that states it. */
function warnOfUnits(stated: Pick<Use, 'element' | 'parameter'>[], convert: boolean, warn: Reading['warn']): void {
  for (const [unit, uses] of groupBy(stated, ({ element }) => statedUnit(element)!)) {
    const [{ element }] = uses;
    if (NUMBER_TYPES.includes(unit) || timeUnit(element)?.hours === 1) continue;
    const names = new Set(uses.map(({ parameter }) => parameter?.name ?? 'the mission time'));
    const fact = `The unit of ${listed([...names], 6)} is ${element.attributes.unit!.trim()}`;
    if (timeUnit(element)) {
      warn(element, (formatOption) =>
        convert
          ? `${fact}. It is converted to hours. A number without a unit is not.`
          : `${fact}. Units are not converted, and the mission time is in hours. The option ${formatOption('convertUnits')} converts them.`,
      );
    } else if (convert && unit !== 'demands') {
      const known = `${listed(Object.keys(HOURS).map((name) => `${name}s`))}, their inverses such as years-1, and fit`;
      unsupported(element, `${fact}, which cannot be converted. The units that can are ${known}.`);
    } else warn(element, `${fact}, which cannot be converted to hours. The value is used as it stands.`);
  }
}

/** A parameter has the unit of its definition or, if that states none, the unit that its references state. */
function findParameterUnits(stated: Pick<Use, 'element' | 'parameter'>[]): Map<Declaration, TimeUnit> {
  const units = new Map<Declaration, TimeUnit>();
  for (const { element, parameter } of stated) {
    const unit = timeUnit(element);
    if (!parameter || !unit) continue;
    const first = units.get(parameter) ?? unit;
    if (!timeUnit(parameter.element) && (first.hours !== unit.hours || first.power !== unit.power)) {
      fail(element, `Parameter ${parameter.name} is used in two different units. State its unit where it is defined.`);
    }
    units.set(parameter, first);
  }
  return units;
}

/**
 * A value is converted to hours, or to the unit of the mission time in the law around it. Inside the definition of a
 * parameter that has a unit, nothing is converted: the formula is taken to give that unit as it is written.
 */
function findFactors(uses: Use[], units: Map<Declaration, TimeUnit>): Map<Element, number> {
  const factors = new Map<Element, number>();
  const usesOfParameter = groupBy(uses, ({ parameter }) => parameter);
  /** The definitions whose values a conversion changes. */
  const changed = new Set<Declaration>();
  for (const use of uses) {
    const { element, parameter, user, clock } = use;
    const unit = parameter ? units.get(parameter) : { hours: 1, power: 1 };
    const wanted = units.get(user)?.hours ?? (clock && timeUnit(clock)?.hours) ?? 1;
    if (!unit || unit.hours === wanted) continue;
    if (units.has(user)) refuseMixedUnits(use);
    factors.set(element, unit.power === 1 ? unit.hours / wanted : wanted / unit.hours);
    changed.add(user);
  }
  // A set's iterator also reaches what is added meanwhile.
  for (const parameter of changed) {
    for (const use of usesOfParameter.get(parameter) ?? []) {
      const clockHours = (use.clock && timeUnit(use.clock)?.hours) ?? 1;
      if (units.has(use.user) || clockHours !== 1) refuseMixedUnits(use);
      changed.add(use.user);
    }
  }
  return factors;
}

function refuseMixedUnits({ element, parameter, user }: Use): never {
  return unsupported(
    element,
    `${user.name} is computed from ${parameter?.name ?? 'the mission time'}, whose unit may differ from its own, and ` +
      'its formula may convert that already. State one unit of time for both, or convert the file by hand.',
  );
}
