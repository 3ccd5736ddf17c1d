import type { Boundary } from '../boolean/boundary';
import { measureFaces } from '../boolean/measure';
import { type Finishing, resultOf, type SolidResult } from '../boolean/result';
import type { Context } from '../runtime/context';
import { type Anatomy, endsOf, indicesOf, isClosed, isOpen, LOOSE, MISSING, ON_FRAME } from './anatomy';
import { firstFarVertex, isFrameFacet, isIn, type NefSet } from './nef-set';
import { contextFor } from './overlay';
import { type SetSpace, trianglesOf } from './set-space';
import { totalArea, totalLength } from './sizes';

/** A measure is null where it is infinite. */
export interface SetFigures {
  vertices: number;
  edges: number;
  facets: number;
  /** The outer one included. */
  volumes: number;
  empty: boolean;
  bounded: boolean;
  closed: boolean;
  open: boolean;
  volume: number | null;
  /** Of the surface of its volume. */
  area: number | null;
  /** The facets, edges and vertices that are in the set, though nothing larger at them is. */
  sheets: number;
  sheetArea: number | null;
  wires: number;
  wireLength: number | null;
  lonePoints: number;
  /** Those that are not in the set, though something larger at them is. */
  excluded: { facets: number; edges: number; vertices: number };
  labels?: { name: string; volume: number | null }[];
}

type Holds = (mark: number) => boolean;

function hasBoundedVolume(set: NefSet, holds: Holds): boolean {
  const reachesFrame = (mark: number, facet: number): boolean => holds(mark) && isFrameFacet(set, facet);
  return !holds(set.volumes[0]) && !set.facets.marks.some(reachesFrame);
}

/** The outward surface of the volumes whose marks `holds` accepts. It lies in the arena. */
function boundaryOfVolumes({ facets, volumes }: NefSet, space: SetSpace, holds: Holds, { arena }: Context): Boundary {
  const outwards = (facet: number): number =>
    +holds(volumes[facets.sides[2 * facet]]) - +holds(volumes[facets.sides[2 * facet + 1]]);
  const chosen = trianglesOf(space, outwards);
  return {
    soup: space.soup,
    points: space.points,
    corners: arena.copyOf(new Int32Array(chosen.triangles).map((vertex) => space.pointOf[vertex])),
    planes: chosen.facets.map((facet) => (outwards(facet) > 0 ? facet : ~facet)),
    operands: chosen.facets.map((facet) => volumes[facets.sides[2 * facet + +(outwards(facet) < 0)]] - 1),
    firstPiece: chosen.facets.length,
  };
}

/** The closure of the interior, rounded. Its labels count the set's from 0. Null if it has no end. */
export function regularSolidOf(
  set: NefSet,
  space: SetSpace,
  finishing: Finishing,
  context: Context,
): SolidResult | null {
  if (!hasBoundedVolume(set, isIn)) return null;
  return resultOf(boundaryOfVolumes(set, space, isIn, context), finishing, contextFor(space.soup, context));
}

export function figuresOf(set: NefSet, space: SetSpace, anatomy: Anatomy, context: Context): SetFigures {
  const { facets, edges, vertices } = anatomy;
  const measuresOf = (holds: Holds): Pick<SetFigures, 'volume' | 'area'> => {
    if (!hasBoundedVolume(set, holds)) return { volume: null, area: null };
    const { points, corners } = boundaryOfVolumes(set, space, holds, context);
    return measureFaces(points, corners, space.exponent, contextFor(space.soup, context));
  };
  const finite = (corners: Uint32Array, total: typeof totalArea): number | null =>
    corners.some((vertex) => vertex >= firstFarVertex(set))
      ? null
      : total(
          space,
          corners.map((vertex) => space.pointOf[vertex]),
        );
  const countOf = (kinds: Int32Array, kind: number): number => indicesOf(kinds, kind).length;
  const labels = set.labels.map((name, k) => ({ name, volume: measuresOf((mark) => mark === k + 1).volume }));
  return {
    vertices: firstFarVertex(set),
    edges: edges.length - countOf(edges, ON_FRAME),
    facets: facets.length - countOf(facets, ON_FRAME),
    volumes: set.volumes.length - (set.frame ? 1 : 0),
    empty: vertices.length === 0 && !isIn(set.volumes[0]),
    bounded: !set.frame && !isIn(set.volumes[0]),
    closed: isClosed(anatomy),
    open: isOpen(set),
    ...measuresOf(isIn),
    sheets: countOf(facets, LOOSE),
    sheetArea: finite(trianglesOf(space, (facet) => +(facets[facet] === LOOSE)).triangles, totalArea),
    wires: countOf(edges, LOOSE),
    wireLength: finite(endsOf(set, indicesOf(edges, LOOSE)), totalLength),
    lonePoints: countOf(vertices, LOOSE),
    excluded: {
      facets: countOf(facets, MISSING),
      edges: countOf(edges, MISSING),
      vertices: countOf(vertices, MISSING),
    },
    ...(labels.length > 0 && { labels }),
  };
}
