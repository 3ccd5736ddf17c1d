/**
 * Point location in the set that a mesh stands for, without making that set. Winding numbers settle a point that is on
 * at most one triangle. For any other, the set of its neighbourhood is made.
 */
import { cross, type IntegerVector } from '../exact/integers';
import { FINEST_ANGLE } from '../exact/rational-maps';
import { type RationalPoints, towards } from '../exact/rationals';
import { emptyMesh, joinedMeshes } from '../mesh/surface-mesh';
import { evaluate, type PlacedSource } from '../nef/evaluate';
import { type NefSet, OUT } from '../nef/nef-set';
import { mappedPoints } from '../nef/pieces';
import { parseSetExpression } from '../nef/set-expression';
import type { MeshSource } from '../nef/sources';
import { type Context, singleThreadContext } from '../runtime/context';
import { neighbourhoodOf, type Star } from './neighbourhood';
import { FACET, type Locator, type Place, reversed, VOLUME } from './place';
import { SetLocator } from './set-locator';
import { ALL_EDGES, SimplexTree, type Touch } from './simplex-tree';

const IN = 1;
const INSIDE: Place = { dimension: VOLUME, mark: IN };
const OUTSIDE: Place = { dimension: VOLUME, mark: OUT };

/** One neighbourhood costs about as much as this many triangles of the whole set do. */
const NEIGHBOURHOOD_COST = 100;

export function setOf(placed: PlacedSource, context: Context): NefSet {
  return evaluate(parseSetExpression('a', FINEST_ANGLE), new Map([['a', placed]]), context);
}

/** The solid's triangles, then the sheet's, then the wires. */
function treeOfMesh({ solid, sheet, wires }: MeshSource, map: PlacedSource['map'], { arena }: Context): SimplexTree {
  const ends = wires?.ends ?? [];
  const carriers = new Uint32Array(1.5 * ends.length).map(
    (_, at) => ends[2 * Math.floor(at / 3) + Math.min(at % 3, 1)],
  );
  const all = joinedMeshes(
    [solid, sheet, wires && { ...wires, triangles: carriers }].map((mesh) => mesh ?? emptyMesh()),
  );
  const weights = new Int32Array(all.triangles.length / 3).fill(1, 0, (solid?.triangles.length ?? 0) / 3);
  // A mirror turns the solid inside out, which leaves its set as it is.
  return new SimplexTree(mappedPoints(all, map), new Int32Array(all.triangles.buffer), weights, arena);
}

export class MeshLocator implements Locator {
  readonly labels = [];
  private readonly meshTree: SimplexTree;
  private readonly firstWire: number;
  private whole: SetLocator | undefined = undefined;

  /** After `neighbourhoods` of them the whole set is made, by default when that would have cost no more. */
  constructor(
    private readonly placed: PlacedSource & { source: MeshSource },
    private readonly context: Context,
    private neighbourhoods?: number,
  ) {
    this.meshTree = treeOfMesh(placed.source, placed.map, context);
    this.firstWire = this.meshTree.weights.length - (placed.source.wires?.ends.length ?? 0) / 2;
  }

  get tree(): SimplexTree {
    return this.whole?.tree ?? this.meshTree;
  }

  locate(points: RationalPoints, point = 0): Place {
    if (this.whole) return { ...this.whole.locate(points, point), index: undefined };
    const { touches, sum } = this.meshTree.surroundingsOf(points, point);
    if (touches.length === 0) return sum === 0 ? OUTSIDE : INSIDE;
    if (touches.length === 1 && touches[0].edges === 0) return this.onTriangle(touches[0].triangle, sum);
    this.neighbourhoods ??= this.meshTree.weights.length / NEIGHBOURHOOD_COST;
    if (--this.neighbourhoods >= 0) {
      const at = { positions: points.positions.slice(3 * point, 3 * point + 3), exact: [points.exact?.[point]] };
      return this.inNeighbourhood(this.starOf(touches, sum), at);
    }
    this.simplify();
    return this.locate(points, point);
  }

  simplify(): void {
    this.whole ??= new SetLocator(setOf(this.placed, this.context), 0, this.context.arena);
  }

  /** The triangles of the solid, or else of the sheet, that hold a point. */
  trianglesAt(points: RationalPoints, point = 0): number[] {
    const { solid, sheet } = this.placed.source;
    const count = ((solid ?? sheet)?.triangles.length ?? 0) / 3;
    const { touches } = this.meshTree.surroundingsOf(points, point);
    return touches.flatMap(({ triangle }) => (triangle < count ? triangle : [])).sort((a, b) => a - b);
  }

  private onTriangle(triangle: number, winding: number): Place {
    const tree = this.meshTree;
    const facing = tree.facing(triangle);
    const opposite = winding + facing * tree.weights[triangle];
    if (winding !== 0 && opposite !== 0) return INSIDE;
    const vector = (): IntegerVector => {
      const [a, b, c] = tree.cornersOf(triangle);
      const normal = cross(towards(a, b), towards(a, c));
      return facing > 0 === (winding === 0) ? normal : reversed(normal);
    };
    return { dimension: FACET, mark: IN, vector };
  }

  private starOf(touches: readonly Touch[], winding: number): Star {
    const star: Star = { solid: [], sheet: [], wires: [], winding };
    for (const { triangle, edges } of touches) {
      const corners = this.meshTree.cornersOf(triangle);
      if (triangle >= this.firstWire) star.wires.push(corners);
      else if (edges !== ALL_EDGES) (this.meshTree.weights[triangle] ? star.solid : star.sheet).push(corners);
    }
    return star;
  }

  private inNeighbourhood(star: Star, at: RationalPoints): Place {
    const { arena } = this.context;
    return arena.scope(() => {
      const source = neighbourhoodOf(star, at, arena);
      if (!source) return INSIDE;
      const set = setOf({ source }, singleThreadContext(arena));
      const { dimension, mark, vector } = new SetLocator(set, 0, arena).locate(at);
      const value = vector?.();
      return { dimension, mark, vector: value && (() => value) };
    });
  }
}
