import type { ConflictingFace, Kernel } from '../geometry/kernel/kernel';
import { type Bounds, boundsOf, type SurfaceMesh, vertexAt } from '../geometry/mesh/surface-mesh';
import type { Layer } from './layers';

/** The length of a conflicting face's normal, as a share of the input's longest side. */
const NORMAL_LENGTH = 0.15;

function shapeLayers({ dimension, shape }: Kernel): Layer[] {
  if (shape === null || dimension < 0) return [];
  const { mesh } = shape;
  const common = { name: 'Kernel', role: 'result' } as const;
  if (dimension === 0) return [{ ...common, kind: 'points', positions: mesh.positions }];
  if (dimension === 1) return [{ ...common, kind: 'lines', positions: mesh.positions, segments: Uint32Array.of(0, 1) }];
  return [{ ...common, kind: 'surface', mesh }];
}

/** Each face also gets a dot and its outward normal, which show however small it is. */
function conflictLayers(conflict: ConflictingFace[], { positions, triangles }: SurfaceMesh): Layer[] {
  const box = boundsOf(positions) as Bounds;
  const length = NORMAL_LENGTH * Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
  const corners = conflict.map(({ face }) => [0, 1, 2].map((k) => vertexAt(positions, triangles[3 * face + k])));
  const centres = corners.map(([a, b, c]) => a.map((x, axis) => x / 3 + b[axis] / 3 + c[axis] / 3));
  const normals = conflict.flatMap(({ normal }, i) => [
    centres[i],
    centres[i].map((x, axis) => x + length * normal[axis]),
  ]);
  const inOrder = (count: number): Uint32Array => Uint32Array.from({ length: count }, (_, i) => i);
  const mesh = { positions: Float64Array.from(corners.flat(2)), triangles: inOrder(3 * conflict.length) };
  const role = 'highlight';
  return [
    { name: 'Conflicting faces', role, kind: 'surface', mesh },
    { name: 'Face centres', role, kind: 'points', positions: Float64Array.from(centres.flat()) },
    {
      name: 'Face normals',
      role,
      kind: 'lines',
      positions: Float64Array.from(normals.flat()),
      segments: inOrder(normals.length),
    },
  ];
}

/** `planes` has the input triangle of each of the solid's faces. */
export function kernelLayers(kernel: Kernel, planes: SurfaceMesh): Layer[] {
  if (kernel.conflict) return conflictLayers(kernel.conflict, planes);
  const layers = shapeLayers(kernel);
  if (kernel.inner && kernel.dimension > 0)
    layers.push({ name: 'Point', role: 'highlight', kind: 'points', positions: Float64Array.from(kernel.inner.point) });
  return layers;
}
