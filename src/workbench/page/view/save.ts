// Files for the reader to download: those of a figure's Save button, and those that cells `save`.
import { fileContent, type FileContent, type PictureFile } from '../../../figures/file-content.js';
import { fingerprint } from '../../../figures/fingerprint.js';
import {
  drawingSize,
  isForPrint,
  plotSize,
  pngScale,
  resizeSvg,
  type PictureSize,
} from '../../../figures/picture-size.js';
import { messageOf } from '../../../papers/base/index.js';
import type { Values } from '../../cells/controls.js';
import type { Picture } from '../../cells/display.js';
import { create, quietButton } from './dom.js';
import { pageLink } from './link.js';
import { loadPlotly } from './plot.js';

const PICTURE_FORMATS = { SVG: 'svg', PNG: 'png', CSV: 'csv' };
const TABLE_FORMATS = { CSV: 'csv', LaTeX: 'tex', Markdown: 'md' };
const MAX_NAME_LENGTH = 160;

/** A picture as it is to be saved, with the settings of its explorer and of that one's pins. */
export interface Saveable {
  picture: Picture;
  settings?: Values;
  pins?: Values[];
}

/** A Save button, which opens a row of formats. `read` gives what is on the screen, or nothing if that is no picture. */
export function saveTools(read: () => Saveable | undefined): HTMLElement {
  const menu = create('span');
  const download = async (ending: string): Promise<void> => {
    const { picture, settings, pins } = read()!;
    const cell = tools.closest<HTMLElement>('[data-cell]')?.dataset.cell;
    const stem = [pageLink()?.name, picture.kind, cell && Number(cell) + 1].filter(Boolean).join('-');
    const name = nameWithSettings(`${stem}.${ending}`, settings, pins);
    try {
      (await savedFile(name, fileContent(picture, name)))[0].click();
      toggle();
    } catch (error) {
      menu.replaceChildren(create('span', { role: 'alert' }, messageOf(error)));
    }
  };
  const toggle = (): void => {
    const kind = menu.childElementCount === 0 && read()?.picture.kind;
    save.ariaExpanded = String(Boolean(kind));
    save.focus();
    const formats = Object.entries(kind === 'table' ? TABLE_FORMATS : PICTURE_FORMATS);
    const buttons = formats.map(([format, ending]) => quietButton(format, () => download(ending)));
    // An explorer has its link among its controls.
    const link = tools.closest('.fb-explorer') ? undefined : pageLink()?.copyButton();
    menu.replaceChildren(...(kind ? [...buttons, link ?? ''] : []));
  };
  const save = Object.assign(quietButton('Save', toggle), { ariaExpanded: 'false' });
  const tools = create('div', { className: 'fb-tools' }, save, menu);
  return tools;
}

/** A file's name, with the page's changed parameters and the settings. A hash stands for whatever a name cannot hold. */
export function nameWithSettings(file: string, settings: Values = {}, pins: Values[] = []): string {
  const [, stem, ending] = file.match(/^(.*?)(\.[^.]*)?$/s)!;
  const values = [...(pageLink()?.parameters ?? []), ...Object.entries(settings)];
  const whole = [stem, ...values.map(([name, value]) => `${name}=${value}`)].join('_').replace(/["']/g, '');
  const safe = whole.replace(/[^\w.=+-]+/g, '-').slice(0, MAX_NAME_LENGTH);
  const isWhole = pins.length === 0 && (values.length === 0 || safe === whole.replaceAll(' ', '-'));
  const rest = `${pins.length > 0 ? '_pinned' : ''}_${(fingerprint([whole, pins]) >>> 0).toString(36)}`;
  return values.length === 0 ? file : `${safe}${isWhole ? '' : rest}${ending ?? ''}`;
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
  const sized = isForPrint(options) || size.zoom !== 1 ? resizeSvg(svg, size, isForPrint(options) ? 'mm' : '') : svg;
  return [downloadLink(name.replace(/pdf$/i, 'svg'), `${sized}\n`), remark];
}

export async function drawPicture({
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
