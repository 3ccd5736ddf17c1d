import type { CellMesh } from '../../geometry/cells/cell-mesh';
import { counted } from '../../geometry/runtime/problems';
import type { Family, Reader, WrittenCells } from '../format';
import type { Source } from '../source';
import { singleByteText } from '../text/encoding';
import { contentOf } from './content';
import { hasSignature } from './legacy-input';
import { readLegacy } from './legacy-reader';
import { writeLegacy } from './legacy-writer';
import { cellOutput, surfaceOutput } from './output';
import { readXmlFile } from './xml-reader';
import { writeVtp, writeVtu } from './xml-writers';

const XML_EXTENSIONS = new Map([
  ['polydata', 'vtp'],
  ['unstructuredgrid', 'vtu'],
  ['imagedata', 'vti'],
  ['rectilineargrid', 'vtr'],
  ['structuredgrid', 'vts'],
]);

const HEAD_BYTES = 1 << 16;
/** A declaration, a comment or a document type. */
const PROLOG_ITEM = /\s*(<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>[]*(\[.*?\])?\s*>)/isy;

/** The usual extension for the type of an XML file. Any other type goes to the .vtu reader, which names it. */
function xmlFormat(source: Source): string | undefined {
  if (!/^\s*</.test(source.head)) return undefined;
  const head = singleByteText(source.text.subarray(0, HEAD_BYTES));
  let start = 0;
  for (PROLOG_ITEM.lastIndex = 0; PROLOG_ITEM.test(head); ) start = PROLOG_ITEM.lastIndex;
  const tag = /^\s*<VTKFile\b[^>]*/i.exec(head.slice(start))?.[0];
  if (!tag) return undefined;
  const type = /\stype\s*=\s*["'](\w*)/i.exec(tag)?.[1].toLowerCase() ?? '';
  const ofPieces = type.startsWith('p') && XML_EXTENSIONS.get(type.slice(1));
  return ofPieces ? `p${ofPieces}` : (XML_EXTENSIONS.get(type) ?? 'vtu');
}

function xmlReader(format: string): Reader {
  return {
    recognise: (source) => (xmlFormat(source) === format ? 'certain' : 'no'),
    read: (source) => contentOf(source, readXmlFile(source)),
  };
}

const legacyReader: Reader = {
  recognise(source) {
    if (hasSignature(source.bytes) || hasSignature(source.text)) return 'certain';
    return /^\s*DATASET\s+(POLYDATA|\w+_GRID|\w+_POINTS)\b/im.test(source.head.slice(0, 512)) ? 'likely' : 'no';
  },
  read: (source) => contentOf(source, readLegacy(source)),
};

function withLosses({ faceGroups }: CellMesh, written: WrittenCells): WrittenCells {
  if (faceGroups.length === 0) return written;
  const message = `A VTK file has no place for named faces, so ${counted(faceGroups.length, 'face group')} (boundary patches) went unsaved. Gmsh and OpenFOAM files keep them.`;
  return { ...written, warnings: [...(written.warnings ?? []), { code: 'face-groups-dropped', message }] };
}

const xmlFormats = [...XML_EXTENSIONS.values()].flatMap((format) => [format, `p${format}`]);

export const vtk: Family = {
  readers: { vtk: legacyReader, ...Object.fromEntries(xmlFormats.map((format) => [format, xmlReader(format)])) },
  surfaceWriters: {
    vtk: (mesh, options) => writeLegacy(surfaceOutput(mesh, options), options.ascii).pieces,
    vtp: (mesh, options) => writeVtp(surfaceOutput(mesh, options), options.ascii),
    vtu: (mesh, options) => writeVtu(surfaceOutput(mesh, options), options.ascii),
  },
  cellWriters: {
    vtk: (cells, { ascii }) => withLosses(cells, writeLegacy(cellOutput(cells), ascii)),
    vtu: (cells, { ascii }) => withLosses(cells, { pieces: writeVtu(cellOutput(cells), ascii) }),
  },
};
