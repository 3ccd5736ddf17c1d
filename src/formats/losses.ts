/** What each surface format can hold, so that a conversion can say what it leaves behind. */
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import type { SurfaceOptions } from './format';
import { checkOutputName, type OutputExtension } from './names';

export type Feature = 'faces' | 'polygons' | 'lines' | 'points' | 'parts' | 'unit';

/** glTF has no other unit. */
export const GLTF_UNIT = 'metre';

const FEATURES: Record<OutputExtension<'surface'>, readonly Feature[]> = {
  stl: ['faces'],
  obj: ['faces', 'polygons', 'lines', 'points', 'parts'],
  off: ['faces', 'polygons', 'points'],
  ply: ['faces', 'polygons', 'lines', 'points'],
  '3mf': ['faces', 'parts', 'unit'],
  glb: ['faces', 'lines', 'points', 'parts'],
  gltf: ['faces', 'lines', 'points', 'parts'],
  vtp: ['faces', 'polygons', 'lines', 'points', 'parts'],
  vtk: ['faces', 'polygons', 'lines', 'points', 'parts'],
  vtu: ['faces', 'polygons', 'lines', 'points', 'parts'],
  msh: ['faces', 'lines', 'points', 'parts'],
  xyz: ['points'],
};

/** Whether the surface file `name` keeps this feature when it is written with these options. */
export function holds(name: string, feature: Feature, { ascii, unit }: SurfaceOptions = {}): boolean {
  const extension = checkOutputName('surface', name);
  if (feature === 'parts' && extension === 'stl') return ascii === true;
  if (feature === 'unit' && (extension === 'glb' || extension === 'gltf')) return unit === GLTF_UNIT;
  return FEATURES[extension].includes(feature);
}

/**
 * What `writeSurface` leaves out when given the same arguments, in words that follow "without its", such as
 * "part names". Polygons that become triangles keep their shape, and so are no loss.
 */
export function surfaceLosses(name: string, mesh: SurfaceMesh, options: SurfaceOptions = {}): string[] {
  const hasFaces = mesh.triangles.length > 0;
  const hasLines = Boolean(options.segments?.length);
  const given: [Feature, present: boolean, words: string][] = [
    ['faces', hasFaces, 'faces'],
    ['lines', hasLines, 'lines'],
    ['points', !hasFaces && !hasLines && mesh.positions.length > 0, 'points'],
    ['parts', Boolean(options.parts?.length) && !options.separate, 'part names'],
    ['unit', options.unit !== undefined, `unit (${options.unit})`],
  ];
  return given.filter(([feature, present]) => present && !holds(name, feature, options)).map(([, , words]) => words);
}
