import { type CellMesh, type Group, NO_CELL, type ShapedCells } from '../cells/cell-mesh';
import { listingTest, POLYHEDRON } from '../cells/cell-shapes';
import { LoopList } from '../cells/loops';
import { gathered, gatheredField, usedPoints } from '../cells/used-points';
import type { Stage } from './draft';

/** The stage without the points and cells that have no face, and with its groups. `first` is the mesh before any edit. */
export function compacted({ mesh, sources }: Stage, first: CellMesh): { mesh: CellMesh; keptCells: Int32Array } {
  const points = usedPoints(mesh.positions.length / 3, mesh.faces.corners);
  const sides = new Int32Array(2 * sources.length);
  sides.set(mesh.owner);
  sides.set(
    mesh.neighbour.map((cell, face) => (cell === NO_CELL ? mesh.owner[face] : cell)),
    sources.length,
  );
  const { kept, numbers } = usedPoints(mesh.cellCount, sides);
  const cellsOf = ({ members }: Group): Uint32Array =>
    members.filter((id) => numbers[id] >= 0).map((id) => numbers[id]);
  const hasMembers = ({ members }: Group): boolean => members.length > 0;
  return {
    keptCells: kept,
    mesh: {
      positions: gathered(mesh.positions, 3, points.kept),
      faces: { starts: mesh.faces.starts.slice(), corners: mesh.faces.corners.map((point) => points.numbers[point]) },
      owner: mesh.owner.map((cell) => numbers[cell]),
      neighbour: mesh.neighbour.map((cell) => (cell === NO_CELL ? NO_CELL : numbers[cell])),
      cellCount: kept.length,
      pointFields: mesh.pointFields.map((field) => gatheredField(field, points.kept)),
      cellFields: first.cellFields.map((field) => gatheredField(field, kept)),
      faceGroups: first.faceGroups
        .map((group) => ({ ...group, members: facesOf(group, { mesh, sources }, first) }))
        .filter(hasMembers),
      cellGroups: first.cellGroups.map((group) => ({ ...group, members: cellsOf(group) })).filter(hasMembers),
      ...(first.listing && { listing: listingOf(mesh, first.listing, kept, points.numbers) }),
    },
  };
}

/** The cells that still have the faces of their shape keep it, with their corners in order. */
function listingOf(mesh: CellMesh, listing: ShapedCells, cells: Int32Array, pointIds: Int32Array): ShapedCells {
  const { starts, corners } = listing.corners;
  const fits = listingTest(mesh, listing);
  const shapes = new Uint8Array(cells.length).fill(POLYHEDRON);
  const loops = new LoopList(cells.length, corners.length);
  for (let id = 0; id < cells.length; id++) {
    const cell = cells[id];
    let isKept = fits(cell);
    for (let at = starts[cell]; at < starts[cell + 1]; at++) isKept &&= pointIds[corners[at]] >= 0;
    if (isKept) shapes[id] = listing.shapes[cell];
    for (let at = starts[cell]; isKept && at < starts[cell + 1]; at++) loops.add(pointIds[corners[at]]);
    loops.end();
  }
  return { shapes, corners: loops.copy() };
}

/** A group on the boundary stays there: where two of its faces have met, they are an inner face like any other. */
function facesOf({ members }: Group, { mesh, sources }: Stage, first: CellMesh): Uint32Array {
  const isMember = new Uint8Array(first.owner.length);
  for (const face of members) isMember[face] = 1;
  const isPatch = members.every((face) => first.neighbour[face] === NO_CELL);
  const faces: number[] = [];
  for (let face = 0; face < sources.length; face++)
    if (isMember[sources[face]] && (!isPatch || mesh.neighbour[face] === NO_CELL)) faces.push(face);
  return Uint32Array.from(faces);
}
