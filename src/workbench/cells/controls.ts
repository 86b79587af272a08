// The controls of an explorer, and the settings and pins that a reader has chosen, as plain data.
import { HTML, numberLabel, writeLabel } from '../../figures/text.js';
import { quote } from '../../papers/base/index.js';
import { isChoice, isToggle, type Control, type Setting } from '../../study/parameters.js';

export * from '../../study/parameters.js';

export type Controls = Record<string, Control>;
export type Values = Record<string, Setting>;

/** What a reader has done with an explorer. */
export interface ExplorerState<V = Values> {
  /** The settings that differ from the controls' first values. */
  settings: V;
  /** All the settings of each pin. */
  pins: V[];
}

export const UNMOVED: ExplorerState = { settings: {}, pins: [] };
export const MAX_PINS = 6;

/** The value of every control: its first one, unless `changed` has another. */
export function allSettings(controls: Controls, changed: Values = {}): Values {
  return { ...Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value])), ...changed };
}

/** Settings in words, as a label for `writeLabel`. */
export function settingsLabel(controls: Controls, settings: Values, names = Object.keys(controls)): string {
  const words = (value: Setting): string =>
    typeof value === 'number' ? numberLabel(value, 12) : value === true ? 'on' : value === false ? 'off' : value;
  return names.map((name) => `${controls[name].label ?? name}: ${words(settings[name])}`).join('; ');
}

export function settingsHtml(controls: Controls, changed?: Values): string {
  return writeLabel(settingsLabel(controls, allSettings(controls, changed)), HTML);
}

/** The value that a text stands for; nothing if the control cannot take it. A number may lie beyond a slider's ends. */
export function parseSetting(control: Control, text: string): Setting | undefined {
  if (isChoice(control)) return control.choices.find((choice) => String(choice) === text);
  if (isToggle(control)) return [true, false].find((value) => String(value) === text);
  const number = text.trim() === '' ? NaN : Number(text.replaceAll('−', '-'));
  return (control.type === 'integer' ? Number.isInteger(number) : Number.isFinite(number)) ? number : undefined;
}

/** Keeps what fits the controls, of a state that comes from a link or a file. `report` hears of the rest. */
export function fitState(
  controls: Controls,
  state: ExplorerState<Record<string, unknown>>,
  report: (problem: string) => void,
): ExplorerState {
  const fit = (given: Record<string, unknown>): Values => {
    const entries = Object.entries(given).flatMap(([name, text]) => {
      const isKnown = Object.hasOwn(controls, name);
      const value = isKnown ? parseSetting(controls[name], String(text)) : undefined;
      if (value !== undefined) return [[name, value]];
      report(isKnown ? `The control ${name} cannot be ${quote(String(text))}.` : `There is no control ${quote(name)}.`);
      return [];
    });
    return Object.fromEntries(entries);
  };
  if (state.pins.length > MAX_PINS) report(`There is no room for more than ${MAX_PINS} pins.`);
  const pins = state.pins.slice(0, MAX_PINS).map((pin) => allSettings(controls, fit(pin)));
  return { settings: fit(state.settings), pins };
}

// A downloaded notebook keeps an explorer's state in a comment of its cell, since Jupyter shows a kernel nothing else.
const STATE_COMMENT = /\n?^\/\/ faultbook settings (\d+), explorer (\d+): (.*)$/gm;

/** A cell's text, with a comment for each of its explorers that was moved. Earlier such comments are replaced. */
export function withStateComments(text: string, states: ExplorerState[]): string {
  const comments = states.flatMap(({ settings, pins }, index) => {
    if (Object.keys(settings).length + pins.length === 0) return [];
    // JavaScript ends a comment at a line separator, which JSON leaves as it is.
    const json = JSON.stringify({ settings, pins }).replaceAll('\u2028', '\\u2028').replaceAll('\u2029', '\\u2029');
    return `// faultbook settings 1, explorer ${index + 1}: ${json}`;
  });
  return [text.replace(STATE_COMMENT, '').trimEnd(), ...comments].join('\n');
}

/** The state in which a cell's comments start one of its explorers, which count from 1. */
export function readStateComment(
  text: string,
  explorer: number,
  controls: Controls,
  warn: (text: string) => void,
): ExplorerState | undefined {
  const [, version, , json] = [...text.matchAll(STATE_COMMENT)].findLast((line) => Number(line[2]) === explorer) ?? [];
  if (json === undefined) return undefined;
  const report = (problem: string): void => warn(`The comment "faultbook settings" is not used in full. ${problem}`);
  if (version !== '1') return void report('A later release of faultbook wrote it.');
  try {
    return fitState(controls, { ...UNMOVED, ...JSON.parse(json) }, report);
  } catch {
    return void report('It is damaged.');
  }
}
