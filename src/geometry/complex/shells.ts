import { normalsAgree, normalsTurn } from '../exact/plane-signs';
import { axisAlong, type PointSet } from '../exact/point-set';
import { IntList, withRoom } from '../runtime/int-list';
import { TupleTable } from '../runtime/tuple-table';
import { UnionFind } from '../runtime/union-find';
import { type FlatFaces, faceOf, isFront } from './flat-faces';

const NO_USE = -1;

/** A half-face at an edge. Seen from outside what it bounds, it runs `forward` if from the lower id to the higher. */
interface Fin {
  member: number;
  forward: boolean;
  /** The normal of this plane, crossed with the edge, points from the edge into the face. */
  plane: number;
  /** How far it is turned from the first fin: 0 not at all, 1 less than half a turn, 2 half a turn, 3 more. */
  quarter: number;
}

/** Groups the half-faces of one region into shells: those that face each other across an edge are in one. */
export class ShellFinder {
  private readonly edges = new TupleTable(2);
  /** For each edge, its last use. */
  private lastUses: Int32Array = new Int32Array(64);
  /** For each use of an edge: twice the member, plus 1 if it runs forward; and the use before. */
  private readonly uses = new IntList();
  private parents: Int32Array = new Int32Array(64);

  constructor(
    private readonly points: PointSet,
    private readonly faces: FlatFaces,
  ) {}

  /** For each half-face, the index of the first one in its shell. Valid until the next call. */
  shellsOf(halfFaces: Int32Array): Int32Array {
    this.listUses(halfFaces);
    this.parents = withRoom(this.parents, halfFaces.length);
    const roots = this.parents.subarray(0, halfFaces.length);
    const sets = new UnionFind(roots);
    const uses = this.uses.items;
    for (let edge = 0; edge < this.edges.count; edge++) {
      const last = this.lastUses[edge];
      const before = uses[last + 1];
      if (before === NO_USE) throw new Error('a region of a complex is not closed');
      if (uses[before + 1] === NO_USE) sets.join(uses[last] >> 1, uses[before] >> 1);
      else if (!this.joinPlain(last, halfFaces, sets)) this.joinRound(edge, halfFaces, sets);
    }
    for (let member = 0; member < roots.length; member++) roots[member] = sets.find(member);
    return roots;
  }

  private listUses(halfFaces: Int32Array): void {
    const { starts, tails, heads } = this.faces;
    const { edges, uses } = this;
    edges.reset(2 * halfFaces.length);
    uses.length = 0;
    for (let member = 0; member < halfFaces.length; member++) {
      const half = halfFaces[member];
      for (let at = starts[faceOf(half)]; at < starts[faceOf(half) + 1]; at++) {
        if (tails[at] === heads[at]) continue;
        const known = edges.count;
        const edge = edges.idOfEdge(tails[at], heads[at]);
        this.lastUses = withRoom(this.lastUses, edges.count);
        uses.push2(
          2 * member + +(tails[at] < heads[at] !== isFront(half)),
          edge === known ? NO_USE : this.lastUses[edge],
        );
        this.lastUses[edge] = uses.length - 2;
      }
    }
  }

  /** Where just two faces meet, each with both its sides, their directions tell which sides face each other. */
  private joinPlain(last: number, halfFaces: Int32Array, sets: UnionFind): boolean {
    const uses = this.uses.items;
    const third = uses[last + 1];
    const second = uses[third + 1];
    const first = uses[second + 1];
    if (first === NO_USE || uses[first + 1] !== NO_USE) return false;
    const [a, b, c, d] = [uses[first], uses[second], uses[third], uses[last]];
    if ((halfFaces[a >> 1] ^ halfFaces[b >> 1]) !== 1 || (halfFaces[c >> 1] ^ halfFaces[d >> 1]) !== 1) return false;
    const isCrossed = (a & 1) === (c & 1);
    sets.join(a >> 1, (isCrossed ? d : c) >> 1);
    sets.join(b >> 1, (isCrossed ? c : d) >> 1);
    return true;
  }

  /** Turning right-handedly about the edge, the region begins at a fin that runs backward and ends at the next. */
  private joinRound(edge: number, halfFaces: Int32Array, sets: UnionFind): void {
    const fins = this.finsAt(edge, halfFaces);
    const turn = this.turnAbout(this.edges.keys[2 * edge], this.edges.keys[2 * edge + 1]);
    for (const fin of fins) {
      const side = turn(fins[0], fin);
      fin.quarter = side !== 0 ? 2 - side : 1 - normalsAgree(this.points.constructions, fins[0].plane, fin.plane);
    }
    fins.sort((a, b) => a.quarter - b.quarter || turn(b, a) || +b.forward - +a.forward);
    fins.forEach((fin, i) => {
      const following = fins[(i + 1) % fins.length];
      if (fin.forward === following.forward) throw new Error('the faces round an edge of a complex do not alternate');
      if (!fin.forward) sets.join(fin.member, following.member);
    });
  }

  private finsAt(edge: number, halfFaces: Int32Array): Fin[] {
    const uses = this.uses.items;
    const fins: Fin[] = [];
    for (let use = this.lastUses[edge]; use !== NO_USE; use = uses[use + 1]) {
      const member = uses[use] >> 1;
      const forward = (uses[use] & 1) === 1;
      const plane = this.faces.planes[faceOf(halfFaces[member])];
      fins.push({ member, forward, plane: forward === isFront(halfFaces[member]) ? ~plane : plane, quarter: 0 });
    }
    return fins;
  }

  /** The cross product of two normals lies along the edge, so one component tells its direction. */
  private turnAbout(tail: number, head: number): (from: Fin, to: Fin) => number {
    const { points } = this;
    const axis = axisAlong(points, tail, head);
    const direction = points.compareOnAxis(head, tail, axis);
    return (from, to) => direction * normalsTurn(points.constructions, from.plane, to.plane, axis);
  }
}
