/**
 * The touched pieces as polygons. Pieces in one plane are joined. So are those of a face that is flat to within the
 * rounding of its corners, and those of a warped face that is still whole. The rest of a warped face stays in facets.
 */
import { triangleOfPlane } from '../arrangement/faces';
import { NO_CELL } from '../cells/cell-mesh';
import { LoopList } from '../cells/loops';
import { type FlatFaces, facesOfTriangles } from '../complex/flat-faces';
import { type MergedFaces, type MergeRules, mergedFaces } from '../complex/merge-faces';
import { PlaneFigure } from '../complex/plane-figure';
import { orient3d } from '../exact/orientation';
import { areCollinear } from '../exact/point-set';
import type { Polygons } from '../mesh/polygons';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import type { Dividers } from './dividers';
import { MEETS_OTHER } from './meetings';
import type { Overlay } from './overlay';
import type { Plan } from './plan';
import { FLAT_FACE, listCorners } from './sheets';
import { NEW_POINT, type TouchedPieces } from './touched-pieces';

export interface NewFaces {
  /** Over the points of the pieces. */
  polygons: Polygons;
  /** For each polygon, one of its pieces. */
  pieces: Int32Array;
  /** 1 for each point that was on a diagonal of a face that is not exactly flat. */
  wasOnDiagonal: Uint8Array;
  openedFaces: number;
}

const FEWEST_FACES = 4;

/** `otherFaces` has for each cell the number of its faces that are not among the pieces. */
export function newFacesOf(
  plan: Plan,
  overlay: Overlay,
  dividers: Dividers,
  pieces: TouchedPieces,
  otherFaces: Int32Array,
  arena: Arena,
): NewFaces {
  const joiner = new FaceJoiner(plan, overlay, dividers, pieces);
  const triangles = facesOfTriangles(pieces.corners, pieces.planes, pieces.dividers);
  for (;;) {
    joiner.begin();
    const merged = mergedFaces(triangles, pieces.exactIds.length, joiner, arena);
    if (joiner.accepts(merged, otherFaces)) return joiner.polygonsOf(merged);
  }
}

class FaceJoiner implements MergeRules {
  /** For each sheet, whether its pieces may be joined across planes, and whether any were. */
  private readonly mayBend: Uint8Array;
  private readonly isBent: Uint8Array;
  private readonly wasOnDiagonal: Uint8Array;
  private readonly figure: PlaneFigure;
  private readonly corners = new IntList();

  constructor(
    private readonly plan: Plan,
    private readonly overlay: Overlay,
    private readonly dividers: Dividers,
    private readonly pieces: TouchedPieces,
  ) {
    const { sheets, sheetOf, soup, faces, meetings } = overlay;
    const pieceCounts = new Int32Array(sheets.count);
    const triangleCounts = new Int32Array(sheets.count);
    for (let t = 0; t < sheetOf.length; t++) triangleCounts[sheetOf[t]]++;
    for (let piece = 0; piece < pieces.planes.length; piece++) pieceCounts[this.sheetOf(piece)]++;
    this.mayBend = new Uint8Array(sheets.count).map((_, sheet) => {
      const isUncut = pieceCounts[sheet] === triangleCounts[sheet] || !(meetings[sheet] & MEETS_OTHER);
      const mayBeWhole = sheets.behind[sheet] !== NO_CELL && isUncut;
      return +(sheets.shapes[sheet] === FLAT_FACE || mayBeWhole);
    });
    this.isBent = new Uint8Array(sheets.count);
    this.wasOnDiagonal = new Uint8Array(pieces.exactIds.length);
    this.figure = new PlaneFigure({
      points: faces.points,
      exponent: soup.exponent,
      firstFarPoint: soup.firstFarVertex,
    });
  }

  begin(): void {
    this.isBent.fill(0);
    this.wasOnDiagonal.fill(0);
  }

  dissolvesEdge(a: number, b: number, tail: number, head: number): boolean {
    const { sides, dividers, planes } = this.pieces;
    const { nameSheets } = this.dividers;
    const sheet = this.sheetOf(a);
    if (sides[2 * a] !== sides[2 * b] || sides[2 * a + 1] !== sides[2 * b + 1]) return false;
    if (sheet !== this.sheetOf(b) || nameSheets[dividers[a]] !== nameSheets[dividers[b]]) return false;
    if (this.areOnePlane(triangleOfPlane(planes[a]), triangleOfPlane(planes[b]))) return true;
    if (!this.mayBend[sheet]) return false;
    this.isBent[sheet] = this.wasOnDiagonal[tail] = this.wasOnDiagonal[head] = 1;
    return true;
  }

