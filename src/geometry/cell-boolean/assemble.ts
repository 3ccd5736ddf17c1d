/** The result as one mesh: the faces that nothing touched, in their order, and then the new ones. */
import { type CellMesh, cellData, NO_CELL } from '../cells/cell-mesh';
import { FaceSplitter } from '../cells/face-splitter';
import { LoopList, reverseLoop } from '../cells/loops';
import type { Polygons } from '../mesh/polygons';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import type { Children } from './children';
import type { Dividers } from './dividers';
import { EdgePoints } from './edge-points';
import { isTouched } from './meetings';
import type { RoundedFaces } from './new-points';
import type { Overlay } from './overlay';
import type { Plan, Source } from './plan';
import { listCorners } from './sheets';
import { NEW_POINT, type TouchedPieces } from './touched-pieces';

export interface Parts {
  overlay: Overlay;
  dividers: Dividers;
  children: Children;
  pieces: TouchedPieces;
  made: RoundedFaces;
}

export interface Assembly {
  mesh: CellMesh;
  shifts: Float64Array;
  /** For each point of the plan, its id in the mesh, or −1. */
  pointIds: Int32Array;
  /** For each face, the face or part that it is a piece of, and the one that names it, in the plan's numbering. */
  shapedBy: Int32Array;
  namedBy: Int32Array;
  /** 1 for each cell that has a face which is new, or has new points. */
  isChanged: Uint8Array;
}

export function assembled(plan: Plan, parts: Parts, arena: Arena): Assembly {
  const assembler = new Assembler(plan, parts, arena);
  for (const source of plan.sources) assembler.addOldFaces(source);
  assembler.addNewFaces();
  return assembler.finish();
}

/** Its points are those of the plan, then those of the pieces, and then the centres of warped faces that it splits. */
class Assembler {
  private readonly loops: LoopList;
  private readonly owner = new IntList();
  private readonly neighbour = new IntList();
  private readonly shapedBy = new IntList();
  private readonly namedBy = new IntList();
  private readonly isChanged: Uint8Array;
  /** For each cell, the last operand that gave it an untouched face. */
  private readonly donors: Int32Array;
  /** For each point of the plan, the lowest that it has become one with. */
  private readonly leaders: Int32Array;
  private readonly newPolygons: Polygons;
  private readonly edgePoints: EdgePoints;
  private readonly centres: number[] = [];

  constructor(
    private readonly plan: Plan,
    private readonly parts: Parts,
    private readonly arena: Arena,
  ) {
    const { pieces, made, children } = parts;
    const { twins, originals } = pieces;
    const leaders = arena.take(Int32Array, plan.pointCount);
    const sets = new UnionFind(leaders);
    for (let at = 0; at < twins.length; at += 2) sets.join(twins[at], twins[at + 1]);
    for (let point = 0; twins.length > 0 && point < leaders.length; point++) leaders[point] = sets.find(point);
    this.leaders = leaders;
    const corners = made.polygons.corners.map((point) =>
      originals[point] === NEW_POINT ? plan.pointCount + point : leaders[originals[point]],
    );
    this.newPolygons = { starts: made.polygons.starts, corners };
    this.edgePoints = this.findEdgePoints();
    this.isChanged = new Uint8Array(children.count);
    this.donors = arena.filled(Int32Array, children.count, -1);
    const total = (size: (cells: CellMesh) => number): number =>
      plan.sources.reduce((sum, { cells }) => sum + size(cells), 0);
    const faceCount = made.pieces.length + total(({ owner }) => owner.length);
    this.loops = new LoopList(faceCount, corners.length + total(({ faces }) => faces.corners.length));
    for (const list of [this.owner, this.neighbour, this.shapedBy, this.namedBy])
      list.items = arena.take(Int32Array, faceCount);
  }

