/** VTK's numbered cell types. */
import type { CellShape } from '../../geometry/cells/cell-builder';

export const EMPTY_CELL = 0;
export const VERTEX = 1;
export const POLY_VERTEX = 2;
export const LINE = 3;
export const POLY_LINE = 4;
export const TRIANGLE = 5;
export const TRIANGLE_STRIP = 6;
export const POLYGON = 7;
export const QUAD = 9;
export const CONVEX_POINT_SET = 41;
export const POLYHEDRON_TYPE = 42;
const PIXEL = 8;
const VOXEL = 11;
const QUADRATIC_POLYGON = 36;

export const SHAPE_TYPES: Record<CellShape, number> = {
  tetrahedron: 10,
  hexahedron: 12,
  wedge: 13,
  pyramid: 14,
  pentagonalPrism: 15,
  hexagonalPrism: 16,
};

export interface CellType {
  /** −1 for the empty cell. */
  dimension: number;
  /** Absent where a cell may have any number. */
  corners?: number;
  /** The corners come first, and further points bend the edges and faces. */
  curved?: boolean;
  /** Which of the cell's points are the corners, where they do not run round the faces. */
  order?: readonly number[];
  shape?: CellShape;
}

const TYPES: CellType[] = [];

/** `curvedIds` are the quadratic and cubic forms, then the Lagrange and the Bézier one. */
function define(id: number, type: CellType, curvedIds: number[] = []): void {
  TYPES[id] = type;
  for (const curvedId of curvedIds) TYPES[curvedId] = { ...type, curved: true };
}

function defineShape(shape: CellShape, corners: number, curvedIds?: number[]): void {
  define(SHAPE_TYPES[shape], { dimension: 3, corners, shape }, curvedIds);
}

define(EMPTY_CELL, { dimension: -1 });
define(VERTEX, { dimension: 0 });
define(POLY_VERTEX, { dimension: 0 });
define(LINE, { dimension: 1, corners: 2 }, [21, 35, 68, 75]);
define(POLY_LINE, { dimension: 1 });
define(TRIANGLE, { dimension: 2, corners: 3 }, [22, 34, 69, 76]);
define(TRIANGLE_STRIP, { dimension: 2 });
define(POLYGON, { dimension: 2 }, [QUADRATIC_POLYGON]);
define(PIXEL, { dimension: 2, corners: 4, order: [0, 1, 3, 2] });
define(QUAD, { dimension: 2, corners: 4 }, [23, 28, 30, 70, 77]);
define(VOXEL, { dimension: 3, corners: 8, shape: 'hexahedron', order: [0, 1, 3, 2, 4, 5, 7, 6] });
define(POLYHEDRON_TYPE, { dimension: 3 });
defineShape('tetrahedron', 4, [24, 71, 78]);
defineShape('hexahedron', 8, [25, 29, 33, 72, 79]);
defineShape('wedge', 6, [26, 31, 32, 73, 80]);
defineShape('pyramid', 5, [27, 37, 74, 81]);
defineShape('pentagonalPrism', 10);
defineShape('hexagonalPrism', 12);

/** By number, with gaps. */
export const CELL_TYPES: readonly CellType[] = TYPES;

/** Of a cell with this many points. A quadratic polygon has a further point for each edge. */
export function cornerCount(type: CellType, points: number): number {
  return type.corners ?? (type.curved ? points >> 1 : points);
}
