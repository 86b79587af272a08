// What a page offers as downloads: its notebook, and the files that cells `save`.
import type { Figure } from '../../../figures/figure.js';
import { fromBase64 } from '../../../text/base64.js';
import {
  writePreamble,
  attachedName,
  isPreamble,
  readAttachedFiles,
  type AttachedFiles,
} from '../../cells/attached-files.js';
import { withStateComments } from '../../cells/controls.js';
import type { ExplorerView } from '../../cells/display.js';
import { cellSource, lines, notebookText, type Cell, type Notebook, type Output } from '../../ipynb.js';
import type { Drawn } from '../../kernel/display/shown.js';
import { outputsOf } from '../../kernel/display/stored.js';
import { explorersIn } from '../view/explorer.js';
import { once, unpack } from '../view/packs.js';
import { downloadLink, drawPicture } from '../view/save.js';
import type { Output as WorkerOutput } from '../worker/outputs.js';
import type { PageContent } from './content.js';
import { draftName, isEdited, type Draft } from './draft.js';

/** The notebook that a reader downloads. `outputs` has an entry for each cell of the draft. */
export function buildNotebook(draft: Draft, files: AttachedFiles, outputs: Cell['outputs'][] = []): Notebook {
  let count = 0;
  const cells = draft.cells.flatMap(({ cell }, index): Cell | [] => {
    if (cell.cell_type !== 'code') return cell;
    if (isPreamble(cellSource(cell))) return [];
    const shown = outputs[index] ?? [];
    return { ...cell, outputs: shown, execution_count: shown.length > 0 ? ++count : null };
  });
  const { metadata, nbformat_minor = 0 } = draft.notebook;
  const hasOwnCode = draft.cells.some((one) => one.cell.cell_type === 'code' && isEdited(one, draft));
  if (files.size > 0 || hasOwnCode || metadata?.faultbook?.fromPage) {
    const firstCode = cells.findIndex((cell) => cell.cell_type === 'code');
    cells.splice(Math.max(firstCode, 0), 0, {
      cell_type: 'code',
      ...(nbformat_minor >= 5 && { id: 'faultbook-preamble' }),
      metadata: { jupyter: { source_hidden: true } },
      source: lines(writePreamble(files)),
      outputs: [],
      execution_count: null,
    });
  }
  const faultbook = { ...metadata?.faultbook, version: 1 as const, fromPage: true };
  return { cells, ...draft.notebook, metadata: { ...metadata, faultbook } };
}

/** Returns the names of the files for which the notebook has no room, or whose content is lost. */
export function downloadNotebook(...[draft, files, outputs]: Parameters<typeof buildNotebook>): string[] {
  const notebook = buildNotebook(draft, files, outputs);
  const text = notebookText(notebook, { byteOrderMark: false, lineEnd: '\n', indent: ' ' });
  downloadLink(`${draftName(draft)}.ipynb`, text).click();
  const attached = notebook.cells.flatMap((cell) => [...readAttachedFiles(cellSource(cell))]);
  return attached.flatMap(([name, bytes]) => (bytes ? [] : name));
}

/** The files that a download needs: those that the reader opened, and the author's that none of those replaces. */
export function pageFiles({ files, ownFiles, modules, tooLarge }: PageContent, opened: AttachedFiles): AttachedFiles {
  const own = [
    ...ownFiles.map((name) => [name, fromBase64(files[name])] as const),
    ...Object.entries(modules).map(([name, text]) => [name, new TextEncoder().encode(text)] as const),
    ...tooLarge.map((name) => [name, undefined] as const),
  ];
  return new Map([...own.filter(([name]) => attachedName(opened, name) === undefined), ...opened]);
}

interface ShownCell {
  section: HTMLElement;
  results?: { outputs: WorkerOutput[] };
  originIndex?: number;
}

/** What a cell shows, as a notebook stores it. A result that is out of date is left out. */
export async function shownOutputs({ section, results, originIndex }: ShownCell): Promise<Output[]> {
  if (section.matches('.stale')) return [];
  const explorers = explorersIn(section);
  if (explorers.some((one) => one.isMoved())) {
    // Whatever else the cell has put out is of the first settings.
    const all = explorers.map((one) => shownFigures(one.figures(), { ...one.view, start: one.state() }));
    return (await Promise.all(all)).flat();
  }
  if (!results) {
    const built = once('built outputs', async (): Promise<Output[][]> => JSON.parse(await unpack('outputs')));
    return (await built)[originIndex ?? -1] ?? [];
  }
  const outputs: Output[] = [];
  for (const output of [...results.outputs]) {
    const last = outputs.at(-1);
    if ('stream' in output && last && 'name' in last && last.name === output.stream)
      last.text = lines([last.text, output.text].flat().join(''));
    else if ('stream' in output) outputs.push(...outputsOf(output));
    else if ('error' in output)
      outputs.push(...outputsOf({ stream: 'stderr', text: output.error.traceback.join('\n') }));
    else if ('figures' in output) outputs.push(...(await shownFigures(output.figures, output.explorer)));
  }
  return outputs;
}

async function shownFigures(figures: Figure[], view?: ExplorerView): Promise<Output[]> {
  const explorer = view && { ...view, program: '', packages: [] };
  return outputsOf({ shown: { figures: await Promise.all(figures.map(withStill)), explorer } });
}

/** A cell's code, with comments that start its explorers where the reader has left them. */
export function withExplorerStates(text: string, section: HTMLElement): string {
  const explorers = explorersIn(section);
  if (!explorers.some((one) => one.isMoved())) return text;
  return withStateComments(
    text,
    explorers.map((one) => one.state()),
  );
}

/** A plot that this page cannot draw must not keep the reader from the rest of their work. */
async function withStill(picture: Figure): Promise<Drawn> {
  if (picture.kind !== 'plot') return picture;
  return drawPicture({ picture, options: {} }).then(
    ([svg]): Drawn => ({ ...picture, svg }),
    (): Drawn => ({ kind: 'prose', markdown: 'Run this cell to see its plot.' }),
  );
}
