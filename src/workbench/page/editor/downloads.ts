// What a page offers as downloads: its notebook, and the files that cells `save`.
import type { Figure } from '../../../figures/figure.js';
import type { FileContent, PictureFile } from '../../../figures/file-content.js';
import {
  drawingSize,
  isForPrint,
  plotSize,
  pngScale,
  resizeSvg,
  type PictureSize,
} from '../../../figures/picture-size.js';
import { fromBase64 } from '../../../text/base64.js';
import {
  writePreamble,
  attachedName,
  isPreamble,
  readAttachedFiles,
  type AttachedFiles,
} from '../../cells/attached-files.js';
import { cellSource, lines, notebookText, type Cell, type Notebook, type Output } from '../../ipynb.js';
import type { Drawn } from '../../kernel/display/shown.js';
import { outputsOf } from '../../kernel/display/stored.js';
import { create } from '../view/dom.js';
import { once, unpack } from '../view/packs.js';
import { loadPlotly } from '../view/plot.js';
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
    else if ('figures' in output) {
      const explorer = output.explorer && { controls: output.explorer.controls, program: '', packages: [] };
      outputs.push(...outputsOf({ shown: { figures: await Promise.all(output.figures.map(withStill)), explorer } }));
    }
  }
  return outputs;
}

/** A plot that this page cannot draw must not keep the reader from the rest of their work. */
async function withStill(picture: Figure): Promise<Drawn> {
  if (picture.kind !== 'plot') return picture;
  return drawPicture({ picture, options: {} }).then(
    ([svg]): Drawn => ({ ...picture, svg }),
    (): Drawn => ({ kind: 'prose', markdown: 'Run this cell to see its plot.' }),
  );
}

export function downloadLink(name: string, content: BlobPart): HTMLAnchorElement {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  return create('a', { href, download: name }, `Download ${name}`);
}

/** A link to the saved file, and a remark if it is not the file that was asked for. */
export async function savedFile(name: string, content: FileContent): Promise<[HTMLAnchorElement, string]> {
  if ('text' in content) return [downloadLink(name, content.text), ''];
  const { format, options } = content;
  const [svg, size] = await drawPicture(content);
  if (format === 'png') return [downloadLink(name, await rasterise(resizeSvg(svg, size), pngScale(options))), ''];
  const remark = format === 'pdf' ? ' A page cannot write PDF. "faultbook run" on the downloaded notebook does.' : '';
  return [downloadLink(name.replace(/pdf$/i, 'svg'), resizeSvg(svg, size, isForPrint(options) ? 'mm' : '')), remark];
}

async function drawPicture({
  picture,
  options,
}: Pick<PictureFile, 'picture' | 'options'>): Promise<[string, PictureSize]> {
  if (picture.kind === 'drawing') return [picture.svg, drawingSize(picture, options)];
  const { layout, ...size } = plotSize(picture, options);
  const image = { format: 'svg', imageDataOnly: true, width: size.width, height: size.height };
  return [await (await loadPlotly(picture)).toImage({ data: picture.data, layout }, image), size];
}

async function rasterise(svg: string, scale: number): Promise<Blob> {
  const image = create('img', { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(Math.round(image.width * scale), Math.round(image.height * scale));
  const context = Object.assign(canvas.getContext('2d')!, { fillStyle: '#fff' });
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
