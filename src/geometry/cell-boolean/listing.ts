/** A cell that is still its parent is listed as that was: by the same shape, with its corners in the same order. */
import { cellFacesOf } from '../cells/cell-faces';
import { NO_CELL, type ShapedCells } from '../cells/cell-mesh';
import { hasShapeFaces } from '../cells/cell-shapes';
import { LoopList } from '../cells/loops';
import { POLYHEDRON, SHAPES } from '../cells/shape-table';
import type { Assembly } from './assemble';
import type { Children } from './children';
import type { Plan } from './plan';

export function listingOf({ sources }: Plan, children: Children, assembly: Assembly): ShapedCells | undefined {
  if (!sources.some(({ cells }) => cells.listing)) return undefined;
  const { mesh, pointIds, isChanged } = assembly;
  const cellFaces = cellFacesOf(mesh);
  const shapes = new Uint8Array(children.count).fill(POLYHEDRON);
  const loops = new LoopList(children.count);
  const corners = new Int32Array(Math.max(...SHAPES.map(({ cornerCount }) => cornerCount)));
  for (let cell = 0; cell < shapes.length; cell++) {
    for (let source = 0; source < sources.length && shapes[cell] === POLYHEDRON; source++) {
      const { cells, firstCell, firstPoint } = sources[source];
      const parent = children.parents[sources.length * cell + source];
      if (parent === NO_CELL || !cells.listing || cells.listing.shapes[parent - firstCell] === POLYHEDRON) continue;
      const shape = cells.listing.shapes[parent - firstCell];
      const { starts, corners: listed } = cells.listing.corners;
      const { cornerCount } = SHAPES[shape];
      let isWhole = true;
      for (let k = 0; k < cornerCount; k++) {
        corners[k] = pointIds[firstPoint + listed[starts[parent - firstCell] + k]];
        isWhole &&= corners[k] >= 0;
      }
      const isAsItWas = children.idOfFar[parent] === cell && !isChanged[cell];
      if (!isWhole || !(isAsItWas || hasShapeFaces(mesh.faces, cellFaces, cell, SHAPES[shape], corners, 0))) continue;
      shapes[cell] = shape;
      for (let k = 0; k < cornerCount; k++) loops.add(corners[k]);
    }
    loops.end();
  }
  return { shapes, corners: loops.copy() };
}
