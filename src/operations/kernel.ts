import type { Rounded, Rounding } from '../geometry/boolean/rounding';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { Dimension } from '../geometry/convex/polytope';
import type { CellKernels } from '../geometry/kernel/cell-kernels';
import { type Kernel, type KernelShape, kernelOf } from '../geometry/kernel/kernel';
import { roundStar } from '../geometry/kernel/round-star';
import { kernelOfShell } from '../geometry/kernel/shell-kernel';
import { emptyMesh, type SurfaceMesh, type Vec3 } from '../geometry/mesh/surface-mesh';
import type { Warning } from '../geometry/runtime/problems';
import { count, figure, figures } from './figures';
import { type CellKernelFigures, describeCellKernels, kernelsOfCells } from './kernel-cells';
import { kernelLayers } from './kernel-layers';
import type { Input, Operation, OperationContext, ReportRow } from './operation';
import { SOLID_OPTIONS, type Solid, type SolidOptions, solidOf } from './solid-input';
import { inputLayers, roundingRow, warnOfRounding } from './solid-output';

export interface KernelOptions extends SolidOptions {
  exists: boolean;
}

/** For a cell mesh, the first four fields are about all its cells together, and it has the further ones. */
export interface KernelReport extends Partial<CellKernelFigures> {
  starShaped: boolean;
  /** −1 empty, 0 a point, 1 a segment, 2 a polygon, 3 a solid. */
  dimension: Dimension;
  /** Null if `exists` left a solid kernel unbuilt. */
  volume: number | null;
  /** The kernel's share of the solid's volume, from 0 to 1. */
  volumeRatio: number | null;
  /** A point that sees the whole solid, deep inside the kernel. */
  point: Vec3 | null;
  /** The ball of this radius round `point` lies in the kernel. */
  radius: number | null;
  /** The corners of a kernel without volume: a polygon's in order, a segment's ends, or the one point. */
  corners: Vec3[] | null;
  /** Two to four input triangles, counted from 0, that no point can see together. −1 is one that fills a hole. */
  conflict: number[] | null;
  /** Of the saved surface. Null with `exists`. */
  triangles: number | null;
  rounding: Rounding | null;
}

export interface KernelData extends Partial<CellKernels> {
  /** The kernel's closed surface. It has no triangles if the kernel has no volume, or with `exists`. */
  mesh: SurfaceMesh;
  /** A cell mesh with the kernels' fields added. */
  cells?: CellMesh;
}

type Saved = Pick<Rounded, 'mesh' | 'rounding'>;

const SHAPE_NAMES = ['empty', 'point', 'segment', 'polygon', 'solid'];
const MOST_CORNER_ROWS = 8;

function pointWarning({ inner, dimension }: Kernel): Warning | null {
  if (inner?.location === 'outside') {
    const message =
      'No point with double coordinates was found in the kernel. The point given is its middle, rounded, and lies just outside.';
    return { code: 'point-outside-kernel', message };
  }
  if (inner?.location === 'boundary' && dimension === 3) {
    const message =
      'The kernel is so thin that no point with double coordinates was found strictly inside. The point given lies on its boundary.';
    return { code: 'point-on-boundary', message };
  }
  return null;
}

function rounded({ mesh, shift }: KernelShape, centre: Vec3, context: OperationContext): Saved {
  // A convex polytope whose vertices stay where they are needs no search.
  if (shift === 0 && context.precision === 'float64') return { mesh, rounding: { valid: true, maxShift: 0 } };
  context.progress('Rounding', 0.8);
  const result = roundStar(mesh, centre, context.precision, context);
  const rounding = { ...result.rounding, maxShift: result.rounding.maxShift + shift };
  warnOfRounding({ ...result, rounding }, context);
  return { mesh: result.mesh, rounding };
}

/** A kernel without volume is saved as the empty solid: a sheet or a line would be no operand. */
function savedSurface({ dimension, shape, inner }: Kernel, context: OperationContext): Saved {
  if (dimension === 3 && shape && inner) return rounded(shape, inner.point, context);
  if (dimension >= 0) {
    const message = `The kernel is a ${SHAPE_NAMES[dimension + 1]}, which has no volume, so its mesh is empty. The report lists its corners.`;
    context.warn({ code: 'flat-kernel', message });
  }
  return { mesh: emptyMesh(), rounding: { valid: true, maxShift: 0 } };
}

/** NaN stands for a figure that a double cannot hold. */
function volumesOf({ dimension, shape }: Kernel, solidVolume: number): Pick<KernelReport, 'volume' | 'volumeRatio'> {
  if (shape === null) return { volume: null, volumeRatio: null };
  if (dimension < 3) return { volume: 0, volumeRatio: 0 };
  const { volume } = shape;
  return { volume, volumeRatio: Number.isFinite(solidVolume) ? Math.min(volume / solidVolume, 1) : Number.NaN };
}

