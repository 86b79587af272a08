// Keeps drafts in the browser: each under a key of its own in local storage, and their files in IndexedDB.
// A draft with edits is deleted only when the reader discards it.
import { listed } from '../../../papers/base/index.js';
import type { AttachedFiles } from '../../cells/attached-files.js';
import { storagePrefix } from './content.js';
import { parseDraft, randomId, type Draft } from './draft.js';

export interface StoredDraft {
  key: string;
  draft: Draft;
}

/** Each tab works on one draft. Tabs that have the same one open follow each other's changes. */
export class DraftStore {
  /** Why edits will not outlive the page, if that is so. */
  trouble?: string;
  /** The key of this tab's draft. There is none until something is saved. */
  key?: string;
  /** What this tab last read or wrote under that key. */
  private known: string | null = null;
  /** What could not be stored, which at least lasts until the page is closed. */
  private readonly unstored = new Map<string, string>();
  /** The contents of the files that have been opened or read, by their keys. */
  private readonly contents = new Map<string, Uint8Array | undefined>();
  private readonly prefix: string;
  private unlock?: () => void;

  constructor(private readonly original: Draft) {
    this.prefix = storagePrefix(original.name);
  }

  /** All drafts of the page, newest first. What this release cannot read is left out, and stays as it is. */
  list(): StoredDraft[] {
    const keys = new Set([...(this.attempt(() => Object.keys(localStorage)) ?? []), ...this.unstored.keys()]);
    return [...keys]
      .filter((key) => key.startsWith(this.prefix))
      .flatMap((key) => {
        const draft = parseDraft(this.read(key), this.original);
        // Version 1 set a draft aside by adding to its key.
        if (draft && key.slice(this.prefix.length).includes('/')) draft.setAside ??= true;
        return draft ? { key, draft } : [];
      })
      .sort((a, b) => b.draft.time - a.draft.time);
  }

  /** The key that this tab had before a reload. It is empty if the tab had left its draft. */
  keyBeforeReload(): string | undefined {
    return this.attempt(() => sessionStorage.getItem(this.prefix)) ?? undefined;
  }

  /** Makes a stored draft this tab's. Without a key, the next save starts a new draft. */
  open(key?: string): void {
    this.key = key;
    this.known = key ? this.read(key) : null;
    this.attempt(() => sessionStorage.setItem(this.prefix, key ?? ''));
    this.unlock?.();
    const released = new Promise<void>((resolve) => (this.unlock = resolve));
    if (key) navigator.locks?.request(key, { mode: 'shared' }, () => released).catch(() => {});
  }

  /** If the browser cannot tell, the answer is yes. */
  async isOpenInAnotherTab(key: string): Promise<boolean> {
    const locks = await navigator.locks?.query().catch(() => undefined);
    return locks?.held?.some(({ name }) => name === key) ?? true;
  }

  /** This tab's draft, if another tab has changed it. */
  pull(): Draft | undefined {
    const text = this.key ? this.read(this.key) : null;
    const draft = text === this.known ? undefined : parseDraft(text, this.original);
    if (draft) this.known = text;
    return draft;
  }

  save(draft: Draft): void {
    // A change that this tab has not seen is never overwritten: both versions are kept.
    if (!this.key || this.read(this.key) !== this.known) this.open(this.prefix + randomId());
    this.write(this.key!, (this.known = JSON.stringify(draft)));
  }

  /** Stores a draft that is not this tab's, and returns its key. */
  add(draft: Draft): string {
    const key = this.prefix + randomId();
    this.write(key, JSON.stringify(draft));
    return key;
  }

  /** Deletes a draft, and those of its files that no other draft has. */
  discard({ key, draft }: StoredDraft): void {
    this.write(key, null);
    const needed = this.list().flatMap((other) => Object.values(other.draft.files));
    for (const id of Object.values(draft.files))
      if (!needed.includes(id)) inDatabase('readwrite', (files) => files.delete(id)).catch(() => {});
  }

  /** Resolves to the files' keys, and to a warning if the browser would not store them all. */
  async saveFiles(files: AttachedFiles): Promise<{ ids: Draft['files']; warning: string }> {
    const ids: Draft['files'] = {};
    const refused: string[] = [];
    for (const [name, bytes] of files) {
      const id = (ids[name] = randomId());
      this.contents.set(id, bytes);
      if (bytes) await inDatabase('readwrite', (stored) => stored.put(bytes, id)).catch(() => refused.push(name));
    }
    const warning = refused.length > 0 ? ` This browser will not keep ${listed(refused)} after a reload.` : '';
    return { ids, warning };
  }

  /** A file whose content the browser does not have is listed without it. */
  async readFiles({ files }: Draft): Promise<AttachedFiles> {
    for (const id of Object.values(files)) {
      if (!this.contents.has(id))
        this.contents.set(id, await inDatabase('readonly', (stored) => stored.get(id)).catch(() => undefined));
    }
    return new Map(Object.entries(files).map(([name, id]) => [name, this.contents.get(id)]));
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

/** Runs one request on the database of files, and resolves to its result once that is committed. */
async function inDatabase<T>(mode: IDBTransactionMode, use: (files: IDBObjectStore) => IDBRequest<T>): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open('faultbook', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore('files');
    opening.onsuccess = () => resolve(opening.result);
    opening.onerror = () => reject(opening.error);
  });
  return new Promise<T>((resolve, reject) => {
    const transaction = database.transaction('files', mode);
    const request = use(transaction.objectStore('files'));
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  }).finally(() => database.close());
}
