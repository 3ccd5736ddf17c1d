/** VTK's legacy format, versions 1.0 to 5.1. The sections tell their own form, so the version is not asked. */
import type { Polygons } from '../../geometry/mesh/polygons';
import { counted } from '../../geometry/runtime/problems';
import { cutOff, malformed, type Source } from '../source';
import { asIndices, asTypes, checkCells, concatenated, countedLists, ofOneType, startsOf } from './cell-list';
import { POLY_LINE, POLY_VERTEX, POLYGON, TRIANGLE_STRIP } from './cell-types';
import {
  type CellList,
  type Dataset,
  type Extent,
  emptyFile,
  quotedName,
  type Refuse,
  unsupported,
  type VtkFile,
} from './dataset';
import { GHOST_FIELD, HIDDEN_POINT } from './ghosts';
import { AXES, cellTotal, extentOf, imagePositions, NO_ROTATION, pointTotal, rectilinearPositions } from './grids';
import { type FieldList, LegacyFields } from './legacy-fields';
import { LegacyInput } from './legacy-input';
import { asPositions, Budget } from './numbers';

/** In the order of the cells' numbers, whichever order the file has. */
const POLYDATA_TYPES = new Map([
  ['vertices', POLY_VERTEX],
  ['lines', POLY_LINE],
  ['polygons', POLYGON],
  ['triangle_strips', TRIANGLE_STRIP],
]);

const COORDINATES = ['x_coordinates', 'y_coordinates', 'z_coordinates'];

/** The sections that each kind of data set may have before its fields. */
const SECTIONS = new Map([
  ['polydata', ['points', ...POLYDATA_TYPES.keys()]],
  ['unstructured_grid', ['points', 'cells', 'cell_types']],
  ['structured_grid', ['dimensions', 'extent', 'points', 'blanking']],
  ['rectilinear_grid', ['dimensions', 'extent', ...COORDINATES]],
  ['structured_points', ['dimensions', 'extent', 'origin', 'spacing', 'aspect_ratio', 'direction']],
]);

class LegacyReader {
  private readonly file = emptyFile();
  private readonly fields: LegacyFields;
  private readonly kind: string;
  /** The sections so far, each with a way to refuse at its line. */
  private readonly places = new Map<string, Refuse>();
  private readonly arrays = new Map<string, Float64Array>();
  private readonly lists = new Map<string, Polygons>();
  private readonly fieldLists: (FieldList & { refuse: Refuse })[] = [];
  private extent?: Extent;

  constructor(private readonly input: LegacyInput) {
    this.fields = new LegacyFields(input, this.file);
    input.accept('dataset');
    input.scanner.nextWord();
    const refuse = input.here();
    this.kind = input.scanner.word();
    if (SECTIONS.has(this.kind)) return;
    const remedy = 'Save it as an unstructured grid or as polygon data; in ParaView, after Merge Blocks.';
    refuse(
      unsupported(`The data set is of the kind ${quotedName(this.kind.toUpperCase())}, which is not a mesh.`, remedy),
    );
  }

  read(): VtkFile {
    const { scanner } = this.input;
    while (scanner.nextWord()) {
      const start = scanner.at;
      const refuse = this.input.here();
      if (this.readSection(scanner.word(), refuse)) continue;
      scanner.at = start;
      const found = `Found "${scanner.quote()}" where a section of ${this.kind.toUpperCase()} should start.`;
      refuse(malformed(found, 'Check the count of the section before it, or export the file again.'));
    }
    this.file.pieces.push(SECTIONS.get(this.kind)?.includes('extent') ? this.grid() : this.listedMesh());
    return this.file;
  }

  private readSection(keyword: string, refuse: Refuse): boolean {
    const fieldList = this.fieldLists.at(-1);
    if (keyword === 'point_data' || keyword === 'cell_data') {
      const items = keyword === 'point_data' ? 'points' : 'cells';
      this.fieldLists.push({ items, count: this.input.count(`the number of ${items}`), fields: [], refuse });
    } else if (SECTIONS.get(this.kind)?.includes(keyword)) {
      if (this.places.has(keyword)) refuse(malformed(`There is a second ${keyword.toUpperCase()} section.`));
      this.places.set(keyword, refuse);
      this.readGeometry(keyword, refuse);
    } else if (fieldList) return this.fields.readSection(keyword, fieldList);
    else if (keyword === 'field') this.fields.readFieldData();
    else return false;
    return true;
  }

