/** What can be told from a file's name. Importing this pulls in no reader or writer. */
import { UsageError } from '../geometry/runtime/problems';

export type OutputKind = 'surface' | 'lines' | 'grid' | 'cells';

export interface OutputFormat {
  /** In lower case, without the dot. */
  extension: string;
  label: string;
}

/** The extensions of the formats that can be read. Each may be followed by `.gz`. */
export const MESH_EXTENSIONS = [
  'stl',
  'obj',
  'off',
  'ply',
  '3mf',
  'gltf',
  'glb',
  'vtk',
  'vtp',
  'vtu',
  'vti',
  'vtr',
  'vts',
  'pvtu',
  'pvtp',
  'msh',
  'foam',
  'xyz',
] as const;

/** The first of each kind is the usual choice. */
const OUTPUT_LABELS = {
  surface: {
    stl: 'STL',
    obj: 'Wavefront OBJ',
    off: 'OFF',
    ply: 'PLY',
    '3mf': '3MF',
    glb: 'Binary glTF',
    gltf: 'glTF',
    vtp: 'VTK polydata',
    vtk: 'Legacy VTK',
    vtu: 'VTK unstructured grid',
    msh: 'Gmsh',
    xyz: 'XYZ points',
  },
  cells: { vtu: 'VTK unstructured grid', vtk: 'Legacy VTK', msh: 'Gmsh', foam: 'OpenFOAM case' },
  lines: { obj: 'Wavefront OBJ' },
  grid: { vti: 'VTK image data', csv: 'CSV table' },
} as const;

export type OutputExtension<Kind extends OutputKind> = keyof (typeof OUTPUT_LABELS)[Kind];

const OUTPUT_NOUNS: Record<OutputKind, string> = {
  surface: 'A surface',
  lines: 'Lines',
  grid: 'A grid',
  cells: 'A cell mesh',
};

/** "dir/Part.STL.gz" has the stem "dir/Part" and the extension "stl". */
export function splitName(name: string): { stem: string; extension: string; gzipped: boolean } {
  const plain = name.replace(/\.gz$/i, '');
  const suffix = /\.[^./\\]*$/.exec(plain)?.[0] ?? '';
  return {
    stem: plain.slice(0, plain.length - suffix.length),
    extension: suffix.slice(1).toLowerCase(),
    gzipped: plain !== name,
  };
}

export function isMeshName(name: string): boolean {
  const { extension } = splitName(name);
  return MESH_EXTENSIONS.some((known) => known === extension);
}

export function outputFormats(kind: OutputKind): OutputFormat[] {
  return Object.entries(OUTPUT_LABELS[kind]).map(([extension, label]) => ({ extension, label }));
}

/** "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words[0];
}

/** The extension that picks the format. Throws a UsageError if there is no such format for this kind. */
export function checkOutputName<Kind extends OutputKind>(kind: Kind, name: string): OutputExtension<Kind> {
  const { extension } = splitName(name);
  if (Object.hasOwn(OUTPUT_LABELS[kind], extension)) return extension as OutputExtension<Kind>;
  const choices = alternatives(outputFormats(kind).map((format) => `.${format.extension}`));
  throw new UsageError(
    `${OUTPUT_NOUNS[kind]} cannot be saved as "${name}". End the name with ${choices}; add .gz to compress the file.`,
  );
}

export function outputPrecision(name: string, { ascii }: { ascii?: boolean } = {}): 'float32' | 'float64' {
  const { extension } = splitName(name);
  return extension === 'glb' || extension === 'gltf' || (extension === 'stl' && !ascii) ? 'float32' : 'float64';
}
