/**
 * A sheet is a face of a mesh, or a named part of a surface. The arrangement takes each sheet for an operand of its own,
 * so the jump across a piece lists just the sheets that lie there, and triangles are joined only within a sheet.
 */
import { type Soup, soupOf } from '../arrangement/soup';
import { type FaceSurface, surfaceOfFaces } from '../cells/boundary-surface';
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { normalSign } from '../exact/orientation';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { Lump } from './far-cells';
import { isMesh, type Plan, type Source } from './plan';

/** The `shapes` of sheets. A flat face is so to within the rounding of its corners. */
export const FLAT_FACE = 0;
const WARPED_FACE = 1;
export const SURFACE_PART = 2;
export const SKIRT = 3;

export interface Sheets {
  count: number;
  operands: Int32Array;
  /** The face or part in its operand. */
  faces: Int32Array;
  shapes: Int32Array;
  /** The cells on either side, in the plan's numbering, or NO_CELL. Only the sheets of sources have any. */
  behind: Int32Array;
  ahead: Int32Array;
  /** 1 if it is part of the closed outer surface of its operand, and all of that is in the soup. */
  isSkin: Int32Array;
}

export interface SheetSoup {
  /** Its `operands` are the Boolean's. */
  soup: Soup;
  sheets: Sheets;
  /** For each triangle of the soup. */
  sheetOf: Int32Array;
  /** For each point of the sources, its vertex in the soup, or −1. */
  vertexOf: Int32Array;
}

interface Layout {
  mesh: SurfaceMesh;
  /** For each triangle of `mesh`. */
  sheetOf: Int32Array;
  pointOf?: Int32Array;
}

class SheetList {
  private readonly columns = Array.from({ length: 6 }, () => new IntList());

  get count(): number {
    return this.columns[0].length;
  }

  add(operand: number, face: number, shape: number, behind: number, ahead: number, isSkin: boolean): void {
    const { columns } = this;
    columns[0].push(operand);
    columns[1].push(face);
    columns[2].push(shape);
    columns[3].push(behind);
    columns[4].push(ahead);
    columns[5].push(+isSkin);
  }

  view(): Sheets {
    const [operands, faces, shapes, behind, ahead, isSkin] = this.columns.map((column) => column.view());
    return { count: this.count, operands, faces, shapes, behind, ahead, isSkin };
  }
}

/** The faces of the near cells, the skins that cut, and the surfaces. */
export function sheetSoupOf(plan: Plan, isNear: Uint8Array, lumps: readonly Lump[], arena: Arena): SheetSoup {
  const list = new SheetList();
  const layouts = plan.operands.map((operand, k): Layout => {
    if (isMesh(operand)) return layOutMesh(plan, k, operand.cells, isNear, list);
    const first = list.count;
    const { mesh, partOf, partNames, isClosed, isEmbedded, skirt } = operand;
    for (let i = 0; i < 2 * partNames.length; i++)
      list.add(k, i >> 1, i >> 1 === skirt ? SKIRT : SURFACE_PART, NO_CELL, NO_CELL, isClosed);
    return { mesh, sheetOf: partOf.map((part, t) => first + 2 * part + +(isEmbedded && facesDown(mesh, t))) };
  });
  const soup = soupOf(
    layouts.map(({ mesh }, k) => withProbes(mesh, lumps, k)),
    arena,
  );
  const sheetOf = arena.take(Int32Array, soup.facings.length);
  for (let t = 0; t < sheetOf.length; t++) sheetOf[t] = layouts[soup.operands[t]].sheetOf[soup.sources[t]];
  const vertexOf = arena.filled(Int32Array, plan.pointCount, -1);
  for (const source of plan.sources) noteVertices(soup, source, layouts[source.operand], vertexOf);
  return { soup, sheets: list.view(), sheetOf, vertexOf };
}

/** Triangles that lie back to back differ in this. In one sheet they would cancel, and so not be embedded. */
function facesDown({ positions, triangles }: SurfaceMesh, t: number): boolean {
  let sign = 0;
  for (let axis = 0; axis < 3 && sign === 0; axis++)
    sign = normalSign(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], axis);
  return sign < 0;
}

/** Exact points count in a unit that must divide the probes' coordinates too. */
function withProbes({ positions, triangles }: SurfaceMesh, lumps: readonly Lump[], operand: number): SurfaceMesh {
  const added = lumps.flatMap((lump) => (lump.operand === operand ? (lump.probe ?? []) : []));
  if (added.length === 0) return { positions, triangles };
  const all = new Float64Array(positions.length + added.length);
  all.set(positions);
  all.set(added, positions.length);
  return { positions: all, triangles };
}

function layOutMesh(plan: Plan, operand: number, cells: CellMesh, isNear: Uint8Array, list: SheetList): Layout {
  const { owner, neighbour } = cells;
  const source = plan.sourceOf(operand);
  const hasSkin = plan.needsSkin(operand);
  const numbered = (cell: number): number => (source && cell !== NO_CELL ? source.firstCell + cell : NO_CELL);
  const isNearCell = (cell: number): boolean => numbered(cell) !== NO_CELL && isNear[numbered(cell)] === 1;
  const chosen = new IntList();
  for (let face = 0; face < owner.length; face++)
    if (isNearCell(owner[face]) || (neighbour[face] === NO_CELL ? hasSkin : isNearCell(neighbour[face])))
      chosen.push(face);
  const surface = surfaceOfFaces(cells, chosen.view());
  const sheetOf = new Int32Array(surface.faceOf.length);
  forEachFace(cells, surface, (face, first, end, isFlat) => {
    sheetOf.fill(list.count, first, end);
    const isSkin = hasSkin && neighbour[face] === NO_CELL;
    list.add(operand, face, isFlat ? FLAT_FACE : WARPED_FACE, numbered(owner[face]), numbered(neighbour[face]), isSkin);
  });
  return { mesh: surface.mesh, sheetOf, pointOf: surface.pointOf };
}

/** `visit` gets each face with the range of its triangles. */
function forEachFace(
  { faces }: CellMesh,
  { faceOf, polygons }: FaceSurface,
  visit: (face: number, first: number, end: number, isFlat: boolean) => void,
): void {
  for (let first = 0, end = 0, polygon = 0; first < faceOf.length; first = end) {
    const face = faceOf[first];
    while (end < faceOf.length && faceOf[end] === face) end++;
    const isFlat =
      polygons.starts[polygon + 1] - polygons.starts[polygon] === faces.starts[face + 1] - faces.starts[face];
    polygon += isFlat ? 1 : end - first;
    visit(face, first, end, isFlat);
  }
}

function noteVertices(soup: Soup, { operand, firstPoint }: Source, layout: Layout, vertexOf: Int32Array): void {
  for (let t = soup.starts[operand]; t < soup.starts[operand + 1]; t++) {
    for (let k = 0; k < 3; k++) {
      const point = layout.pointOf?.[layout.mesh.triangles[3 * soup.sources[t] + k]] ?? -1;
      if (point >= 0) vertexOf[firstPoint + point] = soup.triangles[3 * t + k];
    }
  }
}

/** Writes the corners of a source's sheet, in the plan's numbering. Any other sheet has none. */
export function listCorners(plan: Plan, { behind, faces }: Sheets, sheet: number, into: IntList): void {
  into.length = 0;
  if (behind[sheet] === NO_CELL) return;
  const { cells, firstPoint } = plan.sources[plan.sourceOfCell(behind[sheet])];
  const { starts, corners } = cells.faces;
  for (let at = starts[faces[sheet]]; at < starts[faces[sheet] + 1]; at++) into.push(firstPoint + corners[at]);
}
