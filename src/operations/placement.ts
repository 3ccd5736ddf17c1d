/** Scaling, turning and moving an input, as written after its name: `@scale=0.001@rotate=0,0,1,90@move=1,0,0`. */
import type { CellMesh } from '../geometry/cells/cell-mesh';
import { turnedCells } from '../geometry/cells/cell-shapes';
import { followedBy, mapOfDoubles, type RationalMap, rationalRotation } from '../geometry/exact/rational-maps';
import { inProportion } from '../geometry/exact/rationals';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Refusal, UsageError } from '../geometry/runtime/problems';
import { firstNonFiniteVertex } from './mesh-arrays';
import type { Input } from './operation';
import { parseNumbers } from './options';

export const PLACEMENT_FORMS = '@scale=S, @scale=SX,SY,SZ, @rotate=X,Y,Z,DEGREES and @move=X,Y,Z';

/** The map p → matrix · p + shift, with the matrix by rows. */
export interface PlacementStep {
  matrix: number[];
  shift: number[];
  mirrors: boolean;
  /** Of a rotation that the matrix only comes near to. */
  turn?: { axis: number[]; degrees: number };
}

function scaling(x: number, y = x, z = x): PlacementStep {
  const mirrors = Math.sign(x) * Math.sign(y) * Math.sign(z) < 0;
  return { matrix: [x, 0, 0, 0, y, 0, 0, 0, z], shift: [0, 0, 0], mirrors };
}

/** Whole quarter turns are taken out first, so that they are exact. */
function cosineAndSine(degrees: number): [number, number] {
  const turn = degrees % 360;
  const quarters = Math.round(turn / 90);
  const rest = ((turn - 90 * quarters) * Math.PI) / 180;
  let [cosine, sine] = [Math.cos(rest), Math.sin(rest)];
  for (let i = 0; i < (quarters + 4) % 4; i++) [cosine, sine] = [-sine, cosine];
  return [cosine, sine];
}

/** Rodrigues' formula, arranged so that a turn about a coordinate axis leaves that coordinate as it is. */
function rotation(axis: number[], degrees: number): PlacementStep {
  const largest = Math.max(...axis.map(Math.abs));
  const direction = axis.map((part) => part / largest);
  const [x, y, z] = direction.map((part) => part / Math.hypot(...direction));
  const [c, s] = cosineAndSine(degrees);
  const t = 1 - c;
  const diagonal = (u: number): number => (c === 1 ? 1 : u * u + c * (1 - u * u));
  // biome-ignore format: one row a line
  const matrix = [
    diagonal(x), t * x * y - s * z, t * x * z + s * y,
    t * x * y + s * z, diagonal(y), t * y * z - s * x,
    t * x * z - s * y, t * y * z + s * x, diagonal(z),
  ];
  const turn = matrix.every(Number.isInteger) && degrees % 90 === 0 ? undefined : { axis, degrees };
  return { matrix, shift: [0, 0, 0], mirrors: false, turn };
}

function parseStep(text: string): PlacementStep {
  const wrong = (reason: string): UsageError => new UsageError(`The placement "${text}" ${reason}.`);
  const [, verb, list = ''] = text.match(/^@(\w+)=(.*)$/) ?? [];
  const numbers = parseNumbers(list) ?? [];
  if (verb === 'scale' && (numbers.length === 1 || numbers.length === 3)) {
    if (numbers.includes(0)) throw wrong('would flatten the mesh: a scale cannot be 0');
    return scaling(numbers[0], numbers[1], numbers[2]);
  }
  if (verb === 'rotate' && numbers.length === 4) {
    const axis = numbers.slice(0, 3);
    if (axis.every((part) => part === 0)) throw wrong('has no axis: X, Y and Z cannot all be 0');
    return rotation(axis, numbers[3]);
  }
  if (verb === 'move' && numbers.length === 3) return { ...scaling(1), shift: numbers };
  throw wrong(`is not understood. The forms are ${PLACEMENT_FORMS}`);
}

function stepTexts(text: string): string[] {
  return text
    .split(/(?=@)/)
    .map((step) => step.trim())
    .filter(Boolean);
}

