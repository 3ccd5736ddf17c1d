import { Refusal } from '../geometry/runtime/problems';

const SMALLEST_NORMAL_FLOAT32 = 2 ** -126;

/**
 * Refuses to write the `used` vertices, or all, to the file `name` if float32 cannot hold them. A tiny coordinate
 * beside larger ones is only rounded; a mesh that is tiny as a whole would be lost.
 */
export function checkFitsFloat32(positions: Float64Array, name: string, format: string, used?: Uint32Array): void {
  let largest = 0;
  for (let i = 0, count = used ? used.length : positions.length / 3; i < count; i++) {
    const at = 3 * (used ? used[i] : i);
    largest = Math.max(largest, Math.abs(positions[at]), Math.abs(positions[at + 1]), Math.abs(positions[at + 2]));
  }
  if (largest === 0 || (largest >= SMALLEST_NORMAL_FLOAT32 && Number.isFinite(Math.fround(largest)))) return;
  throw new Refusal({
    code: 'float32-range',
    file: name,
    reason: `Coordinates of size ${largest.toPrecision(3)} are too ${largest > 1 ? 'large' : 'small'} for ${format}.`,
    remedy: 'Save as .ply, .obj, .off or text STL (--ascii), which hold every double, or scale the mesh.',
  });
}
