/** What a name in an expression stands for, and how that becomes closed pieces. */
import type { ExactPlane } from '../exact/integers';
import { inverseOf, mappedPlane, mappedPoint, type RationalMap } from '../exact/rational-maps';
import { type RationalPoints, scaledPoint } from '../exact/rationals';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { NO_SIZE, sizeOfPoint, sizeOfPositions } from './frame';
import { isIn, type NefSet, NO_VOLUME, rimsOf } from './nef-set';
import { type ClosedPiece, halfSpacePiece, mappedPoints, type Operand, wirePieces } from './pieces';
import { leastFrameSize, type SetSpace, spaceOf, trianglesOf } from './set-space';

/** The union of whichever it has. */
export interface MeshSource {
  /** Closed. */
  solid?: SurfaceMesh;
  sheet?: SurfaceMesh;
  /** Two vertices for each wire; the same one twice for a point. */
  wires?: { positions: Float64Array; ends: Uint32Array };
}

export type Source = MeshSource | { set: NefSet } | { plane: ExactPlane };

/** A source in its place. */
export interface Instance {
  /** Of its bounded parts, as for `sizeOfPoint`. */
  size: number;
  /** Of its unbounded parts. It needs a frame if it has any. */
  planes: ExactPlane[];
  /** It is right as far as twice the box at ±2^size. `mark` picks one label of a set. */
  operandAt(size: number, mark?: number): Operand;
}

export function instanceOf(source: Source, map: RationalMap | undefined, arena: Arena): Instance {
  if ('set' in source) return setInstance(source.set, map, arena);
  if ('plane' in source) {
    const plane = map ? mappedPlane(map, source.plane) : source.plane;
    return {
      size: NO_SIZE,
      planes: [plane],
      operandAt: (size) => ({ pieces: [halfSpacePiece(plane, size)], operator: '|' }),
    };
  }
  const pieces = piecesOfMesh(source, map);
  const size = Math.max(...pieces.map(({ mesh }) => sizeOfPositions(mesh.positions)));
  return { size, planes: [], operandAt: () => ({ pieces, operator: '|' }) };
}

export function piecesOfMesh(source: MeshSource, map: RationalMap | undefined): ClosedPiece[] {
  const surfaces = (['solid', 'sheet'] as const).flatMap((kind): ClosedPiece[] => {
    const mesh = source[kind];
    return mesh ? [{ kind, mesh: { ...mappedPoints(mesh, map), triangles: mesh.triangles } }] : [];
  });
  const { wires } = source;
  return wires ? [...surfaces, ...wirePieces(mappedPoints(wires, map), wires.ends)] : surfaces;
}

/** How large a box must be for its image to hold twice the box at ±2^size. */
function sizeBefore(map: RationalMap | undefined, size: number): number {
  if (!map) return size + 1;
  const back = inverseOf(map);
  const corners = Array.from({ length: 8 }, (_, k) => {
    const [x, y, z] = [1, 2, 4].map((bit) => (k & bit ? 2n : -2n));
    return mappedPoint(back, scaledPoint([x, y, z, 1n], size));
  });
  return Math.max(...corners.map(sizeOfPoint));
}

function setInstance(set: NefSet, map: RationalMap | undefined, arena: Arena): Instance {
  const near = mappedPoints(set.points, map);
  let placed: { space: SetSpace; vertices: RationalPoints } | undefined;
  return {
    size: sizeOfPositions(near.positions),
    planes: (set.frame?.planes ?? []).map((plane) => (map ? mappedPlane(map, plane) : plane)),
    operandAt(size, mark) {
      if (!placed) {
        const space = spaceOf(set, set.frame ? Math.max(leastFrameSize(set), sizeBefore(map, size)) : 0, arena);
        placed = { space, vertices: set.frame ? mappedPoints(space.vertices, map) : near };
      }
      return operandOfSet(set, placed.space, placed.vertices, mark === undefined ? isIn : (own) => own === mark);
    },
  };
}

/**
 * Any set is the exclusive or of four closed ones: its volumes, then the facets that those get wrong, then the edges
 * that are still wrong, and then the vertices.
 */
function operandOfSet(
  set: NefSet,
  space: SetSpace,
  vertices: RationalPoints,
  isChosen: (mark: number) => boolean,
): Operand {
  const { facets, edges, volumes } = set;
  const isInverted = isChosen(volumes[0]);
  const holds = (mark: number): boolean => isChosen(mark) !== isInverted;
  const isFull = (volume: number): boolean => volume !== NO_VOLUME && holds(volumes[volume]);
  const isOnSolid = (facet: number): boolean => isFull(facets.sides[2 * facet]) || isFull(facets.sides[2 * facet + 1]);
  const isWrong = (facet: number): boolean => holds(facets.marks[facet]) !== isOnSolid(facet);
  const [ofSolid, ofSheet] = [rimsOf(set, isOnSolid), rimsOf(set, isWrong)];
  const isStillWrong = (kind: 'edges' | 'vertices', item: number): boolean =>
    (holds(set[kind].marks[item]) !== (ofSolid[kind][item] === 1 || isFull(set[kind].hosts[item]))) !==
    (ofSheet[kind][item] === 1);
  const ends = new IntList();
  for (let edge = 0; edge < edges.marks.length; edge++)
    if (isStillWrong('edges', edge)) ends.push2(edges.ends[2 * edge], edges.ends[2 * edge + 1]);
  const onWire = new Set(ends.view());
  for (let vertex = 0; vertex < set.vertices.marks.length; vertex++)
    if (isStillWrong('vertices', vertex) !== onWire.has(vertex)) ends.push2(vertex, vertex);
  const outwards = (facet: number): number => +isFull(facets.sides[2 * facet]) - +isFull(facets.sides[2 * facet + 1]);
  const pieces: ClosedPiece[] = [
    { kind: 'solid', mesh: { ...vertices, triangles: trianglesOf(space, outwards).triangles } },
    { kind: 'sheet', mesh: { ...vertices, triangles: trianglesOf(space, (facet) => +isWrong(facet)).triangles } },
    ...wirePieces(vertices, ends.view()),
  ];
  return { pieces: pieces.filter(({ mesh }) => mesh.triangles.length > 0), operator: '^', isInverted };
}
