import {
  fillLayer,
  GHOST,
  nodeCoordinates,
  squareSegments,
  type Level,
  type SampledBox,
} from './level-lattice.ts';

/** The inside lies to its left. A closed line does not repeat its first point. */
export interface Polyline {
  points: [number, number][];
  closed: boolean;
}

interface ContourOptions extends Level {
  /** Follow the walls around the inside, so that every line is closed. */
  capped?: boolean;
}

const SEGMENTS = Array.from({ length: 16 }, (_, corners) =>
  squareSegments([0, 1, 2, 3].map((corner) => Boolean((corners >> corner) & 1))),
);

/** Marching squares over cell-centred values in C order, in the coordinates of `box`. */
export function contourLines(
  values: ArrayLike<number>,
  box: SampledBox,
  options: ContourOptions,
): Polyline[] {
  const [xs, ys] = [0, 1].map((axis) => nodeCoordinates(box, axis));
  const width = xs.length;
  const depths = new Float64Array(width * ys.length);
  fillLayer(depths, values, box.cells, 0, options);

  // An edge is named by its first node and its axis: 2 * node + axis.
  const sides = [0, 3, 2 * width, 1];
  const nextEdge = new Map<number, number>();
  const skipped = options.capped ? 0 : 1;
  for (let j = skipped; j < ys.length - 1 - skipped; j++) {
    for (let i = skipped; i < width - 1 - skipped; i++) {
      const node = j * width + i;
      const corners =
        Number(depths[node] > 0) |
        (Number(depths[node + 1] > 0) << 1) |
        (Number(depths[node + width + 1] > 0) << 2) |
        (Number(depths[node + width] > 0) << 3);
      if (corners === 0 || corners === 15) continue;
      for (const [from, to] of SEGMENTS[corners]) {
        nextEdge.set(2 * node + sides[from], 2 * node + sides[to]);
      }
    }
  }

  function crossing(edge: number): [number, number] {
    const [node, axis] = [edge >> 1, edge & 1];
    const [i, j] = [node % width, Math.floor(node / width)];
    const [near, far] = [depths[node], depths[node + (axis ? width : 1)]];
    const t = near === GHOST ? 0 : near / (near - far);
    return axis
      ? [xs[i], ys[j] + t * (ys[j + 1] - ys[j])]
      : [xs[i] + t * (xs[i + 1] - xs[i]), ys[j]];
  }

  return chains(nextEdge)
    .map(({ edges, closed }) => ({ points: corners(edges.map(crossing), closed), closed }))
    .filter(({ points, closed }) => points.length > (closed ? 2 : 1));
}

/** Consumes the links: first the chains that have a start, then the loops. */
function chains(next: Map<number, number>): { edges: number[]; closed: boolean }[] {
  const targets = new Set(next.values());
  const starts = [...next.keys()].filter((edge) => !targets.has(edge));
  const follow = (start: number) => {
    const edges = [start];
    for (let edge = start; next.has(edge); edges.push(edge)) {
      const following = next.get(edge)!;
      next.delete(edge);
      edge = following;
    }
    const closed = edges.at(-1) === start;
    return { edges: closed ? edges.slice(1) : edges, closed };
  };
  const found = starts.map(follow);
  for (const edge of next.keys()) found.push(follow(edge));
  return found;
}

/** Drops repeated points, and those in the middle of a run along an axis, as along a wall. */
function corners(points: [number, number][], closed: boolean): [number, number][] {
  const distinct = points.filter(([x, y], index) => {
    const [previousX, previousY] = points.at(index - 1)!;
    return x !== previousX || y !== previousY || (index === 0 && !closed);
  });
  return distinct.filter((point, index) => {
    if (!closed && (index === 0 || index === distinct.length - 1)) return true;
    const [before, after] = [distinct.at(index - 1)!, distinct[(index + 1) % distinct.length]];
    return !point.some((value, axis) => before[axis] === value && after[axis] === value);
  });
}
