/** Gmsh's .msh files: versions 1, 2, 4.0 and 4.1, as text or binary. */
import type { MeshContent, Reader } from '../../format';
import { splitName } from '../../names';
import { cutOff, malformed, type Source } from '../../source';
import { assemble } from './assemble';
import { MshModel } from './model';
import { MshStream } from './stream';
import { readElements2, readNodes2 } from './version-2';
import { readElements4, readEntities, readNodes4 } from './version-4';
import { Views } from './views';

const SAVE_AS_41 = 'Open it in Gmsh, and export it as "Version 4" or "Version 2".';
const FIRST_SECTION = /^\s*\$(MeshFormat|NOD)\s/i;
const LATER_SECTION = /^\s*\$(MeshFormat\s|Comments?\s)/im;

/** Other programs' files of the same ending. */
const NAMESAKES = [
  {
    signature: /^\s*\(\s*(0|1|2|4|10)\s+["(\d]/,
    is: 'an ANSYS Fluent mesh',
    remedy: "Convert it with OpenFOAM's fluent3DMeshToFoam, or open it in ParaView and save it as .vtu.",
  },
  {
    signature: /^.HDF\r\n/,
    is: 'an HDF5 file, such as an ANSYS Fluent mesh',
    remedy: 'Open it in ParaView, and save it as .vtu.',
  },
  {
    signature: /^\s*MESH\b.*\bElemType\b/im,
    is: 'a GiD mesh',
    remedy: 'Export it from GiD as VTK.',
  },
];

function refuseNamesake(source: Source): never {
  const namesake = NAMESAKES.find(({ signature }) => signature.test(source.head));
  source.refuse({
    code: 'unknown-format',
    reason: namesake ? `This is ${namesake.is}, not a Gmsh mesh.` : 'This is not a Gmsh mesh: it has no $MeshFormat.',
    remedy: namesake?.remedy ?? 'Other programs also end their files with .msh. Export the mesh as VTK instead.',
  });
}

/** Version 4.0 has C's long, which on Windows has four bytes. With eight, the first count in $Nodes has a zero half. */
function longBytes(stream: MshStream): number {
  const { scanner, encoding } = stream;
  const start = scanner.at;
  stream.endSection('meshformat');
  for (let name = stream.nextSection(); name && name !== 'nodes'; name = stream.nextSection()) stream.skipSection(name);
  scanner.skipLine();
  const high = scanner.at + (encoding.littleEndian ? 4 : 0);
  scanner.at = start;
  return scanner.bytes.subarray(high, high + 4).some(Boolean) ? 4 : 8;
}

/** Sets the stream's encoding, and gives the version. */
function readFormat(stream: MshStream): number {
  const version = stream.textReal();
  const binary = stream.textInt('the file type') !== 0;
  const bytes = stream.textInt('the data size');
  if (!((version >= 2 && version < 3) || version === 4 || version === 4.1)) {
    const reason = `Version ${version} of Gmsh's format is not supported.`;
    stream.refuse({ code: 'unsupported-version', reason, remedy: SAVE_AS_41 });
  }
  if (binary && bytes !== 4 && bytes !== 8) stream.refuse(malformed(`The data size is ${bytes}, not 4 or 8.`));
  stream.encoding = { binary, littleEndian: true, sizeBytes: bytes, realBytes: version < 4 ? bytes : 8 };
  if (!binary) return version;
  stream.startData();
  const one = stream.int('the byte-order mark');
  if (one !== 1 && one !== 1 << 24) stream.refuse(malformed('The mark of the byte order is damaged.'));
  stream.encoding.littleEndian = one === 1;
  if (version === 4) stream.encoding.sizeBytes = longBytes(stream);
  return version;
}

function readNames({ stream, names }: MshModel): void {
  const { scanner } = stream;
  for (let left = stream.textCount('the number of names'); left > 0; left--) {
    const first = stream.textInt('a dimension');
    // Version 2.0 gives no dimension.
    if (scanner.hasWord() && scanner.quote().startsWith('"')) {
      const name = stream.textName();
      for (const ofDimension of names) ofDimension.set(first, name);
    } else {
      const tag = scanner.integer('a physical tag');
      const name = stream.textName();
      names[first]?.set(Math.abs(tag), name);
    }
  }
}

/** Tells whether the section is one that holds a part of the mesh. */
function readMeshSection(model: MshModel, section: string, version: number): boolean {
  switch (section) {
    case 'physicalnames':
      readNames(model);
      return true;
    case 'entities':
    case 'partitionedentities':
      if (version >= 4) readEntities(model, version, section !== 'entities');
      return version >= 4;
    case 'nod':
    case 'nodes':
    case 'parametricnodes':
      if (version >= 4) readNodes4(model, version);
      else readNodes2(model, section === 'parametricnodes');
      return true;
    case 'elm':
    case 'elements':
      model.indexNodes();
      if (version >= 4) readElements4(model, version);
      else readElements2(model, version);
      return true;
    default:
      return false;
  }
}

function read(source: Source): MeshContent {
  if (!FIRST_SECTION.test(source.head) && !LATER_SECTION.test(source.head)) refuseNamesake(source);
  const stream = new MshStream(source);
  const model = new MshModel(stream);
  const views = new Views(model);
  const seen = new Set<string>();
  let version = 1;
  for (let section = stream.nextSection(); section !== undefined; section = stream.nextSection()) {
    if (section === 'nodedata' || section === 'elementdata' || section === 'elementnodedata') views.note(section);
    else if (section === 'meshformat') {
      version = readFormat(stream);
      stream.endSection(section);
    } else if (readMeshSection(model, section, version)) {
      stream.endSection(section);
      seen.add(section);
    } else if (!stream.skipSection(section)) stream.refuse(cutOff('The file ends before its last section does.'));
  }
  if (!seen.has('elements') && !seen.has('elm')) {
    if (views.isEmpty) stream.refuse(cutOff('The file has no $Elements.'));
    const remedy = 'Open it together with its mesh in Gmsh, and save the view with the mesh.';
    source.refuse({ code: 'not-a-mesh', reason: 'The file holds values, but not their mesh.', remedy });
  }
  model.indexNodes();
  return assemble(model, views, version);
}

export const gmshReader: Reader = {
  recognise({ head, name }) {
    if (FIRST_SECTION.test(head)) return 'certain';
    if (LATER_SECTION.test(head)) return 'likely';
    // A namesake is claimed so that its refusal can say what it is.
    return splitName(name).extension === 'msh' && NAMESAKES.some(({ signature }) => signature.test(head))
      ? 'possible'
      : 'no';
  },
  read,
};
