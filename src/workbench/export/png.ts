import { FaultbookError } from '../../papers/base/index.js';
import { requirePackage } from '../package.js';
import { fontFiles } from './fonts.js';

const MAX_PIXELS = 2e8;
/** The signature and the header chunk, with which every PNG file starts. */
const HEADER_LENGTH = 33;

/** A PNG of the SVG, with `scale` pixels for each of its own. With `statesSize`, it records how large it prints. */
export function svgToPng(svg: string, scale: number, statesSize: boolean): Uint8Array {
  const { Resvg } = requirePackage('@resvg/resvg-js') as typeof import('@resvg/resvg-js');
  const font = { fontFiles: fontFiles(), defaultFontFamily: 'Arimo', sansSerifFamily: 'Arimo' };
  const image = new Resvg(svg, { fitTo: { mode: 'zoom', value: scale }, background: '#fff', font });
  if (image.width * image.height * scale ** 2 > MAX_PIXELS) {
    throw new FaultbookError(
      (formatOption) =>
        `The PNG would have over ${MAX_PIXELS / 1e6} million pixels. Lower the option ${formatOption('scale')}, or save as SVG or PDF.`,
      { code: 'limit', option: 'scale' },
    );
  }
  const png = image.render().asPng();
  if (!statesSize) return png;
  const pixelsPerMetre = uint32(Math.round((scale * 96) / 0.0254));
  const resolution = chunk('pHYs', pixelsPerMetre, pixelsPerMetre, Buffer.of(1));
  return Buffer.concat([png.subarray(0, HEADER_LENGTH), resolution, png.subarray(HEADER_LENGTH)]);
}

/** A PNG of a canvas's pixels. */
export function encodePng({ width, height, data }: ImageData): Buffer {
  // Each line starts with the number of its filter, and 0 is none.
  const lines = Array.from({ length: height }, (_, y) => [
    Buffer.of(0),
    Buffer.from(data.subarray(4 * width * y, 4 * width * (y + 1))),
  ]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', uint32(width), uint32(height), Buffer.of(8, 6, 0, 0, 0)),
    chunk('IDAT', process.getBuiltinModule('node:zlib').deflateSync(Buffer.concat(lines.flat()))),
    chunk('IEND'),
  ]);
}

function chunk(name: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(name), ...parts]);
  return Buffer.concat([uint32(body.length - 4), body, uint32(process.getBuiltinModule('node:zlib').crc32(body))]);
}

function uint32(value: number): Buffer {
  return Buffer.of(value >>> 24, value >>> 16, value >>> 8, value);
}
