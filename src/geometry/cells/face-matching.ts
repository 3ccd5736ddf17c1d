/** Joins cells, each listed with its own faces, at the faces that they share. One cell's copy of a face is a use. */
import type { Polygons } from '../mesh/polygons';
import { hashTableSize } from '../mesh/weld';
import { type CellMesh, NO_CELL } from './cell-mesh';
import type { Cones } from './cell-volumes';
import { LoopIndex, scatter } from './loop-index';
import { reverseLoop, selectLoops } from './loops';

const NONE = -1;

export class FaceMatching {
  readonly index: LoopIndex;
  /** Cells that have the same faces as an earlier one. They stay, but are nobody's neighbour. */
  readonly duplicates: number[] = [];
  /** A cell at each face that more than two cells use. */
  readonly crowded: number[] = [];
  /** For each use, its face, once `join` has run. */
  readonly faceOf: Int32Array;
  private readonly cellOf: Int32Array;
  /** For each use, the next of the same face, in a ring. */
  private readonly next: Int32Array;

  /** Cell c has the uses from `cellStarts[c]` up to `cellStarts[c + 1]`. */
  constructor(
    private readonly uses: Polygons,
    private readonly cellStarts: Uint32Array,
    pointCount: number,
  ) {
    this.index = new LoopIndex(uses, pointCount);
    const { firsts } = this.index;
    this.faceOf = new Int32Array(firsts.length);
    this.cellOf = new Int32Array(firsts.length);
    this.next = new Int32Array(firsts.length);
    const isDuplicate = this.duplicateFinder();
    for (let cell = 0; cell + 1 < cellStarts.length; cell++) {
      const alone = isDuplicate(cell);
      if (alone) this.duplicates.push(cell);
      for (let use = cellStarts[cell]; use < cellStarts[cell + 1]; use++) {
        this.cellOf[use] = cell;
        this.next[use] = use;
        if (alone) continue;
        this.next[use] = this.next[firsts[use]];
        this.next[firsts[use]] = use;
      }
    }
  }

  /**
   * For each cell, 1 if it is to be turned. Neighbours are made to agree, and then each connected region is given a
   * positive volume. A cell that is still negative is inverted in space, not merely listed the other way round.
   */
  turnsFor(cones: Cones): Uint8Array {
    const { uses, cellStarts, cellOf, next } = this;
    const { opposed } = this.index;
    const turns = new Uint8Array(cellStarts.length - 1);
    const reached = new Uint8Array(turns.length);
    const region = new Int32Array(turns.length);
    for (let seed = 0; seed < turns.length; seed++) {
      if (reached[seed] || cellStarts[seed] === cellStarts[seed + 1]) continue;
      reached[seed] = 1;
      region[0] = seed;
      let size = 1;
      cones.begin(uses.corners[uses.starts[cellStarts[seed]]]);
      for (let done = 0; done < size; done++) {
        const cell = region[done];
        for (let use = cellStarts[cell]; use < cellStarts[cell + 1]; use++) {
          const twin = next[use];
          const other = cellOf[twin];
          const isPair = next[twin] === use;
          const agreeing = turns[cell] ^ opposed[use] ^ opposed[twin] ^ 1;
          if (isPair && !reached[other]) {
            reached[other] = 1;
            turns[other] = agreeing;
            region[size++] = other;
          }
          // Faces on which two cells agree cancel in the region's volume.
          if (!isPair || turns[other] !== agreeing) cones.addSide(uses, 2 * use + turns[cell]);
        }
      }
      if (cones.significant < 0) for (let i = 0; i < size; i++) turns[region[i]] ^= 1;
    }
    return turns;
  }

