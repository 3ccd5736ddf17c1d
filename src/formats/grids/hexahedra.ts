/** The cells of a grid or the leaves of an octree as hexahedra over shared points. */
import { cellCorners } from '../../geometry/cells/structured';
import { cellCounts } from '../../geometry/mesh/grid';
import { leafPlane, type Octree } from '../../geometry/mesh/octree';
import { IntList } from '../../geometry/runtime/int-list';
import type { GridContent } from '../format';
import { rectilinearPositions } from '../vtk/grids';

/** For each corner in VTK's order, whether it is at the high end of x, y and z. */
const CORNER_ENDS = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 1, 0, 1, 1];
const FREE = -1;

export interface Hexahedra {
  positions: Float64Array;
  /** Eight for each cell. */
  corners: Uint32Array;
}

/** Numbers the nodes of a grid that is too fine to have a slot for each, in the order in which they are met. */
class NodeNumbers {
  /** The i, j and k of each. */
  readonly nodes = new IntList();
  private slots = new Int32Array(1 << 10).fill(FREE);

  numberOf(i: number, j: number, k: number): number {
    const { nodes } = this;
    if (nodes.length > this.slots.length) this.grow();
    const slot = this.slotOf(i, j, k);
    if (this.slots[slot] === FREE) {
      this.slots[slot] = nodes.length / 3;
      nodes.push3(i, j, k);
    }
    return this.slots[slot];
  }

  private slotOf(i: number, j: number, k: number): number {
    const { slots } = this;
    const { items } = this.nodes;
    const hash = Math.imul(Math.imul(Math.imul(i, 0x9e3779b1) + j, 0x85ebca6b) + k, 0xc2b2ae35);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const at = 3 * slots[slot];
      if (at < 0 || (items[at] === i && items[at + 1] === j && items[at + 2] === k)) return slot;
    }
  }

  private grow(): void {
    const { items, length } = this.nodes;
    this.slots = new Int32Array(2 * this.slots.length).fill(FREE);
    for (let at = 0; at < length; at += 3) this.slots[this.slotOf(items[at], items[at + 1], items[at + 2])] = at / 3;
  }
}

function leafHexahedra(octree: Octree): Hexahedra {
  const numbers = new NodeNumbers();
  const corners = new Uint32Array(8 * octree.levels.length);
  for (let at = 0; at < corners.length; at++) {
    const leaf = at >> 3;
    const ends = 3 * (at & 7);
    corners[at] = numbers.numberOf(
      leafPlane(octree, leaf, 0, CORNER_ENDS[ends]),
      leafPlane(octree, leaf, 1, CORNER_ENDS[ends + 1]),
      leafPlane(octree, leaf, 2, CORNER_ENDS[ends + 2]),
    );
  }
  const nodes = numbers.nodes.view();
  const positions = new Float64Array(nodes.length);
  for (let at = 0; at < nodes.length; at++) positions[at] = octree.finest.planes[at % 3][nodes[at]];
  return { positions, corners };
}

export function hexahedraOf({ grid, octree }: GridContent): Hexahedra {
  if (octree) return leafHexahedra(octree);
  return { positions: rectilinearPositions(grid.planes), corners: cellCorners(cellCounts(grid)) };
}
