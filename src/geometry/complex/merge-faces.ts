import type { Arena } from '../runtime/arena';
import { bucketsOf } from '../runtime/buckets';
import { IntList } from '../runtime/int-list';
import { TupleTable } from '../runtime/tuple-table';
import { UnionFind } from '../runtime/union-find';
import { FaceList, type FlatFaces } from './flat-faces';

export interface MergeRules {
  /** For an edge that has just two faces, which run along it in opposite directions. They may be one face. */
  dissolvesEdge(face: number, other: number, tail: number, head: number): boolean;
  /** For a point that is left with just two edges, to `before` and `after`. It must be false unless they are in line. */
  dissolvesPoint(point: number, before: number, after: number): boolean;
  /** A point that stays in a face even if no edge is left there. */
  keepsPoint?(point: number): boolean;
}

export interface MergedFaces {
  /** Each has the plane and the label of the first face in it. */
  faces: FlatFaces;
  /** For each, that first face. */
  sources: Int32Array;
  /** For each of their edges, the given edge with which it begins; −1 for a lone point. */
  firstEdges: Int32Array;
}

const UNPAIRED = -1;
const CROWDED = -2;

/** The edges that stay at each point. */
class Stars {
  /** Counted up to 3. */
  readonly degrees: Uint8Array;
  /** The far ends of the first two. */
  readonly ends: Int32Array;

  constructor(pointCount: number, arena: Arena) {
    this.degrees = arena.filled(Uint8Array, pointCount);
    this.ends = arena.take(Int32Array, 2 * pointCount);
  }

  add(point: number, end: number): void {
    const degree = this.degrees[point];
    if (degree < 2) this.ends[2 * point + degree] = end;
    if (degree < 3) this.degrees[point]++;
  }
}

/** Joins faces across the edges that dissolve, and then edges across the points that do. */
export function mergedFaces(faces: FlatFaces, pointCount: number, rules: MergeRules, arena: Arena): MergedFaces {
  return arena.scope(() => {
    const faceCount = faces.planes.length;
    const groupOf = arena.take(Int32Array, faceCount);
    const sets = new UnionFind(groupOf);
    const stars = new Stars(pointCount, arena);
    const dissolved = dissolveEdges(faces, rules, sets, stars, arena);
    for (let face = 0; face < faceCount; face++) groupOf[face] = sets.find(face);
    const sources = new Int32Array(groupOf.filter((group, face) => group === face));
    const joiner = new Joiner(faces, dissolved, stars, rules, bucketsOf(groupOf, faceCount, arena), arena);
    return { faces: joiner.join(sources), sources, firstEdges: joiner.firstEdges.view() };
  });
}

/** Marks the edges that go. A lone point goes too, and is put back where it is still needed. */
function dissolveEdges(faces: FlatFaces, rules: MergeRules, sets: UnionFind, stars: Stars, arena: Arena): Uint8Array {
  const { starts, tails, heads } = faces;
  const dissolved = arena.filled(Uint8Array, tails.length);
  const faceAt = arena.take(Int32Array, tails.length);
  const firsts = arena.take(Int32Array, tails.length);
  const seconds = arena.filled(Int32Array, tails.length, UNPAIRED);
  const table = new TupleTable(2);
  table.reset(tails.length >> 1);
  for (let face = 0, edge = 0; edge < tails.length; edge++) {
    while (edge >= starts[face + 1]) face++;
    faceAt[edge] = face;
    if (tails[edge] === heads[edge]) {
      dissolved[edge] = 1;
      continue;
    }
    const known = table.count;
    const id = table.idOfEdge(tails[edge], heads[edge]);
    if (id === known) firsts[id] = edge;
    else seconds[id] = seconds[id] === UNPAIRED ? edge : CROWDED;
  }
  for (let id = 0; id < table.count; id++) {
    const [edge, twin] = [firsts[id], seconds[id]];
    const isPlain = twin >= 0 && tails[twin] === heads[edge];
    if (isPlain && rules.dissolvesEdge(faceAt[edge], faceAt[twin], tails[edge], heads[edge])) {
      dissolved[edge] = dissolved[twin] = 1;
      sets.join(faceAt[edge], faceAt[twin]);
    } else {
      stars.add(tails[edge], heads[edge]);
      stars.add(heads[edge], tails[edge]);
    }
  }
  return dissolved;
}

class Joiner {
  readonly firstEdges = new IntList();
  private readonly list = new FaceList();
  /** For each point, the last group that has it. */
  private readonly seenIn: Int32Array;
  private readonly needless: Uint8Array;

  constructor(
    private readonly faces: FlatFaces,
    private readonly dissolved: Uint8Array,
    private readonly stars: Stars,
    private readonly rules: MergeRules,
    private readonly groups: { starts: Int32Array; items: Int32Array },
    arena: Arena,
  ) {
    const { degrees, ends } = stars;
    this.seenIn = arena.take(Int32Array, degrees.length);
    this.needless = arena.take(Uint8Array, degrees.length);
    for (let point = 0; point < degrees.length; point++)
      this.needless[point] = +(
        degrees[point] === 2 && rules.dissolvesPoint(point, ends[2 * point], ends[2 * point + 1])
      );
  }

  join(sources: Int32Array): FlatFaces {
    const { faces, list, needless, seenIn } = this;
    if (needless.includes(1)) {
      seenIn.fill(-1);
      for (const group of sources) this.forEachLonePoint(group, (point) => needless.fill(0, point, point + 1));
    }
    seenIn.fill(-1);
    const addLone = (point: number): void => {
      list.addEdge(point, point);
      this.firstEdges.push(-1);
    };
    for (let i = 0; i < sources.length; i++) {
      this.addEdges(sources[i]);
      this.forEachLonePoint(sources[i], addLone);
      list.endFace(faces.planes[sources[i]], faces.labels[sources[i]]);
    }
    return list.view();
  }

  private addEdges(group: number): void {
    const { groups, dissolved, needless } = this;
    const { starts, tails, heads } = this.faces;
    const { ends } = this.stars;
    for (let i = groups.starts[group]; i < groups.starts[group + 1]; i++) {
      for (let edge = starts[groups.items[i]]; edge < starts[groups.items[i] + 1]; edge++) {
        if (dissolved[edge] || needless[tails[edge]]) continue;
        let head = heads[edge];
        for (let before = tails[edge]; needless[head]; ) {
          const after = ends[2 * head] ^ ends[2 * head + 1] ^ before;
          before = head;
          head = after;
        }
        this.list.addEdge(tails[edge], head);
        this.firstEdges.push(edge);
      }
    }
  }

  /** The points of a group that have no edge in it, but have one elsewhere or are kept. */
  private forEachLonePoint(group: number, visit: (point: number) => void): void {
    const { groups, dissolved, seenIn, rules } = this;
    const { starts, tails } = this.faces;
    for (let gone = 0; gone < 2; gone++) {
      for (let i = groups.starts[group]; i < groups.starts[group + 1]; i++) {
        for (let edge = starts[groups.items[i]]; edge < starts[groups.items[i] + 1]; edge++) {
          const point = tails[edge];
          if (dissolved[edge] !== gone || seenIn[point] === group) continue;
          seenIn[point] = group;
          if (gone && (this.stars.degrees[point] > 0 || rules.keepsPoint?.(point))) visit(point);
        }
      }
    }
  }
}
