/** The sections that follow POINT_DATA and CELL_DATA in a legacy file, and FIELD sections. */
import type { Field } from '../../geometry/cells/cell-mesh';
import { malformed } from '../source';
import { quotedName, TEXT_FIELDS, type VtkFile } from './dataset';
import type { LegacyInput } from './legacy-input';

/** The sections that give just a name and a type. */
const COMPONENTS = new Map([
  ['vectors', 3],
  ['normals', 3],
  ['tensors', 9],
  ['tensors6', 6],
  ['global_ids', 1],
  ['pedigree_ids', 1],
  ['edge_flags', 1],
]);

/** The points' or the cells' fields so far. */
export interface FieldList {
  items: 'points' | 'cells';
  count: number;
  fields: Field[];
}

export class LegacyFields {
  constructor(
    private readonly input: LegacyInput,
    private readonly file: VtkFile,
  ) {}

  /** Reads the section that `keyword` has opened, and tells whether there is such a section. */
  readSection(keyword: string, list: FieldList): boolean {
    const { input } = this;
    const components = COMPONENTS.get(keyword);
    if (components) this.readField(list, input.name(), components, input.typeName());
    else if (keyword === 'texture_coordinates') this.readField(list, input.name(), this.components(), input.typeName());
    else if (keyword === 'scalars') this.readScalars(list);
    else if (keyword === 'color_scalars') this.readColours(list);
    else if (keyword === 'lookup_table') this.colours(input.name(), input.count('the number of colours'), 4);
    else if (keyword === 'field') this.readFieldData(list);
    else return false;
    return true;
  }

  /** Without a list, the arrays belong to the whole data set. */
  readFieldData(list?: FieldList): void {
    const { input, file } = this;
    input.name();
    for (let left = input.count('the number of arrays'); left > 0; left--) {
      const name = input.name();
      if (name === 'NULL_ARRAY' && !input.scanner.hasWord()) continue;
      const components = this.components();
      const tuples = input.count('the number of tuples');
      if (list?.count === tuples) {
        this.readField(list, name, components, input.typeName());
        continue;
      }
      const values = input.array(name, input.typeName(), tuples, components);
      if (values?.length === 1) file.constants.set(name, values[0]);
      if (!list) continue;
      const message = `Skipped the field ${quotedName(name)}: it has ${tuples} tuples for ${list.count} ${list.items}.`;
      file.warnings.push({ code: 'field-skipped', message });
    }
  }

  private components(): number {
    return this.input.count('the number of components') || this.input.here()(malformed('An array has no components.'));
  }

  private readField(list: FieldList, name: string, components: number, typeName: string): void {
    const values = this.input.array(name, typeName, list.count, components);
    if (values) list.fields.push({ name, components, values });
    else this.file.dropped.add(TEXT_FIELDS);
  }

  private readScalars(list: FieldList): void {
    const { input } = this;
    const name = input.name();
    const typeName = input.typeName();
    const components = input.scanner.hasWord() && !/^l/i.test(input.scanner.quote()) ? this.components() : 1;
    if (input.accept('lookup_table') && input.scanner.hasWord()) input.name();
    this.readField(list, name, components, typeName);
  }

  /** VTK writes any scalars of bytes this way, and reads them back as bytes. */
  private readColours(list: FieldList): void {
    const name = this.input.name();
    const components = this.components();
    const values = this.colours(name, list.count, components);
    const bytes = this.input.binary ? values : values.map((share) => Math.round(255 * share));
    list.fields.push({ name, components, values: bytes });
  }

  /** Bytes in a binary file, and shares of 1 in text. */
  private colours(name: string, count: number, components: number): Float64Array {
    return this.input.numberArray(name, 'unsigned_char', count, components);
  }
}
