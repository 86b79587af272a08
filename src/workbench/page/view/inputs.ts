// The form element of each kind of control.
import { HTML, PLAIN, writeLabel } from '../../../figures/text.js';
import { refuse } from '../../../papers/base/index.js';
import {
  isChoice,
  isToggle,
  parseSetting,
  type Choice,
  type Control,
  type Setting,
  type Slider,
} from '../../cells/controls.js';
import { create } from './dom.js';
import type { Occasion } from './plot.js';

export interface Input {
  element: HTMLElement;
  /** Throws if what was typed is not a number. */
  read: () => Setting;
  write: (value: Setting) => void;
}

type Changed = (occasion: Occasion) => unknown;

/** The round numbers of one decade, for a log slider over many decades and over few. */
const COARSE_DECADE = [10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 55, 60, 70, 80, 90];
const FINE_DECADE = Array.from({ length: 90 }, (_, i) => 10 + i).filter((n) => n < 40 || n % (n < 60 ? 2 : 5) === 0);

export function inputFor(name: string, control: Control, changed: Changed): Input {
  const label = control.label ?? name;
  const input = isChoice(control)
    ? choice(control, changed)
    : isToggle(control)
      ? toggle(changed)
      : slider(writeLabel(label, PLAIN), control, changed);
  input.write(control.value);
  const title = create('span', { innerHTML: writeLabel(label, HTML) });
  const element = create('label', { className: 'fb-control' }, title, input.element);
  return { ...input, element };
}

function choice({ choices }: Choice, changed: Changed): Input {
  const options = choices.map((item) => create('option', {}, writeLabel(String(item), PLAIN)));
  const element = create('select', { onchange: () => changed('change') }, ...options);
  return {
    element,
    read: () => choices[element.selectedIndex],
    write: (value) => (element.selectedIndex = choices.indexOf(value as string)),
  };
}

function toggle(changed: Changed): Input {
  const element = create('input', { type: 'checkbox', onchange: () => changed('change') });
  return { element, read: () => element.checked, write: (value) => (element.checked = value === true) };
}

/** An endless rising sequence of round numbers for a slider, and two indices that lie beyond its ends. */
function gridOf({ type, min, max, step }: Slider): { at: (index: number) => number; from: number; to: number } {
  // Over a range this short, a log scale is as good as linear.
  if (type === 'log' && max > 4 * min) {
    const digits = max < 1000 * min ? FINE_DECADE : COARSE_DECADE;
    const at = (index: number): number => {
      const decade = Math.floor(index / digits.length);
      return Number(`${digits[index - decade * digits.length]}e${decade - 1}`);
    };
    const [from, to] = [Math.floor(Math.log10(min)) - 1, Math.ceil(Math.log10(max)) + 1];
    return { at, from: from * digits.length, to: to * digits.length };
  }
  const size = step ?? (type === 'integer' ? 1 : Number(`1e${Math.floor(Math.log10((max - min) / 40))}`));
  const origin = step === undefined ? 0 : min;
  const power = Math.floor(Math.log10(size));
  const at = (index: number): number => {
    const value = origin + index * size;
    // Rounded at the scale of the step, so that -0.3 + 3 × 0.1 is 0.
    const digits = Math.floor(Math.log10(Math.abs(value))) - power + 10;
    return digits < 1 ? 0 : Number(value.toPrecision(Math.min(15, digits)));
  };
  return { at, from: Math.floor((min - origin) / size) - 1, to: Math.ceil((max - origin) / size) + 1 };
}

/** By bisection, the least whole number from `low` to `high` for which a condition holds, as it does for all above. */
function firstWhere(low: number, high: number, holds: (index: number) => boolean): number {
  const middle = low + Math.floor((high - low) / 2);
  if (!(low < high) || middle + 1 === middle) return low;
  return holds(middle) ? firstWhere(low, middle, holds) : firstWhere(middle + 1, high, holds);
}

/** How a slider's positions, from 0 to `last`, stand for values: its ends, its first value, and round numbers between. */
export function trackOf(control: Slider): {
  last: number;
  valueAt: (position: number) => number;
  positionOf: (value: number) => number;
} {
  const { min, max, value: first } = control;
  const { at, from, to } = gridOf(control);
  const start = firstWhere(from, to, (index) => at(index) > min) - 1;
  const end = firstWhere(from, to, (index) => at(index) >= max) - start;
  const onGrid = (position: number): number => (position <= 0 ? min : position >= end ? max : at(start + position));
  const place = firstWhere(0, end, (position) => onGrid(position) >= first);
  const isExtra = first > min && first < onGrid(place);
  const last = end + Number(isExtra);
  const valueAt = (position: number): number =>
    !isExtra || position < place ? onGrid(position) : position === place ? first : onGrid(position - 1);
  const positionOf = (value: number): number =>
    firstWhere(0, last, (position) => value - valueAt(position) <= valueAt(position + 1) - value);
  return { last, valueAt, positionOf };
}

function slider(label: string, control: Slider, changed: Changed): Input {
  const { last, valueAt, positionOf } = trackOf(control);
  const range = create('input', { type: 'range', min: '0', max: String(last), ariaLabel: label });
  const box = create('input', { type: 'text', spellcheck: false, ariaLabel: `${label}, typed` });
  const typed = (): Setting | undefined => parseSetting(control, box.value);
  const showValue = (value: number): void => {
    box.value = range.ariaValueText = value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value);
  };
  const follow = (): void => {
    if (typed() === undefined) return;
    range.value = String(positionOf(typed() as number));
    range.ariaValueText = box.value;
  };
  range.oninput = () => {
    showValue(valueAt(Number(range.value)));
    changed('drag');
  };
  box.onchange = () => {
    follow();
    changed('change');
  };
  const allowed = control.type === 'integer' ? 'a whole number' : 'a number such as 0.25 or 1e-9';
  return {
    element: create('span', { className: 'fb-slider' }, range, box),
    read: () => typed() ?? refuse(label, box.value, allowed),
    write: (value) => {
      showValue(value as number);
      follow();
    },
  };
}
