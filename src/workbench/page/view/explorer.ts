// A live explorer: controls above pictures that a worker recomputes.
import { HTML, writeLabel } from '../../../figures/text.js';
import { messageOf } from '../../../papers/base/index.js';
import { MAX_PINS, UNMOVED, allSettings, settingsHtml, type ExplorerState, type Values } from '../../cells/controls.js';
import type { Computed, ExplorerView, Picture } from '../../cells/display.js';
import { pinLabels, withPins, type Snapshot } from '../../cells/pins.js';
import { button, create, quietButton } from './dom.js';
import { inputFor, type Input } from './inputs.js';
import { pageLink } from './link.js';
import { once } from './packs.js';
import type { Occasion } from './plot.js';
import { nameWithSettings, savedFile } from './save.js';
import { Slot } from './slot.js';

/** Where an explorer's pictures come from. */
export interface Computer {
  compute: (settings: Values) => Promise<Computed>;
  /** Ends a computation that takes too long. */
  stop: () => void;
  /** Gets ready, because the reader may soon move a control. */
  warmUp?: () => void;
}

/** Its pictures are absent until they are computed, and none if the model refuses its settings. */
type Pin = Pick<Snapshot, 'settings'> & Partial<Snapshot>;

/** After this time the reader is told that the computation goes on, and may stop it. */
const SLOW_MILLISECONDS = 1000;

/** The page's script and its editor both make explorers. */
const explorers = once('explorers', () => new WeakMap<Element, LiveExplorer>());

export function explorersIn(section: Element): LiveExplorer[] {
  return [...section.querySelectorAll('.fb-explorer')].flatMap((root) => explorers.get(root) ?? []);
}

export class LiveExplorer {
  private readonly message = create('p', { className: 'fb-message', role: 'alert' });
  private readonly pictures = create('div', { className: 'fb-pictures' });
  private readonly result = create('div', { className: 'fb-result', ariaBusy: 'false' }, this.message, this.pictures);
  private readonly pinList = create('div', { className: 'fb-pins' });
  private readonly fileList = create('div', { className: 'fb-tools' });
  /** In print, it stands for the controls. */
  private readonly summary = create('p', { className: 'fb-defaults fb-summary' });
  private readonly pinButton = button('Pin', () => this.pin());
  private readonly element = create('div', { className: 'fb-live' });
  private readonly inputs: [string, Input][];
  private pins: Pin[] = [];
  /** The last pictures that the model gave, without their pins. */
  private current: Snapshot;
  /** A move that is still to be answered. */
  private pending?: Occasion;
  /** Until the reader does something, the link's state stays as it came, since a run may change the first values. */
  private isTouched = false;

  /** `slots` hold the pictures of the start, so nothing is computed until a control moves. `root` is in the document. */
  constructor(
    private readonly root: HTMLElement,
    readonly view: ExplorerView,
    private readonly slots: Slot[],
    private readonly computer: Computer,
  ) {
    const { controls, start = UNMOVED, files = [] } = view;
    this.inputs = Object.keys(controls).map((name) => [
      name,
      inputFor(name, controls[name], (why) => this.update(why)),
    ]);
    this.current = { settings: allSettings(controls, start.settings), pictures: slots.map(({ picture }) => picture!) };
    slots.forEach((slot, index) => this.adopt(slot, index));
    this.element.append(this.controlPanel(), this.summary, this.result, this.fileList);
    this.element.classList.toggle('fb-only', !root.querySelector('.fb-still'));
    root.prepend(this.element);
    explorers.set(root, this);
    this.showFiles(files);

    const link = pageLink();
    if (link) root.id = link.idFor(controls, root);
    const linked = link?.stateOf(root.id, controls);
    const { settings, pins } = linked ?? start;
    this.pins = pins.map((settings) => ({ settings }));
    this.write(settings);
    this.summary.innerHTML = `${settingsHtml(controls, settings)}.`;
    if (linked || pins.length > 0) void this.update('change', false);
  }

  /** The state of the pictures that were last shown. */
  state(): ExplorerState {
    return { settings: this.changedOf(this.current.settings), pins: this.computedPins().map((pin) => pin.settings) };
  }

  isMoved(state = this.state()): boolean {
    return JSON.stringify(state) !== JSON.stringify(this.view.start ?? UNMOVED);
  }

  /** The pictures with their pins, as they are saved. */
  figures(): Picture[] {
    return withPins(this.view.controls, this.current, this.computedPins(), true);
  }

