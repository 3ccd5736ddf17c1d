/**
 * A cylinder as a prism. Four corners of its section lie on the circle, so that along a coordinate axis the bounding
 * box is the true one. The others lie just outside, so that the volume is the true one.
 */
import { mapAxes, type Vec3 } from '../mesh/surface-mesh';
import { cross, unit } from '../mesh/vectors';
import { scaledVolume } from './scaled-volume';
import { quarterSines, type Tessellation } from './shape';

const FEWEST_STEPS = 3;

/** The polygon for the unit circle, with `steps` sides in each quarter. */
interface Section {
  steps: number;
  /** The radius of all corners but four. */
  growth: number;
  distance: number;
}

function sectionOf(steps: number): Section {
  const angle = Math.PI / 2 / steps;
  // A quarter's area is (2 s + (steps − 2) s²) · sin(angle) / 2.
  const wanted = Math.PI / 2 / Math.sin(angle);
  const growth = wanted / (1 + Math.sqrt(1 + (steps - 2) * wanted));
  // The sides that end on the circle come nearest to the centre.
  const side = Math.sqrt((growth - 1) ** 2 + 4 * growth * Math.sin(angle / 2) ** 2);
  return { steps, growth, distance: Math.max(growth - 1, 1 - (growth * Math.sin(angle)) / side) };
}

/** Two unit vectors that make a right-handed frame with `along`. For a coordinate axis they are coordinate axes. */
function acrossOf(along: Vec3): [Vec3, Vec3] {
  const sizes = along.map(Math.abs);
  const least = sizes.indexOf(Math.min(...sizes));
  const first = unit(
    cross(
      along,
      mapAxes((axis) => Number(axis === least)),
    ),
  );
  return [first, cross(along, first)];
}

/** Corner i of the two ends has the vertices 2i and 2i + 1. The ends' centres come last. */
function prismTriangles(sides: number): Uint32Array {
  const triangles = new Uint32Array(12 * sides);
  const center = 2 * sides;
  for (let side = 0; side < sides; side++) {
    const [a, b] = [2 * side, 2 * ((side + 1) % sides)];
    triangles.set([a, b, b + 1, a, b + 1, a + 1, center, b, a, center + 1, a + 1, b + 1], 12 * side);
  }
  return triangles;
}

export function cylinderMesh(from: Vec3, to: Vec3, radius: number, tolerance: number): Tessellation {
  const share = tolerance / radius;
  // The corners are about angle² / 12 outside.
  let section = sectionOf(Math.max(FEWEST_STEPS, Math.floor(Math.PI / 2 / Math.sqrt(12 * share))));
  while (section.distance > share) section = sectionOf(section.steps + 1);
  const { steps, growth } = section;
  const length = Math.hypot(...mapAxes((axis) => to[axis] - from[axis]));
  let [u, v] = acrossOf(mapAxes((axis) => (to[axis] - from[axis]) / length));

  const sines = quarterSines(steps);
  const positions = new Float64Array(6 * (4 * steps + 1));
  for (let corner = 0; corner < 4 * steps; corner++) {
    const step = corner % steps;
    const reach = step === 0 ? radius : radius * growth;
    for (let axis = 0; axis < 3; axis++) {
      const offset = reach * (sines[steps - step] * u[axis] + sines[step] * v[axis]);
      positions[6 * corner + axis] = from[axis] + offset;
      positions[6 * corner + 3 + axis] = to[axis] + offset;
    }
    if (step === steps - 1) [u, v] = [v, mapAxes((axis) => -u[axis])];
  }
  positions.set([...from, ...to], 24 * steps);
  const mesh = { positions, triangles: prismTriangles(4 * steps) };
  const volumeError = scaledVolume(mesh, from, radius) / (Math.PI * (length / radius)) - 1;
  return { mesh, distance: radius * section.distance, volumeError, slack: Math.min(radius / steps, length) / 8 };
}
