/** Where two faces of a cell have come to lie on each other, what is beyond the one meets what is beyond the other. */
import { NO_CELL } from '../cells/cell-mesh';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { type Draft, type Face, simpleLoops, turned } from './draft';

export class Press {
  /** The thickest film that has gone. */
  largestGap = 0;

  constructor(
    private readonly draft: Draft,
    /** For each source, 1 if it is in a group. */
    private readonly isGrouped: Uint8Array,
    private readonly reach: number,
    /** A length near the mesh's size, which keeps products in range. */
    private readonly unit: number,
  ) {}

  /** Among the edited faces, those that have the same corners. */
  pressTwins(): void {
    const twins = new Map<string, number[]>();
    for (const [id, { loop }] of this.draft.edited) {
      const key = loop.toSorted((a, b) => a - b).join();
      if (loop.length > 0) twins.set(key, [...(twins.get(key) ?? []), id]);
    }
    for (const ids of twins.values()) this.pressAll(ids.flatMap((a) => ids.flatMap((b) => (a < b ? [[a, b]] : []))));
  }

  /** A face can be taken out of another only from the rim, so one pair may have to wait for others. */
  pressAll(pairs: readonly number[][]): void {
    for (let waiting = pairs, before = Number.POSITIVE_INFINITY; waiting.length < before; ) {
      before = waiting.length;
      waiting = waiting.filter(([a, b]) => !this.press(a, b) && !this.press(b, a));
    }
  }

  /** Takes the outline of one face out of another. Both are seen from the film between them. */
  private press(largeId: number, smallId: number): boolean {
    const [first, second] = [this.draft.face(largeId), this.draft.face(smallId)];
    if (first.loop.length === 0 || second.loop.length === 0) return false;
    for (const large of [first, turned(first)]) {
      const small = second.back === large.back ? second : turned(second);
      const rest = small.back === large.back && this.restOf(large, small);
      if (!rest) continue;
      const source = large.front === NO_CELL || !this.isGrouped[small.source] ? large.source : small.source;
      this.draft.setLoops(largeId, large, rest);
      this.draft.set(smallId, { ...small, back: large.front, source });
      return true;
    }
    return false;
  }

  /** Undefined unless the small face lies on the large one, along some of its rim. */
  private restOf(large: Face, small: Face): number[][] | undefined {
    const rest = simpleLoops([large.loop, small.loop]);
    if (rest.length === 0) return rest;
    if (rest.flat().length === large.loop.length + small.loop.length) return undefined;
    const area = this.areaOf(large.loop);
    const along = (vector: Vec3): number =>
      (area[0] * vector[0] + area[1] * vector[1] + area[2] * vector[2]) / Math.hypot(...area);
    if (!(along(this.areaOf(small.loop)) < 0 && rest.every((loop) => along(this.areaOf(loop)) > 0))) return undefined;
    const heights = small.loop.map((point) => Math.abs(along(this.offset(large.loop[0], point))) * this.unit);
    const gap = heights.reduce((a, b) => Math.max(a, b));
    if (!(gap <= this.reach)) return undefined;
    this.largestGap = Math.max(this.largestGap, gap);
    return rest;
  }

  private offset(from: number, to: number): Vec3 {
    const { positions } = this.draft.stage.mesh;
    return mapAxes((axis) => (positions[3 * to + axis] - positions[3 * from + axis]) / this.unit);
  }

  private areaOf(loop: readonly number[]): Vec3 {
    const area: Vec3 = [0, 0, 0];
    for (let i = 2; i < loop.length; i++) {
      const [b, c] = [this.offset(loop[0], loop[i - 1]), this.offset(loop[0], loop[i])];
      for (let k = 0; k < 3; k++) area[k] += b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3];
    }
    return area;
  }
}
