import { BufferAttribute, DoubleSide, Group, Mesh, MeshBasicMaterial, type Object3D, Vector2, Vector3 } from 'three';
import type { Scene } from '../src/operations/scene-types';
import { element, fill, withAttributes } from './dom';
import type { Lens } from './drawing/camera';
import { currentTheme } from './drawing/colours';
import { geometryOf, lines, ORDER } from './drawing/marks';
import { ARROWS } from './drawing/navigation';
import { pixelOf } from './drawing/sight';
import type { Viewport } from './drawing/viewport';
import {
  type Coefficients,
  type Pane,
  type PlaneSpace,
  paneOf,
  shifted,
  spaceOf,
  stepped,
  stopsFor,
  tilted,
} from './plane-geometry';
import type { Planes } from './planes';

/** In a scene about 2 across. */
const NORMAL_LENGTH = 0.7;

const TILT_STEP = Math.PI / 36;
const STEPS_WITH_SHIFT = 10;
const CLICK_PIXELS = 3;

/** A handle stays this far inside the view. */
const BORDER_PIXELS = 14;
const APART_PIXELS = 16;

/** A normal that looks shorter than this share of its length points at the eye, and is dragged up and down. */
const LEAST_SLANT = 0.25;

const MOVE_HELP = 'Drag it or use the arrow keys, with Shift for larger steps. Delete removes the plane.';

/** What a plane becomes when the pointer has gone so many pixels. */
type Drag = (way: Vector2) => Coefficients;

/** The corner in front, which the model does not hide. Of those that are equally near, the upper right one. */
function gripOf({ corners }: Pane, { quaternion }: Lens): Vector3 {
  const front = new Vector3(0.01, 0.1, 1).applyQuaternion(quaternion);
  return corners.reduce((best, corner) => (corner.dot(front) > best.dot(front) ? corner : best));
}

function tipOf({ centre, normal }: Pane): Vector3 {
  return centre.clone().addScaledVector(normal, NORMAL_LENGTH);
}

function paneObjects(pane: Pane, isChosen: boolean): Object3D[] {
  const colour = currentTheme().ink;
  const points = [...pane.corners, pane.centre, tipOf(pane)].flatMap((point) => point.toArray());
  const positions = new BufferAttribute(Float32Array.from(points), 3);
  const rim = lines(positions, Uint32Array.of(0, 1, 1, 2, 2, 3, 3, 0), {
    colour,
    opacity: isChosen ? 0.9 : 0.45,
    width: isChosen ? 2 : 1,
  });
  if (!isChosen) return [rim];
  const veil = new MeshBasicMaterial({
    color: colour,
    side: DoubleSide,
    transparent: true,
    opacity: 0.08,
    depthWrite: false,
  });
  const normal = lines(positions, Uint32Array.of(4, 5), { colour, width: 2, onTop: true, order: ORDER.marks });
  return [rim, normal, new Mesh(geometryOf(positions, Uint32Array.of(0, 1, 2, 0, 2, 3)), veil)];
}

/** An option's planes in the picture. The handles are elements over it, so that the keyboard reaches them too. */
export class PlaneHandles {
  readonly root = element('div', { class: 'plane-handles' });
  private readonly grips = element('div');
  private readonly tip = element('button', {
    type: 'button',
    class: 'handle tip',
    title: 'Tilt the plane. Drag it or use the arrow keys.',
  });
  private space?: PlaneSpace;
  private scene?: Scene;
  private panes: Pane[] = [];
  private lens?: Lens;

  constructor(
    private readonly viewport: Viewport,
    private readonly planes: Planes,
  ) {
    fill(this.root, this.grips, this.tip);
    const chosen = (): number => planes.chosen as number;
    this.listenToDrags(this.tip, chosen, (plane, space, lens) => {
      const radians = 1 / (NORMAL_LENGTH * this.pixelsPerUnit(this.panes[chosen()].centre, lens));
      return ({ x, y }) => tilted(plane, [radians * x, -radians * y], lens.quaternion, space);
    });
    this.listenToKeys(this.tip, chosen, (plane, [right, down], space, lens) =>
      tilted(plane, [TILT_STEP * right, -TILT_STEP * down], lens.quaternion, space),
    );
    planes.onChange(() => this.draw());
  }

  setScene(scene: Scene | undefined): void {
    this.scene = scene;
    this.space = undefined;
    this.draw();
  }

  draw(): void {
    const { planes, grips, scene } = this;
    if (planes.option && scene) this.space ??= spaceOf(scene);
    const { space } = this;
    planes.space = space ?? planes.space;
    this.panes = space ? planes.list.map((plane) => paneOf(plane, space)) : [];
    // They are kept from change to change, since one of them may be in the user's hand.
    while (grips.children.length > this.panes.length) grips.lastElementChild?.remove();
    while (grips.children.length < this.panes.length) grips.append(this.newGrip(grips.children.length));
    for (const [i, grip] of [...grips.children].entries()) {
      const { step, first, last } = stopsFor(planes.list[i], space as PlaneSpace);
      const range = {
        'aria-valuemin': step * first,
        'aria-valuemax': step * last,
        'aria-valuenow': -planes.list[i][3],
      };
      withAttributes(grip, range).classList.toggle('chosen', i === planes.chosen);
    }
    this.tip.hidden = !this.panes[planes.chosen ?? -1];
    this.tip.ariaLabel = `Tilt plane ${(planes.chosen ?? 0) + 1}`;
    const objects = this.panes.flatMap((pane, i) => paneObjects(pane, i === planes.chosen));
    this.viewport.show('planes', objects.length > 0 ? new Group().add(...objects) : undefined);
  }

