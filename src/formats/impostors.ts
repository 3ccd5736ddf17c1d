/** Files that are often taken for meshes. */
import type { Fault, Source } from './source';
import { singleByteText } from './text/encoding';

interface Impostor {
  /** Matched against the start of the file, one character for each byte. */
  signature: RegExp | readonly string[];
  is: string;
  remedy: string;
}

const UNPACK = 'Unpack it, and open the mesh inside.';
const EXPORT = 'Export it as STL, OBJ, PLY, 3MF or glTF.';

const IMPOSTORS: readonly Impostor[] = [
  {
    signature: /^version https:\/\/git-lfs\./,
    is: 'a Git LFS pointer, not the mesh itself',
    remedy: 'Run "git lfs pull" to fetch the mesh.',
  },
  {
    signature: /^\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)?<(!doctype\s+html|html|head|body)\b/is,
    is: 'a saved web page, not a mesh',
    remedy: 'Download the file again through its "Raw" or "Download" link.',
  },
  {
    // COFF for x64, x86 and ARM64; its big and link-time forms; ELF; Mach-O; LLVM bitcode.
    signature: ['\x64\x86', '\x4c\x01', '\x64\xaa', '\0\0\xff\xff', '\x7fELF', '\xcf\xfa\xed\xfe', 'BC\xc0\xde'],
    is: "a compiler's object file, not a Wavefront mesh",
    remedy: 'Choose a mesh file instead.',
  },
  { signature: ['PK\x03\x04'], is: 'a zip archive without a 3MF model', remedy: UNPACK },
  {
    signature: ['7z\xbc\xaf', 'Rar!\x1a', '\xfd7zXZ', 'BZh91AY', '\x28\xb5\x2f\xfd'],
    is: 'an archive',
    remedy: UNPACK,
  },
  {
    signature: /^\s*ISO-10303-21/,
    is: 'a STEP model, which has curved faces instead of triangles',
    remedy: 'Export it from a CAD program as STL, OBJ, PLY or 3MF.',
  },
  { signature: /^.{72}S[ 0]{6}1\s/, is: 'an IGES model, which has curved faces instead of triangles', remedy: EXPORT },
  { signature: /^(Kaydara FBX Binary|; FBX \d)/, is: 'an FBX scene', remedy: EXPORT },
  { signature: /^(PXR-USDC|#usda )/, is: 'a USD scene', remedy: EXPORT },
  { signature: /^BLENDER[-_\d]/, is: 'a Blender project', remedy: EXPORT },
  { signature: /^#VRML V/, is: 'a VRML scene', remedy: EXPORT },
  { signature: /^\s*(<\?xml[^>]*>\s*)?<(COLLADA|amf|X3D)\b/, is: 'a COLLADA, AMF or X3D scene', remedy: EXPORT },
  { signature: ['DRACO'], is: 'a mesh compressed with Draco', remedy: 'Unpack it to PLY or OBJ with draco_decoder.' },
  { signature: ['LASF', 'ASTM-E57'], is: 'a LAS or E57 scan', remedy: 'Export its points as PLY or XYZ.' },
  {
    signature: ['\x89PNG', '\xff\xd8\xff', '%PDF-'],
    is: 'a picture or a document',
    remedy: 'Choose a mesh file instead.',
  },
];

export function impostorFault(source: Source): Fault | undefined {
  const { head } = source;
  const magic = singleByteText(source.bytes.subarray(0, 8));
  const impostor = IMPOSTORS.find(({ signature }) =>
    signature instanceof RegExp ? signature.test(head) : signature.some((start) => magic.startsWith(start)),
  );
  return impostor && { code: 'not-a-mesh', reason: `This is ${impostor.is}.`, remedy: impostor.remedy };
}