  addOldFaces(source: Source): void {
    const { overlay, pieces, children } = this.parts;
    const { sheets } = overlay;
    const { owner, neighbour } = source.cells;
    const idOfFar = children.idOfFar.subarray(source.firstCell);
    const splitter = new FaceSplitter(source.cells.positions);
    const end = sheets.operands.lastIndexOf(source.operand) + 1;
    for (let face = 0, next = Math.max(sheets.operands.indexOf(source.operand), 0); face < owner.length; face++) {
      let behind = idOfFar[owner[face]];
      let ahead = neighbour[face] === NO_CELL ? NO_CELL : idOfFar[neighbour[face]];
      if (next < end && sheets.faces[next] === face) {
        const sheet = next++;
        if (isTouched(overlay, sheet)) continue;
        // The ids agree, but a face without an area has no pieces to tell of its far cells.
        behind = Math.max(behind, pieces.sheetSides[2 * sheet]);
        ahead = Math.max(ahead, pieces.sheetSides[2 * sheet + 1]);
        this.noteHeir(behind, source, sheets.behind[sheet]);
        this.noteHeir(ahead, source, sheets.ahead[sheet]);
      }
      if (behind !== NO_CELL || ahead !== NO_CELL) this.addOldFace(source, face, behind, ahead, splitter);
    }
  }

  addNewFaces(): void {
    const { plan, loops } = this;
    const { overlay, dividers, pieces, made } = this.parts;
    const { starts, corners } = this.newPolygons;
    const faceOf = (sheet: number): number =>
      plan.firstFaces[overlay.sheets.operands[sheet]] + overlay.sheets.faces[sheet];
    made.pieces.forEach((piece, face) => {
      for (let at = starts[face]; at < starts[face + 1]; at++) loops.add(corners[at]);
      const divider = pieces.dividers[piece];
      const [behind, ahead] = [pieces.sides[2 * piece], pieces.sides[2 * piece + 1]];
      this.endFace(behind, ahead, faceOf(dividers.shapeSheets[divider]), faceOf(dividers.nameSheets[divider]));
      this.markChanged(behind, ahead);
    });
  }

  finish(): Assembly {
    const faces = this.loops.copy();
    const [owner, neighbour] = [this.owner, this.neighbour].map((list) => new Int32Array(list.view()));
    for (let face = 0; face < owner.length; face++) {
      if (owner[face] !== NO_CELL) continue;
      reverseLoop(faces, face);
      owner[face] = neighbour[face];
      neighbour[face] = NO_CELL;
    }
    const { positions, shifts, pointIds } = this.numberPoints(faces.corners);
    const mesh = { positions, faces, owner, neighbour, cellCount: this.parts.children.count, ...cellData() };
    return {
      mesh,
      shifts,
      pointIds,
      shapedBy: this.shapedBy.view(),
      namedBy: this.namedBy.view(),
      isChanged: this.isChanged,
    };
  }

  private findEdgePoints(): EdgePoints {
    const { plan, leaders } = this;
    const { overlay, dividers, pieces, made, children } = this.parts;
    const { sheets } = overlay;
    const isFar = (cell: number): boolean => cell !== NO_CELL && children.idOfFar[cell] !== NO_CELL;
    const sheetOf = made.pieces.map((piece) => {
      const sheet = dividers.shapeSheets[pieces.dividers[piece]];
      return isFar(sheets.behind[sheet]) || isFar(sheets.ahead[sheet]) ? sheet : -1;
    });
    const members = bucketsOf(sheetOf, sheets.count, this.arena);
    const edgePoints = new EdgePoints(plan.pointCount);
    const loop = new IntList();
    for (let sheet = 0; sheet < sheets.count; sheet++) {
      if (members.starts[sheet] === members.starts[sheet + 1]) continue;
      listCorners(plan, sheets, sheet, loop);
      const corners = loop.view().map((point) => leaders[point]);
      edgePoints.addFace(corners, this.newPolygons, bucket(members, sheet));
    }
    return edgePoints;
  }

  private addOldFace(source: Source, face: number, behind: number, ahead: number, splitter: FaceSplitter): void {
    const { loops, leaders, edgePoints } = this;
    const { firstPoint, cells } = source;
    const { starts, corners } = cells.faces;
    const origin = this.plan.firstFaces[source.operand] + face;
    if (!this.hasNewPoints(source, face)) {
      for (let at = starts[face]; at < starts[face + 1]; at++) loops.add(leaders[firstPoint + corners[at]]);
      this.endFace(behind, ahead, origin, origin);
      return;
    }
    this.markChanged(behind, ahead);
    for (const loop of this.flatLoopsOf(source, face, splitter)) {
      loop.forEach((from, i) => {
        loops.add(from);
        for (const point of edgePoints.between(from, loop[(i + 1) % loop.length])) loops.add(point);
      });
      this.endFace(behind, ahead, origin, origin);
    }
  }

