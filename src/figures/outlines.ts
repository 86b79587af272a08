// The outlines of areas on a grid. A point is [column, row], with the centre of each cell at whole numbers.

export type Point = [number, number];

/** One side of a cell, which has a cell of the area on its left and another on its right. */
interface Side {
  start: Point;
  inside: Point;
  outside: Point;
}

/** Counterclockwise, so that the next direction is a left turn. */
const DIRECTIONS: Point[] = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

const SMOOTHING_ROUNDS = 24;
/** How far a corner may move, in cells. Below one half, each centre stays inside its own region. */
const SLACK = 0.4;

/** The closed outlines of the cells that pass the test. Holes run the other way round, so that a fill leaves them out. */
function outlines<T>(grid: readonly T[][], test: (cell: T) => boolean): Side[][] {
  const passes = grid.map((line) => line.map(test));
  const isInside = ([x, y]: Point): boolean => passes[y]?.[x] === true;
  const step = ([x, y]: Point, direction: number): Point => {
    const [dx, dy] = DIRECTIONS[direction % 4];
    return [x + dx, y + dy];
  };
  const visited = new Set<string>();
  const follow = (cell: Point, direction: number): Side[] => {
    const sides: Side[] = [];
    while (!visited.has(`${cell},${direction}`)) {
      visited.add(`${cell},${direction}`);
      const [dx, dy] = DIRECTIONS[direction];
      const start: Point = [cell[0] + (dy - dx) / 2, cell[1] - (dx + dy) / 2];
      sides.push({ start, inside: cell, outside: step(cell, direction + 3) });
      const ahead = step(cell, direction);
      const aheadRight = step(ahead, direction + 3);
      if (!isInside(ahead)) direction = (direction + 1) % 4;
      else if (isInside(aheadRight)) [cell, direction] = [aheadRight, (direction + 3) % 4];
      else cell = ahead;
    }
    return sides;
  };
  // Every outline runs along the bottom of some cell.
  return passes
    .flatMap((line, y) => line.map((inside, x) => (inside && !passes[y - 1]?.[x] ? follow([x, y], 0) : [])))
    .filter((sides) => sides.length > 0);
}

/** The lines on which the grid has this value, by marching squares. They end at the edge and at empty cells. */
export function contourLines(grid: readonly (number | null)[][], level: number): Point[][] {
  return outlines(grid, (cell) => cell !== null && cell >= level).flatMap((sides) => {
    const points = sides.map(({ inside: [x0, y0], outside: [x1, y1] }): Point | undefined => {
      const [high, low] = [grid[y0][x0]!, grid[y1]?.[x1]];
      if (typeof low !== 'number') return undefined;
      const share = (high - level) / (high - low);
      return [x0 + share * (x1 - x0), y0 + share * (y1 - y0)];
    });
    const gap = Math.max(0, points.indexOf(undefined));
    const lines: Point[][] = [[]];
    for (const point of [...points.slice(gap), ...points.slice(0, gap + 1)]) {
      if (point) lines.at(-1)!.push(point);
      else lines.push([]);
    }
    return lines.filter((line) => line.length > 1);
  });
}

/** For each value, the closed outlines of the cells that have it. Regions that touch share their boundary exactly. */
export function regionOutlines<T>(grid: readonly T[][], values: readonly T[], smooth: boolean): Point[][][] {
  const corners = new Map<string, Corner>();
  const cornerAt = (home: Point): Corner => {
    if (!corners.has(`${home}`)) corners.set(`${home}`, { home, place: home, neighbours: new Set() });
    return corners.get(`${home}`)!;
  };
  const regions = values.map((value) =>
    outlines(grid, (cell) => cell === value).map((sides) => {
      const ring = [...sides, sides[0]].map(({ start }) => cornerAt(start));
      sides.forEach(({ outside: [x, y] }, i) => {
        if (!values.includes(grid[y]?.[x])) return;
        ring[i].neighbours.add(ring[i + 1]);
        ring[i + 1].neighbours.add(ring[i]);
      });
      return ring;
    }),
  );
  const onBoundaries = [...corners.values()].filter(({ neighbours }) => neighbours.size > 0);
  if (smooth) smoothCorners(onBoundaries, [grid[0]?.length, grid.length]);
  return regions.map((rings) => rings.map((ring) => ring.map(({ place }) => place)));
}

/** A corner of cells, with those next to it on a boundary between two regions. */
interface Corner {
  home: Point;
  place: Point;
  neighbours: Set<Corner>;
}

/** Takes the steps out of the boundaries, as in surface nets: each corner moves towards its neighbours, but stays near home. */
function smoothCorners(corners: Corner[], size: Point): void {
  const moved = ({ home, place, neighbours }: Corner, axis: number): number => {
    const isOnFrame = home[axis] < 0 || home[axis] > size[axis] - 1;
    if (isOnFrame) return home[axis];
    let sum = place[axis];
    for (const neighbour of neighbours) sum += neighbour.place[axis];
    return Math.min(Math.max(sum / (neighbours.size + 1), home[axis] - SLACK), home[axis] + SLACK);
  };
  for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
    const places = corners.map((corner): Point => [moved(corner, 0), moved(corner, 1)]);
    corners.forEach((corner, i) => (corner.place = places[i]));
  }
}
