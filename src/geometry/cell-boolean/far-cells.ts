/** Far cells that are neighbours lie in the same solids, so one point answers for each connected lump of them. */
import { NO_CELL } from '../cells/cell-mesh';
import { type Vec3, vertexAt } from '../mesh/surface-mesh';
import type { Arena } from '../runtime/arena';
import { UnionFind } from '../runtime/union-find';
import type { Plan } from './plan';

export interface Lump {
  operand: number;
  /** A corner of one of its cells. Missing if no surface cuts the mesh, which is then one lump. */
  probe?: Vec3;
}

export interface FarCells {
  lumps: Lump[];
  /** For each cell, its lump, or −1 if it is near. */
  lumpOf: Int32Array;
}

export function farCellsOf(plan: Plan, isNear: Uint8Array, arena: Arena): FarCells {
  const lumps: Lump[] = [];
  const lumpOf = arena.filled(Int32Array, plan.cellCount, -1);
  for (const { operand, cells, firstCell } of plan.sources) {
    const { positions, faces, owner, neighbour, cellCount } = cells;
    const near = isNear.subarray(firstCell);
    const own = lumpOf.subarray(firstCell);
    if (!plan.operands.some((_, cutter) => plan.cutsWithSkin(cutter, operand))) {
      for (let cell = 0; cell < cellCount; cell++) if (!near[cell]) own[cell] = lumps.length;
      lumps.push({ operand });
      continue;
    }
    arena.scope(() => {
      const sets = new UnionFind(arena.take(Int32Array, cellCount));
      for (let face = 0; face < owner.length; face++)
        if (neighbour[face] !== NO_CELL && !near[owner[face]] && !near[neighbour[face]])
          sets.join(owner[face], neighbour[face]);
      for (let face = 0; face < owner.length; face++) {
        const cell = near[owner[face]] ? neighbour[face] : owner[face];
        if (cell === NO_CELL || near[cell] || own[sets.find(cell)] >= 0) continue;
        own[sets.find(cell)] = lumps.length;
        lumps.push({ operand, probe: vertexAt(positions, faces.corners[faces.starts[face]]) });
      }
      for (let cell = 0; cell < cellCount; cell++) own[cell] = own[sets.find(cell)];
    });
  }
  return { lumps, lumpOf };
}
