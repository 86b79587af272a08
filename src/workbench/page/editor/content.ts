/** What a page holds, beside its HTML, so that its cells can be edited and run. */
export interface PageContent {
  /** The version of this format. */
  version: 1;
  /** Changes whenever the notebook's cells or data do. Edits belong to one build. */
  build: string;
  /** The text of the notebook's file, without outputs. */
  notebook: string;
  /** The data files, in base64. */
  files: Record<string, string>;
  /** The names of those that do not come with faultbook, and so must travel in a download. */
  ownFiles: string[];
  /** The names of data files that were too large to be embedded. */
  tooLarge: string[];
  /** The reader's own modules. */
  modules: Record<string, string>;
  /** For each cell, programs for the variables that it makes with Node's help. */
  values: Record<string, string>[];
  /** The indices of the cells that fail until a student has written a solution. */
  failed: number[];
  /** For each cell that is an answer box, the scrambled answer that it is checked against. In an exam it is empty. */
  checks: (string | null)[];
}

/** How all of one page's keys in the browser's storage start. */
export function storagePrefix(pageName: string): string {
  return `faultbook/${encodeURIComponent(pageName)}/`;
}