  private controlPanel(): HTMLElement {
    const reset = button('Reset', () => this.moveTo({}));
    const actions = create('div', { className: 'fb-actions' }, reset, this.pinButton, pageLink()?.copyButton() ?? '');
    const fields = this.inputs.map(([, input]) => input.element);
    const panel = create('div', { className: 'fb-controls' }, ...fields, actions, this.pinList);
    this.pinButton.title = `Keeps these results for comparison. There is room for ${MAX_PINS} pins.`;
    // Jupyter would take keys that are meant for the controls as its own shortcuts.
    panel.onkeydown = (event) => event.stopPropagation();
    panel.dataset.lmSuppressShortcuts = 'true';
    // Plots hold their axes for as long as a slider is held.
    panel.onpointerdown = () => (this.element.dataset.dragging = '');
    const release = (): unknown => delete this.element.dataset.dragging;
    for (const type of ['pointerup', 'pointercancel', 'change', 'focusout']) panel.addEventListener(type, release);
    panel.addEventListener('pointerenter', () => this.slots.forEach((slot) => slot.warmUp()), { once: true });
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some((entry) => entry.isIntersecting)) return;
      observer.disconnect();
      this.computer.warmUp?.();
    });
    observer.observe(panel);
    return panel;
  }

  private adopt(slot: Slot, index: number): void {
    slot.source = () => ({ picture: this.figures()[index], settings: this.current.settings, pins: this.state().pins });
    this.pictures.append(slot.figure);
  }

  private changedOf(settings: Values): Values {
    const { controls } = this.view;
    return Object.fromEntries(Object.entries(settings).filter(([name, value]) => value !== controls[name].value));
  }

  private computedPins(): Snapshot[] {
    return this.pins.map(({ settings, pictures = [] }) => ({ settings, pictures }));
  }

  private write(changed: Values): void {
    const settings = allSettings(this.view.controls, changed);
    for (const [name, input] of this.inputs) input.write(settings[name]);
  }

  private moveTo(settings: Values): Promise<void> {
    this.write(settings);
    return this.update('change');
  }

  private pin(): void {
    const isSame = ({ settings }: Pin): boolean => JSON.stringify(settings) === JSON.stringify(this.current.settings);
    if (this.pins.some(isSame)) return;
    this.pins.push(this.current);
    void this.update('change');
  }

  /** Moves that come during a computation are answered together, by one more. */
  private async update(occasion: Occasion, isTouched = true): Promise<void> {
    [this.pending, this.isTouched] = [occasion, isTouched];
    if (this.result.ariaBusy === 'true') return;
    this.result.ariaBusy = 'true';
    while (this.pending) {
      const next: Occasion = this.pending;
      this.pending = undefined;
      await this.refresh(next);
    }
    this.result.ariaBusy = 'false';
  }

  private async refresh(occasion: Occasion): Promise<void> {
    const { message, computer, view } = this;
    const stop = button('Stop', computer.stop);
    const slow = setTimeout(() => message.replaceChildren('Computing… ', stop), SLOW_MILLISECONDS);
    // From now on it is the live picture that prints.
    this.element.classList.add('fb-only');
    try {
      const settings = Object.fromEntries(this.inputs.map(([name, input]) => [name, input.read()]));
      const state = { settings: this.changedOf(settings), pins: this.pins.map((pin) => pin.settings) };
      if (this.isTouched) pageLink()?.setState(this.root.id, this.isMoved(state) ? state : undefined);
      this.summary.innerHTML = `${settingsHtml(view.controls, settings)}.`;
      const { pictures, files } = await computer.compute(settings);
      for (const pin of this.pins)
        pin.pictures ??= (await computer.compute(pin.settings).catch(() => undefined))?.pictures ?? [];
      clearTimeout(slow);
      this.current = { settings, pictures };
      this.showFiles([...files.keys()]);
      await this.showPictures(withPins(view.controls, this.current, this.computedPins(), false), occasion);
      message.textContent = '';
    } catch (error) {
      clearTimeout(slow);
      message.textContent = messageOf(error);
    }
    this.pinButton.disabled = message.textContent !== '' || this.pins.length >= MAX_PINS;
    this.showPins();
  }

  private async showPictures(pictures: Picture[], occasion: Occasion): Promise<void> {
    const { slots } = this;
    for (const slot of slots.splice(pictures.length)) {
      slot.clear();
      slot.figure.remove();
    }
    while (slots.length < pictures.length) this.adopt(slots[slots.push(new Slot()) - 1], slots.length - 1);
    await Promise.all(pictures.map((picture, i) => slots[i].show(picture, occasion)));
  }

  private showPins(): void {
    const [, ...labels] = pinLabels(
      this.view.controls,
      [this.current, ...this.pins].map((one) => one.settings),
    );
    const chips = this.pins.map((pin, index) => {
      const back = button('', () => this.moveTo(pin.settings));
      back.innerHTML = writeLabel(labels[index], HTML) + (pin.pictures?.length === 0 ? ' has no result' : '');
      back.title = 'Returns to these settings';
      const remove = button('×', () => {
        this.pins = this.pins.filter((other) => other !== pin);
        this.pinButton.disabled = false;
        this.pinButton.focus();
        return this.update('change');
      });
      return create('span', {}, back, Object.assign(remove, { ariaLabel: `Remove pin ${index + 1}` }));
    });
    // Buttons that stay the same are left alone, so that they keep the keyboard's focus.
    const key = JSON.stringify([labels, this.pins.map((pin) => [pin.settings, pin.pictures?.length])]);
    if (this.pinList.dataset.key !== key) this.pinList.replaceChildren(...chips);
    this.pinList.dataset.key = key;
  }

  /** A button for each file that the callback saves. It gives the file for the settings of the picture. */
  private showFiles(names: string[]): void {
    const download = async (name: string): Promise<void> => {
      try {
        const { settings } = this.current;
        const content = (await this.computer.compute(settings)).files.get(name)!;
        const [link, remark] = await savedFile(nameWithSettings(name, settings), content);
        link.click();
        if (remark) this.fileList.append(remark);
      } catch (error) {
        this.fileList.append(`${name} could not be made. ${messageOf(error)}`);
      }
    };
    this.fileList.replaceChildren(...names.map((name) => quietButton(`Download ${name}`, () => download(name))));
  }
}