/** Throws a UsageError. Blank text has no steps. */
export function parsePlacement(text: string): PlacementStep[] {
  return stepTexts(text).map(parseStep);
}

function applyStep({ matrix: m, shift }: PlacementStep, positions: Float64Array): void {
  for (let i = 0; i < positions.length; i += 3) {
    const x = positions[i];
    const y = positions[i + 1];
    const z = positions[i + 2];
    positions[i] = m[0] * x + m[1] * y + m[2] * z + shift[0];
    positions[i + 1] = m[3] * x + m[4] * y + m[5] * z + shift[1];
    positions[i + 2] = m[6] * x + m[7] * y + m[8] * z + shift[2];
  }
}

function reversed(triangles: Uint32Array): Uint32Array {
  const turned = triangles.slice();
  for (let i = 0; i < turned.length; i += 3) {
    turned[i + 1] = triangles[i + 2];
    turned[i + 2] = triangles[i + 1];
  }
  return turned;
}

/** Each step is rounded on its own, so equal vertices stay equal and exact steps stay exact. */
function placedPositions(given: Float64Array, placement: string, name: string): Float64Array {
  const positions = given.slice();
  for (const step of parsePlacement(placement)) applyStep(step, positions);
  const vertex = firstNonFiniteVertex(positions);
  if (vertex < 0) return positions;
  throw new Refusal({
    code: 'placement-overflow',
    file: name,
    place: `vertex ${vertex}`,
    reason: `The placement ${placement} takes it beyond the largest number that a double holds.`,
    remedy: 'Use a smaller scale or move.',
  });
}

export function mirrors(placement: string): boolean {
  return parsePlacement(placement).filter((step) => step.mirrors).length % 2 === 1;
}

/** Whether the axes keep their directions. */
export function keepsAxes(placement: string): boolean {
  return parsePlacement(placement).every(({ matrix }) => matrix.every((x, i) => (i % 4 === 0 ? x > 0 : x === 0)));
}

/** The factor by which lengths grow: the geometric mean, where it differs from axis to axis. */
export function scaleOf(placement: string): number {
  const lengths = parsePlacement(placement).flatMap(({ matrix }) =>
    [0, 3, 6].map((row) => Math.hypot(...matrix.slice(row, row + 3))),
  );
  return lengths.reduce((product, length) => product * Math.cbrt(length), 1);
}

/** A placed copy. A mirrored solid keeps its outside. */
export function placed(mesh: SurfaceMesh, placement: string, name: string): SurfaceMesh {
  if (parsePlacement(placement).length === 0) return mesh;
  const positions = placedPositions(mesh.positions, placement, name);
  return { positions, triangles: mirrors(placement) ? reversed(mesh.triangles) : mesh.triangles };
}

/** A set has no doubles to round to, so all its steps are left. */
export function placedUpToTurn(
  mesh: SurfaceMesh,
  placement: string,
  name: string,
  isSet: boolean,
): Input['beforeTurn'] {
  const steps = parsePlacement(placement);
  const first = isSet ? 0 : steps.findIndex(({ turn }) => turn);
  if (first < 0) return undefined;
  return { mesh: placed(mesh, stepTexts(placement).slice(0, first).join(''), name), steps: steps.slice(first) };
}

/** Undefined if there are no steps. The tolerance of rotations is in degrees. */
export function exactMapOf(steps: readonly PlacementStep[], angleTolerance: number): RationalMap | undefined {
  const maps = steps.map(({ matrix, shift, turn }) => {
    if (!turn) return mapOfDoubles(matrix, shift);
    const [x, y, z] = inProportion(turn.axis);
    return rationalRotation([x, y, z], turn.degrees, angleTolerance);
  });
  return maps.reduce<RationalMap | undefined>(followedBy, undefined);
}

/** Fields keep their values. */
export function placedCells(cells: CellMesh, placement: string, name: string): CellMesh {
  if (parsePlacement(placement).length === 0) return cells;
  const moved = { ...cells, positions: placedPositions(cells.positions, placement, name) };
  return mirrors(placement) ? turnedCells(moved) : moved;
}
