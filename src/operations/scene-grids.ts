/** Divides a grid's cells into the bytes that go to the page and the exact values that stay behind. */
import { deflateSync } from 'fflate';
import { cellCounts } from '../geometry/mesh/grid';
import type { Bounds } from '../geometry/mesh/surface-mesh';
import { IntList } from '../geometry/runtime/int-list';
import type { CellsLayer } from './layers';
import { inFrame } from './scene-frame';
import type { CutValues, GridInterior } from './scene-grid-types';
import { type Frame, FULL_LEVEL, type SceneCells } from './scene-types';

function packed(shares: Float64Array): { levels: Uint8Array; cut: CutValues } {
  const levels = new Uint8Array(shares.length);
  const found = new IntList();
  for (let cell = 0; cell < shares.length; cell++) {
    const share = shares[cell];
    if (share >= 1) levels[cell] = FULL_LEVEL;
    else if (share > 0) {
      levels[cell] = Math.max(1, Math.min(FULL_LEVEL - 1, Math.round(share * FULL_LEVEL)));
      found.push(cell);
    }
  }
  const cells = new Uint32Array(found.view());
  const values = new Float64Array(cells).map((cell) => shares[cell]);
  return { levels: deflateSync(levels, { level: 1 }), cut: { cells, values } };
}

export function gridInFrame(layer: CellsLayer, bounds: Bounds | null, frame: Frame): GridInterior {
  const { name, role, field, octree, materials = [], firstLayer = 0, details } = layer;
  const grid = octree?.finest ?? layer.grid;
  const all = [field, ...materials].map(({ values }) => packed(values));
  const drawn: SceneCells = {
    kind: 'cells',
    name,
    role,
    bounds,
    field: field.name,
    levels: all[0].levels,
    materials: materials.map((material, m) => ({ field: material.name, levels: all[m + 1].levels })),
    layout: { counts: cellCounts(grid), tree: octree && { depth: octree.depth, levels: octree.levels } },
    firstLayer,
    planes: grid.planes.map((planes, axis) => Float32Array.from(planes, (x) => inFrame(x, axis, frame))),
    modelPlanes: grid.planes.map((planes) => planes.slice()),
    hasInterface: details !== undefined && all[0].cut.cells.length > 0,
  };
  return { frame, drawn, cut: all.map(({ cut }) => cut), details };
}
