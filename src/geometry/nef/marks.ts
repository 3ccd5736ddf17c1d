/** Sets that are unions of an overlay's items: a 1 for each item that belongs. */
import type { Winding } from '../arrangement/windings';
import type { Operator } from '../csg/expression';
import { areCollinear } from '../exact/point-set';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucket, bucketsOf } from '../runtime/buckets';
import type { Overlay } from './overlay';

export type Marks = Uint8Array;

/** Bit 2a + b is the operator's value. */
const TRUTH: Record<Operator, number> = { '|': 0b1110, '&': 0b1000, '-': 0b0100, '^': 0b0110 };

// These functions write their result over their first set.

export function combine(left: Marks, operator: Operator, right: Marks): Marks {
  const truth = TRUTH[operator];
  for (let item = 0; item < left.length; item++) left[item] = (truth >> (2 * left[item] + right[item])) & 1;
  return left;
}

export function complement(marks: Marks): Marks {
  for (let item = 0; item < marks.length; item++) marks[item] ^= 1;
  return marks;
}

export function closure(marks: Marks, overlay: Overlay): Marks {
  const { sides, edgeAt, edges, firstFace, firstEdge, firstVertex } = overlay;
  for (let face = 0; 2 * face < sides.length; face++) {
    marks[firstFace + face] |= marks[sides[2 * face]] | marks[sides[2 * face + 1]];
    for (let h = 3 * face; h < 3 * face + 3; h++) marks[firstEdge + edgeAt[h]] |= marks[firstFace + face];
  }
  for (let end = 0; end < 2 * edges.count; end++) marks[firstVertex + edges.keys[end]] |= marks[firstEdge + (end >> 1)];
  return marks;
}

export function exterior(marks: Marks, overlay: Overlay): Marks {
  return complement(closure(marks, overlay));
}

export function interior(marks: Marks, overlay: Overlay): Marks {
  return exterior(complement(marks), overlay);
}

export function boundary(marks: Marks, overlay: Overlay): Marks {
  const inner = interior(marks.slice(), overlay);
  return combine(closure(marks, overlay), '-', inner);
}

export function regularize(marks: Marks, overlay: Overlay): Marks {
  return closure(marks.fill(0, overlay.firstFace), overlay);
}

/** Finds the items of an overlay's own pieces. */
export class PieceMarker {
  /** For each vertex, the ends of edges that are there. */
  private stars: Buckets | undefined = undefined;

  constructor(
    private readonly overlay: Overlay,
    private readonly arena: Arena,
  ) {}

  marksOf(piece: number): Marks {
    const { overlay } = this;
    const marks = new Uint8Array(overlay.itemCount);
    const { kind } = overlay.pieces[piece];
    if (kind === 'solid') this.markWhereWound(piece, overlay.cellWindings, marks);
    else if (kind === 'sheet') this.markWhereWound(piece, overlay.faces.labels, marks.subarray(overlay.firstFace));
    else {
      this.forEachCarried(piece, (item) => {
        marks[item] = 1;
      });
    }
    return closure(marks, overlay);
  }

  /** The edges of a piece of wires, or the vertices of a piece of points. */
  forEachCarried(piece: number, visit: (item: number) => void): void {
    const { soup, pieces, firstVertex } = this.overlay;
    for (let t = soup.starts[piece]; t < soup.starts[piece + 1]; t++) {
      if (pieces[piece].kind === 'points') visit(firstVertex + soup.triangles[3 * t]);
      else this.followWire(soup.triangles[3 * t + 1], soup.triangles[3 * t + 2], visit);
    }
  }

  private markWhereWound(piece: number, windings: Int32Array, marks: Marks): void {
    const verdicts = new Map<Winding, number>();
    for (let i = 0; i < windings.length; i++) {
      let verdict = verdicts.get(windings[i]);
      if (verdict === undefined) {
        verdict = +this.overlay.windings.vector(windings[i]).some((value, k) => k % 2 === 0 && value === piece);
        verdicts.set(windings[i], verdict);
      }
      marks[i] = verdict;
    }
  }

  private followWire(from: number, to: number, visit: (item: number) => void): void {
    const { points, edges, firstEdge } = this.overlay;
    const { keys } = edges;
    this.stars ??= bucketsOf(keys.subarray(0, 2 * edges.count), points.count, this.arena);
    const direction = points.compare(to, from);
    for (let at = from; at !== to; ) {
      const star = bucket(this.stars, at);
      const leadsOn = (end: number): boolean =>
        points.compare(keys[end ^ 1], at) === direction && areCollinear(points, from, to, keys[end ^ 1]);
      const end = star.find((candidate) => keys[candidate ^ 1] === to) ?? star.find(leadsOn);
      if (end === undefined) throw new Error('a wire is missing from the arrangement');
      visit(firstEdge + (end >> 1));
      at = keys[end ^ 1];
    }
  }
}