  private readGeometry(keyword: string, refuse: Refuse): void {
    const { input } = this;
    const name = keyword.toUpperCase();
    if (keyword === 'cells' || POLYDATA_TYPES.has(keyword)) {
      this.lists.set(keyword, this.readLists(name, refuse));
    } else if (keyword === 'dimensions') {
      const bounds = AXES.flatMap(() => [0, input.count('a number of points') - 1]);
      this.extent = extentOf(bounds, refuse);
    } else if (keyword === 'extent') {
      this.extent = extentOf(input.numbers(6, 'an index'), refuse);
    } else if (this.kind === 'structured_points') {
      const numbers = input.numbers(keyword === 'direction' ? 9 : 3, `a number of ${name}`);
      this.arrays.set(keyword === 'aspect_ratio' ? 'spacing' : keyword, Float64Array.from(numbers));
    } else {
      const count = input.count(`the count of ${name}`);
      const typeName = keyword === 'cell_types' ? 'int' : input.typeName();
      this.arrays.set(keyword, input.numberArray(name, typeName, count, keyword === 'points' ? 3 : 1));
    }
  }

  /** From version 5.1 on, the first count is that of the offsets: one more than there are cells. */
  private readLists(name: string, refuse: Refuse): Polygons {
    const { input } = this;
    const count = input.count(`the count of ${name}`);
    const size = input.count(`the size of ${name}`);
    if (!input.accept('offsets')) return countedLists(input.numberArray(name, 'int', size), count, refuse);
    const offsets = input.numberArray('OFFSETS', input.typeName(), count);
    if (!input.accept('connectivity')) input.scanner.refuseWord('CONNECTIVITY');
    const corners = asIndices(input.numberArray('CONNECTIVITY', input.typeName(), size), refuse);
    if ((offsets[0] ?? 0) !== 0 || (offsets.at(-1) ?? 0) !== size)
      refuse(malformed(`The offsets do not run from 0 to ${size}.`));
    return { starts: startsOf(offsets.subarray(1), refuse), corners };
  }

  private placeOf(keyword: string): Refuse {
    return this.places.get(keyword) ?? this.input.here();
  }

  private refuseMissing(keyword: string): never {
    return this.input.here()(cutOff(`The file has no ${keyword.toUpperCase()} section.`));
  }

  /** A section that must be there, with an entry for each of `count` things. */
  private required(keyword: string, count: number, noun: string, components = 1): Float64Array {
    const values = this.arrays.get(keyword) ?? (count > 0 ? this.refuseMissing(keyword) : new Float64Array(0));
    if (values.length === count * components) return values;
    const entries = counted(values.length / components, 'entry', 'entries');
    return this.placeOf(keyword)(malformed(`${keyword.toUpperCase()} has ${entries} for ${counted(count, noun)}.`));
  }

  private fieldsFor(points: number, cells: number): Pick<Dataset, 'pointFields' | 'cellFields'> {
    this.input.budget.spendPiece(points, cells, this.placeOf('dimensions'));
    const [pointFields, cellFields] = Object.entries({ points, cells }).map(([kind, total]) =>
      this.fieldLists.flatMap(({ items, count, fields, refuse }) => {
        if (items !== kind || fields.length === 0) return [];
        return count === total
          ? fields
          : refuse(malformed(`There are fields for ${count} ${items}, not for ${total}.`));
      }),
    );
    return { pointFields, cellFields };
  }

  private listedMesh(): Dataset {
    const positions = asPositions(this.arrays.get('points') ?? this.refuseMissing('points'), this.placeOf('points'));
    const check = (keyword: string, list: CellList): CellList =>
      checkCells(list, positions.length / 3, this.placeOf(keyword));
    const lists = [...POLYDATA_TYPES].flatMap(([keyword, type]) => {
      const list = this.lists.get(keyword);
      return list ? [check(keyword, ofOneType(type, list))] : [];
    });
    const listed = this.lists.get('cells');
    const types = this.required('cell_types', listed ? listed.starts.length - 1 : 0, 'cell');
    if (listed) lists.push(check('cells', { ...listed, types: asTypes(types, this.placeOf('cell_types')) }));
    const cells = concatenated(lists);
    return { positions, cells, ...this.fieldsFor(positions.length / 3, cells.types.length) };
  }

  private grid(): Dataset {
    const extent = this.extent ?? this.refuseMissing('dimensions');
    const fields = this.fieldsFor(pointTotal(extent), cellTotal(extent));
    if (this.arrays.has('blanking')) {
      const values = this.required('blanking', pointTotal(extent), 'point').map((shown) => (shown ? 0 : HIDDEN_POINT));
      fields.pointFields.push({ name: GHOST_FIELD, components: 1, values });
    }
    return { positions: asPositions(this.gridPositions(extent), this.placeOf('points')), cells: extent, ...fields };
  }

  private gridPositions(extent: Extent): Float64Array {
    const { arrays, kind } = this;
    if (kind === 'structured_grid') return this.required('points', pointTotal(extent), 'point', 3);
    if (kind === 'rectilinear_grid')
      return rectilinearPositions(COORDINATES.map((name, axis) => this.required(name, extent.counts[axis], 'plane')));
    const origin = arrays.get('origin') ?? [0, 0, 0];
    return imagePositions(extent, origin, arrays.get('spacing') ?? [1, 1, 1], arrays.get('direction') ?? NO_ROTATION);
  }
}

export function readLegacy(source: Source): VtkFile {
  return new LegacyReader(new LegacyInput(source, new Budget())).read();
}
