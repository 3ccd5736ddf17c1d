import { arrangeFully, type Search, searchOperands } from '../arrangement/arrangement';
import { type Soup, soupOf } from '../arrangement/soup';
import { edgeRingsOf } from '../mesh/edge-rings';
import { areaOf, type MassProperties, massPropertiesOf } from '../mesh/measures';
import { type Bounds, boundsOf, type SurfaceMesh } from '../mesh/surface-mesh';
import { isManifold, topologyOf } from '../mesh/topology';
import { weld } from '../mesh/weld';
import type { Context } from '../runtime/context';
import { boundaryOf, nearestMesh } from './boundary';
import { measure } from './measure';
import { closedOperands, type Operands, type Resolved } from './operands';
import { inAny } from './rules';

export interface Inspection {
  triangles: number;
  /** Distinct positions that triangles use. */
  vertices: number;
  closed: boolean;
  manifold: boolean;
  selfIntersecting: boolean;
  shells: number;
  /** Summed over the shells of a closed manifold, otherwise null. */
  genus: number | null;
  /** By the inside rule. Null if the mesh is open, like `centroid` and `inertia`. */
  volume: number | null;
  /** Of all triangles, inner ones too. */
  area: number;
  centroid: MassProperties['centroid'] | null;
  /** About the centroid, at density 1. */
  inertia: MassProperties['inertia'] | null;
  /** Null if there are no points. */
  bounds: Bounds | null;
}

export interface Inspected {
  facts: Inspection;
  operands: Operands;
  /** The mesh before anything was done about its leaks, and its contacts with itself. */
  asGiven: { soup: Soup; search: Search };
  /** Missing if the mesh is open. */
  resolved?: Resolved;
}

export function inspectMesh(mesh: SurfaceMesh, context: Context): Inspected {
  const operands = closedOperands([mesh], { closeHoles: false }, context);
  const [closing] = operands.closings;
  const soup = closing ? soupOf([mesh], context.arena) : operands.soup;
  const asGiven = { soup, search: searchOperands(soup, [true], context) };
  const turnedOnly = closing?.changes.every(({ code }) => code !== 'repeated-faces' && code !== 'loose-faces');
  const closed = closing
    ? !closing.holes && turnedOnly === true
    : mesh.triangles.length > 0 || mesh.positions.length === 0;
  const facts: Inspection = {
    triangles: mesh.triangles.length / 3,
    closed,
    ...connectivityOf(mesh, context),
    selfIntersecting: asGiven.search.contacts.length > 0,
    volume: null,
    area: areaOf(mesh),
    centroid: null,
    inertia: null,
    bounds: boundsOf(mesh.positions),
  };
  if (!closed) return { facts, operands, asGiven };
  const search = closing ? searchOperands(operands.soup, [true], context) : asGiven.search;
  const arrangement = arrangeFully(operands.soup, operands.rings, search, context);
  context.progress('Measuring', 0.8);
  const boundary = boundaryOf(arrangement, inAny, context.arena);
  const mass = massPropertiesOf(nearestMesh(boundary, context.arena).mesh);
  return {
    facts: { ...facts, volume: measure(boundary, context).volume, ...mass },
    operands,
    asGiven,
    resolved: { arrangement, search, wasNotClean: false },
  };
}

/** Triangles without an area count here, as long as their corners differ: they hold seams together. */
function connectivityOf(
  mesh: SurfaceMesh,
  { arena }: Context,
): Pick<Inspection, 'vertices' | 'manifold' | 'shells' | 'genus'> {
  return arena.scope(() => {
    const { positions, triangles } = weld(mesh, arena);
    const corners = withoutCollapsed(triangles);
    const vertexCount = positions.length / 3;
    const rings = edgeRingsOf(corners, vertexCount, arena);
    const { vertices, shells, euler } = topologyOf(corners, rings, vertexCount, arena);
    const manifold = isManifold(corners, vertexCount, arena);
    const bordered = rings.some((next, h) => next === h);
    return { vertices, manifold, shells, genus: manifold && !bordered ? shells - euler / 2 : null };
  });
}

function withoutCollapsed(corners: Uint32Array): Uint32Array {
  let kept = 0;
  for (let at = 0; at < corners.length; at += 3) {
    const [a, b, c] = [corners[at], corners[at + 1], corners[at + 2]];
    if (a === b || b === c || c === a) continue;
    corners[kept++] = a;
    corners[kept++] = b;
    corners[kept++] = c;
  }
  return corners.subarray(0, kept);
}
