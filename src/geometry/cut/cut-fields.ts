/** What a solver wants to know of each cut cell. */
import { type Field, NO_CELL } from '../cells/cell-mesh';
import { faceOf, isFront } from '../complex/flat-faces';
import type { MeasuredCells } from '../complex/measured-cells';
import { cellCounts, type Grid } from '../mesh/grid';
import { INSIDE } from './box-faces';
import type { CutSolid } from './cut-solid';
import type { AllBoxes } from './plain-boxes';

const SIDE_NAMES = ['x0', 'x1', 'y0', 'y1', 'z0', 'z1'];

export interface CutFigures {
  volume: Float64Array;
  centroid: Float64Array;
  /** The index of its box in the grid. If the grid is one box, the planes' boxes are counted in their order. */
  box: Float64Array;
  inside: Float64Array;
  /** Its area in each side of the grid's box, from the low x to the high z. */
  openSides: Float64Array[];
  /** Its area in all planes. */
  openArea: Float64Array;
  wallArea: Float64Array;
  /** The sum of its walls' outward normals times their areas. */
  wallVector: Float64Array;
}

export function fieldsOf({
  volume,
  centroid,
  box,
  inside,
  openSides,
  openArea,
  wallArea,
  wallVector,
}: CutFigures): Field[] {
  const field = (name: string, values: Float64Array, components = 1): Field => ({ name, components, values });
  return [
    field('volume', volume),
    field('centroid', centroid, 3),
    field('box', box),
    field('inside', inside),
    ...openSides.map((values, side) => field(`open_${SIDE_NAMES[side]}`, values)),
    field('open_area', openArea),
    field('wall_area', wallArea),
    field('wall_vector', wallVector, 3),
  ];
}

/** Faces in the grid's planes face up their axis. This is the side of its box that a half-face of one lies in. */
export function sideOfBox({ cutters }: CutSolid, plane: number, halfFace: number): number {
  const axis = +(plane >= cutters.firstOfGrid[1]) + +(plane >= cutters.firstOfGrid[2]);
  return 2 * axis + +!isFront(halfFace);
}

export function figuresOf(cut: CutSolid, { volumes, centroids, areaVectors }: MeasuredCells, grid: Grid): CutFigures {
  const count = volumes.length;
  const figures = {
    volume: volumes,
    centroid: centroids,
    box: boxesOf(cut, grid),
    inside: new Float64Array(cut.complex.regions).map((region) => +((region & 1) === INSIDE)),
    openSides: SIDE_NAMES.map(() => new Float64Array(count)),
    openArea: new Float64Array(count),
    wallArea: new Float64Array(count),
    wallVector: new Float64Array(3 * count),
  };
  addAreas(figures, cut, areaVectors);
  return figures;
}

function boxesOf({ complex: { regions }, cutters, slabs }: CutSolid, grid: Grid): Float64Array {
  const boxes = new Float64Array(regions.length);
  const [nx, ny, nz] = cellCounts(grid);
  const width = cutters.families.length;
  const [x, y, z] = [0, 1, 2].map((axis) => {
    const indices = [-1];
    for (const plane of cutters.families[axis].planes)
      indices.push(indices[indices.length - 1] + +(plane < cutters.firstGiven));
    return indices;
  });
  for (let cell = 0; cell < boxes.length; cell++) {
    const at = width * (regions[cell] >> 1);
    if (nx * ny * nz > 1) boxes[cell] = x[slabs[at]] + nx * (y[slabs[at + 1]] + ny * z[slabs[at + 2]]);
    else if (cell > 0) boxes[cell] = boxes[cell - 1] + +(regions[cell] >> 1 !== regions[cell - 1] >> 1);
  }
  return boxes;
}

function addAreas(
  { openSides, openArea, wallArea, wallVector }: CutFigures,
  cut: CutSolid,
  vectors: Float64Array,
): void {
  const { faces, sides } = cut.complex;
  for (let half = 0; half < sides.length; half++) {
    const cell = sides[half];
    if (cell === NO_CELL) continue;
    const at = 3 * faceOf(half);
    const label = faces.labels[faceOf(half)];
    if (label < 0 && ~label < cut.cutters.firstGiven) {
      const side = sideOfBox(cut, ~label, half);
      openSides[side][cell] += vectors[at + (side >> 1)];
      openArea[cell] += vectors[at + (side >> 1)];
      continue;
    }
    (label < 0 ? openArea : wallArea)[cell] += lengthOf(vectors, at);
    for (let k = 0; label >= 0 && k < 3; k++)
      wallVector[3 * cell + k] += isFront(half) ? -vectors[at + k] : vectors[at + k];
  }
}

function lengthOf(vectors: Float64Array, at: number): number {
  const squared = vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2;
  const inRange = squared > 1e-280 && squared < 1e280;
  return inRange ? Math.sqrt(squared) : Math.hypot(vectors[at], vectors[at + 1], vectors[at + 2]);
}

/** The figures of the touched boxes' cells in their new places, with those of the plain boxes between them. */
export function figuresOfAll(touched: CutFigures, all: AllBoxes, grid: Grid): CutFigures {
  const spread = (values: Float64Array, size = 1): Float64Array => {
    const result = new Float64Array(size * all.mesh.cellCount);
    for (let cell = 0; cell < all.moved.length; cell++)
      for (let k = 0; k < size; k++) result[size * all.moved[cell] + k] = values[size * cell + k];
    return result;
  };
  const figures = {
    volume: spread(touched.volume),
    centroid: spread(touched.centroid, 3),
    box: spread(touched.box),
    inside: spread(touched.inside),
    openSides: touched.openSides.map((values) => spread(values)),
    openArea: spread(touched.openArea),
    wallArea: spread(touched.wallArea),
    wallVector: spread(touched.wallVector, 3),
  };
  fillPlainBoxes(figures, all, grid);
  return figures;
}

function fillPlainBoxes(figures: CutFigures, { plainSides, cellOf }: AllBoxes, { planes: [x, y, z] }: Grid): void {
  const { volume, centroid, inside, openArea } = figures;
  const [x0, x1, y0, y1, z0, z1] = figures.openSides;
  for (let k = 0, box = 0; k + 1 < z.length; k++) {
    for (let j = 0; j + 1 < y.length; j++) {
      const [dy, dz] = [y[j + 1] - y[j], z[k + 1] - z[k]];
      for (let i = 0; i + 1 < x.length; i++, box++) {
        if (!plainSides[box]) continue;
        const cell = cellOf[box];
        const dx = x[i + 1] - x[i];
        volume[cell] = dx * dy * dz;
        centroid[3 * cell] = x[i] + dx / 2;
        centroid[3 * cell + 1] = y[j] + dy / 2;
        centroid[3 * cell + 2] = z[k] + dz / 2;
        figures.box[cell] = box;
        inside[cell] = +(plainSides[box] === 1 + INSIDE);
        x0[cell] = x1[cell] = dy * dz;
        y0[cell] = y1[cell] = dz * dx;
        z0[cell] = z1[cell] = dx * dy;
        openArea[cell] = 2 * (x0[cell] + y0[cell] + z0[cell]);
      }
    }
  }
}
