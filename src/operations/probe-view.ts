/** What is drawn of a probe, over the ghost of its input. */
import { type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { plus } from '../geometry/mesh/vectors';
import { type DepthImage, hitPointsOf } from '../geometry/probe/depth-image';
import { LOCATIONS } from '../geometry/probe/place';
import { NO_HIT, type PlaceColumns, type PlaceTable } from '../geometry/probe/place-table';
import type { Layer, LayerRole, LayerTone } from './layers';
import { type ProbedElement, titleOf } from './probe-report';

/** On the longer side of an image. More would merge into one patch. */
const MOST_DOTS = 96;

export function dots(name: string, role: LayerRole, points: readonly Vec3[], tone?: LayerTone): Layer[] {
  return points.length > 0 ? [{ kind: 'points', name, role, tone, positions: Float64Array.from(points.flat()) }] : [];
}

/** `ends` has two points for each. */
export function strokes(name: string, role: LayerRole, ends: readonly Vec3[], tone?: LayerTone): Layer[] {
  const [positions, segments] = [Float64Array.from(ends.flat()), Uint32Array.from(ends.keys())];
  return ends.length > 0 ? [{ kind: 'lines', name, role, tone, positions, segments }] : [];
}

/** The edge that a point is on, or the normal of its facet. */
export function elementLayers(point: Vec3, { ends, normal }: ProbedElement, scale: number): Layer[] {
  return [
    ...strokes('Edge', 'highlight', ends?.map((end) => end ?? point) ?? [], 'added'),
    ...strokes('Normal', 'highlight', normal ? [point, plus(point, normal, scale / 8)] : [], 'added'),
  ];
}

function pointsWhere({ positions, locations }: PlaceColumns, isChosen: (location: number) => boolean): Vec3[] {
  return [...locations.keys()].filter((row) => isChosen(locations[row])).map((row) => vertexAt(positions, row));
}

export function tableLayers(table: PlaceTable): Layer[] {
  const tones: Record<string, LayerTone> = { inside: 'added', outside: 'removed' };
  const located = LOCATIONS.flatMap((location, code) => {
    const points = pointsWhere(table, (own) => own === code);
    return dots(titleOf(location), tones[location] ? 'result' : 'highlight', points, tones[location]);
  });
  const hits = table.hits ? pointsWhere(table.hits, (location) => location !== NO_HIT) : [];
  return [...located.reverse(), ...dots('Hits', 'result', hits)];
}

export function imageLayers(image: DepthImage): Layer[] {
  const { width, height, origin, right, down } = image;
  const corner = (k: number): Vec3 => plus(plus(origin, right, (k & 1) * width - 0.5), down, (k >> 1) * height - 0.5);
  const positions = hitPointsOf(image, Math.ceil(Math.max(width, height) / MOST_DOTS));
  return [
    ...strokes('Image plane', 'highlight', [0, 1, 1, 3, 3, 2, 2, 0].map(corner)),
    { kind: 'points', name: 'Hits', role: 'result', positions },
  ];
}
