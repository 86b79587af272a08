// Decides which draft a tab shows: after a reload, beside other tabs, in a newer build, and for each student.
import type { Cell } from '../../ipynb.js';
import { carryOver, hasEdits, withStudent, type Draft } from './draft.js';
import { DraftStore, type StoredDraft } from './storage.js';

/** A draft that the page keeps but does not show. */
export interface OtherDraft extends StoredDraft {
  /** It was made in another build, so that restoring it carries its edits over cell by cell. */
  isOtherBuild: boolean;
  /** If it has been carried over, the cells that found no place. */
  unplaced?: Cell[];
}

const contentOf = ({ cells, files }: Draft): string => JSON.stringify([cells, files]);
/** A draft that is edited again after it was carried over counts as a new one. */
const stampOf = ({ key, draft }: StoredDraft): string => `${key} ${draft.time}`;

export class DraftSession {
  readonly store: DraftStore;
  draft: Draft;

  /** The blank page has no cells of its own to keep to, so it opens the drafts of any build as they are. */
  constructor(
    private readonly original: Draft,
    private readonly isBlank: boolean,
  ) {
    this.store = new DraftStore(original);
    this.draft = original;
  }

  /** Opens the draft that this tab had before a reload, or else the latest. A second blank page starts a new one. */
  async start(): Promise<void> {
    const key = this.store.keyBeforeReload();
    const mayBeOwn = ({ owner }: Draft): boolean =>
      owner === this.original.owner || (this.original.owner === 'name:' && owner.startsWith('name:'));
    const own = this.store.list().find((one) => one.key === key && mayBeOwn(one.draft) && this.canOpen(one.draft));
    const latest = this.latest(this.original.owner);
    if (own) this.open(own);
    else if (latest && !(this.isBlank && (key === '' || (await this.store.isOpenInAnotherTab(latest.key)))))
      this.open(latest);
  }

  /** Takes up what other tabs have stored, and returns whether that has changed this tab's draft. */
  follow(): boolean {
    const before = this.draft;
    const latest = this.store.key || this.isBlank ? undefined : this.latest(this.draft.owner);
    if (latest) this.open(latest);
    else this.draft = this.store.pull() ?? this.draft;
    return this.draft !== before;
  }

  update(changes: Partial<Draft>): void {
    this.draft = { ...this.draft, ...changes, time: Date.now(), setAside: false };
    this.store.save(this.draft);
  }

  /** Sets the draft aside, and starts a new one for the same student. */
  startNew(changes?: Partial<Draft>): void {
    const { owner, notebook } = this.draft;
    this.leave();
    const isNamed = owner !== this.original.owner;
    if (changes || isNamed) this.update({ ...(isNamed && { owner, notebook }), ...changes });
  }

  restore(other: OtherDraft): void {
    if (other.isOtherBuild) {
      const { draft, unplaced } = carryOver(other.draft, this.draft);
      // The old draft stays, since the other build may be opened again.
      return this.update({ ...draft, carried: { ...draft.carried, [stampOf(other)]: unplaced } });
    }
    this.leave();
    this.open(other);
    this.update({});
  }

  /** Also discards its exact copies, which `others` does not list. */
  discard({ draft }: StoredDraft): void {
    for (const one of this.listOthers()) if (contentOf(one.draft) === contentOf(draft)) this.store.discard(one);
  }

  /** Opens the work of the student of this name. With `keepWork`, what the tab shows is theirs too. */
  setStudent(name: string, keepWork: boolean): void {
    const { draft, store } = this;
    const renamed = withStudent(keepWork ? draft : this.original, name);
    const theirs = this.latest(renamed.owner);
    // Work without a name becomes theirs. Work under another name is only ever copied.
    if (renamed.owner === draft.owner) return this.update(withStudent(draft, name));
    if (!theirs && keepWork && draft.owner === this.original.owner) return this.update(renamed);
    const nameless = keepWork && draft.owner === this.original.owner ? store.key : undefined;
    store.open(theirs?.key);
    this.draft = theirs?.draft ?? renamed;
    if (!theirs) return name ? this.update({}) : undefined;
    if (!keepWork || !hasEdits(renamed)) return;
    // They have work here already. The rest is set aside under their name, and merged in where it fits.
    const key = store.add({ ...renamed, setAside: true });
    if (nameless) store.discard({ key: nameless, draft });
    this.restore({ key, draft: renamed, isOtherBuild: true });
  }

  /** The drafts to offer, newest first. One that has been carried over is listed only if a part of it found no place. */
  others(): OtherDraft[] {
    const stored = this.listOthers();
    const carried = Object.assign({}, ...stored.map(({ draft }) => draft.carried), this.draft.carried);
    const seen = new Set([contentOf(this.draft)]);
    return stored.flatMap((one) => {
      const unplaced: Cell[] | undefined = this.draft.carried[stampOf(one)];
      const isDone = unplaced ? unplaced.length === 0 : carried[stampOf(one)]?.length === 0;
      if (isDone || !hasEdits(one.draft) || seen.has(contentOf(one.draft))) return [];
      seen.add(contentOf(one.draft));
      return { ...one, isOtherBuild: !this.canOpen(one.draft), unplaced };
    });
  }

  private listOthers(): StoredDraft[] {
    return this.store.list().filter(({ key, draft }) => key !== this.store.key && draft.owner === this.draft.owner);
  }

  private canOpen(draft: Draft): boolean {
    return this.isBlank || draft.build === this.original.build;
  }

  private latest(owner: string): StoredDraft | undefined {
    return this.store.list().find(({ draft }) => draft.owner === owner && this.canOpen(draft) && !draft.setAside);
  }

  private open({ key, draft }: StoredDraft): void {
    this.store.open(key);
    this.draft = draft;
  }

  private leave(): void {
    const { draft, store } = this;
    if (hasEdits(draft) || draft.undo.length > 0) store.save({ ...draft, setAside: true });
    else if (store.key) store.discard({ key: store.key, draft });
    store.open();
    this.draft = this.original;
  }
}