  dissolvesPoint(point: number, before: number, after: number): boolean {
    const { exactIds } = this.pieces;
    if (this.keepsPoint(point) || this.wasOnDiagonal[point]) return false;
    return areCollinear(this.overlay.faces.points, exactIds[before], exactIds[point], exactIds[after]);
  }

  keepsPoint(point: number): boolean {
    return this.pieces.originals[point] !== NEW_POINT;
  }

  /** Otherwise, the sheets at fault may bend no longer. */
  accepts({ faces, sources }: MergedFaces, otherFaces: Int32Array): boolean {
    if (!this.isBent.includes(1)) return true;
    const { sides } = this.pieces;
    const faceCounts = otherFaces.slice();
    for (const piece of sources)
      for (let half = 2 * piece; half < 2 * piece + 2; half++) if (sides[half] !== NO_CELL) faceCounts[sides[half]]++;
    const isThin = (cell: number): boolean => cell !== NO_CELL && faceCounts[cell] < FEWEST_FACES;
    let isAccepted = true;
    sources.forEach((piece, face) => {
      const sheet = this.sheetOf(piece);
      if (!this.isBent[sheet]) return;
      this.load(faces, face);
      const isSound = this.figure.isOneLoop() && !isThin(sides[2 * piece]) && !isThin(sides[2 * piece + 1]);
      if (isSound && (this.overlay.sheets.shapes[sheet] === FLAT_FACE || this.isWholeFace(faces, face, sheet))) return;
      this.mayBend[sheet] = 0;
      isAccepted = false;
    });
    return isAccepted;
  }

  polygonsOf({ faces, sources }: MergedFaces): NewFaces {
    const { exactIds } = this.pieces;
    const loops = new LoopList(sources.length, faces.tails.length);
    const pieces = new IntList();
    const copyOf = new Int32Array(this.overlay.faces.points.count);
    let openedFaces = 0;
    const take = ({ items, length }: IntList): void => {
      for (let i = 0; i < length; i++) loops.add(copyOf[items[i]]);
      loops.end();
    };
    for (let face = 0; face < sources.length; face++) {
      for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++)
        copyOf[exactIds[faces.tails[at]]] = faces.tails[at];
      this.load(faces, face);
      this.figure.forEachPolygon(faces.planes[face], take);
      if (loops.count > pieces.length + 1) openedFaces++;
      while (pieces.length < loops.count) pieces.push(sources[face]);
    }
    return { polygons: loops.view(), pieces: pieces.view(), wasOnDiagonal: this.wasOnDiagonal, openedFaces };
  }

  private sheetOf(piece: number): number {
    return this.dividers.shapeSheets[this.pieces.dividers[piece]];
  }

  private load({ starts, tails, heads }: FlatFaces, face: number): void {
    const { exactIds } = this.pieces;
    this.figure.clear();
    for (let at = starts[face]; at < starts[face + 1]; at++)
      this.figure.add(exactIds[tails[at]], exactIds[heads[at]], 1);
  }

  /** Whether a loop in a warped face has all its corners, and no other point. */
  private isWholeFace({ starts, tails }: FlatFaces, face: number, sheet: number): boolean {
    const { corners } = this;
    const { sheets, vertexOf } = this.overlay;
    listCorners(this.plan, sheets, sheet, corners);
    const loop = tails.subarray(starts[face], starts[face + 1]).map((point) => this.pieces.exactIds[point]);
    return loop.length === corners.length && corners.view().every((corner) => loop.includes(vertexOf[corner]));
  }

  private areOnePlane(t: number, u: number): boolean {
    const { positions, triangles } = this.overlay.soup;
    for (let h = 3 * u; t !== u && h < 3 * u + 3; h++)
      if (orient3d(positions, triangles[3 * t], triangles[3 * t + 1], triangles[3 * t + 2], triangles[h]) !== 0)
        return false;
    return true;
  }
}
