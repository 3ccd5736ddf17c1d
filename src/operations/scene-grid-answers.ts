/** Answers the page's questions about a scene's grid. */
import { inflateSync } from 'fflate';
import { boundaryOf, nearestMesh } from '../geometry/boolean/boundary';
import { closedOperands, resolveOperands } from '../geometry/boolean/operands';
import { inAll } from '../geometry/boolean/rules';
import { interfacePolygons } from '../geometry/level/interface';
import { PolygonList } from '../geometry/level/polygon-list';
import type { Grid } from '../geometry/mesh/grid';
import { splitPolygons } from '../geometry/mesh/split-polygon';
import { type Bounds, boundsOf, mapAxes, type SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { singleThreadContext } from '../geometry/runtime/context';
import { firstNotBelow } from '../geometry/runtime/sorted';
import { boxMesh } from '../geometry/shapes/box';
import { exactText } from './figures';
import type { SurfaceLayer } from './layers';
import { boxOfSpan, type CellIndex, cellIndexOf } from './scene-cell-index';
import { frameAround, inFrame } from './scene-frame';
import type { CellValues, GridAnswer, GridInterior, GridQuestion, GridQuestions } from './scene-grid-types';
import { sceneSurfaceOf } from './scene-surfaces';
import { FULL_LEVEL, INTERFACE_LAYER, type SceneSurface } from './scene-types';

const PIECE_CLASSES = ['Wetted surface', 'Faces of the cell'];

/** −1 if it is not there. */
function placeIn(cells: Uint32Array, cell: number): number {
  const place = firstNotBelow(cells, cell);
  return cells[place] === cell ? place : -1;
}

export class GridAnswers {
  private readonly index: CellIndex;
  /** For the field, then for each material. */
  private readonly fields: { name: string; levels: Uint8Array }[];
  private readonly context = singleThreadContext();

  constructor(private readonly grid: GridInterior) {
    const { drawn } = grid;
    this.index = cellIndexOf(drawn.layout);
    this.fields = [drawn, ...drawn.materials].map(({ field, levels }) => ({
      name: field,
      levels: inflateSync(levels, { out: new Uint8Array(this.index.size) }),
    }));
  }

  answer(question: GridQuestion): GridAnswer['answer'] {
    // A question about the last scene's grid may cross this one on its way. The page ignores the answer.
    const cell = 'cell' in question ? Math.min(question.cell, this.index.size - 1) : 0;
    switch (question.kind) {
      case 'values':
        return this.valuesOf(cell);
      case 'pieces':
        return this.piecesOf(cell);
      case 'range': {
        const [{ cells, values }] = this.grid.cut;
        return cells.filter((_, i) => values[i] >= question.low && values[i] < question.high);
      }
      case 'interface':
        return this.planarInterface();
    }
  }

  private shareOf(cell: number, field = 0): number {
    const { cells, values } = this.grid.cut[field];
    return values[placeIn(cells, cell)] ?? this.fields[field].levels[cell] / FULL_LEVEL;
  }

  private boxOf(cell: number): Bounds {
    return boxOfSpan(this.grid.drawn.modelPlanes, this.index.spanOf(cell)) as Bounds;
  }

  /** An octree's leaf is numbered in the grid of its own level. */
  private titleOf(cell: number): string {
    const { layout, firstLayer } = this.grid.drawn;
    const [i, j, k, width] = this.index.spanOf(cell);
    const level = layout.tree ? `, level ${layout.tree.levels[cell]}` : '';
    return `Cell (${i / width}, ${j / width}, ${k / width + firstLayer})${level}`;
  }

  private valuesOf(cell: number): CellValues {
    const { details } = this.grid;
    const box = this.boxOf(cell);
    const rows = this.fields.map(({ name }, field) => ({ label: name, values: [this.shareOf(cell, field)] }));
    const place = details ? placeIn(details.cells, cell) : -1;
    for (const { label, size, values, followsShare } of details?.quantities ?? []) {
      if (place >= 0) rows.push({ label, values: [...values.subarray(size * place, size * (place + 1))] });
      else if (followsShare) rows.push({ label, values: new Array(size).fill(this.shareOf(cell)) });
    }
    rows.push({ label: 'From', values: box.slice(0, 3) }, { label: 'To', values: box.slice(3) });
    return { title: this.titleOf(cell), rows: rows.map((row) => ({ ...row, values: row.values.map(exactText) })) };
  }

  private piecesOf(cell: number): GridQuestions['pieces']['answer'] {
    const { details, drawn } = this.grid;
    const box = this.boxOf(cell);
    const hasMaterials = drawn.materials.length > 0;
    const found = (details?.solids ?? []).map((solid, s) =>
      this.intersection(solid, box, this.shareOf(cell, hasMaterials ? s + 1 : 0)),
    );
    const corners = found.flatMap(({ mesh }) => boundsOf(mesh.positions) ?? []);
    const frame = frameAround(boundsOf(Float64Array.from(corners)) ?? box);
    const pieces = found.map(({ mesh, classes }) => {
      const layer: SurfaceLayer = { kind: 'surface', name: 'Piece', role: 'result', mesh };
      return sceneSurfaceOf(hasMaterials ? layer : { ...layer, classes }, frame);
    });
    const place = details ? placeIn(details.cells, cell) : -1;
    const centroid =
      details && place >= 0 ? mapAxes((axis) => inFrame(details.centroids[3 * place + axis], axis, frame)) : undefined;
    const ofCell = frameAround(box);
    const origin = mapAxes((axis) => inFrame(frame.origin[axis], axis, ofCell));
    return { pieces, centroid, frame: { origin, unit: frame.unit / ofCell.unit } };
  }

  private intersection(solid: SurfaceMesh, box: Bounds, share: number): Pick<SurfaceLayer, 'mesh' | 'classes'> {
    const { mesh } = boxMesh(box);
    if (share === 0) return { mesh: { positions: new Float64Array(), triangles: new Uint32Array() } };
    if (share === 1) return { mesh, classes: { names: PIECE_CLASSES, ids: new Uint32Array(12).fill(1) } };
    const { context } = this;
    const { arena } = context;
    return arena.scope(() => {
      const { arrangement } = resolveOperands(
        closedOperands([solid, mesh], { closeHoles: false }, context),
        true,
        context,
      );
      const boundary = boundaryOf(arrangement, inAll(2), arena);
      const classes = { names: PIECE_CLASSES, ids: new Uint32Array(boundary.operands) };
      return { mesh: nearestMesh(boundary, arena).mesh, classes };
    });
  }

  private planarInterface(): SceneSurface {
    const { positions, polygons } = this.grid.drawn.layout.tree ? this.polygonsOfLeaves() : this.polygonsOfGrid();
    const mesh = { positions, triangles: splitPolygons(positions, polygons).triangles };
    return sceneSurfaceOf({ kind: 'surface', name: INTERFACE_LAYER, role: 'result', mesh }, this.grid.frame);
  }

  private polygonsOfGrid(): ReturnType<typeof interfacePolygons> {
    const { drawn, cut, details } = this.grid;
    const [{ levels }] = this.fields;
    const shares = new Float64Array(levels.length);
    for (let cell = 0; cell < levels.length; cell++) if (levels[cell] > 0) shares[cell] = 1;
    for (const [i, cell] of cut[0].cells.entries()) shares[cell] = cut[0].values[i];
    return interfacePolygons({ planes: drawn.modelPlanes } as Grid, shares, details);
  }

  /** Each cut leaf is a grid of one cell. */
  private polygonsOfLeaves(): ReturnType<typeof interfacePolygons> {
    const { drawn, cut, details } = this.grid;
    const list = new PolygonList();
    for (const [i, leaf] of cut[0].cells.entries()) {
      const span = this.index.spanOf(leaf);
      const planes = drawn.modelPlanes.map((all, axis) => all.subarray(span[axis], span[axis] + 2));
      const place = details ? placeIn(details.cells, leaf) : -1;
      const given = details && place >= 0 ? { cells: [0], normals: details.normals.subarray(3 * place) } : undefined;
      const { positions: p } = interfacePolygons({ planes } as Grid, [cut[0].values[i]], given);
      for (let at = 0; at < p.length; at += 3) list.addCorner(p[at], p[at + 1], p[at + 2]);
      list.close(leaf);
    }
    return list.finish();
  }
}
