// The form element of each kind of control.
import { HTML, PLAIN, writeLabel } from '../../../figures/text.js';
import { refuse } from '../../../papers/base/index.js';
import {
  isChoice,
  isToggle,
  type Choice,
  type Control,
  type Setting,
  type Slider,
  type Toggle,
} from '../../cells/controls.js';
import { create } from './dom.js';

export interface Input {
  element: HTMLElement;
  /** Throws if what was typed is not a number. */
  read: () => Setting;
  reset: () => void;
}

export function inputFor(name: string, control: Control, changed: () => void): Input {
  const label = control.label ?? name;
  const plain = writeLabel(label, PLAIN);
  const input = isChoice(control)
    ? choice(control, changed)
    : isToggle(control)
      ? toggle(control, changed)
      : slider(plain, control, changed);
  input.reset();
  const title = create('span', { innerHTML: writeLabel(label, HTML) });
  const element = create('label', { className: 'fb-control' }, title, input.element);
  return { ...input, element };
}

function choice({ choices, value }: Choice, changed: () => void): Input {
  const options = choices.map((item) => create('option', {}, writeLabel(String(item), PLAIN)));
  const element = create('select', { onchange: changed }, ...options);
  return {
    element,
    read: () => choices[element.selectedIndex],
    reset: () => (element.selectedIndex = choices.indexOf(value)),
  };
}

function toggle({ value }: Toggle, changed: () => void): Input {
  const element = create('input', { type: 'checkbox', onchange: changed });
  return { element, read: () => element.checked, reset: () => (element.checked = value) };
}

/** How a slider's positions, from 0 to `last`, stand for values. */
function trackOf({ type, min, max, step }: Slider): {
  last: number;
  valueAt: (position: number) => number;
  positionOf: (value: number) => number;
} {
  if (type === 'log') {
    const decades = Math.log10(max) - Math.log10(min);
    const last = Math.ceil(decades * (decades < 3 ? 50 : 20));
    return {
      last,
      valueAt: (position) =>
        position === last ? max : Number((min * 10 ** ((decades * position) / last)).toPrecision(3)),
      positionOf: (value) => (value > 0 ? (last * Math.log10(value / min)) / decades : 0),
    };
  }
  const size = step ?? (type === 'integer' ? 1 : 10 ** Math.floor(Math.log10((max - min) / 40)));
  return {
    last: Math.floor((max - min) / size + 1e-9),
    // Rounded at the scale of the step, so that -0.3 + 3 × 0.1 is 0.
    valueAt: (position) =>
      Number((min + position * size).toFixed(Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(size)))))),
    positionOf: (value) => (value - min) / size,
  };
}

function slider(label: string, control: Slider, changed: () => void): Input {
  const { last, valueAt, positionOf } = trackOf(control);
  const range = create('input', { type: 'range', min: '0', max: String(last), ariaLabel: label });
  const box = create('input', { type: 'text', spellcheck: false, ariaLabel: `${label}, typed` });
  const typed = (): number => (box.value.trim() === '' ? NaN : Number(box.value.replace('−', '-')));
  const write = (value: number): void => {
    box.value = range.ariaValueText = value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
  };
  const follow = (): void => {
    if (!Number.isFinite(typed())) return;
    range.value = String(Math.round(positionOf(typed())));
    range.ariaValueText = box.value;
  };
  range.oninput = () => {
    write(valueAt(Number(range.value)));
    changed();
  };
  box.onchange = () => {
    follow();
    changed();
  };
  return {
    element: create('span', { className: 'fb-slider' }, range, box),
    read: () => {
      if (control.type === 'integer')
        return Number.isInteger(typed()) ? typed() : refuse(label, box.value, 'a whole number');
      return Number.isFinite(typed()) ? typed() : refuse(label, box.value, 'a number such as 0.25 or 1e-9');
    },
    reset: () => {
      write(control.value);
      follow();
    },
  };
}
