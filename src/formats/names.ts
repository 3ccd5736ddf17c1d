/** What can be told from a file's name. Importing this pulls in no reader or writer. */
import { UsageError } from '../geometry/runtime/problems';
import { fieldPlaceOf } from './solvers/foam/case-names';

/** A `grid` is evenly spaced. Until a grid is known, a name is checked as for that kind, which has the most formats. */
export type GridKind = 'grid' | 'unevenGrid' | 'octree';

/**
 * `wholeCells` has those formats of `cells` that hold the mesh itself, and not only its values.
 * `cutCells` adds those that get each cell as a solid.
 */
export type OutputKind =
  | 'surface'
  | 'set'
  | 'contacts'
  | 'lines'
  | 'pieces'
  | 'places'
  | 'depths'
  | 'cells'
  | 'wholeCells'
  | 'cutCells'
  | 'mappedCells'
  | 'mappedMesh'
  | 'mappedUnevenGrid'
  | 'filledCells'
  | GridKind;

/** Stands in for the extension of an OpenFOAM field, which is known by its place in a case. */
export const FOAM_FIELD = '/field';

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
  'pvti',
  'pvtr',
  'pvts',
  'msh',
  'foam',
  'xyz',
  'nefset',
] as const;

const SURFACE_EXTENSIONS = ['stl', 'obj', 'off', 'ply', '3mf', 'gltf', 'glb', 'vtp', 'pvtp', 'xyz', 'nefset'];

/** False only if a file of this name is sure to hold no cell mesh. */
export function mayHoldCells(name: string): boolean {
  return !SURFACE_EXTENSIONS.includes(splitName(name).extension);
}

const OCTREE_LABELS = { vtu: 'VTK unstructured grid', csv: 'CSV table', npz: 'NumPy arrays' } as const;

const UNEVEN_GRID_LABELS = {
  vtr: 'VTK rectilinear grid',
  ...OCTREE_LABELS,
  npy: 'NumPy array',
  foam: 'OpenFOAM case',
  pvtr: 'VTK rectilinear grid in pieces',
} as const;

const WHOLE_CELLS_LABELS = {
  vtu: 'VTK unstructured grid',
  vtk: 'Legacy VTK',
  msh: 'Gmsh',
  foam: 'OpenFOAM case',
} as const;

const MAPPED_LABELS = {
  ...WHOLE_CELLS_LABELS,
  csv: 'CSV table',
  pvtu: 'VTK unstructured grid in pieces',
  mtx: 'Overlap matrix (Matrix Market)',
} as const;

const SURFACE_LABELS = {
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
} as const;

/** The first of each kind is the usual choice. */
const OUTPUT_LABELS = {
  surface: SURFACE_LABELS,
  set: { nefset: 'Exact point set', ...SURFACE_LABELS },
  contacts: { ...SURFACE_LABELS, csv: 'CSV table of the pairs' },
  cells: { ...WHOLE_CELLS_LABELS, csv: 'CSV table' },
  cutCells: {
    vtu: WHOLE_CELLS_LABELS.vtu,
    vtk: WHOLE_CELLS_LABELS.vtk,
    foam: WHOLE_CELLS_LABELS.foam,
    msh: WHOLE_CELLS_LABELS.msh,
    csv: 'CSV table',
    '3mf': '3MF with an object for each piece',
    stl: 'STL',
    obj: 'Wavefront OBJ with a part for each piece',
    glb: 'Binary glTF with a part for each piece',
  },
  filledCells: {
    ...WHOLE_CELLS_LABELS,
    csv: 'CSV table',
    vtp: 'VTK polydata of the faces',
    pvtu: 'VTK unstructured grid in pieces',
  },
  wholeCells: WHOLE_CELLS_LABELS,
  mappedCells: { ...MAPPED_LABELS, vti: 'VTK image data', vtr: 'VTK rectilinear grid' },
  mappedUnevenGrid: { ...MAPPED_LABELS, vtr: 'VTK rectilinear grid' },
  mappedMesh: MAPPED_LABELS,
  lines: { obj: 'Wavefront OBJ' },
  pieces: { csv: 'CSV table', vtp: 'VTK polydata', vtk: 'Legacy VTK', obj: 'Wavefront OBJ', ply: 'PLY' },
  places: { csv: 'CSV table' },
  depths: { png: 'PNG image, 16-bit grey', ply: 'PLY points', xyz: 'XYZ points' },
  grid: { vti: 'VTK image data', ...UNEVEN_GRID_LABELS, pvti: 'VTK image data in pieces' },
  unevenGrid: UNEVEN_GRID_LABELS,
  octree: OCTREE_LABELS,
} as const;

