// The fragment of a page's address, which holds the changed sliders, pins and parameters. docs/reference/sliders.md has its format.
import { fingerprint } from '../../../figures/fingerprint.js';
import { quote } from '../../../papers/base/index.js';
import { fitState, type Controls, type ExplorerState } from '../../cells/controls.js';
import { create, quietButton } from './dom.js';
import { once } from './packs.js';

const KEY = /^(sliders-[a-z\d]+(?:-\d+)?)(?:-pin(\d))?(?:\.(.*))?$/s;
/** Browsers limit how often a page may rewrite its address. */
const WRITING_DELAY_MILLISECONDS = 150;

/** The link of a built page. There is none in Jupyter, whose address is its own. */
export function pageLink(): PageLink | undefined {
  const main = document.querySelector<HTMLElement>('main.notebook[data-name]');
  return main ? once('link', () => new PageLink(main)) : undefined;
}

export class PageLink {
  readonly name: string;
  /** The literals of the changed parameters. Until the editor has checked them, they are any text. */
  readonly parameters = new Map<string, string>();
  /** The states of explorers, by their ids. One from the address is unchecked until its explorer is shown. */
  private readonly states = new Map<string, ExplorerState>();
  private readonly notice = create('div', { className: 'link-notice', role: 'alert' });
  private anchor = '';
  private timer?: ReturnType<typeof setTimeout>;

  constructor(private readonly main: HTMLElement) {
    this.name = main.dataset.name!;
    this.read();
    addEventListener('hashchange', () => {
      if (/^#v=/.test(location.hash)) return location.reload();
      // The reader has followed a link to a heading, which must not lose the values.
      this.anchor = fragmentAnchor();
      this.write();
    });
  }

  /** An explorer's id comes from the names of its controls, so that it outlasts changes to the cells around it. */
  idFor(controls: Controls, section: Element | null): string {
    const id = `sliders-${(fingerprint(Object.keys(controls).sort()) >>> 12).toString(36)}`;
    const precedes = (other: Element): boolean =>
      !section || Boolean(other.compareDocumentPosition(section) & Node.DOCUMENT_POSITION_FOLLOWING);
    const earlier = [...this.main.querySelectorAll(`[id="${id}"], [id^="${id}-"]`)].filter(precedes).length;
    return earlier === 0 ? id : `${id}-${earlier + 1}`;
  }

  stateOf(id: string, controls: Controls): ExplorerState | undefined {
    const state = this.states.get(id);
    return state && fitState(controls, state, (problem) => this.report(problem));
  }

  /** Without a state, the explorer is as it starts. */
  setState(id: string, state?: ExplorerState): void {
    if (state) this.states.set(id, state);
    else if (!this.states.delete(id)) return;
    this.changed();
  }

  changed(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.write(), WRITING_DELAY_MILLISECONDS);
  }

  /** Call this once the page's explorers are shown. */
  finishOpening(): void {
    for (const id of this.states.keys()) {
      if (document.getElementById(id)) continue;
      const names = Object.keys({ ...this.states.get(id)!.settings, ...this.states.get(id)!.pins[0] });
      this.report(`This page shows no figure with the controls ${quote(names.join(', '))}.`);
    }
    if (/^#v=/.test(location.hash)) this.scrollToAnchor();
  }

  scrollToAnchor(): void {
    const cell = this.anchor.match(/^cell-(\d+)$/)?.[1];
    const section = cell && this.main.querySelector(`[data-cell="${Number(cell) - 1}"]`);
    (section
      ? (section.querySelector('.outputs > *') ?? section)
      : document.getElementById(this.anchor)
    )?.scrollIntoView();
  }

  report(problem: string): void {
    if (!this.notice.isConnected) {
      const close = quietButton('Close', () => this.notice.remove());
      this.notice.replaceChildren(create('strong', {}, 'A part of this link is left out.'), close);
      document.body.append(this.notice);
    }
    if (!this.notice.textContent!.includes(problem)) this.notice.lastChild!.before(` ${problem}`);
  }

  /** A button that copies the address, with the anchor of the figure in which the button stands. */
  copyButton(): HTMLElement {
    const copy = quietButton('Copy link', async () => {
      const cell = copy.closest<HTMLElement>('[data-cell]')?.dataset.cell;
      this.anchor = copy.closest('[id^="sliders-"]')?.id ?? (cell ? `cell-${Number(cell) + 1}` : '');
      this.write(true);
      try {
        await navigator.clipboard.writeText(location.href);
        copy.ariaLabel = 'edited' in this.main.dataset ? 'Copied, but without your edits' : 'Copied';
        setTimeout(() => (copy.ariaLabel = 'Copy link'), 3000);
      } catch {
        prompt('Copy this link.', location.href);
      }
    });
    return copy;
  }

  private read(): void {
    const fields = new URLSearchParams(location.hash.slice(1));
    if (!/^#v=/.test(location.hash)) return void (this.anchor = fragmentAnchor());
    if (fields.get('v') !== '1')
      return this.report('Another release of faultbook made it, so none of its values is used.');
    for (const [key, text] of fields) {
      const [, id, pin, name] = key.match(KEY) ?? [];
      if (key === 'at') this.anchor = text;
      else if (key.startsWith('p.')) this.parameters.set(key.slice(2), text);
      else if (id && pin !== '0') {
        const state = this.states.get(id) ?? { settings: {}, pins: [] };
        this.states.set(id, state);
        if (name !== undefined) (pin ? (state.pins[Number(pin) - 1] ??= {}) : state.settings)[name] = text;
      } else if (key !== 'v') this.report(`${quote(key)} is neither a control nor a parameter.`);
    }
    for (const state of this.states.values()) state.pins = state.pins.filter(Boolean);
  }

  private write(withAnchor = false): void {
    const fields = [...this.parameters].map(([name, text]) => [`p.${name}`, text]);
    for (const [id, { settings, pins }] of this.states) {
      if (!document.getElementById(id)) continue;
      const own = [settings, ...pins].flatMap((values, pin) =>
        Object.entries(values).map(([name, value]) => [`${id}${pin ? `-pin${pin}` : ''}.${name}`, String(value)]),
      );
      // An explorer that starts moved may have been reset.
      fields.push(...(own.length > 0 ? own : [[id, '']]));
    }
    const heading = /^(sliders|cell)-/.test(this.anchor) ? '' : this.anchor;
    const all = new URLSearchParams([['v', '1'], ...fields, ...(this.anchor ? [['at', this.anchor]] : [])]);
    const fragment = fields.length > 0 || withAnchor ? `#${all}` : heading && `#${heading}`;
    history.replaceState(history.state, '', location.href.split('#')[0] + fragment);
  }
}

function fragmentAnchor(): string {
  return new URLSearchParams(`at=${location.hash.slice(1).replace(/[&+]/g, encodeURIComponent)}`).get('at')!;
}
