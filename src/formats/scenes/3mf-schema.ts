/** The names that the 3MF specifications fix. */
const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';

export const CORE = `${SCHEMAS}/core/2015/02`;
export const PRODUCTION = `${SCHEMAS}/production/2015/06`;
export const MATERIAL = `${SCHEMAS}/material/2015/02`;
export const TRIANGLE_SETS = `${SCHEMAS}/trianglesets/2021/07`;
export const MODEL_RELATIONSHIP = `${SCHEMAS}/2013/01/3dmodel`;

export const RELATIONSHIPS_PART = '_rels/.rels';
export const USUAL_ROOT_PART = '3D/3dmodel.model';

export interface Unit {
  /** As in a file. */
  keyword: string;
  /** As in `MeshContent.unit`. */
  name: string;
  micrometres: number;
}

export const DEFAULT_UNIT: Unit = { keyword: 'millimeter', name: 'millimetre', micrometres: 1e3 };

const UNITS: readonly Unit[] = [
  { keyword: 'micron', name: 'micrometre', micrometres: 1 },
  DEFAULT_UNIT,
  { keyword: 'centimeter', name: 'centimetre', micrometres: 1e4 },
  { keyword: 'inch', name: 'inch', micrometres: 25_400 },
  { keyword: 'foot', name: 'foot', micrometres: 304_800 },
  { keyword: 'meter', name: 'metre', micrometres: 1e6 },
];

export function unitCalled(word: string): Unit | undefined {
  const plain = word.trim().toLowerCase();
  return UNITS.find(({ keyword, name }) => plain === keyword || plain === name);
}
