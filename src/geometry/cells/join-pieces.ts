/** Makes one mesh of the pieces of a partitioned one. */
import type { Polygons } from '../mesh/polygons';
import { Welder } from '../mesh/weld';
import { Arena } from '../runtime/arena';
import { distinctIds } from './cell-builder';
import { type CellMesh, type Field, type Group, NO_CELL, type ShapedCells } from './cell-mesh';
import { shapedCellsOf } from './cell-shapes';
import { LoopIndex } from './loop-index';
import { LoopList, selectLoops } from './loops';

/** For each piece, the new id of each of its points, faces or cells. */
type Renumbering = Uint32Array[];

function total(counts: number[]): number {
  return counts.reduce((sum, count) => sum + count, 0);
}

/** Ids that run on from piece to piece. */
function runningIds(counts: number[]): Renumbering {
  let next = 0;
  return counts.map((count) => new Uint32Array(count).map(() => next++));
}

/** Points of one piece stay apart even where they coincide: that is how a crack or a baffle is modelled. */
function joinPoints(pieces: CellMesh[]): { positions: Float64Array; pointIds: Renumbering } {
  const positions = new Float64Array(total(pieces.map((piece) => piece.positions.length)));
  const welder = new Welder(new Float64Array(positions.length), new Arena());
  const pointAt = new Int32Array(positions.length / 3).fill(-1);
  const lastPieceAt = new Int32Array(positions.length / 3).fill(-1);
  let count = 0;
  const pointIds = pieces.map(({ positions: p }, piece) =>
    new Uint32Array(p.length / 3).map((_, point) => {
      const place = welder.add(p[3 * point], p[3 * point + 1], p[3 * point + 2]);
      const isShared = pointAt[place] >= 0 && lastPieceAt[place] !== piece;
      lastPieceAt[place] = piece;
      if (isShared) return pointAt[place];
      if (pointAt[place] < 0) pointAt[place] = count;
      for (let axis = 0; axis < 3; axis++) positions[3 * count + axis] = p[3 * point + axis];
      return count++;
    }),
  );
  return { positions: positions.slice(0, 3 * count), pointIds };
}

function joinLoops(lists: Polygons[], pointIds: Renumbering): Polygons {
  const joined = new LoopList(
    total(lists.map(({ starts }) => starts.length - 1)),
    total(lists.map(({ corners }) => corners.length)),
  );
  lists.forEach(({ starts, corners }, piece) => {
    for (let loop = 0; loop + 1 < starts.length; loop++) {
      for (let i = starts[loop]; i < starts[loop + 1]; i++) joined.add(pointIds[piece][corners[i]]);
      joined.end();
    }
  });
  return joined.view();
}

/** Boundary faces of different pieces that run against each other become one inner face. */
function joinFaces(
  pieces: CellMesh[],
  pointIds: Renumbering,
  cellIds: Renumbering,
  pointCount: number,
): Pick<CellMesh, 'faces' | 'owner' | 'neighbour'> & { faceIds: Renumbering } {
  const all = joinLoops(
    pieces.map(({ faces }) => faces),
    pointIds,
  );
  const { firsts, opposed } = new LoopIndex(all, pointCount);
  const [kept, owner, neighbour, faceOf] = [0, 1, 2, 3].map(() => new Int32Array(firsts.length));
  let count = 0;
  let loop = 0;
  const faceIds = pieces.map((mesh, piece) => {
    const firstLoop = loop;
    return new Uint32Array(mesh.owner.length).map((_, face) => {
      const at = loop++;
      const isBoundary = mesh.neighbour[face] === NO_CELL;
      if (isBoundary && firsts[at] < firstLoop && opposed[at] && neighbour[faceOf[firsts[at]]] === NO_CELL) {
        neighbour[faceOf[firsts[at]]] = cellIds[piece][mesh.owner[face]];
        return faceOf[firsts[at]];
      }
      kept[count] = at;
      faceOf[at] = count;
      owner[count] = cellIds[piece][mesh.owner[face]];
      neighbour[count] = isBoundary ? NO_CELL : cellIds[piece][mesh.neighbour[face]];
      return count++;
    });
  });
  const faces = selectLoops(all, kept.subarray(0, count));
  return { faces, owner: owner.slice(0, count), neighbour: neighbour.slice(0, count), faceIds };
}

/** A field is NaN in the pieces that lack it. At a shared point, the first piece's value holds. */
function joinFields(lists: Field[][], ids: Renumbering, count: number): Field[] {
  const joined = new Map<string, Field>();
  for (const { name, components } of lists.flat())
    if (!joined.has(name))
      joined.set(name, { name, components, values: new Float64Array(components * count).fill(NaN) });
  for (let piece = lists.length - 1; piece >= 0; piece--) {
    for (const { name, components, values } of lists[piece]) {
      const field = joined.get(name);
      if (field?.components !== components) continue;
      for (let item = 0; item < ids[piece].length; item++)
        for (let k = 0; k < components; k++)
          field.values[components * ids[piece][item] + k] = values[components * item + k];
    }
  }
  return [...joined.values()];
}

function joinGroups(lists: Group[][], ids: Renumbering): Group[] {
  const joined = new Map<string, { group: Group; members: number[] }>();
  lists.forEach((groups, piece) => {
    for (const group of groups) {
      const entry = joined.get(group.name) ?? { group, members: [] };
      joined.set(group.name, entry);
      for (const member of group.members) entry.members.push(ids[piece][member]);
    }
  });
  return [...joined.values()].map(({ group, members }) => ({ ...group, members: distinctIds(members) }));
}

function joinListings(pieces: CellMesh[], pointIds: Renumbering): ShapedCells {
  const listings = pieces.map((piece) => piece.listing ?? shapedCellsOf(piece));
  const shapes = new Uint8Array(total(pieces.map(({ cellCount }) => cellCount)));
  let at = 0;
  for (const listing of listings) {
    shapes.set(listing.shapes, at);
    at += listing.shapes.length;
  }
  const corners = listings.map((listing) => listing.corners);
  return { shapes, corners: joinLoops(corners, pointIds) };
}

/** Cells keep their order. Points of equal position in different pieces become one, so pieces are neighbours again. */
export function joinPieces(pieces: CellMesh[]): CellMesh {
  if (pieces.length === 1) return pieces[0];
  const each = <Key extends keyof CellMesh>(key: Key): CellMesh[Key][] => pieces.map((piece) => piece[key]);
  const { positions, pointIds } = joinPoints(pieces);
  const cellIds = runningIds(each('cellCount'));
  const cellCount = total(each('cellCount'));
  const { faceIds, ...joined } = joinFaces(pieces, pointIds, cellIds, positions.length / 3);
  return {
    positions,
    ...joined,
    cellCount,
    pointFields: joinFields(each('pointFields'), pointIds, positions.length / 3),
    cellFields: joinFields(each('cellFields'), cellIds, cellCount),
    faceGroups: joinGroups(each('faceGroups'), faceIds),
    cellGroups: joinGroups(each('cellGroups'), cellIds),
    listing: joinListings(pieces, pointIds),
  };
}
