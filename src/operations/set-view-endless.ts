/** How the picture of a point set shows that it goes on without end. */

import { BOX_EDGES } from '../geometry/defects/reversed';
import { nearestDouble } from '../geometry/exact/integers';
import {
  boundsOf,
  extentOf,
  joinedMeshes,
  mapAxes,
  type SurfaceMesh,
  type Vec3,
  vertexAt,
} from '../geometry/mesh/surface-mesh';
import { cross, plus, unit } from '../geometry/mesh/vectors';
import type { FarPoint } from '../geometry/nef/nef-set';
import { BOX_TRIANGLES } from '../geometry/nef/pieces';
import type { Layer, SurfaceLayer } from './layers';

export interface Arrow {
  from: Vec3;
  /** As long as half the box's side, in its largest part. */
  along: Vec3;
}

/** Of an arrow, in half sides of the box; and of its barbs, in arrows. */
const ARROW_LENGTH = 0.4;
const BARB_LENGTH = 0.3;
const BARB_SPREAD = 0.12;

/** A set that has all that is far from it needs no frame, so its picture gets a box of its own. */
export function surroundingBox(positions: Float64Array): { mesh: SurfaceMesh; edges: Uint32Array; arrows: Arrow[] } {
  const bounds = boundsOf(positions) ?? [0, 0, 0, 0, 0, 0];
  const centre = mapAxes((axis) => bounds[axis] / 2 + bounds[3 + axis] / 2);
  const reach = extentOf(bounds) || Math.max(...centre.map(Math.abs)) || 1;
  const arrows = Array.from({ length: 8 }, (_, corner) => {
    const along = mapAxes((axis) => ((corner >> axis) & 1 ? reach : -reach));
    return { from: plus(centre, along, 1), along };
  });
  const corners = Float64Array.from(arrows.flatMap(({ from }) => from));
  return { mesh: { positions: corners, triangles: BOX_TRIANGLES }, edges: Uint32Array.from(BOX_EDGES), arrows };
}

/** Closes a surface round the outer volume, which is of the class `id`. */
export function withBox(layer: SurfaceLayer, id: number): SurfaceLayer {
  const { mesh, classes } = layer;
  const box = surroundingBox(mesh.positions).mesh;
  return {
    ...layer,
    mesh: joinedMeshes([mesh, box]),
    classes: classes && {
      ...classes,
      ids: Uint32Array.from([...classes.ids, ...Array(box.triangles.length / 3).fill(id)]),
    },
  };
}

/** The way that a vertex on the frame goes as the frame grows. */
export function arrowAt(positions: Float64Array, vertex: number, { drift }: FarPoint): Arrow {
  const from = vertexAt(positions, vertex);
  const reach = Math.max(...from.map(Math.abs));
  return { from, along: mapAxes((axis) => reach * nearestDouble(drift[axis], drift[3])) };
}

/** Both ends of the shaft and of four barbs. */
function strokesOf({ from, along }: Arrow): Vec3[] {
  const reach = Math.max(...along.map(Math.abs));
  const length = ARROW_LENGTH * reach;
  const ahead = unit(mapAxes((axis) => along[axis] / reach));
  const aside = unit(cross(ahead, Math.abs(ahead[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0]));
  const tip = plus(from, ahead, length);
  const neck = plus(tip, ahead, -BARB_LENGTH * length);
  const barbs = [aside, cross(ahead, aside)].flatMap((way) =>
    [-1, 1].map((sign) => plus(neck, way, sign * BARB_SPREAD * length)),
  );
  return [from, ...barbs].flatMap((end) => [end, tip]);
}

export function arrowLayer(arrows: readonly Arrow[]): Layer {
  const ends = arrows.flatMap(strokesOf);
  const [positions, segments] = [Float64Array.from(ends.flat()), Uint32Array.from(ends.keys())];
  return { kind: 'lines', name: 'Goes on for ever', role: 'result', tone: 'endless', positions, segments };
}
