// The kernel's process: node dist/kernel-process.js CONNECTION_FILE. The launcher or the runner starts it.
import * as faultbook from '../../index.js';
import { WARNING } from '../cells/names.js';
import { withHint } from '../cells/sources.js';
import { Interrupted, uninterrupted, watchLifeline } from '../internals/interrupt.js';
import { hidePromiseMarks } from '../internals/promise-marks.js';
import { checkCell, completeAt, converterFor, inspectAt, type NotebookTypes } from '../internals/type-checker.js';
import { serve } from './protocol.js';
import { Session } from './session.js';

// Only the runner opens a channel to the kernel. It checks the types of all its notebooks itself, which is quicker.
const headless = process.send !== undefined;
let types: NotebookTypes = { folder: process.cwd(), declarations: '', modules: {} };
if (!headless) converterFor(types);
const session = new Session(headless, process.cwd());

hidePromiseMarks();
watchLifeline((error, wasBusy) => session.interrupt(error, wasBusy));
process.on('uncaughtException', (error) => error instanceof Interrupted || session.reportStray(error));
process.on('unhandledRejection', (error) => session.reportStray(error));

serve(process.argv[2], {
  async execute({ code, label, metadata, publish }) {
    if (metadata.finish) return { record: session.recorder?.finish() };
    if (headless) return { error: await session.run(code, String(metadata.label), publish) };
    const checked = uninterrupted(() => checkCell({ types, code, label }));
    types = checked.types;
    for (const text of checked.warnings ?? []) publish('stream', { name: 'stderr', text: `${WARNING}${text}\n` });
    const error = checked.error && withHint(checked.error, faultbook);
    if (error) publish('error', error);
    return { error: error ?? (await session.run(code, label, publish)) };
  },
  publish: (type, content) => session.publish(type, content),
  inspect: (code, position) => uninterrupted(() => inspectAt(types, Object.keys(faultbook), code, position)),
  complete: (code, position) => uninterrupted(() => completeAt(types, Object.keys(faultbook), code, position)),
  bound: (socket, endpoint) => process.send?.({ socket, endpoint }),
});
