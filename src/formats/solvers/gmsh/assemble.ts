/** From elements to a cell mesh, a surface, lines or points, whichever is the highest dimension. */
import { CellBuilder, type CellShape, distinctIds } from '../../../geometry/cells/cell-builder';
import { LoopList } from '../../../geometry/cells/loops';
import { gathered, usedPoints } from '../../../geometry/cells/used-points';
import type { Polygons } from '../../../geometry/mesh/polygons';
import { emptyMesh } from '../../../geometry/mesh/surface-mesh';
import { IntList } from '../../../geometry/runtime/int-list';
import { counted, type Warning } from '../../../geometry/runtime/problems';
import type { MeshContent } from '../../format';
import { LIMITS, tooMany } from '../../limits';
import { MeshBuilder } from '../../mesh-builder';
import { familyOf, mirrorWedge } from './element-types';
import type { Elements, MshModel, Origin } from './model';
import { distinctElements } from './repeats';
import type { Views } from './views';

/** As Gmsh's own scripts call a group that has only a number. */
const GROUP_WORDS = ['Point', 'Curve', 'Surface', 'Volume'];

interface Points {
  positions: Float64Array;
  /** For each node its point, or −1. */
  numbers: Int32Array;
}

/** All nodes, unless some only bend the elements that are read by their corners. */
function pointsOf(model: MshModel, elements: Elements): Points {
  const { nodeCount, nodeTags, nodes } = model;
  const wanted =
    elements.curvedCount > 0
      ? elements.corners.view()
      : Int32Array.from(nodeTags.subarray(0, nodeCount), (tag) => nodes.find(tag));
  const { kept, numbers } = usedPoints(nodeCount, wanted);
  return { positions: gathered(model.positions, 3, kept), numbers };
}

function groupNames(model: MshModel, dimension: number, { physicals }: Origin): string[] {
  const tags = physicals.filter((tag) => tag !== 0).map(Math.abs);
  const name = (tag: number): string => model.names[dimension].get(tag) || `Physical ${GROUP_WORDS[dimension]} ${tag}`;
  return [...new Set(tags.map(name))];
}

/** The elements of each group, the named groups first. Groups of one name are one. */
function groupsOf(model: MshModel, dimension: number): [name: string, elements: Int32Array][] {
  const groups = new Map([...model.names[dimension].values()].filter(Boolean).map((name) => [name, new IntList()]));
  const listOf = (name: string): IntList => groups.get(name) ?? (groups.set(name, new IntList()).get(name) as IntList);
  const { origins, count } = model.elements[dimension];
  const known = new Map<Origin, IntList[]>();
  let memberships = 0;
  for (let element = 0; element < count; element++) {
    const origin = model.origins[origins.items[element]];
    if (!known.has(origin)) known.set(origin, groupNames(model, dimension, origin).map(listOf));
    const lists = known.get(origin) as IntList[];
    memberships += lists.length;
    if (memberships > LIMITS.triangles) model.stream.refuse(tooMany('group members', memberships, LIMITS.triangles));
    for (const list of lists) list.push(element);
  }
  return Array.from(groups, ([name, list]) => [name, list.view()]);
}

/** A face with a corner that is not kept is on no cell, and is left out. */
function facesOf(elements: Elements, members: Int32Array, numbers: Int32Array): Polygons {
  const faces = new LoopList(members.length);
  for (const element of members) {
    const nodes = elements.cornersOf(element);
    if (nodes.some((node) => numbers[node] < 0)) continue;
    for (const node of nodes) faces.add(numbers[node]);
    faces.end();
  }
  return faces.view();
}

