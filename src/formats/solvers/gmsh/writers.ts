/** Cell meshes and surfaces as Gmsh's elements. */
import type { CellMesh, Group } from '../../../geometry/cells/cell-mesh';
import { CELL_SHAPES, shapedCellsOf } from '../../../geometry/cells/cell-shapes';
import { selectLoops } from '../../../geometry/cells/loops';
import { usedPoints } from '../../../geometry/cells/used-points';
import type { Polygons } from '../../../geometry/mesh/polygons';
import { IntList } from '../../../geometry/runtime/int-list';
import { counted, Refusal } from '../../../geometry/runtime/problems';
import type { CellWriter, Part, SurfaceWriter } from '../../format';
import { listed } from '../listed';
import { Renamer } from '../renamer';
import { familyOf, mirrorWedge } from './element-types';
import { type ElementList, gmshName, writeMsh } from './write';

function volumeElements(cells: CellMesh, file: string): Polygons {
  const { shapes, corners: listing } = shapedCellsOf(cells);
  const { starts } = listing;
  const corners = listing.corners.slice();
  const misfits: number[] = [];
  for (let cell = 0; cell < cells.cellCount; cell++) {
    const shape = familyOf(3, starts[cell + 1] - starts[cell])?.shape;
    if (!shape || shape !== CELL_SHAPES[shapes[cell]]) misfits.push(cell);
    else if (shape === 'wedge') mirrorWedge(corners, starts[cell]);
  }
  if (misfits.length === 0) return { starts, corners };
  throw new Refusal({
    code: 'unsupported-cells',
    file,
    place: `cell ${misfits[0]}`,
    reason: `Gmsh's format has only tetrahedra, pyramids, wedges and hexahedra, and the mesh has ${counted(misfits.length, 'other polyhedron', 'other polyhedra')}.`,
    remedy: 'Save it as .vtu, .vtk or .foam, which hold any polyhedron.',
  });
}

/** The faces that are in some group. Each gets its owner's values, since meshio wants a value on every element. */
function groupedFaces({ faces, owner }: CellMesh, groups: Group[]): ElementList {
  const members = new IntList();
  for (const group of groups) for (const face of group.members) members.push(face);
  const { kept, numbers } = usedPoints(owner.length, members.view());
  return {
    dimension: 2,
    elements: selectLoops(faces, kept),
    groups: groups.map(({ name, members }) => ({ name, members: members.map((face) => numbers[face]) })),
    items: kept.map((face) => owner[face]),
  };
}

export const writeGmshCells: CellWriter = (cells, { ascii }, file) => {
  const renamer = new Renamer(gmshName);
  const volumes = { dimension: 3, elements: volumeElements(cells, file), groups: renamer.renamed(cells.cellGroups) };
  const content = {
    positions: cells.positions,
    lists: [volumes, groupedFaces(cells, renamer.renamed(cells.faceGroups))],
    nodeFields: renamer.renamed(cells.pointFields),
    elementFields: renamer.renamed(cells.cellFields),
  };
  const warnings = renamer.warnings('Gmsh');
  const typed = cells.faceGroups
    .filter(({ type }) => type && type !== 'patch')
    .map(({ name, type }) => `${name} (${type})`);
  if (typed.length > 0)
    warnings.push({
      code: 'patch-types-dropped',
      message: `Gmsh's groups have no type, so these lose theirs: ${listed(typed)}.`,
    });
  return { pieces: writeMsh(content, !ascii), warnings };
};

function evenLists(corners: Uint32Array, length: number): Polygons {
  return { starts: new Uint32Array(corners.length / length + 1).map((_, i) => length * i), corners };
}

/** The polygons, if they are triangles and quadrangles, and the triangles are just those split. */
function surfaceElements(triangles: Uint32Array, polygons?: Polygons): Polygons {
  if (!polygons) return evenLists(triangles, 3);
  const { starts, corners } = polygons;
  const fit = starts.every((start, i) => i === 0 || start - starts[i - 1] <= 4);
  return fit && corners.length - 2 * (starts.length - 1) === triangles.length / 3 ? polygons : evenLists(triangles, 3);
}

function partGroups(parts: Part[], { starts }: Polygons): ElementList['groups'] {
  const groups = new Map(parts.map(({ name }) => [name, new IntList()]));
  let face = 0;
  const trianglesBefore = (): number => starts[face] - 2 * face;
  for (const { name, firstTriangle, triangleCount } of parts.toSorted((a, b) => a.firstTriangle - b.firstTriangle))
    for (; face + 1 < starts.length && trianglesBefore() < firstTriangle + triangleCount; face++)
      if (trianglesBefore() >= firstTriangle) groups.get(name)?.push(face);
  return new Renamer(gmshName).renamed(Array.from(groups, ([name, members]) => ({ name, members: members.view() })));
}

export const writeGmshSurface: SurfaceWriter = (
  { positions, triangles },
  { ascii, polygons, segments, parts = [] },
) => {
  const faces = surfaceElements(triangles, polygons);
  const lists: ElementList[] = [{ dimension: 2, elements: faces, groups: partGroups(parts, faces) }];
  if (segments?.length) lists.push({ dimension: 1, elements: evenLists(segments, 2), groups: [] });
  else if (triangles.length === 0) {
    const points = new Uint32Array(positions.length / 3).map((_, i) => i);
    lists.push({ dimension: 0, elements: evenLists(points, 1), groups: [] });
  }
  return writeMsh({ positions, lists }, !ascii);
};
