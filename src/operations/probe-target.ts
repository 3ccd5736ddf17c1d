/** The input that is probed. */
import type { RationalPoints } from '../geometry/exact/rationals';
import { type Bounds, boundsOf, extentOf } from '../geometry/mesh/surface-mesh';
import { anatomyOf } from '../geometry/nef/anatomy';
import { refuseSize } from '../geometry/nef/evaluate';
import { sizeOfPositions } from '../geometry/nef/frame';
import type { Frame, NefSet } from '../geometry/nef/nef-set';
import { leastFrameSize, spaceOf, verticesAtSize } from '../geometry/nef/set-space';
import type { MeshSource } from '../geometry/nef/sources';
import { MeshLocator, setOf } from '../geometry/probe/mesh-locator';
import type { Locator } from '../geometry/probe/place';
import { SetLocator } from '../geometry/probe/set-locator';
import type { Layer } from './layers';
import type { Input, OperationContext } from './operation';
import { type SetInputOptions, sourcesOf } from './set-input';
import { setLayers } from './set-view';
import { layersAsRead } from './view';

export interface ProbeTarget {
  /** Points that span the input, or the part of an unbounded set that is worth looking at. There is at least one. */
  outline: Float64Array;
  /** An unbounded set asks how far the queries reach, as for `sizeOfPoint`. */
  locatorFor(sizeWith: (frame: Frame) => number): Locator;
  /** The numbers of the file's triangles that hold a point, unless it had to be mended. */
  trianglesAt?(at: RationalPoints): number[];
  /** It is drawn as a ghost, so that points within it show. */
  layers(): Layer[];
}

const ORIGIN = Float64Array.of(0, 0, 0);

export function boundsOfTarget({ outline }: ProbeTarget): Bounds {
  return boundsOf(outline) as Bounds;
}

/** A length for what has none, such as a ray that hits nothing. */
export function scaleOfTarget(target: ProbeTarget): number {
  return extentOf(boundsOfTarget(target)) || 1;
}

function ghosts(layers: Layer[]): Layer[] {
  return layers.flatMap((layer): Layer | [] => {
    if (layer.tone === 'inside') return [];
    return layer.role === 'result' ? { ...layer, role: 'input' } : layer;
  });
}

function setTarget(set: NefSet, { arena }: OperationContext): ProbeTarget {
  const shownSize = leastFrameSize(set) + 1;
  const { positions } = verticesAtSize(set, shownSize);
  return {
    outline: positions.length > 0 ? positions : ORIGIN,
    locatorFor(sizeWith) {
      const size = set.frame ? Math.max(shownSize, sizeWith(set.frame) + 1) : 0;
      refuseSize(size - 3);
      return new SetLocator(set, size, arena);
    },
    layers: () => ghosts(setLayers(set, spaceOf(set, shownSize, arena), anatomyOf(set))),
  };
}

export function targetOf(input: Input, options: SetInputOptions, context: OperationContext): ProbeTarget {
  const [{ source, map }] = sourcesOf([input], options, context);
  if ('set' in source) return setTarget(map ? setOf({ source, map }, context) : source.set, context);
  const { positions } = input.mesh;
  refuseSize(sizeOfPositions(positions));
  context.progress('Sorting triangles', 0.2);
  const { solid, sheet } = source as MeshSource;
  const locator = new MeshLocator({ source: source as MeshSource, map }, context);
  const isAsRead = (solid ?? sheet) === (input.beforeTurn ?? input).mesh;
  return {
    outline: positions.length > 0 ? positions : ORIGIN,
    locatorFor: () => locator,
    trianglesAt: isAsRead ? (at) => locator.trianglesAt(at) : undefined,
    layers: () => ghosts(layersAsRead({ ...input, cells: undefined, parts: undefined })),
  };
}
