/** What is drawn of a point set. */

import { vertexAt } from '../geometry/mesh/surface-mesh';
import { type Anatomy, endsOf, indicesOf, LOOSE, MISSING, ON_FRAME, ORDINARY } from '../geometry/nef/anatomy';
import { isIn, type NefSet } from '../geometry/nef/nef-set';
import { type SetSpace, trianglesOf } from '../geometry/nef/set-space';
import type { Layer, LayerRole, LayerTone } from './layers';

export function setLayers(set: NefSet, space: SetSpace, anatomy: Anatomy): Layer[] {
  const { positions } = space.vertices;
  const { marks, sides } = set.facets;
  const surface = (name: string, kind: number, role: LayerRole, tone?: LayerTone): Layer[] => {
    const outwards = (facet: number): number => (isIn(set.volumes[sides[2 * facet]]) ? 1 : -1);
    const isShown = (facet: number): boolean =>
      anatomy.facets[facet] === kind && (kind === MISSING || isIn(marks[facet]));
    const { triangles, facets } = trianglesOf(space, (facet) => (isShown(facet) ? outwards(facet) : 0));
    const isLabelled = set.labels.length > 0 && kind !== MISSING;
    const classes = isLabelled
      ? { names: set.labels, ids: Uint32Array.from(facets, (facet) => marks[facet] - 1) }
      : undefined;
    return triangles.length > 0 ? [{ kind: 'surface', name, role, tone, mesh: { positions, triangles }, classes }] : [];
  };
  const lines = (name: string, kind: number, tone: LayerTone): Layer[] => {
    const segments = endsOf(set, indicesOf(anatomy.edges, kind));
    return segments.length > 0 ? [{ kind: 'lines', name, role: 'highlight', tone, positions, segments }] : [];
  };
  const points = (name: string, kind: number, tone: LayerTone): Layer[] => {
    const chosen = Float64Array.from(
      indicesOf(anatomy.vertices, kind).flatMap((vertex) => vertexAt(positions, vertex)),
    );
    return chosen.length > 0 ? [{ kind: 'points', name, role: 'highlight', tone, positions: chosen }] : [];
  };
  return [
    ...surface('Included boundary', ORDINARY, 'result'),
    ...surface('Excluded boundary', MISSING, 'result', 'removed'),
    ...surface('Sheets', LOOSE, 'result', 'added'),
    ...surface('Goes on without end', ON_FRAME, 'input'),
    ...lines('Wires', LOOSE, 'added'),
    ...lines('Excluded edges', MISSING, 'removed'),
    ...points('Lone points', LOOSE, 'added'),
    ...points('Excluded vertices', MISSING, 'removed'),
  ];
}
