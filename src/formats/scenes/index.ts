import type { Family } from '../format';
import { threeMfReader } from './3mf-read';
import { writeThreeMf } from './3mf-write';
import { gltfReader } from './gltf-read';
import { writeGlb, writeGltf } from './gltf-write';
import { writeXyz, xyzReader } from './xyz';

export const scenes: Family = {
  readers: { '3mf': threeMfReader, gltf: gltfReader, xyz: xyzReader },
  surfaceWriters: { '3mf': writeThreeMf, glb: writeGlb, gltf: writeGltf, xyz: writeXyz },
  cellWriters: {},
};
