// What a headless kernel tells the runner about each cell, beside its outputs.
import { variant } from '../../study/sweep.js';
import { currentHost, type Note } from '../cells/display.js';

/** The type of these messages in the Jupyter protocol. */
export const NOTE = 'faultbook_note';

/** A page holds at most this much of data files, and of each variable. */
export const MAX_EMBEDDED_MEGABYTES = 20;

/** A note as it is sent. The content of a file is in base64, and is absent if the file is too large for a page. */
export type SentNote = Exclude<Note, { file: string }> | { file: string; read?: { name: string; content?: string } };

export function encodeNote(note: Note): SentNote {
  if (!('file' in note) || !note.read) return note;
  const { name, bytes } = note.read;
  const fits = bytes.length <= MAX_EMBEDDED_MEGABYTES * 1e6;
  return { file: note.file, read: { name, content: fits ? Buffer.from(bytes).toString('base64') : undefined } };
}

/** The files that a page holds, by the names that cells gave, and the names of those for which it has no room. */
export function filesToEmbed(notes: SentNote[]): { files: Record<string, string>; tooLarge: string[] } {
  const files = new Map<string, string | undefined>();
  let room = (MAX_EMBEDDED_MEGABYTES * 1e6 * 4) / 3;
  for (const { name, content } of notes.flatMap((note) => ('file' in note && note.read) || [])) {
    if (files.has(name)) continue;
    files.set(name, content !== undefined && content.length <= room ? content : undefined);
    room -= files.get(name)?.length ?? 0;
  }
  return {
    files: Object.fromEntries(
      [...files].flatMap(([name, content]) => (content === undefined ? [] : [[name, content]])),
    ),
    tooLarge: [...files.keys()].filter((name) => files.get(name) === undefined),
  };
}

/** `variant` as cells have it. It also notes what it drew, so that a class's numbers can be told apart. */
export const notingVariant: typeof variant = (seed, grid) => {
  const point = variant(seed, grid);
  const describe = (value: unknown): number | string =>
    typeof value === 'string' || Number.isFinite(value)
      ? (value as number | string)
      : typeof value === 'object'
        ? JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner))
        : String(value);
  const choices = Object.entries(grid).map(([name, values]) => {
    const first = new Map(values.map((value, index) => [describe(value), index] as const).reverse());
    return [name, values.map((value) => first.get(describe(value)))];
  });
  const drawn = Object.entries(point).map(([name, value]) => [name, describe(value)]);
  currentHost()?.note({ variant: { seed, choices: Object.fromEntries(choices), drawn: Object.fromEntries(drawn) } });
  return point;
};
