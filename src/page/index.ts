// What the kernel and the site builder share with the browser. The bundles of the browser have their own entry points.
export { Cells } from './cells/cells.js';
export type { CellRun } from './cells/cells.js';
export { VARIABLES, needsCompiler, stripTypes } from './cells/compile.js';
export type { CompiledCell } from './cells/compile.js';
export { defaultSettings, settingsHtml } from './cells/controls.js';
export type { Choice, Control, Settings, Slider, Toggle } from './cells/controls.js';
export { NODE_FUNCTIONS, computePictures, currentHost, explore, plainText, setHost, show } from './cells/display.js';
export type { Explorer, Model, Picture } from './cells/display.js';
export { fingerprint } from './cells/fingerprint.js';
export { PLOTLY_FOR_CELLS } from './cells/modules.js';
export type { LoadedModule } from './cells/modules.js';
export { CARRIED, revive } from './cells/revive.js';
export type { ErrorReport } from './cells/sources.js';
export { rangeOf, readSyntax } from './cells/syntax.js';
export type { OuterName, Syntax } from './cells/syntax.js';
export type { PageContent } from './editor/content.js';
export { codeCellHtml, markdownRenderer, proseHtml } from './editor/markup.js';
