// What `save` does in a page: it offers the file as a download.
import type { FileContent, PictureFile } from '../../../figures/file-content.js';
import {
  drawingSize,
  isForPrint,
  plotSize,
  pngScale,
  resizeSvg,
  type PictureSize,
} from '../../../figures/picture-size.js';
import { create } from '../view/dom.js';
import { loadPlotly } from '../view/plot.js';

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

async function drawPicture({ picture, options }: PictureFile): Promise<[string, PictureSize]> {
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
