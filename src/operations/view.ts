/** Only reads and draws, so that opening a file is quick and never refuses an open mesh. The editor alone uses it. */
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import { count, figure } from './figures';
import type { Layer } from './layers';
import type { Input, Operation } from './operation';

interface ViewReport {
  format: string | undefined;
  triangles: number;
  vertices: number;
  bounds: Bounds | null;
}

/** For a glance: Inspect gives the bounds in full. */
function sizeOf(bounds: Bounds): string {
  return [0, 1, 2].map((axis) => figure(Number((bounds[3 + axis] - bounds[axis]).toPrecision(5)))).join(' × ');
}

function layersOf({ name, mesh, segments }: Input): Layer[] {
  const { positions, triangles } = mesh;
  const lines: Layer[] = segments ? [{ kind: 'lines', name: 'Lines', role: 'result', positions, segments }] : [];
  if (triangles.length > 0) return [{ kind: 'surface', name, role: 'result', mesh }, ...lines];
  return segments ? lines : [{ kind: 'points', name, role: 'result', positions }];
}

export const view: Operation<object, ViewReport> = {
  name: 'view',
  title: 'View',
  summary: 'Shows a mesh as it is in its file.',
  examples: [],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {},
  run([input]) {
    const { mesh, format } = input;
    const { positions, triangles } = mesh;
    return {
      report: { format, triangles: triangles.length / 3, vertices: positions.length / 3, bounds: boundsOf(positions) },
      data: {},
      layers: () => layersOf(input),
    };
  },
  describe({ format = '', triangles, vertices, bounds }) {
    const rows = [
      { label: 'Triangles', value: count(triangles) },
      { label: triangles > 0 ? 'Vertices' : 'Points', value: count(vertices) },
      { label: 'Format', value: format.toUpperCase() },
    ];
    return bounds ? [...rows, { label: 'Size', value: sizeOf(bounds) }] : rows;
  },
};
