import * as formats from '../formats';
import { isSetName } from '../formats/names';
import type { CellMesh } from '../geometry/cells/cell-mesh';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { NefSet } from '../geometry/nef/nef-set';
import { UsageError, type Warning } from '../geometry/runtime/problems';
import { encode } from '../operations/encode';
import { checkedContent, type MeshData } from '../operations/mesh-data';
import type { Input, Product, Surface } from '../operations/operation';
import { hasFormatFor } from '../operations/options';
import { boundaryOfCells, boundaryWarning } from '../operations/parts';
import { diskFolder } from '../workers/disk-folder';
import { readInputFile } from '../workers/files';
import { saveOrRefuse } from '../workers/save-file';

/** A mesh from a file. It can be passed to any function as it is. */
export interface MeshFile extends SurfaceMesh, Omit<Surface, 'mesh'> {
  /** The path that it was read from. */
  name: string;
  format: string;
  /** Of a cell mesh. The surface is then its boundary, and the parts are its face groups. */
  cells?: CellMesh;
  /** Of a saved point set. The surface is then empty. */
  set?: NefSet;
  /** What had to be assumed or skipped. */
  warnings: Warning[];
}

/** Reads a mesh file in any supported format. Rejects with a Refusal if it is missing or damaged. */
export async function readMesh(path: string): Promise<MeshFile> {
  const { dropped: _, ...content } = formats.readMesh(await readInputFile(path), path, undefined, diskFolder(path));
  const { mesh, ...rest } = { ...content, ...(content.cells && boundaryOfCells(content.cells)) };
  return { ...mesh, ...rest, name: path };
}

/** A saved overlap matrix, to be given to `remap` as its last input. */
export interface MatrixFile {
  name: string;
  matrixBytes: Uint8Array;
}

/** Rejects with a Refusal if the file is missing. `remap` checks its content against the meshes. */
export async function readMatrix(path: string): Promise<MatrixFile> {
  return { name: path, matrixBytes: await readInputFile(path) };
}

function productFor(path: string, { cells, set, ...surface }: Omit<Input, 'name'>): Product {
  if (set && !isSetName(path))
    throw new UsageError(
      `A point set cannot be written as "${path}". End the name with .nefset, or write the mesh that set returns.`,
    );
  if (set) return { kind: 'set', set };
  if (cells && hasFormatFor('wholeCells', path)) return { kind: 'cells', cells };
  return { kind: 'surface', ...(cells ? boundaryOfCells(cells) : surface) };
}

/**
 * Writes a mesh in the format of the path's ending; the file is either whole or untouched. Binary STL holds float32,
 * so compute a mesh that is meant for it with `precision: 'float32'`. The warnings tell what the format left out.
 */
export async function writeMesh(
  path: string,
  mesh: MeshData,
  options: { ascii?: boolean } = {},
): Promise<{ warnings: Warning[] }> {
  const { unit, ...content } = checkedContent(mesh, path);
  const { cells } = content;
  const product = productFor(path, content);
  const { pieces, companions, warnings = [] } = encode(product, { name: path, ascii: options.ascii }, unit);
  await saveOrRefuse(path, pieces, companions);
  return { warnings: cells && product.kind === 'surface' ? [boundaryWarning(path), ...warnings] : warnings };
}
