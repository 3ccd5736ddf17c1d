/** The standard cells, with corners in VTK's order. */

export const CELL_SHAPES = [
  'tetrahedron',
  'pyramid',
  'wedge',
  'hexahedron',
  'pentagonalPrism',
  'hexagonalPrism',
] as const;

export type CellShape = (typeof CELL_SHAPES)[number];

/** Stands in for an index into CELL_SHAPES where a cell is known by its faces alone. */
export const POLYHEDRON = 255;

export interface Shape {
  cornerCount: number;
  /** Each runs counter-clockwise as seen from outside. The first is the base. */
  faces: readonly (readonly number[])[];
  /** The corners in the order that gives the same cell with the other handedness. */
  mirrored: readonly number[];
}

/** The base runs counter-clockwise as seen from the apex. */
function cone(sides: number): Shape {
  const ring = Array.from({ length: sides }, (_, i) => i);
  const base = ring.map((i) => (sides - i) % sides);
  return {
    cornerCount: sides + 1,
    faces: [base, ...ring.map((i) => [i, (i + 1) % sides, sides])],
    mirrored: [...base, sides],
  };
}

/** The base runs counter-clockwise as seen from the top. */
function prism(sides: number): Shape {
  const ring = Array.from({ length: sides }, (_, i) => i);
  const base = ring.map((i) => (sides - i) % sides);
  const walls = ring.map((i) => [i, (i + 1) % sides, sides + ((i + 1) % sides), sides + i]);
  return {
    cornerCount: 2 * sides,
    faces: [base, ring.map((i) => sides + i), ...walls],
    mirrored: [...base, ...base.map((i) => sides + i)],
  };
}

function otherHanded(shape: Shape): Shape {
  return { ...shape, faces: shape.faces.map((face) => face.map((corner) => shape.mirrored[corner])) };
}

/** In the order of CELL_SHAPES. The wedge is the odd one: its base runs clockwise as seen from its top. */
export const SHAPES: readonly Shape[] = [cone(3), cone(4), otherHanded(prism(3)), prism(4), prism(5), prism(6)];