function volumeContent(model: MshModel, views: Views, { positions, numbers }: Points): MeshContent {
  const [, , faces, volumes] = model.elements;
  const distinct = distinctElements(volumes);
  const builder = new CellBuilder(positions, distinct.firsts.length);
  const corners = new Int32Array(8);
  for (const element of distinct.firsts) {
    const count = volumes.cornerCount(element);
    const start = volumes.starts.items[element];
    for (let i = 0; i < count; i++) corners[i] = numbers[volumes.corners.items[start + i]];
    const shape = familyOf(3, count)?.shape as CellShape;
    if (shape === 'wedge') mirrorWedge(corners, 0);
    builder.addCell(shape, corners);
  }
  const fieldWarnings: Warning[] = [];
  const { cells, warnings } = builder.finish({
    ...views.fields(numbers, positions.length / 3, distinct.numbers, distinct.firsts.length, fieldWarnings),
    cellGroups: groupsOf(model, 3).map(([name, members]) => ({
      name,
      members: distinctIds(members.map((element) => distinct.numbers[element])),
    })),
    faceGroups: groupsOf(model, 2).map(([name, members]) => ({ name, faces: facesOf(faces, members, numbers) })),
  });
  return { mesh: emptyMesh(), cells, parts: [], warnings: [...warnings, ...fieldWarnings], dropped: [] };
}

/** Faces may coincide, as where two solids touch. Only a copy for another group is a repeat. */
function distinctFaces({ origins }: MshModel, faces: Elements, version: number): Int32Array {
  const isCopy = (a: number, b: number): boolean =>
    faces.cornersOf(a).every((node, i) => node === faces.cornersOf(b)[i]);
  return distinctElements(faces, (earlier, later) => {
    if (faces.tags[earlier] === faces.tags[later]) return true;
    const [a, b] = [origins[faces.origins.items[earlier]], origins[faces.origins.items[later]]];
    return version < 4 && a.physicals[0] !== b.physicals[0] && (a.entity === b.entity || isCopy(earlier, later));
  }).firsts;
}

function surfaceContent(model: MshModel, { positions, numbers }: Points, version: number): MeshContent {
  const faces = model.elements[2];
  const builder = new MeshBuilder(0, faces.count);
  let origin: Origin | undefined;
  let part = '';
  for (const face of distinctFaces(model, faces, version)) {
    if (origin !== model.origins[faces.origins.items[face]]) {
      origin = model.origins[faces.origins.items[face]];
      const [name = ''] = groupNames(model, 2, { ...origin, physicals: origin.physicals.slice(0, 1) });
      if (name !== part) builder.startPart(name);
      part = name;
    }
    const start = faces.starts.items[face];
    const count = faces.cornerCount(face);
    // Older versions have the face turned over already.
    const turned = version >= 4 && origin.physicals[0] < 0;
    for (let i = 0; i < count; i++)
      builder.addCorner(numbers[faces.corners.items[start + (turned ? (count - i) % count : i)]]);
    builder.endFace();
  }
  return builder.finish(positions);
}

function lineContent(lines: Elements, { positions, numbers }: Points): MeshContent {
  const content = new MeshBuilder(0, 0).finish(positions);
  if (lines.count === 0) return content;
  const { firsts } = distinctElements(lines, (a, b) => lines.origins.items[a] !== lines.origins.items[b]);
  const segments = new Uint32Array(2 * firsts.length).map(
    (_, i) => numbers[lines.corners.items[2 * firsts[i >> 1] + (i & 1)]],
  );
  return { ...content, segments };
}

function elementWarnings({ ghostCount }: MshModel, { curvedCount }: Elements): Warning[] {
  const warnings: Warning[] = [];
  if (curvedCount > 0) {
    const message = `Read ${counted(curvedCount, 'high-order element')} by the corners alone. Where they are curved, that changes the shape and the volume.`;
    warnings.push({ code: 'high-order-cells', message });
  }
  if (ghostCount > 0) {
    const message = `Left out ${counted(ghostCount, 'ghost element')}, which other partitions hold.`;
    warnings.push({ code: 'ghost-cells', message });
  }
  return warnings;
}

export function assemble(model: MshModel, views: Views, version: number): MeshContent {
  const dimension = Math.max(
    1,
    model.elements.findLastIndex(({ count }) => count > 0),
  );
  const elements = model.elements[dimension];
  const points = pointsOf(model, elements);
  const content =
    dimension === 3
      ? volumeContent(model, views, points)
      : dimension === 2
        ? surfaceContent(model, points, version)
        : lineContent(elements, points);
  content.warnings.unshift(...elementWarnings(model, elements));
  if (dimension < 3 && !views.isEmpty) content.dropped.push('fields');
  return content;
}
