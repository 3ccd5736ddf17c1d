import { type ExactPoint, exponentOf } from '../exact/integers';
import { nextAxis, normalSign } from '../exact/orientation';
import { RationalVertices } from '../exact/rational-vertices';
import { comparePoints, type RationalMesh, scaledPoint } from '../exact/rationals';
import { facingOf, NO_AREA } from '../exact/triangle-sides';
import { boundsOf, extentOf, type SurfaceMesh, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { Welder } from '../mesh/weld';
import type { Arena } from '../runtime/arena';
import { Refusal } from '../runtime/problems';
import type { Triangles } from '../search/box-tree';
import type { Owners } from './windings';

/** What the search for contacts needs to know. Each triangle has an area, and equal positions have equal ids. */
export interface Surface extends Triangles {
  /** A `Facing` for each triangle. */
  facings: Int8Array;
  operands: Int32Array;
  /** With these, all work must stay on one thread. */
  rational?: RationalVertices;
}

/** All operands as one welded surface, in the arena. */
export interface Soup extends Surface, Owners {
  /** A true coordinate is the stored one times 2^exponent. Stored ones are near 1, where the filters work best. */
  exponent: number;
  /** Operand k has the triangles from `starts[k]` up to `starts[k + 1]`. */
  starts: Int32Array;
  /** Each triangle's index in its own mesh. */
  sources: Int32Array;
  /** For each operand, how many triangles were left out for naming a position twice, and for being a line. */
  collapsed: number[];
  flat: number[];
  /** From this vertex on come three for each axis, whose triangle holds everything when seen along that axis. */
  firstFarVertex: number;
  /** For each operand, the ids of its mesh's vertices. */
  vertexIds: Int32Array[];
}

/** Two units in the last place of a float32, as a share of a part's size. */
const ROUNDING_ERROR = 2 ** -22;
/** Unround multiples of the model's size, so that they rarely line up with anything. */
export const FAR_CORNERS = [-37, -29, 41, -31, 3, 43];
const FAR_VERTICES = 9;
/** Beyond this, products of far vertices overflow in every filter. */
const LARGEST_UNSCALED = 2 ** 300;

export function soupOf(meshes: readonly RationalMesh[], arena: Arena): Soup {
  const { exponent, size, smallestExtent } = frameOf(meshes);
  const coordinateCount = meshes.reduce((sum, mesh) => sum + mesh.positions.length + 3 * (mesh.exact?.length ?? 0), 0);
  const triangleCount = meshes.reduce((sum, mesh) => sum + mesh.triangles.length / 3, 0);
  const soup: Soup = {
    positions: arena.take(Float64Array, coordinateCount + 3 * FAR_VERTICES),
    triangles: arena.take(Int32Array, 3 * triangleCount),
    margin: meshes.length > 1 ? ROUNDING_ERROR * smallestExtent : 0,
    facings: arena.take(Int8Array, triangleCount),
    exponent,
    starts: arena.filled(Int32Array, meshes.length + 1),
    operands: arena.take(Int32Array, triangleCount),
    sources: arena.take(Int32Array, triangleCount),
    collapsed: meshes.map(() => 0),
    flat: meshes.map(() => 0),
    firstFarVertex: 0,
    vertexIds: meshes.map(({ positions }) => arena.take(Int32Array, positions.length / 3)),
  };
  arena.scope(() => {
    const welder = new Welder(soup.positions, arena);
    for (const [k, { positions }] of meshes.entries()) weldScaled(positions, 2 ** -exponent, welder, soup.vertexIds[k]);
    soup.firstFarVertex = welder.count;
  });
  const given = weldRationals(soup, meshes);
  soup.positions = soup.positions.subarray(0, 3 * (soup.firstFarVertex + FAR_VERTICES + given.length));
  addFarVertices(soup, size);
  if (given.length > 0) soup.rational = new RationalVertices(soup.positions, given);
  for (const [k, { triangles }] of meshes.entries()) addTriangles(soup, k, triangles, soup.vertexIds[k]);
  const kept = soup.starts[meshes.length];
  soup.triangles = soup.triangles.subarray(0, 3 * kept);
  soup.facings = soup.facings.subarray(0, kept);
  return soup;
}

function weldScaled(positions: Float64Array, scale: number, welder: Welder, ids: Int32Array): void {
  for (let v = 0; v < ids.length; v++) {
    ids[v] = welder.add(scale * positions[3 * v], scale * positions[3 * v + 1], scale * positions[3 * v + 2]);
  }
}

/** Gives the rational vertices ids after the far ones, and returns them. Equal ones have the same nearest doubles. */
function weldRationals({ vertexIds, firstFarVertex, exponent }: Soup, meshes: readonly RationalMesh[]): ExactPoint[] {
  const given: ExactPoint[] = [];
  const nearTo = new Map<number, number[]>();
  meshes.forEach(({ exact = [] }, operand) => {
    const ids = vertexIds[operand];
    exact.forEach((unscaled, vertex) => {
      if (!unscaled) return;
      const point = scaledPoint(unscaled, -exponent);
      const near = nearTo.get(ids[vertex]) ?? [];
      let index = near.find((other) => comparePoints(given[other], point) === 0);
      if (index === undefined) {
        index = given.push(point) - 1;
        nearTo.set(ids[vertex], [...near, index]);
      }
      ids[vertex] = firstFarVertex + FAR_VERTICES + index;
    });
  });
  return given;
}

function normalSignsOf(rational: RationalVertices): typeof normalSign {
  return (_, a, b, c, axis) => rational.orient2d(a, b, c, nextAxis(axis), nextAxis(nextAxis(axis)));
}

function addTriangles(soup: Soup, operand: number, corners: Uint32Array, ids: Int32Array): void {
  const { positions, triangles, facings, sources } = soup;
  const signAlong = soup.rational ? normalSignsOf(soup.rational) : normalSign;
  let count = soup.starts[operand];
  for (let source = 0; 3 * source < corners.length; source++) {
    const a = ids[corners[3 * source]];
    const b = ids[corners[3 * source + 1]];
    const c = ids[corners[3 * source + 2]];
    const facing = facingOf(positions, a, b, c, signAlong);
    if (facing === NO_AREA) {
      (a === b || b === c || c === a ? soup.collapsed : soup.flat)[operand]++;
      continue;
    }
    triangles[3 * count] = a;
    triangles[3 * count + 1] = b;
    triangles[3 * count + 2] = c;
    facings[count] = facing;
    sources[count++] = source;
  }
  soup.operands.fill(operand, soup.starts[operand], count);
  soup.starts[operand + 1] = count;
}

function addFarVertices(soup: Soup, size: number): void {
  soup.positions.fill(0, 3 * soup.firstFarVertex);
  for (let axis = 0; axis < 3; axis++) {
    for (let corner = 0; corner < 3; corner++) {
      const at = 3 * (soup.firstFarVertex + 3 * axis + corner);
      soup.positions[at + nextAxis(axis)] = size * FAR_CORNERS[2 * corner];
      soup.positions[at + nextAxis(nextAxis(axis))] = size * FAR_CORNERS[2 * corner + 1];
    }
  }
}

interface Frame {
  exponent: number;
  /** A power of two above half of every stored coordinate. */
  size: number;
  smallestExtent: number;
}

function frameOf(meshes: readonly SurfaceMesh[]): Frame {
  const boxes = meshes.map((mesh) => boundsOf(mesh.positions)).filter((box) => box !== null);
  const bounds = boundsOf(Float64Array.from(boxes.flat())) ?? [0, 0, 0, 0, 0, 0];
  const largest = Math.max(...bounds.map(Math.abs));
  const magnitude = Math.max(exponentOf(largest), -1000);
  const scalable = magnitude <= 0 || meshes.every((mesh) => noneBelow(mesh.positions, 2 ** (magnitude - 1022)));
  if (!scalable && largest > LARGEST_UNSCALED) {
    throw new Refusal({
      code: 'coordinate-range',
      reason: 'The largest and the smallest coordinates are more than 300 orders of magnitude apart.',
      remedy: 'Keep coordinates that are not zero between 1e-100 and 1e100.',
    });
  }
  const exponent = scalable ? magnitude : 0;
  const size = 2 ** (magnitude - exponent);
  const smallestExtent = boxes.reduce((least, box) => Math.min(least, extentOf(box) * 2 ** -exponent), 4 * size);
  return { exponent, size, smallestExtent };
}

function noneBelow(values: Float64Array, limit: number): boolean {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < limit && values[i] !== 0) return false;
  return true;
}

/** A vertex in true coordinates. */
export function truePosition({ positions, exponent }: Pick<Soup, 'positions' | 'exponent'>, vertex: number): Vec3 {
  const [x, y, z] = vertexAt(positions, vertex);
  return [x * 2 ** exponent, y * 2 ** exponent, z * 2 ** exponent];
}
