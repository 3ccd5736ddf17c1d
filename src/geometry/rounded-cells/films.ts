/** Where a plane runs within rounding of a flat side, faces come to lie on each other. They are found here. */
import type { CellMesh } from '../cells/cell-mesh';
import { viewAlong } from '../mesh/clip-ears';
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { UnionFind } from '../runtime/union-find';
import type { Draft } from './draft';
import type { Drawing, Edge } from './plane-map';

/** Faces in one plane, to within reach. The drawing has their edges, and what else touches them. */
export interface Film extends Drawing {
  faces: number[];
  thickness: number;
}

class FacePlane {
  readonly area: number;
  readonly normal: Vec3;

  constructor(
    private readonly mesh: CellMesh,
    readonly face: number,
    readonly loop: number[],
    private readonly unit: number,
  ) {
    const sum: Vec3 = [0, 0, 0];
    for (let i = 2; i < loop.length; i++) {
      const [b, c] = [this.offsetOf(loop[i - 1]), this.offsetOf(loop[i])];
      for (let k = 0; k < 3; k++) sum[k] += b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3];
    }
    this.area = Math.hypot(...sum);
    this.normal = mapAxes((axis) => sum[axis] / this.area);
  }

  /** NaN if the face has no area. */
  distanceOf(point: number): number {
    const [x, y, z] = this.offsetOf(point);
    return Math.abs(this.normal[0] * x + this.normal[1] * y + this.normal[2] * z) * this.unit;
  }

  holds({ loop }: FacePlane, reach: number): boolean {
    return loop.every((point) => this.distanceOf(point) <= reach);
  }

  private offsetOf(point: number): Vec3 {
    const { positions } = this.mesh;
    return mapAxes((axis) => (positions[3 * point + axis] - positions[3 * this.loop[0] + axis]) / this.unit);
  }
}

/** `pairs` are faces in contact. Each face is in one film at most. */
export function filmsOf(draft: Draft, pairs: readonly Edge[], reach: number, unit: number): Film[] {
  const { mesh } = draft.stage;
  const planes = [...new Set(pairs.flat())].map((face) => new FacePlane(mesh, face, draft.face(face).loop, unit));
  planes.sort((a, b) => b.area - a.area);
  const ranks = new Map(planes.map(({ face }, rank) => [face, rank]));
  const ranked = pairs.map((pair) => pair.map((face) => ranks.get(face) as number).sort((a, b) => a - b));
  const sets = new UnionFind(new Int32Array(planes.length));
  for (const [large, small] of ranked) if (planes[large].holds(planes[small], reach)) sets.join(large, small);
  const groups = planes.map(() => ({ members: [] as FacePlane[], visitors: new Set<FacePlane>() }));
  planes.forEach((plane, rank) => {
    if (plane.area > 0 && planes[sets.find(rank)].holds(plane, reach)) groups[sets.find(rank)].members.push(plane);
  });
  for (const [a, b] of ranked) {
    groups[sets.find(a)].visitors.add(planes[b]);
    groups[sets.find(b)].visitors.add(planes[a]);
  }
  return groups.flatMap(({ members, visitors }) => (members.length > 0 ? filmOf(mesh, members, visitors, reach) : []));
}

/** The first member is the largest. */
function filmOf({ positions }: CellMesh, members: FacePlane[], visitors: Set<FacePlane>, reach: number): Film {
  const [base] = members;
  const ends = new Map<number, Set<number>>();
  for (const { loop } of new Set([...members, ...visitors])) {
    const isOn = loop.map((point) => base.distanceOf(point) <= reach);
    loop.forEach((point, i) => {
      const next = (i + 1) % loop.length;
      if (isOn[i] && !ends.has(point)) ends.set(point, new Set());
      if (!isOn[i] || !isOn[next]) return;
      const [low, high] = [Math.min(point, loop[next]), Math.max(point, loop[next])];
      ends.set(low, (ends.get(low) ?? new Set<number>()).add(high));
    });
  }
  const points = [...ends.keys()];
  const sizes = base.normal.map(Math.abs);
  return {
    positions,
    view: viewAlong(sizes.indexOf(Math.max(...sizes)), 1),
    points,
    edges: [...ends].flatMap(([low, highs]) => Array.from(highs, (high): Edge => [low, high])),
    faces: members.map(({ face }) => face),
    thickness: 2 * points.reduce((most, point) => Math.max(most, base.distanceOf(point)), 0),
  };
}