  private hasNewPoints({ cells, firstPoint }: Source, face: number): boolean {
    const { leaders, edgePoints } = this;
    const { starts, corners } = cells.faces;
    if (edgePoints.isEmpty) return false;
    for (let at = starts[face], from = corners[starts[face + 1] - 1]; at < starts[face + 1]; from = corners[at++])
      if (edgePoints.between(leaders[firstPoint + from], leaders[firstPoint + corners[at]]).length > 0) return true;
    return false;
  }

  /** A new corner would move the centre of a warped face, so that is first split into the triangles that it stands for. */
  private flatLoopsOf({ cells: { faces }, firstPoint }: Source, face: number, splitter: FaceSplitter): number[][] {
    const { leaders, centres } = this;
    splitter.split(faces, face);
    const own = faces.corners.subarray(faces.starts[face], faces.starts[face + 1]);
    if (splitter.flat) return [Array.from(own, (corner) => leaders[firstPoint + corner])];
    const centre = this.firstCentre + centres.length / 3;
    if (splitter.hasCentre) centres.push(splitter.centre(0) + 0, splitter.centre(1) + 0, splitter.centre(2) + 0);
    return splitter.facets(centre, (point) => leaders[firstPoint + point]);
  }

  private get firstCentre(): number {
    return this.plan.pointCount + this.parts.made.shifts.length;
  }

  private endFace(behind: number, ahead: number, shapedBy: number, namedBy: number): void {
    this.loops.end();
    this.owner.push(behind);
    this.neighbour.push(ahead);
    this.shapedBy.push(shapedBy);
    this.namedBy.push(namedBy);
  }

  /** A cell that gets an untouched face from beside `parent` is as it was only if all its faces are that parent's. */
  private noteHeir(cell: number, { operand }: Source, parent: number): void {
    if (cell === NO_CELL) return;
    const isOfSeveral = this.donors[cell] >= 0 && this.donors[cell] !== operand;
    if (parent === NO_CELL || isOfSeveral) this.isChanged[cell] = 1;
    this.donors[cell] = operand;
  }

  private markChanged(behind: number, ahead: number): void {
    if (behind !== NO_CELL) this.isChanged[behind] = 1;
    if (ahead !== NO_CELL) this.isChanged[ahead] = 1;
  }

  /** Leaves out the points that no face has. The others keep their order. */
  private numberPoints(corners: Uint32Array): Pick<Assembly, 'shifts' | 'pointIds'> & { positions: Float64Array } {
    const { plan, leaders, centres, firstCentre } = this;
    const { made, pieces } = this.parts;
    const ids = this.arena.filled(Int32Array, firstCentre + centres.length / 3, -1);
    for (let at = 0; at < corners.length; at++) ids[corners[at]] = 0;
    let count = 0;
    for (let point = 0; point < ids.length; point++) if (ids[point] === 0) ids[point] = count++;
    for (let at = 0; at < corners.length; at++) corners[at] = ids[corners[at]];
    const positions = new Float64Array(3 * count);
    const place = (first: number, from: ArrayLike<number>): void => {
      for (let point = 0; 3 * point < from.length; point++)
        for (let k = 0; ids[first + point] >= 0 && k < 3; k++)
          positions[3 * ids[first + point] + k] = from[3 * point + k];
    };
    for (const { firstPoint, cells } of plan.sources) place(firstPoint, cells.positions);
    place(plan.pointCount, made.positions);
    place(firstCentre, centres);
    const shifts = new Float64Array(count);
    pieces.originals.forEach((original, point) => {
      const id = ids[original === NEW_POINT ? plan.pointCount + point : leaders[original]];
      if (id >= 0) shifts[id] = Math.max(shifts[id], made.shifts[point]);
    });
    return { positions, shifts, pointIds: leaders.map((leader) => ids[leader]) };
  }
}
