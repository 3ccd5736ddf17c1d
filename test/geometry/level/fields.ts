import { boxFractionBelow } from '../../../src/geometry/level/box-plane';
import { cellCounts } from '../../../src/geometry/mesh/grid';
import { dot, lengthOf, normalOfLoop, unit } from '../../../src/geometry/mesh/vectors';

export function gridOf(counts, place = (t) => t) {
  return { planes: counts.map((n, axis) => Float64Array.from({ length: n + 1 }, (_, i) => place(i / n, axis))) };
}

export function boxOf(grid, cell) {
  const [nx, ny] = cellCounts(grid);
  const place = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)];
  const low = place.map((i, axis) => grid.planes[axis][i]);
  return { low, size: place.map((i, axis) => grid.planes[axis][i + 1] - low[axis]) };
}

export function shareBelow({ low, size }, normal, offset) {
  return boxFractionBelow(...normal.map((x, axis) => x * size[axis]), offset - dot(normal, low));
}

export function fieldOf(grid, shareOf) {
  const [nx, ny, nz] = cellCounts(grid);
  return Float64Array.from({ length: nx * ny * nz }, (_, cell) => shareOf(boxOf(grid, cell)));
}

/** A ball round (0.5, 0.5, 0.5), from its tangent planes in 4³ parts of each cell. */
export function ballShare({ low, size }, radius) {
  let sum = 0;
  for (let part = 0; part < 64; part++) {
    const small = size.map((x) => x / 4);
    const corner = low.map((x, axis) => x - 0.5 + ((part >> (2 * axis)) & 3) * small[axis]);
    sum += shareBelow({ low: corner, size: small }, unit(corner.map((x, axis) => x + small[axis] / 2)), radius);
  }
  return sum / 64;
}

/** Each polygon's cell, plane and area. */
export function planesOf({ positions, polygons: { starts, corners }, cells }) {
  return Array.from(cells, (cell, i) => {
    const loop = [...corners.subarray(starts[i], starts[i + 1])];
    const doubled = normalOfLoop(positions, loop);
    const point = [...positions.subarray(3 * loop[0], 3 * loop[0] + 3)];
    return { cell, point, normal: unit(doubled), offset: dot(unit(doubled), point), area: lengthOf(doubled) / 2 };
  });
}
