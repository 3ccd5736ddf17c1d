/** The cells of a piece of an unstructured grid or of polygon data. */
import type { Polygons } from '../../geometry/mesh/polygons';
import { IntList } from '../../geometry/runtime/int-list';
import { malformed } from '../source';
import { asIndices, asTypes, checkCells, concatenated, ofOneType, startsOf } from './cell-list';
import { POLY_LINE, POLY_VERTEX, POLYGON, POLYHEDRON_TYPE, TRIANGLE_STRIP } from './cell-types';
import type { CellList } from './dataset';
import type { Budget } from './numbers';
import type { XmlArrays } from './xml-arrays';
import type { Element } from './xml-tree';

/** In the order of the cells' numbers. */
export const POLYDATA_LISTS = { Verts: POLY_VERTEX, Lines: POLY_LINE, Polys: POLYGON, Strips: TRIANGLE_STRIP };

/** Appends one polyhedron's faces. */
type FaceSource = (cell: number, out: IntList) => void;

function findArray(parent: Element, name: string): Element | undefined {
  return parent.arrays.find((array) => array.keyword('Name') === name);
}

function pushList({ starts, corners }: Polygons, list: number, out: IntList): void {
  for (let at = starts[list]; at < starts[list + 1]; at++) out.push(corners[at]);
}

export function requiredChild(parent: Element, name: string): Element {
  return parent.child(name) ?? parent.refuse(malformed(`The element ${name} is missing.`));
}

export class XmlCells {
  constructor(
    private readonly arrays: XmlArrays,
    private readonly budget: Budget,
  ) {}

  polydata(piece: Element, pointCount: number): CellList {
    const lists = Object.entries(POLYDATA_LISTS).flatMap(([name, type]) => {
      const count = piece.count(`NumberOf${name}`, 0);
      if (count === 0) return [];
      const parent = requiredChild(piece, name);
      return [
        checkCells(ofOneType(type, this.lists(parent, 'offsets', 'connectivity', count)), pointCount, parent.refuse),
      ];
    });
    return concatenated(lists);
  }

  unstructured(piece: Element, pointCount: number, cellCount: number): CellList {
    if (cellCount === 0) return concatenated([]);
    const parent = requiredChild(piece, 'Cells');
    const types = asTypes(this.values(parent, 'types', cellCount), parent.refuse);
    const cells = { types, ...this.lists(parent, 'offsets', 'connectivity', cellCount) };
    return checkCells(
      types.includes(POLYHEDRON_TYPE) ? this.withFaces(parent, cells) : cells,
      pointCount,
      parent.refuse,
    );
  }

  private values(parent: Element, name: string, count: number): Float64Array {
    return this.arrays.read(
      findArray(parent, name) ?? parent.refuse(malformed(`The array "${name}" is missing.`)),
      count,
    );
  }

  private listsEndingAt(parent: Element, ends: Float64Array, name: string): Polygons {
    const starts = startsOf(ends, parent.refuse);
    return { starts, corners: asIndices(this.values(parent, name, starts[ends.length]), parent.refuse) };
  }

  private lists(parent: Element, endsName: string, name: string, count: number): Polygons {
    return this.listsEndingAt(parent, this.values(parent, endsName, count), name);
  }

  /** Puts each polyhedron's faces in the place of its points. */
  private withFaces(parent: Element, cells: CellList): CellList {
    const { types } = cells;
    const pushFaces = findArray(parent, 'polyhedron_offsets')
      ? this.faceTable(parent, types.length)
      : this.faceStreams(parent, types);
    const starts = new Uint32Array(types.length + 1);
    const out = new IntList();
    for (let cell = 0; cell < types.length; cell++) {
      if (types[cell] === POLYHEDRON_TYPE) pushFaces(cell, out);
      else pushList(cells, cell, out);
      starts[cell + 1] = out.length;
    }
    return { types, starts, corners: new Uint32Array(out.view()) };
  }

  /** Up to VTK 9.3, each polyhedron lists its own faces. The offset of any other cell means nothing. */
  private faceStreams(parent: Element, types: Uint8Array): FaceSource {
    const ends = this.values(parent, 'faceoffsets', types.length);
    for (let cell = 0; cell < types.length; cell++)
      if (types[cell] !== POLYHEDRON_TYPE) ends[cell] = cell > 0 ? ends[cell - 1] : 0;
    const streams = this.listsEndingAt(parent, ends, 'faces');
    return (cell, out) => pushList(streams, cell, out);
  }

  /** From VTK 9.4 on, polyhedra name their faces in one table. */
  private faceTable(parent: Element, cellCount: number): FaceSource {
    const { starts, corners: ids } = this.lists(parent, 'polyhedron_offsets', 'polyhedron_to_faces', cellCount);
    const faceCount = ids.reduce((count, face) => Math.max(count, face + 1), 0);
    const faces = this.lists(parent, 'face_offsets', 'face_connectivity', faceCount);
    const sizeOf = (face: number): number => faces.starts[face + 1] - faces.starts[face];
    this.budget.spendValues(
      ids.reduce((total, face) => total + sizeOf(face), 0),
      parent.refuse,
    );
    return (cell, out) => {
      out.push(starts[cell + 1] - starts[cell]);
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        out.push(sizeOf(ids[at]));
        pushList(faces, ids[at], out);
      }
    };
  }
}