  /** Faces come in the order of their first use, so an owner is the lower of two cells. */
  join(turns: Uint8Array): Pick<CellMesh, 'faces' | 'owner' | 'neighbour'> {
    const { cellOf, faceOf } = this;
    const twins = this.twinsFor(turns);
    let faceCount = 0;
    for (let use = 0; use < twins.length; use++)
      faceOf[use] = twins[use] === NONE || twins[use] > use ? faceCount++ : faceOf[twins[use]];
    const kept = new Int32Array(faceCount);
    const owner = new Int32Array(faceCount);
    const neighbour = new Int32Array(faceCount);
    for (let use = 0; use < twins.length; use++) {
      if (twins[use] !== NONE && twins[use] < use) continue;
      kept[faceOf[use]] = use;
      owner[faceOf[use]] = cellOf[use];
      neighbour[faceOf[use]] = twins[use] === NONE ? NO_CELL : cellOf[twins[use]];
    }
    const faces = selectLoops(this.uses, kept);
    for (let face = 0; face < faceCount; face++) if (turns[owner[face]]) reverseLoop(faces, face);
    return { faces, owner, neighbour };
  }

  /** Two uses become one face if they belong to different cells and run against each other. */
  private twinsFor(turns: Uint8Array): Int32Array {
    const { cellOf, next } = this;
    const { firsts, opposed } = this.index;
    const twins = new Int32Array(next.length).fill(NONE);
    const wayOf = (use: number): number => opposed[use] ^ turns[cellOf[use]];
    const pair = (a: number, b: number): void => {
      if (cellOf[a] === cellOf[b] || wayOf(a) === wayOf(b)) return;
      twins[a] = b;
      twins[b] = a;
    };
    for (let first = 0; first < next.length; first++) {
      if (firsts[first] !== first) continue;
      if (next[next[first]] === first) pair(first, next[first]);
      else this.pairMany(first, wayOf, pair);
    }
    return twins;
  }

  /** A cell that is collapsed to this face, as where a layer pinches out, goes between the cells on either side. */
  private pairMany(first: number, wayOf: (use: number) => number, pair: (a: number, b: number) => void): void {
    const { cellOf, next } = this;
    const ring = [first];
    for (let use = next[first]; use !== first; use = next[use]) ring.push(use);
    ring.sort((a, b) => cellOf[a] - cellOf[b] || wayOf(a) - wayOf(b));
    const fronts: number[] = [];
    const backs: number[] = [];
    const sheets: [front: number, back: number][] = [];
    for (let i = 0; i < ring.length; i++) {
      const [use, following] = [ring[i], ring[i + 1] ?? ring[i]];
      if (cellOf[use] === cellOf[following] && wayOf(use) < wayOf(following)) sheets.push([use, ring[++i]]);
      else (wayOf(use) ? backs : fronts).push(use);
    }
    if (fronts.length + backs.length > 2) this.crowded.push(cellOf[first]);
    for (const [front, back] of sheets) {
      if (fronts.length > 0) pair(fronts[0], back);
      fronts[0] = front;
    }
    for (let i = 0; i < Math.min(fronts.length, backs.length); i++) pair(fronts[i], backs[i]);
  }

  /** To be asked about each cell in turn. */
  private duplicateFinder(): (cell: number) => boolean {
    const { cellStarts } = this;
    const { firsts } = this.index;
    const hashes = new Int32Array(cellStarts.length - 1);
    const slots = new Int32Array(hashTableSize(hashes.length)).fill(NONE);
    const mask = slots.length - 1;
    const facesOf = (cell: number): Int32Array => firsts.slice(cellStarts[cell], cellStarts[cell + 1]).sort();
    return (cell) => {
      // Collapsed cells may well lie on top of each other.
      if (cellStarts[cell + 1] - cellStarts[cell] <= 2) return false;
      for (let use = cellStarts[cell]; use < cellStarts[cell + 1]; use++) hashes[cell] += scatter(firsts[use]);
      let slot = (hashes[cell] >>> 3) & mask;
      for (; slots[slot] !== NONE; slot = (slot + 1) & mask)
        if (hashes[slots[slot]] === hashes[cell] && facesOf(slots[slot]).join() === facesOf(cell).join()) return true;
      slots[slot] = cell;
      return false;
    };
  }
}
