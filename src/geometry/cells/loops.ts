/** Faces as loops of corners, which are the same face wherever they start. */
import type { Polygons } from '../mesh/polygons';
import { withRoom } from '../runtime/int-list';

/** A growing list of loops. */
export class LoopList {
  count = 0;
  private starts: Int32Array;
  private corners: Int32Array;
  private length = 0;

  constructor(expectedLoops = 0, expectedCorners = 0) {
    this.starts = new Int32Array(expectedLoops + 1);
    this.corners = new Int32Array(expectedCorners);
  }

  clear(): void {
    this.count = this.length = 0;
  }

  add(corner: number): void {
    if (this.length === this.corners.length) this.corners = withRoom(this.corners, this.length + 1);
    this.corners[this.length++] = corner;
  }

  end(): void {
    if (++this.count === this.starts.length) this.starts = withRoom(this.starts, this.count + 1);
    this.starts[this.count] = this.length;
  }

  /** Ends a face without its repeated corners and its steps there and back. If no face is left, none is added. */
  endFace(): void {
    const { corners } = this;
    const start = this.starts[this.count];
    let end = start;
    for (let i = start; i < this.length; i++) {
      if (end > start + 1 && corners[end - 2] === corners[i]) end--;
      else if (end === start || corners[end - 1] !== corners[i]) corners[end++] = corners[i];
    }
    let first = start;
    while (end - first >= 3) {
      if (corners[end - 1] === corners[first] || corners[end - 2] === corners[first]) end--;
      else if (corners[end - 1] === corners[first + 1]) first++;
      else break;
    }
    if (first > start) corners.copyWithin(start, first, end);
    this.length = end - first >= 3 ? start + end - first : start;
    if (this.length > start) this.end();
  }

  /** Valid until the list next grows. */
  view(): Polygons {
    return {
      starts: new Uint32Array(this.starts.buffer, 0, this.count + 1),
      corners: new Uint32Array(this.corners.buffer, 0, this.length),
    };
  }

  copy(): Polygons {
    const { starts, corners } = this.view();
    return { starts: starts.slice(), corners: corners.slice() };
  }
}

/** Turns a loop round, keeping its first corner. */
export function reverseLoop({ starts, corners }: Polygons, loop: number): void {
  for (let i = starts[loop] + 1, j = starts[loop + 1] - 1; i < j; i++, j--) {
    const corner = corners[i];
    corners[i] = corners[j];
    corners[j] = corner;
  }
}

export function reversedLoops({ starts, corners }: Polygons): Polygons {
  const reversed = { starts, corners: corners.slice() };
  for (let loop = 0; loop + 1 < starts.length; loop++) reverseLoop(reversed, loop);
  return reversed;
}

/** +1 if two loops are the same, −1 if one is the other reversed, and 0 otherwise. */
export function loopSense(first: Polygons, a: number, second: Polygons, b: number): number {
  const from = first.starts[a];
  const start = second.starts[b];
  const count = first.starts[a + 1] - from;
  if (second.starts[b + 1] - start !== count) return 0;
  for (let shift = 0; shift < count; shift++) {
    if (second.corners[start + shift] !== first.corners[from]) continue;
    for (let step = -1; step <= 1; step += 2) {
      let i = 1;
      for (let at = shift; i < count; i++) {
        at += step;
        at = at < 0 ? count - 1 : at === count ? 0 : at;
        if (second.corners[start + at] !== first.corners[from + i]) break;
      }
      if (i === count) return step;
    }
  }
  return 0;
}

/** The chosen loops, in the order given. */
export function selectLoops({ starts, corners }: Polygons, chosen: ArrayLike<number>): Polygons {
  const newStarts = new Uint32Array(chosen.length + 1);
  for (let i = 0; i < chosen.length; i++) newStarts[i + 1] = newStarts[i] + starts[chosen[i] + 1] - starts[chosen[i]];
  const newCorners = new Uint32Array(newStarts[chosen.length]);
  for (let i = 0, at = 0; i < chosen.length; i++)
    for (let k = starts[chosen[i]]; k < starts[chosen[i] + 1]; k++) newCorners[at++] = corners[k];
  return { starts: newStarts, corners: newCorners };
}
