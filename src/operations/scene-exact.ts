/** Answers the page's questions about what was picked, from the model's own doubles. */
import type { Field, Group } from '../geometry/cells/cell-mesh';
import { type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { firstNotBelow } from '../geometry/runtime/sorted';
import { exactText } from './figures';
import type { CardRow } from './layers';
import { cellIndexOf } from './scene-cell-index';
import type { ExactAnswer, ExactLayer, ExactQuestion, ExactQuestions } from './scene-exact-types';
import { drawnFaces, facesWhere } from './scene-faces';
import type { CellValues } from './scene-grid-types';
import { PickedPlaces } from './scene-places';
import type { Views } from './scene-views';
import { type SceneFaces, SEAM } from './scene-volume-types';

type Row = CellValues['rows'][number];

/** A polyhedron may have hundreds. */
const MOST_CORNERS = 64;

function row(label: string, values: ArrayLike<number>): Row {
  return { label, values: Array.from(values, exactText) };
}

function fieldRows(fields: Field[], item: number, suffix = ''): Row[] {
  return fields.map(({ name, components, values }) =>
    row(name + suffix, values.subarray(components * item, components * (item + 1))),
  );
}

function groupRows(label: string, groups: Group[], member: number): Row[] {
  const holding = groups.filter(({ members }) => members[firstNotBelow(members, member)] === member);
  return holding.length > 0 ? [{ label, values: holding.map(({ name }) => name) }] : [];
}

/** A face of n corners is n − 2 triangles. */
function polygonOf(starts: Uint32Array, triangle: number): number {
  let face = 0;
  while (starts[face + 1] - 2 * (face + 1) <= triangle) face++;
  return face;
}

function triangleValues(layer: ExactLayer, { triangle, corners }: ExactQuestions['triangle']['ask']): CellValues {
  const { positions, order, polygonStarts } = layer;
  const id = order?.[triangle] ?? triangle;
  const face = polygonStarts && polygonStarts.at(-1) !== 3 * (polygonStarts.length - 1) && polygonOf(polygonStarts, id);
  return {
    title: typeof face === 'number' ? `Triangle ${id}, of face ${face}` : `Triangle ${id}`,
    rows: corners.map((vertex, i) => row(`Corner ${i + 1}`, vertexAt(positions, vertex))),
  };
}

/** Both ends of each edge of its faces. Seams are left out, unless it is smooth all round. */
function outlineOf({ positions, triangles, edges }: SceneFaces): Float32Array {
  const endsWithout = (unwanted: number): number[] => {
    const ends: number[] = [];
    for (let at = 0; at < triangles.length; at++) {
      const bits = edges[Math.floor(at / 3)] >> (at % 3);
      if (bits & 1 && !(bits & unwanted)) ends.push(triangles[at], triangles[at % 3 === 2 ? at - 2 : at + 1]);
    }
    return ends;
  };
  const sharp = endsWithout(SEAM);
  const ends = sharp.length > 0 ? sharp : endsWithout(0);
  return Float32Array.from({ length: 3 * ends.length }, (_, i) => positions[3 * ends[Math.floor(i / 3)] + (i % 3)]);
}

function cardRows(card: CardRow[], fields: Field[], cell: number): Row[] {
  const rest = new Map(fieldRows(fields, cell).map((each) => [each.label, each]));
  const rows = card.flatMap(({ label, fields: names, gridCounts, unless }): Row[] => {
    if (!names.every((name) => rest.has(name))) return [];
    const values = names.flatMap((name) => (rest.get(name) as Row).values);
    for (const name of names) rest.delete(name);
    if (values.every((value) => Number(value) === unless)) return [];
    if (!gridCounts) return [{ label, values }];
    const [i, j, k] = cellIndexOf({ counts: gridCounts }).spanOf(Number(values[0]));
    return [{ label, values: [`${values[0]} (i ${i}, j ${j}, k ${k})`] }];
  });
  return [...rows, ...rest.values()];
}

function pointRows(positions: Float64Array, points: Uint32Array): Row[] {
  const listed = Array.from(points.subarray(0, MOST_CORNERS), (point) =>
    row(`Point ${point}`, vertexAt(positions, point)),
  );
  return points.length > MOST_CORNERS ? [...listed, row('Other points', [points.length - MOST_CORNERS])] : listed;
}

export class ExactAnswers {
  private readonly places = new PickedPlaces();

  constructor(
    private readonly layers: (ExactLayer | null)[],
    private readonly views: Views,
  ) {}

  answer(question: ExactQuestion): ExactAnswer['answer'] {
    const layer = this.layers[question.layer];
    if (!layer) return null;
    switch (question.kind) {
      case 'vertex':
        return this.vertex(layer, question);
      case 'triangle':
        return question.corners.every((v) => 3 * v < layer.positions.length) ? triangleValues(layer, question) : null;
      case 'place':
        return this.places.rowsAt(layer, question);
      case 'cell':
        return this.cell(layer, question);
    }
  }

  private vertex(
    { positions, volume = -1 }: ExactLayer,
    { vertex, sheet }: ExactQuestions['vertex']['ask'],
  ): Vec3 | null {
    const id = sheet ? this.views.idsOf(volume, sheet)?.points?.[vertex] : vertex;
    return id !== undefined && 3 * id < positions.length ? vertexAt(positions, id) : null;
  }

  private cell(
    { positions, volume = -1, cellIds, card }: ExactLayer,
    { sheet, face: drawn, near }: ExactQuestions['cell']['ask'],
  ): ExactQuestions['cell']['answer'] {
    const ids = this.views.idsOf(volume, sheet);
    const cell = ids?.cells[drawn];
    if (cell === undefined) return null;
    const { cells } = this.views.interiors[volume];
    const face = ids?.faces?.[drawn];
    const own = drawnFaces(
      cells,
      facesWhere(cells, (each) => cells.owner[each] === cell || cells.neighbour[each] === cell),
    );
    const points = own.ids.points.sort();
    const gap = (point: number): number => Math.hypot(...vertexAt(cells.positions, point).map((x, i) => x - near[i]));
    const nearest = points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
    const rows = [
      ...cardRows(card ?? [], cells.cellFields, cell),
      ...fieldRows(cells.pointFields, nearest, ` at point ${nearest}`),
      ...groupRows('Group', cells.cellGroups, cell),
      ...(face === undefined ? [] : groupRows('Patch', cells.faceGroups, face)),
      ...(card ? [row('Faces', [own.ids.faces.length])] : pointRows(positions, points)),
    ];
    return { title: `Cell ${cellIds?.[cell] ?? cell}`, rows, outline: outlineOf(own.drawn) };
  }
}
