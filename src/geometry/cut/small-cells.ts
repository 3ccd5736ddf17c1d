/** Chooses which cells are merged. It is a choice by size, and decides nothing about the topology of the cut. */
import { cellCounts, type Grid } from '../mesh/grid';
import type { Arena } from '../runtime/arena';
import { type Buckets, bucketsOf, sequence } from '../runtime/buckets';
import { UnionFind } from '../runtime/union-find';
import type { CutFigures } from './cut-fields';
import { type Draft, NO_PATCH } from './draft';

const NONE = -1;
/** A merged cell that just reaches its size may fall short of it when its parts are summed in another order. */
const JUST_UNDER = 1 - 1e-12;

/** The `alpha` under which a cell is small: outside the solid, and inside. */
export type Least = readonly [number, number];

/** Without a grid, the one box says nothing of the cells' size, so `share` is of the largest cell on each side. */
export function leastOf({ alpha, inside }: CutFigures, grid: Grid, share: number): Least {
  if (cellCounts(grid).some((count) => count > 1)) return [share, share];
  const most = [0, 0];
  for (let cell = 0; cell < alpha.length; cell++) most[inside[cell]] = Math.max(most[inside[cell]], alpha[cell]);
  return [share * most[0], share * most[1]];
}

export function smallCellCount({ alpha, inside }: CutFigures, least: Least): number {
  return alpha.reduce((count, share, cell) => count + +(share < JUST_UNDER * least[inside[cell]]), 0);
}

/**
 * For each cell, the largest cell of its group. From the smallest up, a group under `least` of the box of its largest
 * cell joins the one with which it shares most area. Each takes part once in a round, so the small ones at least halve.
 * The result lies in the arena.
 */
export function leadersOf(draft: Draft, areas: Float64Array, least: Least, arena: Arena): Int32Array {
  const groups = new Groups(draft, areas, least, arena);
  let joins = 1;
  while (joins > 0) joins = arena.scope(() => groups.joinSmallOnes());
  return groups.leaders;
}

class Groups {
  /** For each cell, as of the last round. */
  readonly leaders: Int32Array;
  private readonly sets: UnionFind;
  /** For the root of each set, its largest cell and its volume. */
  private readonly largest: Int32Array;
  private readonly volumes: Float64Array;
  /** For each leader, the area that it shares with the group that is choosing. */
  private readonly shared: Float64Array;

  constructor(
    private readonly draft: Draft,
    private readonly areas: Float64Array,
    private readonly least: Least,
    private readonly arena: Arena,
  ) {
    const { cellCount } = draft.mesh;
    this.leaders = sequence(cellCount, arena);
    this.sets = new UnionFind(arena.take(Int32Array, cellCount));
    this.largest = sequence(cellCount, arena);
    this.volumes = arena.copyOf(draft.figures.volume);
    this.shared = arena.filled(Float64Array, cellCount);
  }

  /** Returns how many joins it made. */
  joinSmallOnes(): number {
    const { leaders, sets, largest, arena } = this;
    const { inside } = this.draft.figures;
    const small = leaders.filter((leader, cell) => leader === cell && this.shareOf(cell) < this.least[inside[cell]]);
    small.sort((a, b) => this.shareOf(a) - this.shareOf(b) || a - b);
    const rims = this.rimsOf(small);
    const isJoined = arena.filled(Uint8Array, leaders.length);
    let joins = 0;
    small.forEach((leader, i) => {
      const other = isJoined[leader] ? NONE : this.bestNeighbour(rims, i);
      if (other === NONE) return;
      isJoined[leader] = isJoined[other] = 1;
      this.join(sets.find(leader), sets.find(other));
      joins++;
    });
    for (let cell = 0; cell < leaders.length; cell++) leaders[cell] = largest[sets.find(cell)];
    return joins;
  }

  private shareOf(leader: number): number {
    const { alpha, volume } = this.draft.figures;
    return volume[leader] === 0 ? 0 : alpha[leader] * (this.volumes[this.sets.find(leader)] / volume[leader]);
  }

  /** For each small group, its open faces to other groups: twice the face, plus 1 where it is the neighbour. */
  private rimsOf(small: Int32Array): Buckets {
    const { leaders, arena } = this;
    const { mesh, patches } = this.draft;
    const places = arena.filled(Int32Array, leaders.length, NONE);
    for (let i = 0; i < small.length; i++) places[small[i]] = i;
    const keys = arena.filled(Int32Array, 2 * patches.length, NONE);
    for (let face = 0; face < patches.length; face++) {
      if (patches[face] !== NO_PATCH || leaders[mesh.owner[face]] === leaders[mesh.neighbour[face]]) continue;
      keys[2 * face] = places[leaders[mesh.owner[face]]];
      keys[2 * face + 1] = places[leaders[mesh.neighbour[face]]];
    }
    return bucketsOf(keys, small.length, arena);
  }

  private bestNeighbour({ starts, items }: Buckets, group: number): number {
    const { leaders, shared, areas } = this;
    const { owner, neighbour } = this.draft.mesh;
    const beyond = (at: number): number => leaders[(items[at] & 1 ? owner : neighbour)[items[at] >> 1]];
    let best = NONE;
    for (let at = starts[group]; at < starts[group + 1]; at++) {
      const other = beyond(at);
      shared[other] += areas[items[at] >> 1];
      if (best === NONE || shared[other] > shared[best]) best = other;
    }
    for (let at = starts[group]; at < starts[group + 1]; at++) shared[beyond(at)] = 0;
    return best;
  }

  private join(root: number, other: number): void {
    const { largest, volumes, sets } = this;
    const { volume } = this.draft.figures;
    sets.join(root, other);
    largest[sets.find(root)] = volume[largest[root]] > volume[largest[other]] ? largest[root] : largest[other];
    volumes[sets.find(root)] = volumes[root] + volumes[other];
  }
}