/** A clean star-shaped shell is its own boundary, and has no conflict that would need its `sources`. */
function kernelAndSolid(
  inputs: readonly Input[],
  options: KernelOptions,
  context: OperationContext,
): { found: Kernel; solid: Solid } {
  const [{ mesh }] = inputs;
  const shell = kernelOfShell(mesh, options.exists, context);
  if (shell)
    return {
      found: shell.kernel,
      solid: { mesh, planes: mesh, sources: new Int32Array(0), volume: shell.solidVolume },
    };
  const solid = solidOf(inputs, options, context);
  return { found: kernelOf(solid, options.exists, context), solid };
}

function reportOf(found: Kernel, solid: Solid): Omit<KernelReport, 'triangles' | 'rounding'> {
  const { dimension, inner, conflict, shape } = found;
  return {
    starShaped: dimension >= 0,
    dimension,
    ...volumesOf(found, solid.volume),
    point: inner?.point ?? null,
    radius: inner?.radius ?? null,
    corners: shape?.corners ?? null,
    conflict: conflict?.map(({ face }) => solid.sources[face]).sort((a, b) => a - b) ?? null,
  };
}

function describeFlat(corners: Vec3[]): ReportRow[] {
  if (corners.length > MOST_CORNER_ROWS) return [{ label: 'Corners', value: count(corners.length) }];
  return corners.length === 1 ? [] : corners.map((corner, i) => ({ label: `Corner ${i + 1}`, value: figures(corner) }));
}

function describe(report: KernelReport): ReportRow[] {
  const { starShaped, dimension, volume, volumeRatio, point, radius, corners, conflict, triangles, rounding } = report;
  const measured = dimension === 3 && volume !== null;
  const rows: ReportRow[] = [
    { label: 'Star-shaped', value: starShaped ? 'yes' : 'no', headline: !measured },
    { label: 'Kernel', value: SHAPE_NAMES[dimension + 1] },
  ];
  if (measured) {
    rows.unshift({ label: 'Volume', value: figure(volume), headline: true });
    const percent = 100 * (volumeRatio ?? Number.NaN);
    if (Number.isFinite(percent))
      rows.push({ label: 'Share of the solid', value: `${figure(Number(percent.toPrecision(4)))} %` });
  }
  if (point) rows.push({ label: 'Point', value: point.join(', ') });
  if (radius) rows.push({ label: 'Ball radius', value: figure(radius) });
  if (corners) rows.push(...describeFlat(corners));
  if (conflict) {
    const faces = conflict.map((face) => (face < 0 ? 'a filled hole' : face));
    rows.push({ label: 'Conflicting triangles', value: `${faces.join(', ')} (counted from 0)` });
  }
  if (measured && rounding) rows.push({ label: 'Triangles', value: count(triangles ?? 0) }, roundingRow(rounding));
  return rows;
}

export const kernel: Operation<KernelOptions, KernelReport, KernelData> = {
  name: 'kernel',
  title: 'Kernel',
  summary:
    'Finds the points from which the whole solid can be seen, or the faces that rule them out; for a cell mesh, in each cell.',
  examples: ['kernel part.stl -o kernel.obj', 'kernel part.stl --exists --json'],
  inputs: { min: 1, max: 1, usage: 'FILE' },
  options: {
    exists: {
      kind: 'flag',
      default: false,
      label: 'Existence only',
      help: 'Only decide whether there is a kernel, and give a point of it or the faces that conflict.',
    },
    ...SOLID_OPTIONS,
  },
  saves: 'surface',
  savesNothing: { exists: true },
  savesCells: true,
  run(inputs, options, context) {
    if (inputs[0].cells) return kernelsOfCells(inputs[0], inputs[0].cells, context);
    const { found, solid } = kernelAndSolid(inputs, options, context);
    const warning = pointWarning(found);
    if (warning) context.warn(warning);
    const saved = options.exists ? null : savedSurface(found, context);
    return {
      report: {
        ...reportOf(found, solid),
        triangles: saved && saved.mesh.triangles.length / 3,
        rounding: saved?.rounding ?? null,
      },
      data: { mesh: saved?.mesh ?? emptyMesh() },
      product: saved ? { kind: 'surface', mesh: saved.mesh } : undefined,
      layers: () => [...inputLayers(inputs), ...kernelLayers(found, solid.planes)],
    };
  },
  describe: (report) => (report.worstCells ? describeCellKernels(report as CellKernelFigures) : describe(report)),
};
