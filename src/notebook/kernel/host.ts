// How the library, inside a cell, reaches the kernel that runs it. The two may be different copies of the package.

export type MimeBundle = Record<string, unknown>;

export interface Host {
  /** True under `faultbook run` and `build`, where the runner draws the figures; false in Jupyter and VS Code. */
  headless: boolean;
  display: (bundle: MimeBundle) => void;
  /** The notebook's top-level variables and imports. */
  variables: () => Record<string, unknown>;
  /** Notes a file that was read, looked for or written, so that a change to it ends the cached run. */
  touch: (file: string) => void;
}

const KEY = Symbol.for('faultbook.host');

/** The kernel, or nothing in a plain script. */
export function currentHost(): Host | undefined {
  return (globalThis as { [KEY]?: Host })[KEY];
}

export function setHost(host: Host | undefined): void {
  Object.assign(globalThis, { [KEY]: host });
}

/** What a headless kernel tells the runner outside the Jupyter protocol. */
export type KernelNotice = { socket: string; endpoint: string } | { touched: string };
