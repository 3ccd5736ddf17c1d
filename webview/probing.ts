/** What lies under the pointer, among all that is drawn. */
import { Vector2, Vector3 } from 'three';
import { mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Slice } from '../src/operations/scene-volume-types';
import type { CellField } from './drawing/cell-field';
import { type CellHit, cellAtPoint, hitOnGrid } from './drawing/cell-ray';
import type { PieceTarget, SceneObjects } from './drawing/scene-objects';
import { isKeptVertex } from './drawing/section-plane';
import { type Aim, type Hit, OWN_FACE, offsetAt, pixelOf, rayOf, Sight, SNAP_PIXELS, type Snap } from './drawing/sight';

/** A corner may be just beside the pointer where no cell is under it. */
const ROUND_POINTER = [0, 0, -1, -1, 1, -1, -1, 1, 1, 1];

/** A place to measure from. */
export interface Spot {
  /** In the scene. */
  point: Vector3;
  /** By which its piece has been moved. */
  offset: Vector3;
  /** If it is a vertex: which one, or for a grid its coordinates. */
  vertex?: Snap<PieceTarget> | Vec3;
}

export class Probing {
  private readonly sight: Sight<PieceTarget>;

  /** `grid` has the scene's cells and their cut. */
  constructor(
    private readonly objects: SceneObjects,
    private readonly aim: Aim,
    private readonly grid?: { field: CellField; slice: Slice | null },
  ) {
    // The planes of an interface are not the model's, and have no exact vertices.
    const isMade = ({ piece }: PieceTarget): boolean => grid !== undefined && piece.layer.role === 'result';
    const targets = objects.targets().map((target) => (isMade(target) ? { ...target, isMade: true } : target));
    this.sight = new Sight(targets, aim);
  }

  hit(): Hit<PieceTarget> | undefined {
    return this.sight.hit();
  }

  snap(): Snap<PieceTarget> | undefined {
    return this.sight.snap();
  }

  /** With the cells hidden, a click on a result that lies in them, such as their interface, finds one. */
  gridCell(): number | undefined {
    if (this.showsGrid) return this.gridHit(this.aim.pixel)?.cell;
    const hit = this.hit();
    return this.grid && hit && !hit.target.isGhost ? cellAtPoint(this.grid.field, hit.point) : undefined;
  }

  /** The nearest vertex in sight, or else the point on the face. Cells in sight come before the ghost round them. */
  spot(): Spot | undefined {
    const onGrid = this.gridCorner() ?? this.gridHit(this.aim.pixel);
    if (onGrid) return { ...onGrid, offset: new Vector3() };
    const snap = this.snap();
    if (snap) return { point: snap.point, offset: offsetAt(snap.target, snap.vertex), vertex: snap };
    const hit = this.hit();
    return hit && { point: hit.point, offset: offsetAt(hit.target, 3 * (hit.triangle ?? 0)) };
  }

  private get showsGrid(): boolean {
    return this.objects.pieces.some(({ layer, holder }) => layer.kind === 'cells' && holder.visible);
  }

  private gridHit(pixel: Vector2): CellHit | undefined {
    const { grid, objects, aim } = this;
    return grid && this.showsGrid ? hitOnGrid(grid.field, grid.slice, objects.plane, rayOf(aim, pixel)) : undefined;
  }

  private gridCorner(): { point: Vector3; vertex: Vec3 } | undefined {
    const { grid, aim, objects } = this;
    if (!grid) return undefined;
    const { planes, modelPlanes } = grid.field.layer;
    const corners = Array.from({ length: ROUND_POINTER.length / 2 }, (_, i) => {
      const step = new Vector2().fromArray(ROUND_POINTER, 2 * i).multiplyScalar(SNAP_PIXELS / 2);
      return this.gridHit(step.add(aim.pixel)) ?? [];
    })
      .flat()
      .flatMap(({ limits }) =>
        Array.from({ length: 8 }, (_, corner) => {
          const at = (lists: ArrayLike<number>[]): Vec3 =>
            mapAxes((axis) => lists[axis][limits[axis + 3 * ((corner >> axis) & 1)]]);
          const point = new Vector3(...at(planes));
          return { point, vertex: at(modelPlanes), gap: pixelOf(point, aim).distanceTo(aim.pixel) };
        }),
      );
    const isSeen = (point: Vector3): boolean => {
      const front = this.gridHit(pixelOf(point, aim))?.point ?? point;
      return front.distanceTo(aim.lens.position) > (1 - OWN_FACE) * point.distanceTo(aim.lens.position);
    };
    return corners
      .filter(({ gap, point }) => gap <= SNAP_PIXELS && isKeptVertex(point, objects.plane))
      .sort((a, b) => a.gap - b.gap)
      .find(({ point }) => isSeen(point));
  }
}
