/** The planar interface in each cut cell of a mesh of any polyhedra. */
import { type CellFaces, cellFacesOf } from '../cells/cell-faces';
import type { CellMesh } from '../cells/cell-mesh';
import { Cones } from '../cells/cell-volumes';
import { FaceSplitter } from '../cells/face-splitter';
import { openCellsOf } from '../cells/open-cells';
import type { Vec3 } from '../mesh/surface-mesh';
import type { Context } from '../runtime/context';
import { IntList } from '../runtime/int-list';
import { addToSum, valueOfSum } from '../runtime/sum';
import { CellFrames, setUnit } from './cell-frames';
import { type GradientNormals, gradientNormals } from './cell-normals';
import { CellSection } from './cell-section';
import { CellSolid } from './cell-solid';
import { type InterfacePolygons, PolygonList } from './polygon-list';
import { refineNormals } from './refine-normals';

export interface InterfaceOptions {
  /** A cell counts as empty or full within this of 0 or 1. */
  threshold: number;
  /** For all cells, in place of those from the field. */
  normal?: Vec3;
}

/** The material in `cells[i]` is where normal i · x ≤ `offsets[i]`. */
export interface CellPlanes {
  cells: Uint32Array;
  /** Three numbers each, of length 1. */
  normals: Float64Array;
  offsets: Float64Array;
}

export interface CellInterface extends InterfacePolygons {
  planes: CellPlanes;
  area: number;
  /** The largest difference between alpha and the share under the plane. */
  largestError: number;
  /** How many cells are within the threshold of 0 or 1, and strictly between these. */
  faintCount: number;
  /** Cut cells that are open, flat or inside out, and so have no plane. */
  unsound: number[];
  unguided: number[];
}

function findCuts(
  mesh: CellMesh,
  cellFaces: CellFaces,
  alpha: Float64Array,
  threshold: number,
): Pick<CellInterface, 'faintCount' | 'unsound'> & { cuts: Uint32Array } {
  const { starts, sides } = cellFaces;
  const { faces } = mesh;
  const holed = new Set(openCellsOf(mesh, cellFaces).holed);
  const cones = new Cones(new FaceSplitter(mesh.positions));
  const hasVolume = (cell: number): boolean => {
    if (starts[cell] === starts[cell + 1] || holed.has(cell)) return false;
    cones.begin(faces.corners[faces.starts[sides[starts[cell]] >>> 1]]);
    for (let at = starts[cell]; at < starts[cell + 1]; at++) cones.addSide(faces, sides[at]);
    return cones.significant > 0;
  };
  const cuts = new IntList();
  const unsound: number[] = [];
  let faintCount = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const smaller = Math.min(alpha[cell], 1 - alpha[cell]);
    if (!(smaller > 0)) continue;
    if (smaller <= threshold) faintCount++;
    else (hasVolume(cell) ? cuts : unsound).push(cell);
  }
  return { cuts: new Uint32Array(cuts.view()), faintCount, unsound };
}

function evenNormals(count: number, normal: Vec3): Pick<GradientNormals, 'normals' | 'unguided'> {
  const normals = new Float64Array(3 * count);
  for (let cut = 0; cut < count; cut++) setUnit(normals, cut, ...normal);
  return { normals, unguided: [] };
}

/** `alpha` has a value for each cell. Those outside 0 to 1 count as empty or full, and NaN as unknown. */
export function cellInterface(
  mesh: CellMesh,
  alpha: Float64Array,
  options: InterfaceOptions,
  context: Context,
): CellInterface {
  context.progress('Finding cut cells', 0.1);
  const { positions } = mesh;
  const cellFaces = cellFacesOf(mesh);
  const { cuts, faintCount, unsound } = findCuts(mesh, cellFaces, alpha, options.threshold);
  const solid = new CellSolid(mesh, cellFaces);
  const section = new CellSection(solid);
  const { unit } = solid;
  const cutCell = (cut: number, normals: Float64Array): void => {
    solid.load(cuts[cut]);
    section.cut(alpha[cuts[cut]], normals, cut);
  };
  const locate = (cut: number, normals: Float64Array, patches: Float64Array): void => {
    cutCell(cut, normals);
    for (let axis = 0; axis < 3; axis++)
      patches[4 * cut + axis] = (positions[3 * solid.origin + axis] - positions[axis]) / unit + section.centroid[axis];
    patches[4 * cut + 3] = section.area;
  };
  const fittedNormals = (): GradientNormals => {
    const frames = new CellFrames(cuts.length);
    cuts.forEach((cell, cut) => {
      solid.load(cell);
      frames.setFromVertices(cut, solid.offsets, solid.vertexCount);
    });
    const found = gradientNormals(mesh, cellFaces, alpha, cuts, frames, unit);
    refineNormals({ neighbours: found.neighbours, frames, locate }, found.normals);
    return found;
  };
  context.progress('Fitting normals', 0.3);
  const { normals, unguided } = options.normal ? evenNormals(cuts.length, options.normal) : fittedNormals();

  context.progress('Placing planes', 0.8);
  const list = new PolygonList();
  const offsets = new Float64Array(cuts.length);
  const area = new Float64Array(2);
  let largestError = 0;
  cuts.forEach((cell, cut) => {
    cutCell(cut, normals);
    section.emit(cell, list, context.arena);
    offsets[cut] = section.offset();
    addToSum(area, 0, section.area);
    largestError = Math.max(largestError, section.shareError());
  });
  const planes = { cells: cuts, normals, offsets };
  return {
    ...list.finish(),
    planes,
    area: valueOfSum(area, 0) * unit * unit,
    largestError,
    faintCount,
    unsound,
    unguided,
  };
}
