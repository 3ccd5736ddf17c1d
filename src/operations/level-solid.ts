/** `level` for a solid. */
import { boundaryOf } from '../geometry/boolean/boundary';
import { resultOf, type SolidResult } from '../geometry/boolean/result';
import { inAll, inAny } from '../geometry/boolean/rules';
import { blockUnder, sketchOf } from '../geometry/level/filled-part';
import { Filling } from '../geometry/level/filling';
import { surfaceOf } from '../geometry/level/scaled-surface';
import type { SurfaceMesh, Vec3 } from '../geometry/mesh/surface-mesh';
import type { Refusal } from '../geometry/runtime/problems';
import { chartsOf, FILLED_LAYER, filledSize, fillOf, refusal, UP } from './level-fill';
import type { LevelOptions, LevelOutcome, SolidLevelReport } from './level-types';
import { remembered, type Step } from './memory';
import type { Input, OperationContext } from './operation';
import { arrangedInputs } from './solid-input';
import { inputLayers, warnOfRounding } from './solid-output';

/** By the exact Boolean. The solid is arranged once more, with the block, and has had its warnings. */
function exactPart(input: Input, block: SurfaceMesh, options: LevelOptions, context: OperationContext): SolidResult {
  const quiet = {
    ...context,
    warn() {},
    progress: (stage: string, done: number) => context.progress(stage, 0.6 + 0.4 * done),
  };
  const { arrangement } = arrangedInputs([input, { name: 'level', mesh: block }], options, quiet);
  return resultOf(boundaryOf(arrangement, inAll(2), context.arena), { precision: context.precision }, quiet);
}

function noVolumeRefusal(): Refusal {
  return refusal(
    'no-volume',
    'It encloses no volume, so there is nothing to fill.',
    'Run inspect to see what it holds.',
  );
}

/** The surface, and the tables of a filling. */
const BYTES_PER_CORNER = 64;

function fillingOf(input: Input, normal: Vec3, options: LevelOptions, context: OperationContext): Filling {
  const early: OperationContext = { ...context, progress: (stage, done) => context.progress(stage, done / 2) };
  const { arena } = context;
  const surface = arena.scope(() =>
    surfaceOf(boundaryOf(arrangedInputs([input], options, early).arrangement, inAny, arena)),
  );
  if (surface.corners.length === 0) throw noVolumeRefusal();
  context.progress('Filling', 0.5);
  return new Filling(surface, normal);
}

/** Finding the solid by the inside rule takes most of each run, whatever the normal and the fraction. */
function fillingAlong(normal: Vec3, input: Input, options: LevelOptions, context: OperationContext): Filling {
  const step: Step<{ filling: Filling }> = {
    key: ['filling', options.assumeClean, options.closeHoles],
    make: (own) => ({ filling: fillingOf(input, normal, options, own) }),
    bytesOf: ({ filling }) => BYTES_PER_CORNER * filling.surface.corners.length,
  };
  const latest = remembered(step, [input], context);
  if (normal.some((x, axis) => x !== latest.filling.normal[axis]))
    latest.filling = new Filling(latest.filling.surface, normal);
  return latest.filling;
}

export function solidLevel(input: Input, options: LevelOptions, context: OperationContext): LevelOutcome {
  const { normal = UP } = options;
  const filling = fillingAlong(normal, input, options, context);
  if (!filling.hasVolume) throw noVolumeRefusal();
  const fill = fillOf(filling, options, 'volume', context);
  const { offset, depth, fraction, centroid } = fill;
  const report: SolidLevelReport = {
    subject: 'solid',
    normal: [...normal],
    offset,
    depth,
    fraction,
    volume: filledSize(filling, fill, options),
    totalVolume: filling.sizeOf(1),
    centroid,
    capArea: fill.capSize,
    triangles: null,
    rounding: null,
  };

  let built: SurfaceMesh | undefined;
  const build = (): SurfaceMesh => {
    const rounded = exactPart(input, blockUnder(filling, fill), options, context);
    warnOfRounding(rounded, context);
    report.triangles = rounded.mesh.triangles.length / 3;
    report.rounding = rounded.rounding;
    return rounded.mesh;
  };
  // The mesh costs more than all the rest, so it is built only for a caller that reads it.
  const mesh = (): SurfaceMesh => (built ??= build());
  return {
    report,
    data: {
      get mesh() {
        return mesh();
      },
    },
    product: {
      kind: 'surface',
      get mesh() {
        return mesh();
      },
    },
    layers() {
      const { mesh: sketch, firstCap } = sketchOf(filling, fill, context.arena);
      const classes = { names: ['Walls', 'Cap'], ids: new Uint32Array(sketch.triangles.length / 3).fill(1, firstCap) };
      return [...inputLayers([input]), { kind: 'surface', name: FILLED_LAYER, role: 'result', mesh: sketch, classes }];
    },
    charts: () => chartsOf(filling, fill, 'Volume'),
  };
}
