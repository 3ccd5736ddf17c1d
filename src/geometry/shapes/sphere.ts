/**
 * A sphere as a subdivided octahedron, which has all the symmetries of a cubic grid. The six poles lie on the sphere,
 * so the bounding box is the true one. The other vertices lie just outside, so that the volume is the true one.
 */
import { type SurfaceMesh, type Vec3, vertexAt } from '../mesh/surface-mesh';
import { dot, normalOfTriangle, unit } from '../mesh/vectors';
import { scaledVolume } from './scaled-volume';
import { quarterSines, type Tessellation } from './shape';

const ORIGIN: Vec3 = [0, 0, 0];
const FEWEST_STEPS = 3;
/** With n steps from pole to pole, a unit sphere's mesh is about this far from it, over n². */
const DISTANCE_AT_ONE_STEP = 0.5;

/** The part of the unit sphere's mesh where no coordinate is negative. */
interface Octant extends SurfaceMesh {
  steps: number;
  distance: number;
}

/** Vertex (i, j) of an octant is i steps towards the x pole and j towards the y pole, from the z pole. */
function octantVertex(i: number, j: number): number {
  return ((i + j) * (i + j + 1)) / 2 + j;
}

function inscribedOctant(steps: number): SurfaceMesh {
  const sines = quarterSines(steps);
  const positions = new Float64Array(3 * octantVertex(steps + 1, 0));
  const triangles = new Uint32Array(3 * steps * steps);
  let filled = 0;
  const addTriangle = (a: number, b: number, c: number): void => {
    triangles[filled++] = a;
    triangles[filled++] = b;
    triangles[filled++] = c;
  };
  for (let i = 0; i <= steps; i++) {
    for (let j = 0, k = steps - i; k >= 0; j++, k--) {
      // Summed in order of size, so that exchanging the axes changes no bit.
      const [least, most] = [Math.min(i, j, k), Math.max(i, j, k)];
      const length = Math.sqrt(sines[least] ** 2 + sines[steps - least - most] ** 2 + sines[most] ** 2);
      positions.set([sines[i] / length, sines[j] / length, sines[k] / length], 3 * octantVertex(i, j));
      if (k > 0) addTriangle(octantVertex(i, j), octantVertex(i + 1, j), octantVertex(i, j + 1));
      if (k > 1) addTriangle(octantVertex(i + 1, j), octantVertex(i + 1, j + 1), octantVertex(i, j + 1));
    }
  }
  return { positions, triangles };
}

/** The factor s for all vertices but the poles: the cones at a pole grow with s², and the others with s³. */
function growthToTrueVolume({ positions, triangles }: SurfaceMesh): number {
  const atPoles = 3 * scaledVolume({ positions, triangles: triangles.subarray(0, 3) }, ORIGIN, 1);
  const others = scaledVolume({ positions, triangles }, ORIGIN, 1) - atPoles;
  let s = 1;
  for (let newtonStep = 0; newtonStep < 6; newtonStep++)
    s -= (s * s * (others * s + atPoles) - Math.PI / 6) / (s * (3 * others * s + 2 * atPoles));
  return s;
}

function octantOf(steps: number): Octant {
  const { positions, triangles } = inscribedOctant(steps);
  const growth = growthToTrueVolume({ positions, triangles });
  // Only a pole has a coordinate of 1.
  for (let i = 0; i < positions.length; i++) if (positions[i] !== 1) positions[i] *= growth;
  let distance = growth - 1;
  for (let t = 0; t < triangles.length / 3; t++) {
    const normal = unit(normalOfTriangle(positions, triangles, t));
    distance = Math.max(distance, 1 - dot(normal, vertexAt(positions, triangles[3 * t])));
  }
  return { positions, triangles, steps, distance };
}

/** The eight mirror images of the octant. Bit a of an image's number says that it is mirrored along axis a. */
function mirrored(octant: Octant, center: Vec3, radius: number): SurfaceMesh {
  const count = octant.positions.length / 3;
  const positions = new Float64Array(3 * (4 * octant.steps ** 2 + 2));
  const triangles = new Uint32Array(8 * octant.triangles.length);
  const ids = new Uint32Array(8 * count);
  for (let image = 0, next = 0, filled = 0; image < 8; image++) {
    for (let vertex = 0; vertex < count; vertex++) {
      // A vertex in a mirror is that of an earlier image.
      let first = image;
      for (let axis = 0; axis < 3; axis++) {
        const offset = radius * octant.positions[3 * vertex + axis];
        if (offset === 0) first &= ~(1 << axis);
        if (3 * next < positions.length)
          positions[3 * next + axis] = center[axis] + (image & (1 << axis) ? 0 - offset : offset);
      }
      ids[image * count + vertex] = first === image ? next++ : ids[first * count + vertex];
    }
    const isTurned = (image ^ (image >> 1) ^ (image >> 2)) & 1;
    for (let at = 0; at < octant.triangles.length; at += 3)
      for (let corner = 0; corner < 3; corner++)
        triangles[filled++] = ids[image * count + octant.triangles[at + (isTurned ? 2 - corner : corner)]];
  }
  return { positions, triangles };
}

export function sphereMesh(center: Vec3, radius: number, tolerance: number): Tessellation {
  const share = tolerance / radius;
  let octant = octantOf(Math.max(FEWEST_STEPS, Math.ceil(Math.sqrt(DISTANCE_AT_ONE_STEP / share))));
  while (octant.distance > share) octant = octantOf(Math.ceil(octant.steps * Math.sqrt(octant.distance / share)));
  const mesh = mirrored(octant, center, radius);
  const volumeError = scaledVolume(mesh, center, radius) / ((4 * Math.PI) / 3) - 1;
  return { mesh, distance: radius * octant.distance, volumeError, slack: radius / octant.steps / 8 };
}
