/** Each contender takes arrays and gives arrays, building its own structures within the timed call. */
import { kernel, subtract } from '../../dist/index.js';

let peer;

async function manifold(meshes) {
  if (!peer) {
    peer = await (await import('manifold-3d')).default();
    peer.setup();
  }
  const solids = meshes.map(
    ({ positions, triangles }) =>
      new peer.Manifold(new peer.Mesh({ numProp: 3, vertProperties: positions, triVerts: triangles })),
  );
  const result = peer.Manifold.difference(solids);
  const { vertProperties, triVerts } = result.getMesh();
  for (const solid of [result, ...solids]) solid.delete();
  return { mesh: { positions: vertProperties, triangles: triVerts } };
}

export const contenders = {
  manifold,
  clean: (meshes) => subtract(meshes, { assumeClean: true, statistics: true }),
  default: (meshes) => subtract(meshes, { statistics: true }),
  oneThread: (meshes) => subtract(meshes, { threads: 1, statistics: true }),
  twoThreads: (meshes) => subtract(meshes, { threads: 2, statistics: true }),
  kernel: (meshes) => kernel(meshes, { assumeClean: true, statistics: true }),
};
