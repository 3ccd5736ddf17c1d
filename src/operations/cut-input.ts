/** What `cut` needs of its inputs: the exact solid, the grid round it, and the names of its walls. */
import { triangleOfPlane } from '../geometry/arrangement/faces';
import { type Boundary, boundaryOf, nearestMesh } from '../geometry/boolean/boundary';
import { measure } from '../geometry/boolean/measure';
import { inAny } from '../geometry/boolean/rules';
import { checkGridFits } from '../geometry/cut/cut-size';
import { PATCH_NAMES } from '../geometry/cut/draft';
import { type ChosenGrid, chooseGrid, nearlyCubicCells } from '../geometry/fractions/choose-grid';
import { listedPlanes } from '../geometry/fractions/grid-request';
import { estimateSurfaceCells } from '../geometry/fractions/layer-jobs';
import { padGrid } from '../geometry/fractions/padded-grid';
import { type Bounds, boundsOf, type Vec3 } from '../geometry/mesh/surface-mesh';
import type { Arena } from '../geometry/runtime/arena';
import { Refusal } from '../geometry/runtime/problems';
import { BOXES_ALONG_LONGEST, type CutOptions } from './cut-options';
import { materialNames, solverNames } from './fractions-fields';
import { remembered, type Step } from './memory';
import type { Input, OperationContext } from './operation';
import { arrangedInputs, type Solid, sourcesOf } from './solid-input';

/** The union of the inputs. */
export interface CutInput extends Omit<Solid, 'planes'> {
  boundary: Boundary;
  /** Null if the solid is empty. It holds the exact solid, whose outermost points are vertices of the inputs. */
  box: Bounds | null;
}

export interface Walls {
  /** For each face of the boundary, an index into `names`. */
  labels: Int32Array;
  names: string[];
}

export function cutInputOf(inputs: readonly Input[], options: CutOptions, context: OperationContext): CutInput {
  const step: Step<CutInput> = {
    key: ['cut', options.assumeClean, options.closeHoles],
    make(own) {
      const { arrangement, operands } = arrangedInputs(inputs, options, own);
      const boundary = boundaryOf(arrangement, inAny, own.arena);
      const { mesh } = nearestMesh(boundary, own.arena);
      const box = boundsOf(mesh.positions);
      return { boundary, mesh, box, sources: sourcesOf(boundary, operands), volume: measure(boundary, own).volume };
    },
    bytesOf: ({ mesh, sources }) => mesh.positions.byteLength + mesh.triangles.byteLength + sources.byteLength,
  };
  return remembered(step, inputs, context);
}

function defaultCells(options: CutOptions, box: Bounds | null): Vec3 {
  const hasPlanes = Boolean(options.plane?.length) || listedPlanes(options).some(Boolean);
  if (hasPlanes && !options.grading) return [1, 1, 1];
  return nearlyCubicCells(options.bounds ?? box ?? [0, 0, 0, 1, 1, 1], BOXES_ALONG_LONGEST);
}

function checkBoxVolumes({ spacing: [dx, dy, dz] }: ChosenGrid): void {
  if (dx * dy * dz > 1e-290 && dx * dy * dz < 1e290) return;
  throw new Refusal({
    code: 'volumes-out-of-range',
    reason: 'Doubles cannot hold the volumes of these cells, so the small ones cannot be told from the others.',
    remedy: 'Scale the input with @scale after its name, or leave out --merge-below.',
  });
}

export function gridOf({ mesh, box }: CutInput, options: CutOptions, arena: Arena): ChosenGrid {
  const cells = options.cells ?? (options.spacing === undefined ? defaultCells(options, box) : undefined);
  const chosen = chooseGrid({ ...options, cells }, box);
  if (options.mergeBelow > 0) checkBoxVolumes(chosen);
  checkGridFits(chosen.grid, () => estimateSurfaceCells(mesh, padGrid(chosen.grid), 1, arena));
  return chosen;
}

/** A wall is named after its file; after its part, if the file has several; and after both, if there are several files. */
export function wallsOf(inputs: readonly Input[], { boundary: { soup, planes }, sources }: CutInput): Walls {
  const names = materialNames(inputs);
  const labelsOfTriangles = inputs.map(({ mesh, parts = [] }, input) => {
    const labels = new Int32Array(mesh.triangles.length / 3).fill(input);
    const isOnePart = parts.every(({ name }) => name === parts[0].name);
    if (isOnePart && parts.reduce((sum, { triangleCount }) => sum + triangleCount, 0) === labels.length) return labels;
    const known = new Map<string, number>();
    for (const { name, firstTriangle, triangleCount } of parts) {
      const label = known.get(name) ?? names.push(inputs.length > 1 ? `${names[input]}_${name}` : name) - 1;
      known.set(name, label);
      labels.fill(label, firstTriangle, firstTriangle + triangleCount);
    }
    return labels;
  });
  const labels = new Int32Array(sources.length);
  for (let face = 0; face < labels.length; face++) {
    const input = soup.operands[triangleOfPlane(planes[face])];
    labels[face] = sources[face] < 0 ? input : labelsOfTriangles[input][sources[face]];
  }
  return withSolverNames(labels, names);
}

/** A name that no wall has takes none from the others. */
function withSolverNames(labels: Int32Array, names: string[]): Walls {
  const isUsed = new Uint8Array(names.length);
  for (let face = 0; face < labels.length; face++) isUsed[labels[face]] = 1;
  const wanted = names.map((name, label) => (isUsed[label] ? name : `unused ${label}`));
  return { labels, names: solverNames([...PATCH_NAMES, ...wanted], 'wall').slice(PATCH_NAMES.length) };
}
