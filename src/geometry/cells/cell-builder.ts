import type { Polygons } from '../mesh/polygons';
import { IntList } from '../runtime/int-list';
import { counted, type Warning } from '../runtime/problems';
import { type CellData, type CellMesh, cellData, describeCell, type Group, type ShapedCells } from './cell-mesh';
import { addShapeFaces, mirrorListedCell } from './cell-shapes';
import { Cones } from './cell-volumes';
import { FaceMatching } from './face-matching';
import { FaceSplitter } from './face-splitter';
import type { LoopIndex } from './loop-index';
import { LoopList } from './loops';
import { PolyhedronShells } from './polyhedron-shells';
import { CELL_SHAPES, type CellShape, POLYHEDRON, SHAPES } from './shape-table';

export type { CellShape } from './shape-table';

/** A face group whose faces are given by their corners, in either direction. */
export interface ListedFaceGroup {
  name: string;
  type?: string;
  faces: Polygons;
}

export interface CellExtras extends Partial<Omit<CellData, 'faceGroups'>> {
  faceGroups?: ListedFaceGroup[];
}

export interface BuiltCells {
  cells: CellMesh;
  warnings: Warning[];
}

/** Collects cells, in order. The caller has checked their indices. Faults of shape are left to `inspectCells`. */
export class CellBuilder {
  private readonly uses: LoopList;
  private readonly cellStarts = new IntList();
  private readonly shapes = new IntList();
  private readonly listed: LoopList;

  /** The expected count only saves copying. It must be bounded by the file's length. */
  constructor(
    private readonly positions: Float64Array,
    expectedCells = 0,
  ) {
    const count = Math.ceil(expectedCells);
    this.uses = new LoopList(4 * count, 12 * count);
    this.listed = new LoopList(count, 4 * count);
    this.cellStarts.push(0);
  }

  /** Corners in VTK's order, of either handedness. Repeated corners collapse edges and faces. */
  addCell(shape: CellShape, corners: ArrayLike<number>, at = 0): void {
    const index = CELL_SHAPES.indexOf(shape);
    for (let i = 0; i < SHAPES[index].cornerCount; i++) this.listed.add(corners[at + i]);
    addShapeFaces(this.uses, SHAPES[index], corners, at);
    this.endCell(index);
  }

  /** The number of faces, then each face's number of corners and its corners. Faces may run either way. */
  addPolyhedron(stream: ArrayLike<number>, at = 0): void {
    let next = at + 1;
    for (let face = 0; face < stream[at]; face++) {
      const end = next + 1 + stream[next];
      for (next++; next < end; next++) this.uses.add(stream[next]);
      this.uses.endFace();
    }
    this.endCell(POLYHEDRON);
  }

  finish(extras: CellExtras = {}): BuiltCells {
    const { positions } = this;
    const uses = this.uses.view();
    const starts = new Uint32Array(this.cellStarts.view());
    const listing = { shapes: new Uint8Array(this.shapes.view()), corners: this.listed.copy() };
    const cellCount = listing.shapes.length;

    const cones = new Cones(new FaceSplitter(positions));
    const shells = new PolyhedronShells(cones);
    for (let cell = 0; cell < cellCount; cell++)
      if (listing.shapes[cell] === POLYHEDRON) shells.orient(uses, starts[cell], starts[cell + 1]);
    const matching = new FaceMatching(uses, starts, positions.length / 3);
    const turns = matching.turnsFor(cones);
    const joined = matching.join(turns);
    for (let cell = 0; cell < cellCount; cell++) if (turns[cell]) mirrorListedCell(listing, cell);

    const placeOf = (cell: number): string =>
      describeCell(cell, positions, uses, starts[cell] < starts[cell + 1] ? starts[cell] : undefined);
    const warnings = [...turnWarnings(listing, turns, placeOf), ...matchWarnings(matching, placeOf)];
    const faceGroups = (extras.faceGroups ?? []).map((group) =>
      matchedGroup(group, matching.index, warnings, matching.faceOf),
    );
    const cells = { positions, ...joined, cellCount, ...cellData({ ...extras, faceGroups }), listing };
    return { cells, warnings };
  }

  private endCell(shape: number): void {
    this.listed.end();
    this.shapes.push(shape);
    this.cellStarts.push(this.uses.count);
  }
}

/** A polyhedron's faces may run either way, so turning one is no news. */
function turnWarnings({ shapes }: ShapedCells, turns: Uint8Array, placeOf: (cell: number) => string): Warning[] {
  const listed = new Uint32Array(POLYHEDRON + 1);
  const turned = new Uint32Array(POLYHEDRON + 1);
  let first = -1;
  for (let cell = 0; cell < shapes.length; cell++) {
    if (shapes[cell] === POLYHEDRON) continue;
    listed[shapes[cell]]++;
    turned[shapes[cell]] += turns[cell];
    if (first < 0 && turns[cell]) first = cell;
  }
  if (first < 0) return [];
  const count = turned.reduce((sum, part) => sum + part);
  const isConvention = turned.every((part, shape) => part === 0 || part === listed[shape]);
  const cause = isConvention
    ? 'All cells of the same shape are listed so, as some programs do.'
    : `Others of the same shape are not, so the mesh may be tangled: the first is ${placeOf(first)}.`;
  const message = `Turned ${counted(count, 'cell')} whose corners are listed inside out. ${cause}`;
  return [{ code: 'cells-turned', message }];
}

function matchWarnings({ duplicates, crowded }: FaceMatching, placeOf: (cell: number) => string): Warning[] {
  const warnings: Warning[] = [];
  if (duplicates.length > 0) {
    warnings.push({
      code: 'duplicate-cells',
      message: `Found ${counted(duplicates.length, 'copy', 'copies')} of other cells; the first is ${placeOf(duplicates[0])}. Copies are kept, without neighbours, so their volume counts again.`,
    });
  }
  if (crowded.length > 0) {
    warnings.push({
      code: 'overused-faces',
      message: `More than two cells meet in ${counted(crowded.length, 'face')}, the first at ${placeOf(crowded[0])}. Cells overlap there, or are flat. Those left without a partner have the face as boundary.`,
    });
  }
  return warnings;
}

/** `faceOf` gives the face of each loop in the index, where these are not the faces themselves. */
export function matchedGroup(
  { faces, ...label }: ListedFaceGroup,
  index: LoopIndex,
  warnings: Warning[],
  faceOf?: Int32Array,
): Group {
  const cleaned = new LoopList();
  for (let face = 0; face + 1 < faces.starts.length; face++) {
    for (let i = faces.starts[face]; i < faces.starts[face + 1]; i++) cleaned.add(faces.corners[i]);
    cleaned.endFace();
  }
  const loops = cleaned.view();
  const found = new IntList();
  for (let loop = 0; loop < cleaned.count; loop++) {
    const match = index.find(loops, loop);
    if (match >= 0) found.push(faceOf ? faceOf[match] : match);
  }
  if (found.length < cleaned.count) {
    const message = `Left ${counted(cleaned.count - found.length, 'face')} out of the group "${label.name}": no cell has such a face.`;
    warnings.push({ code: 'unmatched-faces', message });
  }
  return { ...label, members: distinctIds(found.view()) };
}

export function distinctIds(ids: ArrayLike<number>): Uint32Array {
  return new Uint32Array(ids).sort().filter((id, i, all) => i === 0 || id !== all[i - 1]);
}
