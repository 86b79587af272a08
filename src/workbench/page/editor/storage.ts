// Keeps a reader's edits in the browser. Edits are only ever set aside, unless the reader discards them.
import type { Notebook } from '../../ipynb.js';

export interface Edits {
  /** The version of this format. */
  version: 1;
  /** The build of the page in which they were made. */
  build: string;
  /** When they were last changed, in milliseconds since 1970. */
  time: number;
  /** The name of the notebook's file, without its ending. */
  name: string;
  notebook: Notebook;
  /** For each cell, its index in that build's notebook, or null for a new cell. */
  origins: (number | null)[];
  /** The files that the reader had opened. */
  opened: string[];
}

/** How all keys of one page start. */
export function storagePrefix(pageName: string): string {
  return `faultbook/${encodeURIComponent(pageName)}/`;
}

export class EditStore {
  /** Why edits will not outlive the page, if that is so. */
  trouble?: string;
  /** What could not be stored, which at least lasts until the page is closed. */
  private readonly unstored = new Map<string, string>();
  private readonly prefix: string;
  private readonly ownKey: string;
  /** What this tab last read or wrote under its own key. */
  private known: string | null;

  constructor(pageName: string, build: string) {
    this.prefix = storagePrefix(pageName);
    this.ownKey = this.prefix + build;
    this.known = this.read(this.ownKey);
  }

  /** The edits that belong to this build. */
  current(): Edits | undefined {
    return parseEdits(this.known);
  }

  /** Edits that were set aside, or made in another build, newest first. */
  others(): { key: string; edits: Edits }[] {
    const keys = new Set([...(this.attempt(() => Object.keys(localStorage)) ?? []), ...this.unstored.keys()]);
    return [...keys]
      .filter((key) => key.startsWith(this.prefix) && key !== this.ownKey)
      .map((key) => ({ key, edits: parseEdits(this.read(key))! }))
      .filter(({ edits }) => edits)
      .sort((a, b) => b.edits.time - a.edits.time);
  }

  /** Without edits, the page is as it was built. */
  save(edits: Edits | undefined): void {
    // Another tab, or a later release, has written here.
    if (this.read(this.ownKey) !== this.known || !this.current()) this.setAside();
    this.known = edits ? JSON.stringify(edits) : null;
    this.write(this.ownKey, this.known);
  }

  setAside(): void {
    const stored = this.read(this.ownKey);
    if (stored === null) return;
    this.write(this.ownKey, (this.known = null));
    this.write(`${this.ownKey}/${Date.now()}-${Math.random().toString(36).slice(2)}`, stored);
  }

  discard(key: string): void {
    this.write(key, null);
  }

  private read(key: string): string | null {
    return this.unstored.get(key) ?? this.attempt(() => localStorage.getItem(key)) ?? null;
  }

  private write(key: string, text: string | null): void {
    this.unstored.delete(key);
    const stored = this.attempt(() => {
      if (text === null) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      return true;
    });
    if (!stored && text !== null) this.unstored.set(key, text);
    if (stored && this.unstored.size === 0) this.trouble = undefined;
  }

  private attempt<T>(use: () => T): T | undefined {
    try {
      return use();
    } catch (error) {
      const cause =
        (error as Error).name === 'QuotaExceededError'
          ? "This browser's storage is full"
          : 'This browser denies storage';
      this.trouble = `${cause}, so your edits will be lost when you close or reload the page. Use "Download notebook" to keep them.`;
      return undefined;
    }
  }
}

/** Nothing for text that this release cannot read. That stays in the storage as it is. */
function parseEdits(text: string | null): Edits | undefined {
  try {
    const edits: Edits = JSON.parse(text!);
    return edits.version === 1 && Array.isArray(edits.notebook.cells) ? edits : undefined;
  } catch {
    return undefined;
  }
}