export type OutputExtension<Kind extends OutputKind> = Kind extends 'grid' | 'unevenGrid' | 'filledCells'
  ? keyof (typeof OUTPUT_LABELS)[Kind] | typeof FOAM_FIELD
  : keyof (typeof OUTPUT_LABELS)[Kind];

const OUTPUT_NOUNS: Record<OutputKind, string> = {
  surface: 'A surface',
  set: 'A point set',
  contacts: 'Contacts',
  lines: 'Lines',
  pieces: 'Pieces',
  places: 'A probe without --depth',
  depths: 'A depth image',
  grid: 'A grid',
  unevenGrid: 'A grid with uneven spacing',
  octree: 'An octree',
  cells: 'A cell mesh',
  wholeCells: 'A cell mesh',
  cutCells: 'Cut cells',
  mappedCells: 'A cell mesh',
  mappedUnevenGrid: 'A grid with uneven spacing',
  mappedMesh: 'A target that is a mesh, or a piece of a grid,',
  filledCells: 'A cell mesh',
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

export function isSetName(name: string): boolean {
  return splitName(name).extension === 'nefset';
}

export function outputFormats(kind: OutputKind): OutputFormat[] {
  return Object.entries(OUTPUT_LABELS[kind]).map(([extension, label]) => ({ extension, label }));
}

/** "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length > 1 ? `${words.slice(0, -1).join(', ')} or ${words.at(-1)}` : words[0];
}

/** ".a, .b or .c". */
export function outputChoices(kind: OutputKind): string {
  return alternatives(outputFormats(kind).map(({ extension }) => `.${extension}`));
}

export function savesAsFoamField(kind: OutputKind): boolean {
  return kind === 'grid' || kind === 'unevenGrid' || kind === 'filledCells';
}

/** Such as "case/0/alpha.water": it lies in a time folder, and does not end as any format does. */
export function isFoamFieldName(name: string): boolean {
  const isFormat = isMeshName(name) || Object.hasOwn(OUTPUT_LABELS.grid, splitName(name).extension);
  return !isFormat && fieldPlaceOf(name) !== undefined;
}

/** The extension that picks the format. Throws a UsageError if there is no such format for this kind. */
export function checkOutputName<Kind extends OutputKind>(kind: Kind, name: string): OutputExtension<Kind> {
  const { extension, gzipped } = splitName(name);
  if (gzipped && /^pvt[iru]$/.test(extension))
    throw new UsageError(
      `"${name}" cannot end with .gz. Its pieces are compressed already, and VTK would not open it.`,
    );
  if (Object.hasOwn(OUTPUT_LABELS[kind], extension)) return extension as OutputExtension<Kind>;
  if (savesAsFoamField(kind) && isFoamFieldName(name)) return FOAM_FIELD as OutputExtension<Kind>;
  const field = savesAsFoamField(kind) ? ' An OpenFOAM field is named by its place, as in case/0/alpha.water.' : '';
  throw new UsageError(
    `${OUTPUT_NOUNS[kind]} cannot be saved as "${name}". End the name with ${outputChoices(kind)}; add .gz to compress the file.${field}`,
  );
}

export function outputPrecision(name: string, { ascii }: { ascii?: boolean } = {}): 'float32' | 'float64' {
  const { extension } = splitName(name);
  return extension === 'glb' || extension === 'gltf' || (extension === 'stl' && !ascii) ? 'float32' : 'float64';
}
