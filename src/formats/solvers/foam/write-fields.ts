/** Fields as the files of a time folder. */
import type { Field } from '../../../geometry/cells/cell-mesh';
import type { Warning } from '../../../geometry/runtime/problems';
import { listed } from '../listed';
import { isBackupName } from './case-names';
import { CONSTRAINT_TYPES, type Patch } from './face-order';
import { SYMMETRIC_TENSOR_PLACES } from './fields';
import { dictionaryText, foamWord, startFile, writeScalars } from './file-writer';

/** By the number of components. */
const TYPE_NAMES: Record<number, string | undefined> = { 1: 'scalar', 3: 'vector', 6: 'symmTensor', 9: 'tensor' };

/** Folders of a time, names that a reader passes over or takes for another file's, and Windows' devices. */
const RESERVED = /^(uniform|polyMesh|lagrangian|con|prn|aux|nul|com\d|lpt\d)$|\.(gz|orig)?$/i;

export interface PlacedField extends Field {
  on: 'vol' | 'point';
}

/** A word that is also a safe name for a file. */
export function fieldFileName(name: string): string {
  const word = foamWord(name.replaceAll(':', '_'));
  return RESERVED.test(word) || isBackupName(word) ? `${word}_` : word;
}

/** A field that is neither scalar, vector nor tensor becomes a scalar field for each component. */
export function typedFields(fields: PlacedField[], warnings: Warning[]): PlacedField[] {
  const odd = fields.filter(({ components }) => !TYPE_NAMES[components]);
  if (odd.length > 0) {
    const message = `OpenFOAM has no type for the components of ${listed(odd.map(({ name }) => `"${name}"`))}, so each is a field of its own.`;
    warnings.push({ code: 'fields-split', message });
  }
  return fields.flatMap((field) => {
    const { name, components, values, on } = field;
    if (TYPE_NAMES[components]) return field;
    const component = (k: number): Float64Array =>
      new Float64Array(values.length / components).map((_, i) => values[components * i + k]);
    return Array.from({ length: components }, (_, k) => ({
      name: `${name}.${k}`,
      components: 1,
      values: component(k),
      on,
    }));
  });
}

function inFoamOrder(values: Float64Array): Float64Array {
  const reordered = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) reordered[i - (i % 6) + SYMMETRIC_TENSOR_PLACES[i % 6]] = values[i];
  return reordered;
}

/** Without dimensions, and with conditions that take the boundary's values from inside. */
export function fieldFile(
  { name, components, values, on }: PlacedField,
  patches: Patch[],
  binary: boolean,
): Uint8Array[] {
  const type = TYPE_NAMES[components] as string;
  const out = startFile(`${on}${type[0].toUpperCase()}${type.slice(1)}Field`, name, binary);
  out.ascii(`dimensions      [0 0 0 0 0 0 0];\n\ninternalField   nonuniform List<${type}>\n`);
  writeScalars(out, components === 6 ? inFoamOrder(values) : values, components, binary);
  out.ascii(';\n\nboundaryField\n{\n');
  const free = on === 'vol' ? 'zeroGradient' : 'calculated';
  for (const patch of patches)
    out.utf8(dictionaryText(patch.name, { type: CONSTRAINT_TYPES.includes(patch.type) ? patch.type : free }));
  return out.ascii('}\n').finish();
}
