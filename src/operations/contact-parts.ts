/** The parts that `contact` compares. */
import type { Part } from '../formats/format';
import { cornersOfRun, coveringRuns } from '../formats/parts';
import { edgeRingsOf } from '../geometry/mesh/edge-rings';
import { leaksOf } from '../geometry/mesh/leaks';
import { type SurfaceMesh, vertexAt } from '../geometry/mesh/surface-mesh';
import { weld } from '../geometry/mesh/weld';
import { anatomyOf, endsOf, indicesOf, isClosed, LOOSE } from '../geometry/nef/anatomy';
import { isIn, type NefSet } from '../geometry/nef/nef-set';
import type { ClosedPiece } from '../geometry/nef/pieces';
import { spaceOf, trianglesOf } from '../geometry/nef/set-space';
import { type MeshSource, piecesOfMesh } from '../geometry/nef/sources';
import type { Arena } from '../geometry/runtime/arena';
import { Refusal } from '../geometry/runtime/problems';
import type { Input, OperationContext } from './operation';
import { type SetInputOptions, sourcesOf } from './set-input';

const UNNAMED = '(no name)';

/** Only the vertices that `corners` names, in that order. */
export function compacted(pointAt: (vertex: number) => number[], corners: readonly number[]): SurfaceMesh {
  const numbers = new Map([...new Set(corners)].map((vertex, k) => [vertex, k]));
  return {
    positions: Float64Array.from([...numbers.keys()].flatMap(pointAt)),
    triangles: Uint32Array.from(corners, (vertex) => numbers.get(vertex) as number),
  };
}

function meshOfRuns({ positions, triangles }: SurfaceMesh, runs: readonly Part[]): SurfaceMesh {
  return compacted(
    (vertex) => vertexAt(positions, vertex),
    runs.flatMap((run) => [...cornersOfRun(triangles, run)]),
  );
}

function isWatertight(mesh: SurfaceMesh, arena: Arena): boolean {
  const { positions, triangles } = weld(mesh);
  return arena.scope(() => leaksOf(triangles, edgeRingsOf(triangles, positions.length / 3, arena)).length === 0);
}

/** Runs of one name are one part, unless each is closed by itself, as the copies of a bolt in an assembly are. */
function groupsOf({ mesh, parts }: Input, arena: Arena): { name: string; runs: Part[] }[] {
  const byName = new Map<string, Part[]>();
  for (const run of coveringRuns(parts, mesh.triangles.length / 3, UNNAMED))
    if (!byName.get(run.name)?.push(run)) byName.set(run.name, [run]);
  return [...byName].flatMap(([name, runs]) =>
    runs.length > 1 && runs.every((run) => isWatertight(meshOfRuns(mesh, [run]), arena))
      ? runs.map((run, copy) => ({ name: `${name} #${copy + 1}`, runs: [run] }))
      : { name, runs },
  );
}

/** The inputs, or the named parts of the only one. The names in a cell mesh are those of patches, and not of parts. */
export function partsOf(inputs: Input[], arena: Arena): Input[] {
  if (inputs.length > 1) return inputs;
  const [{ mesh, cells, beforeTurn }] = inputs;
  const groups = cells ? [] : groupsOf(inputs[0], arena);
  if (groups.length < 2) {
    throw new Refusal({
      code: 'one-part',
      input: 0,
      reason: 'It has no two named parts, so there is nothing to compare.',
      remedy: 'Give two or more files, or one with several named objects, such as a 3MF, glTF or OBJ assembly.',
    });
  }
  return groups.map(({ name, runs }) => ({
    name,
    mesh: meshOfRuns(mesh, runs),
    beforeTurn: beforeTurn && { ...beforeTurn, mesh: meshOfRuns(beforeTurn.mesh, runs) },
  }));
}

/** The closure of a saved set, in its exact coordinates. */
function closureOf(set: NefSet, name: string, context: OperationContext): MeshSource {
  if (set.frame || isIn(set.volumes[0])) {
    const remedy = 'Intersect it with a box first, or use set "a & b".';
    throw new Refusal({ code: 'unbounded-set', file: name, reason: 'The set goes on without end.', remedy });
  }
  const anatomy = anatomyOf(set);
  if (!isClosed(anatomy))
    context.warn({ code: 'set-closed', message: `${name}: The set lacks some of its boundary, and is taken with it.` });
  const space = spaceOf(set, 0, context.arena);
  const isFull = (half: number): number => +isIn(set.volumes[set.facets.sides[half]]);
  const surface = (turnOf: (facet: number) => number): SurfaceMesh | undefined => {
    const { triangles } = trianglesOf(space, turnOf);
    return triangles.length > 0 ? { ...set.points, triangles } : undefined;
  };
  const lonePoints = indicesOf(anatomy.vertices, LOOSE).flatMap((vertex) => [vertex, vertex]);
  return {
    solid: surface((facet) => isFull(2 * facet) - isFull(2 * facet + 1)),
    sheet: surface((facet) => +(anatomy.facets[facet] === LOOSE)),
    wires: { ...set.points, ends: Uint32Array.from([...endsOf(set, indicesOf(anatomy.edges, LOOSE)), ...lonePoints]) },
  };
}

/** For each part. */
export function piecesOf(parts: Input[], options: SetInputOptions, context: OperationContext): ClosedPiece[][] {
  return sourcesOf(parts, options, context).map(({ source, map }, k) =>
    piecesOfMesh('set' in source ? closureOf(source.set, parts[k].name, context) : (source as MeshSource), map),
  );
}
