import { NO_CELL } from '../cells/cell-mesh';
import type { Arena } from '../runtime/arena';
import { bucket, bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import type { FlatFaces, Space } from './flat-faces';
import { hostsOf, UNBOUNDED } from './nesting';
import { ShellFinder } from './shells';

/** What is known of the space between some faces before it is divided into cells. Each region's faces close. */
export interface Regions {
  /** For each half-face, the region that it bounds, or NO_CELL for space that is not wanted. */
  sides: Int32Array;
  count: number;
  /** 1 for each region that is known to be one cell without voids, if it has any faces. */
  whole?: Uint8Array;
  /** The region that reaches to infinity, if that is wanted. Its first cell is the one that does. */
  unbounded?: number;
}

/** Exact cells: the connected open parts of some regions, in the order of these. */
export interface Complex extends Space {
  faces: FlatFaces;
  /** For each half-face, its cell or NO_CELL. */
  sides: Int32Array;
  /** For each cell, its region. */
  regions: Int32Array;
  /** A cell for each void, in rising order. */
  voids: Int32Array;
}

export function complexOf(space: Space, faces: FlatFaces, regions: Regions, arena: Arena): Complex {
  const divider = new Divider(space, faces);
  const { cells, sides } = divider;
  arena.scope(() => {
    const members = bucketsOf(regions.sides, regions.count, arena);
    const { starts, items } = members;
    for (let region = 0; region < regions.count; region++) {
      const isBounded = region !== regions.unbounded;
      if (isBounded && starts[region] === starts[region + 1]) continue;
      if (regions.whole?.[region]) {
        for (let i = starts[region]; i < starts[region + 1]; i++) sides[items[i]] = cells.length;
        cells.push(region);
      } else divider.divide(region, bucket(members, region), isBounded);
    }
  });
  const { points, exponent, firstFarPoint } = space;
  return { points, exponent, firstFarPoint, faces, sides, regions: cells.drain(), voids: divider.voids.drain().sort() };
}

class Divider {
  readonly sides: Int32Array;
  readonly cells = new IntList();
  readonly voids = new IntList();
  private readonly finder: ShellFinder;

  constructor(
    private readonly space: Space,
    private readonly faces: FlatFaces,
  ) {
    this.sides = new Int32Array(2 * faces.planes.length).fill(NO_CELL);
    this.finder = new ShellFinder(space.points, faces);
  }

  divide(region: number, halfFaces: Int32Array, isBounded: boolean): void {
    const { cells, sides, voids } = this;
    const roots = this.finder.shellsOf(halfFaces);
    if (isBounded && !roots.some(Boolean)) {
      for (let i = 0; i < halfFaces.length; i++) sides[halfFaces[i]] = cells.length;
      cells.push(region);
      return;
    }
    const shells = groupedBy(halfFaces, roots);
    const hosts = hostsOf(this.space.points, this.faces, shells, isBounded);
    const cellOf = new Map<number, number>();
    for (const host of [...(isBounded ? [] : [UNBOUNDED]), ...hosts.filter((host, shell) => host === shell)]) {
      cellOf.set(host, cells.length);
      cells.push(region);
    }
    hosts.forEach((host, shell) => {
      const cell = cellOf.get(host);
      if (cell === undefined) throw new Error('a void of a complex lies in no cell');
      for (const half of shells[shell]) sides[half] = cell;
      if (host !== shell) voids.push(cell);
    });
  }
}

function groupedBy(items: Int32Array, roots: Int32Array): Int32Array[] {
  const groups = new Map<number, IntList>();
  for (let i = 0; i < items.length; i++) {
    if (roots[i] === i) groups.set(i, new IntList());
    groups.get(roots[i])?.push(items[i]);
  }
  return Array.from(groups.values(), (group) => group.view());
}
