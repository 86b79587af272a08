// One description of a model's parameters, as plain data. Sliders and every study read it.
import {
  checkChoice,
  checkFinite,
  checkInteger,
  checkKeys,
  checkList,
  checkObject,
  checkPositive,
  refuse,
} from '../papers/base/index.js';

/** A slider with a box to type in. A typed value may lie beyond the slider's ends. */
export interface Slider {
  /** `_{…}` is a subscript. The default is the control's name. */
  label?: string;
  /** How positions stand for values; `linear` by default. */
  type?: 'linear' | 'log' | 'integer';
  /** The value at the left end. */
  min: number;
  /** The value at the right end. */
  max: number;
  /** The distance between two positions, counted from `min`. Without it, a linear slider has 40 to 400 round ones. */
  step?: number;
  /** The first value. */
  value: number;
}

/** A menu. */
export interface Choice {
  /** The default is the control's name. */
  label?: string;
  /** The entries of the menu. */
  choices: readonly (string | number)[];
  /** The first value, which is one of the choices. */
  value: string | number;
}

/** A tick box. */
export interface Toggle {
  /** The default is the control's name. */
  label?: string;
  /** Whether it is ticked at first. */
  value: boolean;
}

/** One control of an explorer. */
export type Control = Slider | Choice | Toggle;
export type Setting = Control['value'];

/** The parameters of a model. Each is a control, or a plain number that is held fixed. */
export type ModelParameters = Record<string, Control | number>;

/** What a model or a callback gets: the current value of each parameter. */
export type Settings<C extends Record<string, unknown>> = {
  [K in keyof C]: C[K] extends { choices: readonly (infer T)[] } ? T : C[K] extends Toggle ? boolean : number;
};

export function isChoice(control: Control): control is Choice {
  return 'choices' in control;
}

export function isToggle(control: Control): control is Toggle {
  return typeof control.value === 'boolean';
}

export function isSlider(control: Control | number): control is Slider {
  return typeof control === 'object' && !isChoice(control) && !isToggle(control);
}

/** `kind` is the word by which messages call it. */
export function checkControl(name: string, control: Control, kind = 'control'): void {
  const what = `${kind} ${name}`;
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

/** Checks the parameters, and gives the value of each. */
export function checkModelParameters(parameters: ModelParameters, kind = 'parameter'): Record<string, Setting> {
  const values = Object.entries(checkObject(`${kind}s`, parameters)).map(([name, parameter]) => {
    if (typeof parameter === 'number' && !Number.isNaN(parameter)) return [name, parameter];
    if (typeof parameter !== 'object' || parameter === null || Array.isArray(parameter)) {
      refuse(`The ${kind} ${name}`, parameter, 'a number, or an object such as { min: 0, max: 1, value: 0.5 }');
    }
    checkControl(name, parameter, kind);
    return [name, parameter.value];
  });
  return Object.fromEntries(values);
}
