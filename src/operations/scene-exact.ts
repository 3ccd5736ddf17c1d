/** Answers the page's questions about what was picked, from the model's own doubles. */
import type { CellMesh, Field, Group } from '../geometry/cells/cell-mesh';
import { type Vec3, vertexAt } from '../geometry/mesh/surface-mesh';
import { firstNotBelow } from '../geometry/runtime/sorted';
import { exactText } from './figures';
import type { ExactAnswer, ExactLayer, ExactQuestion, ExactQuestions } from './scene-exact-types';
import { facesWhere } from './scene-faces';
import type { CellValues } from './scene-grid-types';
import type { Views } from './scene-views';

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

/** Both ends of each edge of each of its faces. */
function edgesOfCell(cells: CellMesh, cell: number): number[] {
  const { starts, corners } = cells.faces;
  const faces = facesWhere(cells, (face) => cells.owner[face] === cell || cells.neighbour[face] === cell);
  return [...faces].flatMap((face) => {
    const loop = [...corners.subarray(starts[face], starts[face + 1])];
    return loop.flatMap((point, i) => [point, loop[(i + 1) % loop.length]]);
  });
}

export class ExactAnswers {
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
    { positions, volume = -1, cellIds }: ExactLayer,
    { sheet, face: drawn, near }: ExactQuestions['cell']['ask'],
  ): ExactQuestions['cell']['answer'] {
    const ids = this.views.idsOf(volume, sheet);
    const cell = ids?.cells[drawn];
    if (cell === undefined) return null;
    const { cells } = this.views.interiors[volume];
    const face = ids?.faces?.[drawn];
    const ends = edgesOfCell(cells, cell);
    const points = [...new Set(ends)].sort((a, b) => a - b);
    const gap = (point: number): number => Math.hypot(...vertexAt(cells.positions, point).map((x, i) => x - near[i]));
    const nearest = points.reduce((best, point) => (gap(point) < gap(best) ? point : best));
    const unlisted = points.length - MOST_CORNERS;
    const rows = [
      ...fieldRows(cells.cellFields, cell),
      ...fieldRows(cells.pointFields, nearest, ` at point ${nearest}`),
      ...groupRows('Group', cells.cellGroups, cell),
      ...(face === undefined ? [] : groupRows('Patch', cells.faceGroups, face)),
      ...points.slice(0, MOST_CORNERS).map((point) => row(`Point ${point}`, vertexAt(positions, point))),
      ...(unlisted > 0 ? [row('Other points', [unlisted])] : []),
    ];
    const outline = Float32Array.from(ends.flatMap((point) => vertexAt(cells.positions, point)));
    return { title: `Cell ${cellIds?.[cell] ?? cell}`, rows, outline };
  }
}
