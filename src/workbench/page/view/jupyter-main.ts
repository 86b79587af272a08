// The script of a live output in Jupyter or VS Code. notebook/display/bundles.ts wraps it.
import { addPacks } from './packs.js';
import { mountStored } from './stored.js';

declare const faultbookPacks: Record<string, string>;

addPacks(faultbookPacks);
// An output may join the document just after its script has run.
const mount = (): unknown => setTimeout(mountStored, 0, 'slider-worker');
Object.assign(globalThis, { faultbookMountPlots: mount });
mount();
