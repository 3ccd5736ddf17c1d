import { sequence } from '../runtime/buckets';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { boxesMeet, boxOnAxis, buildForest, type Forest, type Triangles, widenBox } from './box-tree';
import { tickOf } from './ruler';

/** A box tree over triangles that change a little. Its nodes only ever grow. It lies in the arena. */
export class MovingTree {
  private readonly forest: Forest;
  /** For each triangle, its place among the forest's items. */
  private readonly places: Int32Array;
  private readonly box = new Int32Array(6);
  private readonly stack = new IntList();

  /** Holds the first `count` triangles. `mesh` is read again whenever a triangle is named. */
  constructor(
    private readonly mesh: Triangles,
    count: number,
    context: Context,
  ) {
    this.forest = buildForest(mesh, sequence(count, context.arena), Int32Array.of(0, count), context);
    this.places = context.arena.take(Int32Array, count);
    for (let i = 0; i < count; i++) this.places[this.forest.items[i]] = i;
  }

  /** Fills `found` with the triangles whose boxes meet that of a triangle, which need not be in the tree. */
  findNear(triangle: number, found: IntList): void {
    const { links, nodeBoxes, itemBoxes, items } = this.forest;
    const { stack } = this;
    const box = this.boxOf(triangle);
    found.length = 0;
    for (stack.push(0); stack.length > 0; ) {
      const node = stack.pop();
      const first = links[2 * node];
      if (!boxesMeet(box, 0, nodeBoxes, node)) continue;
      if (first < 0) stack.push2(~first, links[2 * node + 1]);
      else for (let i = first; i < links[2 * node + 1]; i++) if (boxesMeet(box, 0, itemBoxes, i)) found.push(items[i]);
    }
  }

  update(triangle: number): void {
    const { links, nodeBoxes, itemBoxes } = this.forest;
    const place = this.places[triangle];
    const box = this.boxOf(triangle);
    itemBoxes.set(box, 6 * place);
    for (let node = 0; ; ) {
      widenBox(nodeBoxes, node, box, 0);
      if (links[2 * node] >= 0) return;
      node = place < this.firstPlace(links[2 * node + 1]) ? ~links[2 * node] : links[2 * node + 1];
    }
  }

  private firstPlace(node: number): number {
    const { links } = this.forest;
    let first = links[2 * node];
    while (first < 0) first = links[2 * ~first];
    return first;
  }

  private boxOf(triangle: number): Int32Array {
    const { positions, triangles } = this.mesh;
    const { ruler } = this.forest;
    for (let axis = 0; axis < 3; axis++) {
      const a = tickOf(ruler, axis, positions[3 * triangles[3 * triangle] + axis]);
      const b = tickOf(ruler, axis, positions[3 * triangles[3 * triangle + 1] + axis]);
      const c = tickOf(ruler, axis, positions[3 * triangles[3 * triangle + 2] + axis]);
      boxOnAxis(this.box, axis, a, b, c, 0);
    }
    return this.box;
  }
}
