import { Box3, MathUtils, PerspectiveCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { Frame } from '../../src/operations/scene-types';

/** From the target to the eye, with z up: the front, the right side and the top are seen. */
export const HOME_DIRECTION = new Vector3(0.62, -1, 0.62).normalize();

const MARGIN = 1.12;

/** A view is kept for a new scene unless that would show it this many times too large or too small. */
const LARGEST_CHANGE = 8;

export function boxOf(bounds: Bounds): Box3 {
  return new Box3().setFromArray(bounds);
}

/** A camera that orbits a target. */
export class Camera {
  readonly lens = new PerspectiveCamera(30);
  private readonly controls: OrbitControls;
  /** What was fitted last. It is fitted again when the window changes shape, until the user takes over. */
  private fitted?: Bounds;

  constructor(surface: HTMLElement, onChange: () => void) {
    this.lens.up.set(0, 0, 1);
    this.lens.position.copy(HOME_DIRECTION);
    this.controls = new OrbitControls(this.lens, surface);
    this.controls.zoomToCursor = true;
    this.controls.listenToKeyEvents(surface);
    this.controls.addEventListener('change', onChange);
    this.controls.addEventListener('start', () => {
      this.fitted = undefined;
    });
  }

  /** From the target towards the eye. */
  get direction(): Vector3 {
    return this.lens.position.clone().sub(this.controls.target).normalize();
  }

  setAspect(aspect: number): void {
    this.lens.aspect = aspect;
    if (this.fitted) this.fit(this.fitted);
  }

  /** Moves to the nearest place from which the whole box is seen. */
  fit(bounds: Bounds, direction: Vector3 = this.direction): void {
    const { lens, controls } = this;
    const box = boxOf(bounds);
    const half = box.getSize(new Vector3()).multiplyScalar(0.5);
    box.getCenter(controls.target);
    lens.position.copy(controls.target).add(direction);
    controls.update();
    const toView = lens.quaternion.clone().invert();
    const slope = Math.tan(MathUtils.degToRad(lens.fov / 2)) / MARGIN;
    let distance = 0;
    for (let corner = 0; corner < 8; corner++) {
      const signs = new Vector3(corner & 1 ? 1 : -1, corner & 2 ? 1 : -1, corner & 4 ? 1 : -1);
      const { x, y, z } = signs.multiply(half).applyQuaternion(toView);
      distance = Math.max(distance, 1.2 * z, z + Math.max(Math.abs(x) / lens.aspect, Math.abs(y)) / slope);
    }
    lens.position.copy(controls.target).addScaledVector(direction, distance || 1);
    controls.update();
    this.fitted = bounds;
  }

  /** Keeps the same view of the model in a new scene's frame, unless the new focus would be lost from sight. */
  carryOver(from: Frame, to: Frame, focus: Bounds): void {
    const { lens, controls, direction } = this;
    const ratio = from.unit / to.unit;
    const shift = new Vector3(...from.origin).sub(new Vector3(...to.origin)).divideScalar(to.unit);
    const distance = controls.getDistance() * ratio;
    const target = controls.target.clone().multiplyScalar(ratio).add(shift);
    const similarSize = ratio > 1 / LARGEST_CHANGE && ratio < LARGEST_CHANGE;
    if (!similarSize || boxOf(focus).distanceToPoint(target) > distance / 4) {
      this.fit(focus);
      return;
    }
    controls.target.copy(target);
    lens.position.copy(target).addScaledVector(direction, distance);
    controls.update();
    this.fitted = undefined;
  }

  /** Depth precision depends on the near plane alone, so the far one can take in everything. */
  updateDepthRange(reach: number): void {
    this.lens.near = this.controls.getDistance() / 50;
    this.lens.far = 2 * (this.lens.position.length() + reach);
    this.lens.updateProjectionMatrix();
  }
}
