/** Only reads and draws, so that opening a file is quick and never refuses an open mesh. The editor alone uses it. */

import { hashOfSet } from '../formats/set-hash';
import { type Bounds, boundsOf } from '../geometry/mesh/surface-mesh';
import { anatomyOf } from '../geometry/nef/anatomy';
import type { NefSet } from '../geometry/nef/nef-set';
import { figuresOf } from '../geometry/nef/set-figures';
import { leastFrameSize, spaceOf } from '../geometry/nef/set-space';
import type { Arena } from '../geometry/runtime/arena';
import type { Context } from '../geometry/runtime/context';
import { count, figure } from './figures';
import type { Layer, SurfaceLayer } from './layers';
import type { Input, Operation, Outcome } from './operation';
import { describeSet, type SetReport } from './set-report';
import { layersOfSet, setLayers } from './set-view';

interface ViewReport {
  files: number;
  formats: string[];
  /** Undefined unless there is a cell mesh. */
  cells: number | undefined;
  triangles: number;
  segments: number;
  vertices: number;
  bounds: Bounds | null;
  units: string[];
  /** Of a point set that is shown alone. */
  set?: Omit<SetReport, 'expression'>;
}

const UNNAMED = '(no name)';

/** For a glance: Inspect gives the bounds in full. */
function sizeOf(bounds: Bounds): string {
  return [0, 1, 2].map((axis) => figure(Number((bounds[3 + axis] - bounds[axis]).toPrecision(5)))).join(' × ');
}

/** Runs of one name are one class. A name that covers everything tells nothing apart, and gives no classes. */
function classesOf({ mesh, parts = [] }: Input): SurfaceLayer['classes'] {
  const indices = new Map<string, number>();
  const indexOf = (name: string): number => indices.get(name) ?? indices.set(name, indices.size).size - 1;
  const ids = new Int32Array(parts.length > 0 ? mesh.triangles.length / 3 : 0).fill(-1);
  for (const { name, firstTriangle, triangleCount } of parts) {
    if (triangleCount > 0) ids.fill(indexOf(name || UNNAMED), firstTriangle, firstTriangle + triangleCount);
  }
  const unnamed = ids.includes(-1) ? indexOf(UNNAMED) : 0;
  if (indices.size < 2) return undefined;
  return { names: [...indices.keys()], ids: new Uint32Array(ids.map((id) => (id < 0 ? unnamed : id)).buffer) };
}

/** An input as it is in its file. */
export function layersAsRead(input: Input): Layer[] {
  const { name, mesh, segments, cells } = input;
  const { positions, triangles } = mesh;
  if (cells) return [{ kind: 'volume', name, role: 'result', cells }];
  const lines: Layer[] = segments?.length
    ? [{ kind: 'lines', name: 'Lines', role: 'result', positions, segments }]
    : [];
  if (triangles.length > 0)
    return [
      { kind: 'surface', name, role: 'result', mesh, classes: classesOf(input), polygonStarts: input.polygons?.starts },
      ...lines,
    ];
  return lines.length > 0 ? lines : [{ kind: 'points', name, role: 'result', positions }];
}

/** Each layer is called after its file. */
function layersTogether(inputs: Input[], arena: Arena): Layer[] {
  return inputs.flatMap((input) =>
    input.set
      ? layersOfSet(input.set, arena).map((layer) => ({ ...layer, name: `${input.name}: ${layer.name}` }))
      : layersAsRead(input).map((layer, i) => ({ ...layer, name: i === 0 ? input.name : `Lines of ${input.name}` })),
  );
}

function viewOfSet(input: Input, set: NefSet, context: Context): Outcome<ViewReport, object> {
  const [space, anatomy] = [spaceOf(set, leastFrameSize(set), context.arena), anatomyOf(set)];
  const figures = { ...figuresOf(set, space, anatomy, context), hash: hashOfSet(set) };
  return { report: { ...reportOf([input]), set: figures }, data: {}, layers: () => setLayers(set, space, anatomy) };
}

function reportOf(inputs: Input[]): ViewReport {
  const sum = (of: (input: Input) => number): number => inputs.reduce((total, input) => total + of(input), 0);
  const distinct = (of: (input: Input) => string | undefined): string[] => [
    ...new Set(inputs.flatMap((input) => of(input) ?? [])),
  ];
  return {
    files: inputs.length,
    formats: distinct(({ format }) => format),
    cells: inputs.some(({ cells }) => cells) ? sum(({ cells }) => cells?.cellCount ?? 0) : undefined,
    triangles: sum(({ mesh, cells }) => (cells ? 0 : mesh.triangles.length / 3)),
    segments: sum(({ segments }) => (segments?.length ?? 0) / 2),
    vertices: sum(({ mesh, cells }) => (cells ?? mesh).positions.length / 3),
    bounds: boundsOf(Float64Array.from(inputs.flatMap(({ mesh }) => boundsOf(mesh.positions) ?? []))),
    units: distinct(({ unit }) => unit),
  };
}

export const view: Operation<object, ViewReport> = {
  name: 'view',
  title: 'View Together',
  summary: 'Shows meshes as they are in their files.',
  examples: [],
  inputs: { min: 1, max: Infinity, usage: 'FILE...', exact: true },
  options: {},
  run(inputs, _, context) {
    const [first, second] = inputs;
    if (first.set && !second) return viewOfSet(first, first.set, context);
    return {
      report: reportOf(inputs),
      data: {},
      layers: () => (second ? layersTogether(inputs, context.arena) : layersAsRead(first)),
    };
  },
  describe({ files, formats, cells, triangles, segments, vertices, bounds, units, set }) {
    const unitRows = units.length > 0 ? [{ label: 'Unit', value: units.join(', ') }] : [];
    if (set) return [...describeSet(set).map((row) => ({ ...row, headline: false })), ...unitRows];
    const rows = [
      files > 1 && { label: 'Files', value: count(files) },
      cells !== undefined && { label: 'Cells', value: count(cells) },
      triangles > 0 && { label: 'Triangles', value: count(triangles) },
      segments > 0 && { label: 'Segments', value: count(segments) },
      { label: triangles > 0 ? 'Vertices' : 'Points', value: count(vertices) },
      formats.length > 0 && { label: 'Format', value: formats.join(', ').toUpperCase() },
      bounds !== null && { label: 'Size', value: sizeOf(bounds) },
      ...unitRows,
    ];
    return rows.filter((row) => row !== false);
  },
};
