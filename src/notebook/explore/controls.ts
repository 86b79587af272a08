// The controls of an explorer, as plain data. The browser uses this file too.
import { HTML, numberLabel, writeLabel } from '../../figures/index.js';
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkKeys,
  checkList,
  checkPositive,
  refuse,
} from '../../core/index.js';

/** A slider with a box to type in. A typed value may lie beyond the slider's ends. */
export interface Slider {
  /** `_{…}` is a subscript. The default is the control's name. */
  label?: string;
  type?: 'linear' | 'log' | 'integer';
  min: number;
  max: number;
  /** For a linear or integer slider. */
  step?: number;
  value: number;
}

export interface Choice {
  label?: string;
  choices: readonly (string | number)[];
  value: string | number;
}

export interface Toggle {
  label?: string;
  value: boolean;
}

export type Control = Slider | Choice | Toggle;
export type Setting = Control['value'];

/** What the callback gets: the current value of each control. */
export type Settings<C extends Record<string, Control>> = {
  [K in keyof C]: C[K] extends { choices: readonly (infer T)[] } ? T : C[K] extends Toggle ? boolean : number;
};

export function isChoice(control: Control): control is Choice {
  return 'choices' in control;
}

export function isToggle(control: Control): control is Toggle {
  return typeof control.value === 'boolean';
}

export function checkControl(name: string, control: Control): void {
  const what = `control ${name}`;
  checkKeys(what, control as Slider & Choice, ['label', 'type', 'min', 'max', 'step', 'choices', 'value']);
  if (isChoice(control)) {
    checkKeys(what, control, ['label', 'choices', 'value']);
    checkChoice(`The value of ${what}`, control.value, checkList(`The choices of ${what}`, control.choices));
  } else if (isToggle(control)) {
    checkKeys(what, control, ['label', 'value']);
  } else {
    const type = checkChoice(`The type of ${what}`, control.type ?? 'linear', ['linear', 'log', 'integer'] as const);
    const whole = (label: string, value: number): number => checkInteger(label, value, -Number.MAX_SAFE_INTEGER);
    const check = { linear: checkFinite, log: checkPositive, integer: whole }[type];
    for (const key of ['min', 'max', 'value'] as const) check(`The ${key} of ${what}`, control[key]);
    if (control.max <= control.min) refuse(`The max of ${what}`, control.max, `above its min, ${control.min}`);
    if (control.step === undefined) return;
    if (type === 'log') refuse(`The step of ${what}`, control.step, 'left out for a log slider');
    checkPositive(`The step of ${what}`, check(`The step of ${what}`, control.step));
  }
}

export function defaultsOf(controls: Record<string, Control>): Record<string, Setting> {
  return Object.fromEntries(Object.entries(controls).map(([name, { value }]) => [name, value]));
}

/** The settings of the default picture, in words. */
export function defaultsHtml(controls: Record<string, Control>): string {
  const words = (value: Setting): string =>
    typeof value === 'number' ? numberLabel(value) : value === true ? 'on' : value === false ? 'off' : value;
  return writeLabel(
    Object.entries(controls)
      .map(([name, { label = name, value }]) => `${label}: ${words(value)}`)
      .join('; '),
    HTML,
  );
}
