/** A volScalarField for a case that exists: a new file, or an old one with new values. */
import { Buffer } from 'node:buffer';
import type { Group } from '../../../geometry/cells/cell-mesh';
import { PieceWriter } from '../../piece-writer';
import { type FoamFile, findEntry, readEntries } from './dictionary';
import { CONSTRAINT_TYPES } from './face-order';
import { dictionaryText, foamWord, startFile, writeScalars } from './file-writer';
import type { Binary } from './lexer';
import { FACE_ZONE } from './poly-mesh';

/** A field must have these types on patches that have them. Some versions of OpenFOAM want a value there too. */
const COUPLED_TYPE = /^(cyclic|processor|nonConformal)|^(overset|internal)$/;
/** Each such patch is in a group of its type's name, and so can be given a condition before its own name is known. */
const PATCH_GROUPS = [...CONSTRAINT_TYPES, 'cyclic', 'cyclicAMI', 'cyclicACMI', 'cyclicSlip'];
const INTERNAL_FIELD_MACRO = /\$(\{[:!/.]*internalField\}|[:!/.]*internalField\b)/g;

function writeRaw(out: PieceWriter, values: Float64Array, { littleEndian, scalarBytes = 8 }: Binary): void {
  if (littleEndian && scalarBytes === 8) {
    out.share(values);
    return;
  }
  const converted = scalarBytes === 8 ? values.slice() : Float32Array.from(values);
  if (!littleEndian) Buffer.from(converted.buffer)[scalarBytes === 8 ? 'swap64' : 'swap32']();
  out.share(converted);
}

function writeInternalField(out: PieceWriter, values: Float64Array, binary: Binary | undefined): PieceWriter {
  out.ascii('internalField   nonuniform List<scalar>\n');
  if (!binary) return writeScalars(out, values, 1, false).ascii(';');
  writeRaw(out.number(values.length).ascii('\n('), values, binary);
  return out.ascii(')\n;');
}

/** The type that a field must have on a patch of this type, if there is no choice. */
export function constraintOf(type = 'patch'): string | undefined {
  return COUPLED_TYPE.test(type) || CONSTRAINT_TYPES.includes(type) ? type : undefined;
}

function conditionText({ name, type = 'patch' }: Pick<Group, 'name' | 'type'>): string {
  if (COUPLED_TYPE.test(type)) return dictionaryText(name, { type, value: 'uniform 0' });
  return dictionaryText(name, { type: constraintOf(type) ?? 'zeroGradient' });
}

/** Without dimensions, and with no gradient across the patches that leave a choice. `groups` are the mesh's, if known. */
export function newScalarField(
  object: string,
  values: Float64Array,
  groups: Group[] | undefined,
  binary: boolean,
): Uint8Array[] {
  const patches = groups?.filter(({ type }) => type !== FACE_ZONE) ?? [
    { name: '".*"' },
    ...PATCH_GROUPS.map((type) => ({ name: type, type })),
  ];
  const out = startFile('volScalarField', foamWord(object), binary).ascii('dimensions      [0 0 0 0 0 0 0];\n\n');
  writeInternalField(out, values, binary ? { littleEndian: true } : undefined);
  return out.utf8(`\n\nboundaryField\n{\n${patches.map(conditionText).join('')}}\n`).finish();
}

/**
 * The old file with only its `internalField` replaced, in the file's own format. A condition that refers to
 * `$internalField` gets the old value, since a list over the cells would not fit its patch.
 */
export function withInternalField({ lexer, className }: FoamFile, values: Float64Array): Uint8Array[] {
  if (className !== 'volscalarfield') {
    const reason = 'It is not a volScalarField, so its settings cannot be kept.';
    lexer.refuse({ code: 'not-a-scalar-field', reason, remedy: 'Choose another name, or remove this file.' }, 0);
  }
  const bytes = Buffer.from(lexer.bytes.buffer, lexer.bytes.byteOffset, lexer.bytes.length);
  const entry = findEntry(readEntries(lexer), 'internalField');
  const out = new PieceWriter().copy(bytes.subarray(0, entry?.start));
  // It may be in an included file, which a later entry overrides.
  if (!entry) return writeInternalField(out.ascii('\n'), values, lexer.binary).ascii('\n').finish();

  lexer.at = entry.valueStart;
  lexer.peek();
  const start = lexer.at;
  const oldValue = lexer.accept('nonuniform') ? 'uniform 0' : bytes.toString('latin1', start, entry.end - 1);
  const rest = bytes.toString('latin1', entry.end).replace(INTERNAL_FIELD_MACRO, () => oldValue);
  return writeInternalField(out, values, lexer.binary).ascii(rest).finish();
}