  /** Before each frame. */
  follow(lens: Lens): void {
    this.lens = lens;
    const taken: Vector2[] = [];
    const chosen = this.panes[this.planes.chosen ?? -1];
    for (const [i, pane] of this.panes.entries())
      this.place(this.grips.children[i] as HTMLElement, gripOf(pane, lens), lens, taken);
    if (chosen) this.place(this.tip, tipOf(chosen), lens, taken);
  }

  private get size(): Vector2 {
    return new Vector2(this.viewport.surface.clientWidth, this.viewport.surface.clientHeight);
  }

  /** In the view, and beside those that have `taken` its place. */
  private place(handle: HTMLElement, point: Vector3, lens: Lens, taken: Vector2[]): void {
    const { size } = this;
    const border = new Vector2().setScalar(BORDER_PIXELS);
    const pixel = pixelOf(point, { lens, size }).clamp(border, size.clone().sub(border));
    const aside = pixel.x < size.x / 2 ? APART_PIXELS : -APART_PIXELS;
    while (taken.some((other) => other.distanceTo(pixel) < APART_PIXELS)) pixel.x += aside;
    taken.push(pixel);
    Object.assign(handle.style, { left: `${pixel.x}px`, top: `${pixel.y}px` });
  }

  /** How a step of 1 from a point of the scene looks, in pixels. */
  private seenStep(point: Vector3, direction: Vector3, lens: Lens): Vector2 {
    const [aim, short] = [{ lens, size: this.size }, 1e-3];
    return pixelOf(point.clone().addScaledVector(direction, short), aim).sub(pixelOf(point, aim)).divideScalar(short);
  }

  private pixelsPerUnit(point: Vector3, lens: Lens): number {
    return this.seenStep(point, new Vector3(1, 0, 0).applyQuaternion(lens.quaternion), lens).length();
  }

  private newGrip(index: number): HTMLElement {
    const name = `Move plane ${index + 1}`;
    const attributes = {
      class: 'handle',
      role: 'slider',
      tabindex: 0,
      'aria-label': name,
      title: `${name}. ${MOVE_HELP}`,
    };
    const grip = element('div', attributes, String(index + 1));
    grip.addEventListener('focus', () => this.planes.choose(index));
    this.listenToDrags(
      grip,
      () => index,
      (plane, space, lens) => {
        const pane = this.panes[index];
        const scale = this.pixelsPerUnit(gripOf(pane, lens), lens);
        const along = this.seenStep(gripOf(pane, lens), pane.normal, lens);
        if (along.length() < LEAST_SLANT * scale) along.set(0, -scale);
        return (way) => shifted(plane, way.dot(along) / along.lengthSq(), space);
      },
    );
    this.listenToKeys(
      grip,
      () => index,
      (plane, [right, down], space, _, isLarge) =>
        stepped(plane, (right - down) * (isLarge ? STEPS_WITH_SHIFT : 1), space),
    );
    return grip;
  }

  private listenToDrags(
    handle: HTMLElement,
    index: () => number,
    begin: (plane: Coefficients, space: PlaneSpace, lens: Lens) => Drag,
  ): void {
    let held: { drag: Drag; from: Vector2; hasMoved: boolean } | undefined;
    handle.addEventListener('pointerdown', ({ button, pointerId, clientX, clientY }) => {
      const { space, lens, planes } = this;
      if (button !== 0 || !space || !lens) return;
      held = { drag: begin(planes.list[index()], space, lens), from: new Vector2(clientX, clientY), hasMoved: false };
      handle.setPointerCapture(pointerId);
    });
    handle.addEventListener('pointermove', ({ clientX, clientY }) => {
      if (!held) return;
      const way = new Vector2(clientX, clientY).sub(held.from);
      // A click must not round the numbers that were typed.
      held.hasMoved ||= way.length() > CLICK_PIXELS;
      if (held.hasMoved) this.planes.set(index(), held.drag(way), { live: true });
    });
    handle.addEventListener('lostpointercapture', () => {
      held = undefined;
    });
  }

  private listenToKeys(
    handle: HTMLElement,
    index: () => number,
    change: (plane: Coefficients, arrow: number[], space: PlaneSpace, lens: Lens, isLarge: boolean) => Coefficients,
  ): void {
    handle.addEventListener('keydown', (event) => {
      const { space, lens, planes } = this;
      const arrow = ARROWS[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || !space || !lens) return;
      if (arrow) planes.set(index(), change(planes.list[index()], arrow, space, lens, event.shiftKey), { live: true });
      else if (['Delete', 'Backspace', 'Escape'].includes(event.key)) {
        this.viewport.surface.focus();
        if (event.key === 'Escape') planes.choose(undefined);
        else planes.remove(index());
      } else return;
      event.preventDefault();
    });
  }
}
