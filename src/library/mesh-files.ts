import * as formats from '../formats';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { Warning } from '../geometry/runtime/problems';
import { checkedMesh, type MeshArrays } from '../operations/mesh-arrays';
import { fileRefusal, readInputFile } from '../workers/files';
import { saveFile } from '../workers/save-file';

/** A mesh from a file. It can be passed to any function as it is. */
export interface MeshFile extends SurfaceMesh {
  /** The path that it was read from. */
  name: string;
  format: string;
  /** What had to be assumed or skipped. */
  warnings: Warning[];
}

/** Reads a mesh file in any supported format. Rejects with a Refusal if it is missing or damaged. */
export async function readMesh(path: string): Promise<MeshFile> {
  const { mesh, format, warnings } = formats.readMesh(await readInputFile(path), path);
  return { ...mesh, name: path, format, warnings };
}

/**
 * Writes a mesh in the format of the path's ending; the file is either whole or untouched. Binary STL holds float32,
 * so compute a mesh that is meant for it with `precision: 'float32'`.
 */
export async function writeMesh(path: string, mesh: MeshArrays, options: { ascii?: boolean } = {}): Promise<void> {
  const pieces = formats.writeSurface(path, checkedMesh(mesh, path), { ascii: options.ascii });
  await saveFile(path, pieces).catch((error) => Promise.reject(fileRefusal('write', path, error)));
}
