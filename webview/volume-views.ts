import type { Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Frame } from '../src/operations/scene-types';
import type { SceneVolumes, ViewRequest, VolumeView } from '../src/operations/scene-volume-types';
import { send } from './host';
import { endsAsText } from './panel/legend';
import type { Sliceable } from './panel/slice-bar';

/** On each axis, the plane that is nearest to a point of the model. */
export function planesNear(point: Vec3, planes: Float32Array[], { origin, unit }: Frame): number[] {
  return planes.map((list, axis) => {
    const gaps = Array.from(list, (plane) => Math.abs(origin[axis] + unit * plane - point[axis]));
    return Math.max(gaps.indexOf(Math.min(...gaps)), 0);
  });
}

export function sliceableVolumes({ planes, firstCut }: SceneVolumes, frame: Frame): Sliceable {
  const { origin, unit } = frame;
  const middles = firstCut ? planesNear(firstCut.through, planes, frame) : planes.map((list) => list.length >> 1);
  return {
    counts: planes.map((list) => list.length),
    firstAxis: firstCut?.axis,
    middleSlice: (axis) => middles[axis],
    placeOf({ axis, index }) {
      const list = planes[axis];
      const span = list[list.length - 1] - list[0] || 1;
      // Float32 blurs a plane at 0 into a figure such as 3e-9.
      const [x, step] = [origin[axis] + unit * list[index], unit * span];
      return `${'xyz'[axis]} = ${endsAsText(Math.abs(x) < 1e-6 * unit ? 0 : x, x + step)[0]}`;
    },
  };
}

type Wish = Pick<ViewRequest, 'colouring' | 'slice' | 'section' | 'apart'>;

/** Asks the host for views of the cell meshes, one at a time, so that a dragged slider builds up no queue. */
export class VolumeViews {
  /** The last to arrive, with what earlier ones have brought filled in. */
  latest?: VolumeView;
  private wanted?: Wish;
  private ticket = 0;
  private waiting = false;

  /** Whether the latest view is the wanted one. */
  get settled(): boolean {
    return !this.waiting;
  }

  /** For a new scene. An answer that is still on its way will be ignored. */
  reset(): void {
    this.latest = undefined;
    this.wanted = undefined;
    this.waiting = false;
    this.ticket++;
  }

  want(wish: Wish): void {
    this.wanted = wish;
    this.ask();
  }

  /** Returns whether `latest` has changed. */
  receive(view: VolumeView): boolean {
    if (view.ticket !== this.ticket) return false;
    for (const [i, layer] of view.layers.entries()) {
      if (!view.repaint) layer.outsidePaint = this.latest?.layers[i].outsidePaint;
      layer.apart ??= this.latest?.layers[i].apart;
    }
    this.latest = view;
    this.waiting = false;
    this.ask();
    return true;
  }

  private ask(): void {
    const { wanted, latest } = this;
    if (this.waiting || !wanted) return;
    const repaint =
      wanted.apart !== latest?.apart || JSON.stringify(wanted.colouring) !== JSON.stringify(latest?.colouring);
    const lacksApart = wanted.apart !== undefined && !latest?.layers[wanted.apart].apart;
    this.wanted = undefined;
    this.waiting = true;
    send({ type: 'view', request: { ...wanted, repaint, lacksApart, ticket: ++this.ticket } });
  }
}
