import { IntList, withRoom } from '../runtime/int-list';
import { type Forest, meeting, rootOf } from '../search/box-tree';
import { tickOf } from '../search/ruler';

/** Searches the first tree of a forest, many times over, without making objects. */
export class BoxSearch {
  private readonly box = new Int32Array(6);
  private readonly found = new IntList();
  private pending: Int32Array = new Int32Array(64);

  /** Given the items' `exactBoxes`, those that only touch a box are left out, and so are empty ones. */
  constructor(
    private readonly forest: Forest,
    private readonly exactBoxes?: Float64Array,
  ) {}

  /** The items whose boxes meet one of `boxes`, in the order of the tree. The list is valid until the next search. */
  find(boxes: Float64Array, index: number): IntList {
    const { box, found, forest } = this;
    const { links, nodeBoxes, itemBoxes, items, ruler } = forest;
    for (let k = 0; k < 6; k++) box[k] = tickOf(ruler, k % 3, boxes[6 * index + k]);
    found.length = 0;
    let { pending } = this;
    pending[0] = rootOf(forest, 0);
    for (let waiting = +(pending[0] >= 0); waiting > 0; ) {
      const node = pending[--waiting];
      const first = links[2 * node];
      const second = links[2 * node + 1];
      if (first < 0) {
        if (waiting + 2 > pending.length) pending = this.pending = withRoom(pending, waiting + 2);
        pending[waiting] = second;
        waiting += meeting(box, 0, nodeBoxes, second);
        pending[waiting] = ~first;
        waiting += meeting(box, 0, nodeBoxes, ~first);
        continue;
      }
      if (found.length + second - first > found.items.length)
        found.items = withRoom(found.items, found.length + second - first);
      for (let i = first; i < second; i++) {
        found.items[found.length] = i;
        found.length += meeting(box, 0, itemBoxes, i);
      }
    }
    const { exactBoxes } = this;
    let count = 0;
    for (let n = 0; n < found.length; n++) {
      const item = items[found.items[n]];
      if (
        !exactBoxes ||
        shareTicks(box, itemBoxes, 6 * found.items[n]) ||
        shareVolume(boxes, 6 * index, exactBoxes, 6 * item)
      )
        found.items[count++] = item;
    }
    found.length = count;
    return found;
  }
}

/** Ticks keep order, so this implies `shareVolume`. It reads what the search has just read, and does not branch. */
function shareTicks(a: Int32Array, b: Int32Array, j: number): boolean {
  const x = (a[0] - b[j + 3]) & (b[j] - a[3]) & (a[0] - a[3]) & (b[j] - b[j + 3]);
  return (x & (a[1] - b[j + 4]) & (b[j + 1] - a[4]) & (a[2] - b[j + 5]) & (b[j + 2] - a[5])) < 0;
}

function shareVolume(a: Float64Array, i: number, b: Float64Array, j: number): boolean {
  const x = a[i] < b[j + 3] && b[j] < a[i + 3] && a[i] < a[i + 3] && b[j] < b[j + 3];
  return x && a[i + 1] < b[j + 4] && b[j + 1] < a[i + 4] && a[i + 2] < b[j + 5] && b[j + 2] < a[i + 5];
}
