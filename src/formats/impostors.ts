/** Files that are often taken for meshes. */
import type { Fault, Source } from './source';
import { singleByteText } from './text/encoding';

interface Impostor {
  /** Matched against the start of the file, one character for each byte. */
  signature: RegExp | readonly string[];
  is: string;
  remedy: string;
}

const UNPACK = 'Unpack it, or export the mesh as STL, OBJ, OFF or PLY.';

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
  { signature: ['PK\x03\x04'], is: 'a zip archive', remedy: UNPACK },
  {
    signature: ['7z\xbc\xaf', 'Rar!\x1a', '\xfd7zXZ', 'BZh91AY', '\x28\xb5\x2f\xfd'],
    is: 'an archive',
    remedy: UNPACK,
  },
  {
    signature: /^\s*ISO-10303-21/,
    is: 'a STEP model, which has curved faces instead of triangles',
    remedy: 'Export it from a CAD program as STL, OBJ, OFF or PLY.',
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
