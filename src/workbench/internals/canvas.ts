// Plotly paints a heat map on a canvas, cell by cell. This canvas keeps the cells, so that the figure stays a vector.
// Only a smoothed heat map, which Plotly paints pixel by pixel, becomes an image.
import { encodePng } from '../export/png.js';

const CELLS_URL = 'data:faultbook/cells,';

interface Painting {
  /** For each colour, the outlines of its cells. */
  cells: Map<string, string>;
  image?: ImageData;
}

const paintings = new WeakMap<object, Painting>();

export const CANVAS_METHODS: ThisType<HTMLCanvasElement> = {
  getContext(): object {
    const painting: Painting = { cells: new Map() };
    paintings.set(this, painting);
    const context = {
      fillStyle: '',
      fillRect: (x: number, y: number, width: number, height: number) => {
        const earlier = painting.cells.get(context.fillStyle) ?? '';
        painting.cells.set(context.fillStyle, `${earlier}M${x} ${y}h${width}v${height}h${-width}z`);
      },
      createImageData: (width: number, height: number) => ({
        width,
        height,
        data: new Uint8ClampedArray(4 * width * height),
      }),
      putImageData: (image: ImageData) => (painting.image = image),
    };
    return context;
  },
  toDataURL(): string {
    const { cells, image } = paintings.get(this)!;
    if (image) return `data:image/png;base64,${encodePng(image).toString('base64')}`;
    const paths = Array.from(cells, ([colour, outlines]) => `<path d="${outlines}" fill="${colour}"/>`);
    return CELLS_URL + Buffer.from(paths.join('')).toString('base64');
  },
};

/** Replaces each image that this canvas made with its cells. */
export function inlineCells(svg: string): string {
  return svg.replace(/<image [^>]*data:faultbook\/cells,([^"]*)"[^>]*>/g, (image, cells: string) => {
    const [x, y] = ['x', 'y'].map((name) => image.match(new RegExp(` ${name}="([^"]*)"`))![1]);
    const style = image.match(/ style="[^"]*"/)?.[0] ?? '';
    return `<g transform="translate(${x},${y})" shape-rendering="crispEdges"${style}>${Buffer.from(cells, 'base64')}</g>`;
  });
}
