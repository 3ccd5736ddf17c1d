/** Surfaces cut along each other. They may be open, and need no consistent orientation. */
import { searchOperands } from '../arrangement/arrangement';
import { cutIntoFaces, type Faces } from '../arrangement/faces';
import { type Soup, soupOf } from '../arrangement/soup';
import { normalSign } from '../exact/orientation';
import { edgeRingsOf } from '../mesh/edge-rings';
import type { SurfaceMesh } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';

/** Twice an operand, plus 1 if its triangle faces the other way than the face that stands for it. */
export type Sheet = number;

/** Faces that meet only in shared corners and edges. Where triangles overlap, one face stands for them all. */
export interface Overlay {
  soup: Soup;
  points: Faces['points'];
  /** In the arena, like `covers`. */
  corners: Int32Array;
  /** For each face, an index into `sheets`. Operand k alone is k. */
  covers: Int32Array;
  /** For each cover, a sheet for each input triangle that lies there, by rising operand. The first is not reversed. */
  sheets: Sheet[][];
  /** As in `Findings`, but as the two operands and a vertex near the place. */
  nearlyFlush?: { operands: number[]; vertex: number };
}

export function operandOf(sheet: Sheet): number {
  return sheet >> 1;
}

export function overlayOf(meshes: readonly SurfaceMesh[], context: Context): Overlay {
  const { arena } = context;
  context.progress('Checking', 0.05);
  const soup = soupOf(meshes, arena);
  const sheets = turnAlike(soup, arena.take(Int32Array, soup.facings.length));
  const rings = edgeRingsOf(soup.triangles, soup.firstFarVertex, arena);
  const withItself = meshes.map(() => true);
  const { contacts, nearlyFlush } = searchOperands(soup, withItself, context);
  context.progress('Cutting', 0.45);
  const faces = cutIntoFaces({ ...soup, operands: sheets }, rings, contacts, context);
  return {
    soup,
    ...coveredFaces(faces, meshes.length),
    nearlyFlush: nearlyFlush && {
      operands: nearlyFlush.map((t) => soup.operands[t]).sort((a, b) => a - b),
      vertex: soup.triangles[3 * nearlyFlush[1]],
    },
  };
}

/** Makes all triangles of a plane face one way, so that overlaps add up and never cancel. Fills in their sheets. */
function turnAlike({ positions, triangles, facings, operands }: Soup, sheets: Int32Array): Int32Array {
  for (let t = 0; t < sheets.length; t++) {
    const b = triangles[3 * t + 1];
    const c = triangles[3 * t + 2];
    let sign = 0;
    for (let axis = 0; sign === 0; axis++) sign = normalSign(positions, triangles[3 * t], b, c, axis);
    sheets[t] = 2 * operands[t] + Number(sign < 0);
    if (sign > 0) continue;
    triangles[3 * t + 1] = c;
    triangles[3 * t + 2] = b;
    facings[t] ^= 1;
  }
  return sheets;
}

/** Drops the replaced triangles, and turns each face back as its first sheet has it. It reuses the faces' arrays. */
function coveredFaces({ points, corners, jumps, windings }: Faces, operandCount: number): Omit<Overlay, 'soup'> {
  const sheets = Array.from({ length: operandCount }, (_, operand) => [2 * operand]);
  const coverOfSheets = new Map(sheets.map((list, cover) => [list.join(), cover]));
  const turnedCover = (jump: number): number => {
    const vector = windings.vector(jump);
    const turn = vector[0] & 1;
    const list = vector.flatMap((sheet, i) => (i & 1 ? [] : new Array<Sheet>(vector[i + 1]).fill(sheet ^ turn)));
    const cover = coverOfSheets.get(list.join()) ?? sheets.push(list) - 1;
    coverOfSheets.set(list.join(), cover);
    return 2 * cover + turn;
  };
  const known = new Map<number, number>();
  let count = 0;
  for (let face = 0; face < jumps.length; face++) {
    if (jumps[face] === 0) continue;
    let turned = known.get(jumps[face]);
    if (turned === undefined) {
      turned = turnedCover(jumps[face]);
      known.set(jumps[face], turned);
    }
    const second = corners[3 * face + 1 + (turned & 1)];
    const third = corners[3 * face + 2 - (turned & 1)];
    corners[3 * count] = corners[3 * face];
    corners[3 * count + 1] = second;
    corners[3 * count + 2] = third;
    jumps[count++] = turned >> 1;
  }
  return { points, corners: corners.subarray(0, 3 * count), covers: jumps.subarray(0, count), sheets };
}
