import { linkedSoupOf } from '../geometry/boolean/operands';
import { type FlatPlane, largestAxis, planeOf } from '../geometry/level/flatness';
import { regionWithin } from '../geometry/level/outline';
import { looseEndOf, PolygonFilling, regionOfFaces, slantOf } from '../geometry/level/polygon';
import { leaksCancel } from '../geometry/mesh/leaks';
import type { SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import { describePoint } from '../geometry/runtime/problems';
import type { Layer } from './layers';
import { chartsOf, FILLED_LAYER, filledSize, fillOf, refusal, UP } from './level-fill';
import type { LevelOptions, LevelOutcome, PolygonLevelReport } from './level-types';
import type { Input, OperationContext } from './operation';
import { inputLayers, roughly } from './solid-output';

/** Up, for a polygon that faces along z to within the angle below. */
const UP_IN_VIEW: Vec3 = [0, 1, 0];
const LEVEL_ANGLE = 1e-3;

interface Polygon {
  plane: FlatPlane;
  region: SurfaceMesh;
  /** −1 if the input faces the other way than the region. */
  facing: number;
}

function outlinedPolygon({ positions }: SurfaceMesh, segments: Uint32Array, { arena }: OperationContext): Polygon {
  const end = looseEndOf(positions, segments, arena);
  if (end)
    throw refusal(
      'open-outline',
      'A line ends or branches here, so the lines enclose no area.',
      'Close each outline, by ending it on its first point.',
      `near ${describePoint(end)}`,
    );
  const plane = planeOf(positions, segments);
  if (!plane)
    throw refusal(
      'not-flat',
      'Its lines span no plane: they leave every one, or lie on one straight line.',
      'Give outlines that lie in one plane, or a closed surface.',
    );
  return {
    plane,
    region: regionWithin({ positions, segments, axis: largestAxis(plane.normal), inside: 'odd' }, arena),
    facing: 1,
  };
}

/** Null for what is to be taken as a solid. That includes a closed surface, however thin, unless it is exactly flat. */
export function polygonOf({ mesh, segments }: Input, context: OperationContext): Polygon | null {
  const { arena } = context;
  if (mesh.triangles.length === 0) return segments?.length ? outlinedPolygon(mesh, segments, context) : null;
  const plane = planeOf(mesh.positions, mesh.triangles);
  const isClosed = (): boolean => {
    const { soup, leaks } = linkedSoupOf([mesh], arena);
    return leaksCancel(soup.positions, soup.triangles, leaks[0]);
  };
  if (!plane || (plane.deviation > 0 && arena.scope(isClosed))) return null;
  return { plane, ...regionOfFaces(mesh, largestAxis(plane.normal), arena) };
}

export function polygonLevel(
  input: Input,
  { plane, region, facing }: Polygon,
  options: LevelOptions,
  context: OperationContext,
): LevelOutcome {
  const { normal = slantOf(plane, UP) > LEVEL_ANGLE ? UP : UP_IN_VIEW } = options;
  if (slantOf(plane, normal) <= plane.doubt)
    throw refusal(
      'normal-across-polygon',
      'It is flat and faces along the normal, so all of it lies at one level.',
      'Give a --normal that lies in its plane, or leave the option out.',
    );
  const filling = region.triangles.length > 0 ? new PolygonFilling(region, plane, normal, context.arena) : null;
  if (!filling?.hasArea)
    throw refusal(
      'no-area',
      'It encloses no area, so there is nothing to fill.',
      'List each outline once: two that coincide cancel.',
    );
  if (plane.isWarped) {
    const message = `${input.name}: It is flat only to within ${roughly(plane.deviation)}, and is taken as a polygon in one plane.`;
    context.warn({ code: 'nearly-flat', message });
  }
  const fill = fillOf(filling, options, 'area', context);
  const { offset, depth, fraction, centroid } = fill;
  const report: PolygonLevelReport = {
    subject: 'polygon',
    normal,
    offset,
    depth,
    fraction,
    area: filledSize(filling, fill, options),
    totalArea: filling.sizeOf(1),
    centroid,
    capLength: fill.capSize,
  };
  const { mesh, cut } = filling.filledPart(fill);
  if (facing < 0) mesh.triangles.reverse();
  const { name, segments } = input;
  const whole: Layer[] =
    input.mesh.triangles.length === 0 && segments
      ? [{ kind: 'lines', name, role: 'input', positions: input.mesh.positions, segments }]
      : inputLayers([input]);
  return {
    report,
    data: { mesh },
    product: { kind: 'surface', mesh },
    layers: () => [
      ...whole,
      { kind: 'surface', name: FILLED_LAYER, role: 'result', mesh },
      { kind: 'lines', name: 'Level', role: 'highlight', positions: mesh.positions, segments: cut },
    ],
    charts: () => chartsOf(filling, fill, 'Area'),
  };
}
