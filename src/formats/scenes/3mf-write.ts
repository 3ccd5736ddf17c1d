/** 3MF. An object must be a solid of its own, so parts that are only patches of a surface become triangle sets. */
import { edgeRingsOf } from '../../geometry/mesh/edge-rings';
import { leaksCancel, leaksOf } from '../../geometry/mesh/leaks';
import { massPropertiesOf } from '../../geometry/mesh/measures';
import { SubMeshes, withoutCollapsed } from '../../geometry/mesh/sub-meshes';
import type { SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { weld } from '../../geometry/mesh/weld';
import { Arena } from '../../geometry/runtime/arena';
import { Refusal } from '../../geometry/runtime/problems';
import type { Part, SurfaceOptions } from '../format';
import { LIMITS, tooMany } from '../limits';
import { cornersOfRun, coveringRuns } from '../parts';
import { PieceWriter } from '../piece-writer';
import { xmlText } from '../xml';
import {
  CORE,
  DEFAULT_UNIT,
  MODEL_RELATIONSHIP,
  RELATIONSHIPS_PART,
  TRIANGLE_SETS,
  USUAL_ROOT_PART,
  unitCalled,
} from './3mf-schema';
import { zipped } from './zip';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const PACKAGE_SCHEMAS = 'http://schemas.openxmlformats.org/package/2006';

const CONTENT_TYPES = `${DECLARATION}<Types xmlns="${PACKAGE_SCHEMAS}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="model" ContentType="application/vnd.ms-package.3dmanufacturing-3dmodel+xml"/>
</Types>
`;

const RELATIONSHIPS = `${DECLARATION}<Relationships xmlns="${PACKAGE_SCHEMAS}/relationships">
<Relationship Id="rel0" Target="/${USUAL_ROOT_PART}" Type="${MODEL_RELATIONSHIP}"/>
</Relationships>
`;

interface MeshObject {
  name: string;
  mesh: SurfaceMesh;
  closed: boolean;
  triangleSets: Part[];
}

/** 3MF joins triangles by their vertex ids, so a mesh that is open by those is welded. */
function connected(mesh: SurfaceMesh, arena: Arena): Pick<MeshObject, 'mesh' | 'closed'> {
  const leaksIn = ({ positions, triangles }: SurfaceMesh) =>
    arena.scope(() => leaksOf(triangles, edgeRingsOf(triangles, positions.length / 3, arena)));
  if (leaksIn(mesh).length === 0) return { mesh, closed: true };
  const welded = weld(mesh, arena);
  const triangles = withoutCollapsed(welded.triangles);
  return { mesh: welded, closed: leaksCancel(welded.positions, triangles, leaksIn({ ...welded, triangles })) };
}

/** Undefined unless each run is a solid. A cavity that is a part of its own is none. */
function solidsOf(mesh: SurfaceMesh, runs: Part[], arena: Arena, areSolids = false): MeshObject[] | undefined {
  const pieces = new SubMeshes(mesh.positions);
  const solids: MeshObject[] = [];
  for (const run of runs) {
    const { positions, corners } = pieces.of(cornersOfRun(mesh.triangles, run));
    const piece = connected({ positions, triangles: corners }, arena);
    if (!piece.closed || (!areSolids && massPropertiesOf(piece.mesh) === null)) return undefined;
    solids.push({ ...piece, name: run.name, triangleSets: [] });
  }
  return solids;
}

function objectsOf(mesh: SurfaceMesh, { parts, separate }: SurfaceOptions): MeshObject[] {
  const arena = new Arena();
  const runs = coveringRuns(parts, mesh.triangles.length / 3);
  if (runs.length <= 1) return runs.map(({ name }) => ({ ...connected(mesh, arena), name, triangleSets: [] }));
  return solidsOf(mesh, runs, arena, separate) ?? [{ ...connected(mesh, arena), name: '', triangleSets: runs }];
}

/** 3MF forbids collapsed triangles. Gives the runs as they lie among those that were written. */
function writeTriangles(out: PieceWriter, triangles: Uint32Array, runs: Part[]): Part[] {
  let written = 0;
  return runs.map((run) => {
    const corners = withoutCollapsed(cornersOfRun(triangles, run));
    for (let i = 0; i < corners.length; i += 3) {
      out.ascii('<triangle v1="').number(corners[i]).ascii('" v2="');
      out.number(corners[i + 1]).ascii('" v3="');
      out.number(corners[i + 2]).ascii('"/>\n');
    }
    written += corners.length / 3;
    return { name: run.name, firstTriangle: written - corners.length / 3, triangleCount: corners.length / 3 };
  });
}

function writeTriangleSets(out: PieceWriter, runs: Part[]): void {
  const ranges = new Map<string, string>();
  for (const { name, firstTriangle, triangleCount } of runs) {
    const range = `<t:refrange startindex="${firstTriangle}" endindex="${firstTriangle + triangleCount - 1}"/>`;
    if (name.trim() && triangleCount > 0) ranges.set(name, (ranges.get(name) ?? '') + range);
  }
  if (ranges.size === 0) return;
  out.ascii('<t:trianglesets>\n');
  for (const [i, [name, content]] of [...ranges].entries())
    out.utf8(`<t:triangleset name="${xmlText(name)}" identifier="part${i + 1}">${content}</t:triangleset>\n`);
  out.ascii('</t:trianglesets>\n');
}

function writeObject(out: PieceWriter, { name, mesh, closed, triangleSets }: MeshObject, id: number): void {
  const { positions, triangles } = mesh;
  out.utf8(`<object id="${id}" type="${closed ? 'model' : 'surface'}"${name && ` name="${xmlText(name)}"`}>\n`);
  out.ascii('<mesh>\n<vertices>\n');
  for (let i = 0; i < positions.length; i += 3) {
    out.ascii('<vertex x="').number(positions[i]).ascii('" y="');
    out.number(positions[i + 1]).ascii('" z="');
    out.number(positions[i + 2]).ascii('"/>\n');
  }
  out.ascii('</vertices>\n<triangles>\n');
  const runs = writeTriangles(out, triangles, coveringRuns(triangleSets, triangles.length / 3));
  out.ascii('</triangles>\n');
  writeTriangleSets(out, runs);
  out.ascii('</mesh>\n</object>\n');
}

function modelPieces(objects: MeshObject[], { unit = '', separate }: SurfaceOptions): Uint8Array[] {
  const sets = objects.some(({ triangleSets }) => triangleSets.length > 0) ? ` xmlns:t="${TRIANGLE_SETS}"` : '';
  const out = new PieceWriter().ascii(DECLARATION);
  out.ascii(`<model unit="${(unitCalled(unit) ?? DEFAULT_UNIT).keyword}" xml:lang="und" xmlns="${CORE}"${sets}>\n`);
  out.ascii('<metadata name="Application">Exact Mesh</metadata>\n<resources>\n');
  for (const [i, object] of objects.entries()) writeObject(out, object, i + 1);
  // A slicer may move build items apart, but not the components of one.
  const ids = objects.map((_, i) => i + 1);
  const isAssembly = objects.length > 1 && !separate;
  if (isAssembly) {
    out.ascii(`<object id="${objects.length + 1}" type="model">\n<components>\n`);
    for (const id of ids) out.ascii(`<component objectid="${id}"/>\n`);
    out.ascii('</components>\n</object>\n');
  }
  out.ascii('</resources>\n<build>');
  for (const id of isAssembly ? [objects.length + 1] : ids) out.ascii(`<item objectid="${id}"/>`);
  return out.ascii('</build>\n</model>\n').finish();
}

export function writeThreeMf(mesh: SurfaceMesh, options: SurfaceOptions, name: string): Uint8Array[] {
  const model = modelPieces(objectsOf(mesh, options), options);
  const bytes = model.reduce((sum, piece) => sum + piece.length, 0);
  if (bytes > LIMITS.bytes)
    throw new Refusal({ ...tooMany('bytes of XML', bytes, LIMITS.bytes), file: name, remedy: 'Save it as .ply.' });
  return zipped([
    ['[Content_Types].xml', new PieceWriter().ascii(CONTENT_TYPES).finish()],
    [RELATIONSHIPS_PART, new PieceWriter().ascii(RELATIONSHIPS).finish()],
    [USUAL_ROOT_PART, model],
  ]);
}
