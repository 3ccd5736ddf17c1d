/** glTF 2.0 and GLB, each in one file: a node for each part, in float32 and without normals, which means flat faces. */
import { Buffer } from 'node:buffer';
import { SubMeshes } from '../../geometry/mesh/sub-meshes';
import { boundsOf, type SurfaceMesh } from '../../geometry/mesh/surface-mesh';
import { checkFitsFloat32 } from '../float32';
import type { SurfaceOptions } from '../format';
import { cornersOfRun, coveringRuns } from '../parts';
import { PieceWriter } from '../piece-writer';
import * as gltf from './gltf-schema';

const WORD_BYTES = 4;

/** The JSON's lists, and the one buffer that they describe. */
class Asset {
  byteLength = 0;
  readonly binary = new PieceWriter();
  private readonly nodes: object[] = [];
  private readonly meshes: object[] = [];
  private readonly accessors: object[] = [];
  private readonly bufferViews: object[] = [];

  add(name: string, mode: number, { positions, corners }: { positions: Float64Array; corners?: Uint32Array }): void {
    const named = name ? { name } : {};
    const attributes = { POSITION: this.addPositions(positions) };
    const indices = corners && this.addIndices(corners);
    this.nodes.push({ ...named, mesh: this.meshes.length });
    this.meshes.push({ ...named, primitives: [{ attributes, indices, mode }] });
  }

  /** The specification allows no empty list. */
  json(uri?: string): string {
    const { nodes, meshes, accessors, bufferViews, byteLength } = this;
    const asset = { version: '2.0', generator: 'Exact Mesh' };
    if (nodes.length === 0) return JSON.stringify({ asset, scene: 0, scenes: [{}] });
    const scenes = [{ nodes: nodes.map((_, i) => i) }];
    return JSON.stringify({
      asset,
      scene: 0,
      scenes,
      nodes,
      meshes,
      accessors,
      bufferViews,
      buffers: [{ byteLength, uri }],
    });
  }

  private addPositions(positions: Float64Array): number {
    for (let i = 0; i < positions.length; i++) this.binary.float32(Math.fround(positions[i]) + 0);
    const bounds = boundsOf(positions)?.map(Math.fround) ?? [];
    const accessor = { componentType: gltf.FLOAT, type: 'VEC3', count: positions.length / 3 };
    return this.addAccessor(
      { ...accessor, min: bounds.slice(0, 3), max: bounds.slice(3) },
      positions.length,
      gltf.VERTEX_TARGET,
    );
  }

  private addIndices(corners: Uint32Array): number {
    for (let i = 0; i < corners.length; i++) this.binary.uint32(corners[i]);
    const accessor = { componentType: gltf.UNSIGNED_INT, type: 'SCALAR', count: corners.length };
    return this.addAccessor(accessor, corners.length, gltf.INDEX_TARGET);
  }

  private addAccessor(accessor: object, words: number, target: number): number {
    this.bufferViews.push({ buffer: 0, byteOffset: this.byteLength, byteLength: WORD_BYTES * words, target });
    this.byteLength += WORD_BYTES * words;
    return this.accessors.push({ bufferView: this.bufferViews.length - 1, ...accessor }) - 1;
  }
}

function assetOf({ positions, triangles }: SurfaceMesh, { parts, segments }: SurfaceOptions, name: string): Asset {
  const asset = new Asset();
  const pieces = new SubMeshes(positions);
  const isCloud = triangles.length === 0 && !segments?.length;
  checkFitsFloat32(positions, name, 'glTF', isCloud ? undefined : triangles);
  for (const run of coveringRuns(parts, triangles.length / 3))
    asset.add(run.name, gltf.TRIANGLES, pieces.of(cornersOfRun(triangles, run)));
  if (segments?.length) {
    checkFitsFloat32(positions, name, 'glTF', segments);
    asset.add('', gltf.LINES, pieces.of(segments));
  }
  if (isCloud && positions.length > 0) asset.add('', gltf.POINTS, { positions });
  return asset;
}

export function writeGlb(mesh: SurfaceMesh, options: SurfaceOptions, name: string): Uint8Array[] {
  const asset = assetOf(mesh, options, name);
  const json = asset.json();
  const padding = ' '.repeat(-Buffer.byteLength(json) & (WORD_BYTES - 1));
  const jsonBytes = Buffer.byteLength(json) + padding.length;
  const binaryBytes = asset.byteLength && gltf.CHUNK_HEADER_BYTES + asset.byteLength;
  const out = new PieceWriter().uint32(gltf.GLB_MAGIC).uint32(2);
  out.uint32(gltf.GLB_HEADER_BYTES + gltf.CHUNK_HEADER_BYTES + jsonBytes + binaryBytes);
  out.uint32(jsonBytes).uint32(gltf.JSON_CHUNK).utf8(json).ascii(padding);
  if (binaryBytes > 0) out.uint32(asset.byteLength).uint32(gltf.BINARY_CHUNK);
  return [...out.finish(), ...asset.binary.finish()];
}

/** Three bytes make four digits, so what is left over from one piece goes before the next. */
function base64Pieces(pieces: Uint8Array[]): Uint8Array[] {
  let rest: Uint8Array = new Uint8Array(0);
  return pieces.map((piece, i) => {
    const bytes = Buffer.concat([rest, piece]);
    const whole = i === pieces.length - 1 ? bytes.length : bytes.length - (bytes.length % 3);
    rest = bytes.subarray(whole);
    return new TextEncoder().encode(bytes.toString('base64', 0, whole));
  });
}

export function writeGltf(mesh: SurfaceMesh, options: SurfaceOptions, name: string): Uint8Array[] {
  const asset = assetOf(mesh, options, name);
  const json = `${asset.json('data:application/octet-stream;base64,')}\n`;
  // The address is the last string, and its data goes in piece by piece.
  const dataAt = json.lastIndexOf('"');
  const [before, after] = [json.slice(0, dataAt), json.slice(dataAt)].map((text) => new TextEncoder().encode(text));
  return [before, ...base64Pieces(asset.binary.finish()), after];
}
