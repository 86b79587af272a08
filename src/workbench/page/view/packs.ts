// The large scripts, which travel compressed and are unpacked only when they are needed.
import { fromBase64 } from '../../../text/base64.js';
import { evaluateModule } from '../../cells/common-js.js';

/** Tells this build of faultbook from others, whose outputs may be open in the same Jupyter window. */
declare const FAULTBOOK_BUILD: string;
export const BUILD = FAULTBOOK_BUILD;

interface Packs {
  /** Gzip in base64, by name. A page has its packs in script elements instead. */
  packed: Record<string, string>;
  /** Whatever the bundles of this build make only once. */
  made: Map<string, unknown>;
}

const shared = globalThis as unknown as Record<symbol, Packs>;
const packs = (shared[Symbol.for(`faultbook.packs.${BUILD}`)] ??= { packed: {}, made: new Map() });

export function once<T>(key: string, make: () => T): T {
  if (!packs.made.has(key)) packs.made.set(key, make());
  return packs.made.get(key) as T;
}

export function addPacks(packed: Record<string, string>): void {
  Object.assign(packs.packed, packed);
}

function findPack(name: string): string | undefined {
  return packs.packed[name] ?? document.querySelector(`script[data-pack="${name}"]`)?.textContent;
}

export function hasPack(name: string): boolean {
  return findPack(name) !== undefined;
}

export function unpack(name: string): Promise<string> {
  const compressed = new Response(fromBase64(findPack(name)!)).body!;
  return new Response(compressed.pipeThrough(new DecompressionStream('gzip'))).text();
}

/** The exports of a packed CommonJS module. */
export function loadPack<T>(name: string): Promise<T> {
  return once(name, async () => evaluateModule<T>(await unpack(name)));
}
