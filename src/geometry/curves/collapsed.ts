/** Removes the triangles that rounding has left without an area. No vertex moves, and no crack opens. */
import { collinear } from '../exact/orientation';
import { edgeRingsOf, nextInTriangle, triangleOf } from '../mesh/edge-rings';
import { Welder } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import { IntList } from '../runtime/int-list';
import { UnionFind } from '../runtime/union-find';
import { withVertices } from './curve-set';
import type { SeamedMesh } from './seamed-mesh';
import type { Curve } from './trace';

function welded(mesh: SeamedMesh, arena: Arena): SeamedMesh {
  const p = mesh.positions;
  const welder = new Welder(new Float64Array(p.length), arena);
  const ids = arena.take(Uint32Array, p.length / 3);
  for (let v = 0; v < ids.length; v++) ids[v] = welder.add(p[3 * v], p[3 * v + 1], p[3 * v + 2]);
  return {
    ...withVertices(mesh, (vertices) => vertices.map((v) => ids[v])),
    positions: welder.positions.subarray(0, 3 * welder.count),
    triangles: mesh.triangles.map((v) => ids[v]),
    covers: mesh.covers,
  };
}

/** Flat triangles that share edges lie on one line. Their edges must be split at all of that line's vertices. */
class FlatLines {
  private readonly lineOfEdge = new Map<number, number[]>();
  private readonly vertexCount: number;

  /** `flat` has the corners of the triangles whose three positions differ and are on one line. */
  constructor(positions: Float64Array, flat: Int32Array, arena: Arena) {
    this.vertexCount = positions.length / 3;
    const rings = edgeRingsOf(flat, this.vertexCount, arena);
    const sets = new UnionFind(arena.take(Int32Array, flat.length / 3));
    for (let h = 0; h < flat.length; h++) sets.join(triangleOf(h), triangleOf(rings[h]));
    const members = Array.from({ length: flat.length / 3 }, () => new Set<number>());
    for (let h = 0; h < flat.length; h++) members[sets.find(triangleOf(h))].add(flat[h]);
    const gap = (a: number, b: number, axis: number): number => positions[3 * a + axis] - positions[3 * b + axis];
    const lines = members.map((line) => [...line].sort((a, b) => gap(a, b, 0) || gap(a, b, 1) || gap(a, b, 2)));
    for (let h = 0; h < flat.length; h++) {
      this.lineOfEdge.set(this.keyOf(flat[h], flat[nextInTriangle(h)]), lines[sets.find(triangleOf(h))]);
    }
  }

  /** The vertices inside an edge, in order. */
  between(from: number, to: number): number[] {
    const line = this.lineOfEdge.get(this.keyOf(from, to));
    if (!line) return [];
    const [first, last] = [line.indexOf(from), line.indexOf(to)];
    return first < last ? line.slice(first + 1, last) : line.slice(last + 1, first).reverse();
  }

  private keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.vertexCount + Math.max(a, b);
  }
}

/** Cuts a triangle at the vertices inside its sides, each time towards the opposite corner. */
function splitTriangle(corners: number[], inside: number[][], pieces: IntList): void {
  const k = inside.findIndex((side) => side.length > 0);
  if (k < 0) {
    pieces.push3(corners[0], corners[1], corners[2]);
    return;
  }
  const [next, previous] = [(k + 1) % 3, (k + 2) % 3];
  const half = inside[k].length >> 1;
  const middle = inside[k][half];
  splitTriangle([corners[k], middle, corners[previous]], [inside[k].slice(0, half), [], inside[previous]], pieces);
  splitTriangle([middle, corners[next], corners[previous]], [inside[k].slice(half + 1), inside[next], []], pieces);
}

/** A curve that has shrunk to a point keeps that one vertex. */
function followed(curve: Curve, lines: FlatLines): Curve {
  const { vertices, closed } = curve;
  const passed = [vertices[0]];
  for (let i = 1; i < vertices.length + Number(closed); i++) {
    const [from, to] = [vertices[i - 1], vertices[i % vertices.length]];
    if (from !== to) passed.push(...lines.between(from, to), to);
  }
  return { ...curve, vertices: Uint32Array.from(closed && passed.length > 1 ? passed.slice(0, -1) : passed) };
}

export function withoutCollapsed(rounded: SeamedMesh, arena: Arena): SeamedMesh {
  return arena.scope(() => {
    const mesh = welded(rounded, arena);
    const { positions, triangles } = mesh;
    const flat = new IntList();
    const kept = new IntList();
    const onLine = arena.filled(Uint8Array, positions.length / 3);
    for (let at = 0; at < triangles.length; at += 3) {
      const a = triangles[at];
      const b = triangles[at + 1];
      const c = triangles[at + 2];
      if (!collinear(positions, a, b, c)) kept.push(at / 3);
      else if (a !== b && b !== c && c !== a) flat.push3(a, b, c);
    }
    for (const vertex of flat.view()) onLine[vertex] = 1;
    const lines = new FlatLines(positions, flat.view(), arena);
    const pieces = new IntList();
    const covers = new IntList();
    for (const t of kept.view()) {
      const a = triangles[3 * t];
      const b = triangles[3 * t + 1];
      const c = triangles[3 * t + 2];
      if (onLine[a] + onLine[b] + onLine[c] < 2) pieces.push3(a, b, c);
      else splitTriangle([a, b, c], [lines.between(a, b), lines.between(b, c), lines.between(c, a)], pieces);
      while (3 * covers.length < pieces.length) covers.push(mesh.covers[t]);
    }
    return {
      ...mesh,
      curves: mesh.curves.map((curve) => followed(curve, lines)),
      triangles: new Uint32Array(pieces.view()),
      covers: new Uint32Array(covers.view()),
    };
  });
}
