/** A value on each face, as a surfaceScalarField. */
import type { Group } from '../../../geometry/cells/cell-mesh';
import { foamWord, startFile, writeScalars } from './file-writer';
import { constraintOf } from './scalar-field';

/** `values` are in OpenFOAM's order, where the inner faces come first. */
export function faceFieldFile(
  object: string,
  values: Float64Array,
  innerCount: number,
  patches: Pick<Group, 'name' | 'type' | 'members'>[],
  binary: boolean,
): Uint8Array[] {
  const out = startFile('surfaceScalarField', foamWord(object), binary);
  out.ascii('dimensions      [0 0 0 0 0 0 0];\n\ninternalField   nonuniform List<scalar>\n');
  writeScalars(out, values.subarray(0, innerCount), 1, binary).ascii(';\n\nboundaryField\n{\n');
  for (const { name, type, members } of patches) {
    out.utf8(`    ${name}\n    {\n        type            ${constraintOf(type) ?? 'calculated'};\n`);
    // To the solver, an empty patch has no faces.
    const own = Float64Array.from(type === 'empty' ? [] : members, (face) => values[face]);
    writeScalars(out.ascii('        value           nonuniform List<scalar>\n'), own, 1, binary).ascii(';\n    }\n');
  }
  return out.ascii('}\n').finish();
}
