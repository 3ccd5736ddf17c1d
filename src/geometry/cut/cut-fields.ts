/** What a solver wants to know of each cut cell. */
import { type Field, NO_CELL } from '../cells/cell-mesh';
import { faceOf, isFront } from '../complex/flat-faces';
import type { MeasuredCells } from '../complex/measured-cells';
import type { Grid } from '../mesh/grid';
import { INSIDE } from './box-faces';
import type { CutSolid } from './cut-solid';
import type { AllBoxes } from './plain-boxes';

const SIDE_NAMES = ['x0', 'x1', 'y0', 'y1', 'z0', 'z1'];

export interface CutFigures {
  volume: Float64Array;
  centroid: Float64Array;
  /** The index of its box in the grid. If the grid is one box, the planes' boxes are counted in their order. */
  box: Float64Array;
  /** Its volume over that of its box in the grid. */
  alpha: Float64Array;
  inside: Float64Array;
  /** 1 if the surface passes through its box. */
  cut: Float64Array;
  /** Its area in each side of the grid's box, from the low x to the high z. */
  openSides: Float64Array[];
  /** Its area in all planes. */
  openArea: Float64Array;
  wallArea: Float64Array;
  /** The sum of its walls' outward normals times their areas. */
  wallVector: Float64Array;
}

export function fieldsOf(figures: CutFigures): Field[] {
  const field = (name: string, values: Float64Array, components = 1): Field => ({ name, components, values });
  return [
    field('volume', figures.volume),
    field('centroid', figures.centroid, 3),
    field('box', figures.box),
    field('alpha', figures.alpha),
    field('inside', figures.inside),
    field('cut', figures.cut),
    ...figures.openSides.map((values, side) => field(`open_${SIDE_NAMES[side]}`, values)),
    field('open_area', figures.openArea),
    field('wall_area', figures.wallArea),
    field('wall_vector', figures.wallVector, 3),
  ];
}

/** The reverse of `fieldsOf`. */
export function figuresIn(fields: readonly Field[]): CutFigures {
  const values = Object.fromEntries(fields.map(({ name, values }) => [name, values as Float64Array]));
  const { volume, centroid, box, alpha, inside, cut } = values;
  return {
    volume,
    centroid,
    box,
    alpha,
    inside,
    cut,
    openSides: SIDE_NAMES.map((side) => values[`open_${side}`]),
    openArea: values.open_area,
    wallArea: values.wall_area,
    wallVector: values.wall_vector,
  };
}

/** Each array changed in the same way. `size` is the number of its values for one cell. */
export function mapFigures(
  figures: CutFigures,
  change: (values: Float64Array, size: number) => Float64Array,
): CutFigures {
  return {
    volume: change(figures.volume, 1),
    centroid: change(figures.centroid, 3),
    box: change(figures.box, 1),
    alpha: change(figures.alpha, 1),
    inside: change(figures.inside, 1),
    cut: change(figures.cut, 1),
    openSides: figures.openSides.map((values) => change(values, 1)),
    openArea: change(figures.openArea, 1),
    wallArea: change(figures.wallArea, 1),
    wallVector: change(figures.wallVector, 3),
  };
}

/** A volume over that of a cell's `box`. One width at a time, since their product may be out of range. */
export function shareOfBox(volume: number, box: number, { planes }: Grid): number {
  let share = volume;
  for (let axis = 0, rest = box; axis < 3; axis++) {
    const levels = planes[axis];
    const i = rest % (levels.length - 1);
    share /= levels[i + 1] - levels[i];
    rest = (rest - i) / (levels.length - 1);
  }
  return share;
}

/** Faces in the grid's planes face up their axis. This is the side of its box that a half-face of one lies in. */
export function sideOfBox({ cutters }: CutSolid, plane: number, halfFace: number): number {
  const axis = +(plane >= cutters.firstOfGrid[1]) + +(plane >= cutters.firstOfGrid[2]);
  return 2 * axis + +!isFront(halfFace);
}

export function figuresOf(cut: CutSolid, { volumes, centroids, areaVectors }: MeasuredCells, grid: Grid): CutFigures {
  const count = volumes.length;
  const regions = new Float64Array(cut.complex.regions);
  const box = boxesOf(cut);
  const figures = {
    volume: volumes,
    centroid: centroids,
    box,
    alpha: volumes.map((volume, cell) =>
      fillsGridBox(cut, regions[cell]) ? 1 : Math.min(1, shareOfBox(volume, box[cell], grid)),
    ),
    inside: regions.map((region) => +((region & 1) === INSIDE)),
    cut: regions.map((region) => 1 - cut.whole[region]),
    openSides: SIDE_NAMES.map(() => new Float64Array(count)),
    openArea: new Float64Array(count),
    wallArea: new Float64Array(count),
    wallVector: new Float64Array(3 * count),
  };
  addAreas(figures, cut, areaVectors);
  return figures;
}

function fillsGridBox({ whole, gridBoxes }: CutSolid, region: number): boolean {
  const box = region >> 1;
  return whole[region] === 1 && gridBoxes[box - 1] !== gridBoxes[box] && gridBoxes[box + 1] !== gridBoxes[box];
}

function boxesOf({ complex: { regions }, gridBoxes, plain }: CutSolid): Float64Array {
  const boxes = new Float64Array(regions.length);
  for (let cell = 0; cell < boxes.length; cell++) {
    if (plain) boxes[cell] = gridBoxes[regions[cell] >> 1];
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

export function lengthOf(vectors: Float64Array, at: number): number {
  const squared = vectors[at] ** 2 + vectors[at + 1] ** 2 + vectors[at + 2] ** 2;
  const inRange = squared > 1e-280 && squared < 1e280;
  return inRange ? Math.sqrt(squared) : Math.hypot(vectors[at], vectors[at + 1], vectors[at + 2]);
}

/** The figures of the touched boxes' cells in their new places, with those of the plain boxes between them. */
export function figuresOfAll(touched: CutFigures, all: AllBoxes, grid: Grid): CutFigures {
  const figures = mapFigures(touched, (values, size) => {
    const spread = new Float64Array(size * all.mesh.cellCount);
    for (let cell = 0; cell < all.moved.length; cell++)
      for (let k = 0; k < size; k++) spread[size * all.moved[cell] + k] = values[size * cell + k];
    return spread;
  });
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
        figures.alpha[cell] = 1;
        inside[cell] = +(plainSides[box] === 1 + INSIDE);
        x0[cell] = x1[cell] = dy * dz;
        y0[cell] = y1[cell] = dz * dx;
        z0[cell] = z1[cell] = dx * dy;
        openArea[cell] = 2 * (x0[cell] + y0[cell] + z0[cell]);
      }
    }
  }
}
