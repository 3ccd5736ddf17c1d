import { Box3, MathUtils, PerspectiveCamera, type Quaternion, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { UpAxis } from '../../src/extension/protocol';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { Frame } from '../../src/operations/scene-types';

/** `back` points away from someone who faces the model. */
const STANCES = {
  z: { up: new Vector3(0, 0, 1), back: new Vector3(0, 1, 0) },
  y: { up: new Vector3(0, 1, 0), back: new Vector3(0, 0, -1) },
};

const FLIGHT_MS = 400;

const MARGIN = 1.18;

/** A view is kept for a new scene unless that would show it this many times too large or too small. */
const LARGEST_CHANGE = 8;

function boxOf(bounds: Bounds): Box3 {
  return new Box3().setFromArray(bounds);
}

/** Something to fit into the view. Its points give a closer fit than its bounds would. */
export interface Subject {
  bounds: Bounds;
  points: Float32Array[];
}

/** The vector is reused from call to call. */
function forEachTurned({ points }: Subject, turn: Quaternion, visit: (point: Vector3) => void): void {
  const point = new Vector3();
  for (const positions of points) {
    for (let i = 0; i < positions.length; i += 3) visit(point.fromArray(positions, i).applyQuaternion(turn));
  }
}

/** A camera that orbits a target. */
export class Camera {
  readonly lens = new PerspectiveCamera(30);
  private stance = STANCES.z;
  private controls: OrbitControls;
  /** What was fitted last. It is fitted again when the window changes shape, until the user takes over. */
  private fitted?: Subject;
  /** The animation frame that the flight in progress waits for. */
  private flight = 0;

  constructor(
    private readonly surface: HTMLElement,
    private readonly onChange: () => void,
  ) {
    this.controls = this.newControls();
  }

  /** Controls take their up direction once, when they are made. */
  setUpAxis(axis: UpAxis): void {
    this.stance = STANCES[axis];
    this.controls.dispose();
    this.controls = this.newControls();
  }

  private newControls(): OrbitControls {
    this.lens.up.copy(this.stance.up);
    this.lens.position.copy(this.home);
    const controls = new OrbitControls(this.lens, this.surface);
    controls.zoomToCursor = true;
    controls.listenToKeyEvents(this.surface);
    controls.addEventListener('change', this.onChange);
    controls.addEventListener('start', () => {
      cancelAnimationFrame(this.flight);
      this.fitted = undefined;
    });
    return controls;
  }

  /** The direction from which the front, the right side and the top are seen. */
  get home(): Vector3 {
    const { up, back } = this.stance;
    return new Vector3(0.62, 0, 0).sub(back).addScaledVector(up, 0.78).normalize();
  }

  /** The direction of an axis. From straight above, a slight tilt puts the back at the top of the screen. */
  along(axis: number): Vector3 {
    const direction = new Vector3().setComponent(axis, 1);
    return direction.equals(this.stance.up) ? direction.addScaledVector(this.stance.back, -1e-4) : direction;
  }

  /** From the target towards the eye. */
  get direction(): Vector3 {
    return this.lens.position.clone().sub(this.controls.target).normalize();
  }

  isFittedTo(subject: Subject): boolean {
    return this.fitted === subject;
  }

  setAspect(aspect: number): void {
    this.lens.aspect = aspect;
    if (this.fitted) this.fit(this.fitted);
  }

  /** Moves to the nearest place from which the whole subject is seen. */
  fit(subject: Subject, direction: Vector3 = this.direction): void {
    const { lens, controls } = this;
    cancelAnimationFrame(this.flight);
    lens.position.copy(controls.target).add(direction);
    controls.update();
    const toView = lens.quaternion.clone().invert();
    const seen = new Box3();
    forEachTurned(subject, toView, (point) => seen.expandByPoint(point));
    const centre = seen.getCenter(new Vector3());
    const slope = Math.tan(MathUtils.degToRad(lens.fov / 2)) / MARGIN;
    let distance = 0;
    forEachTurned(subject, toView, (point) => {
      const { x, y, z } = point.sub(centre);
      distance = Math.max(distance, 1.2 * z, z + Math.max(Math.abs(x) / lens.aspect, Math.abs(y)) / slope);
    });
    controls.target.copy(centre).applyQuaternion(lens.quaternion);
    lens.position.copy(controls.target).addScaledVector(direction, distance || 1);
    controls.update();
    this.fitted = subject;
  }

  /** Fits the subject by way of the places in between. */
  flyTo(subject: Subject): void {
    const { lens, controls } = this;
    const [eye, target] = [lens.position.clone(), controls.target.clone()];
    this.fit(subject);
    if (document.body.matches('.vscode-reduce-motion') || matchMedia('(prefers-reduced-motion)').matches) return;
    const [lastEye, lastTarget] = [lens.position.clone(), controls.target.clone()];
    const start = performance.now();
    const step = (): void => {
      const share = MathUtils.smoothstep(performance.now() - start, 0, FLIGHT_MS);
      lens.position.lerpVectors(eye, lastEye, share);
      controls.target.lerpVectors(target, lastTarget, share);
      controls.update();
      if (share < 1) this.flight = requestAnimationFrame(step);
    };
    step();
  }

  /** Keeps the same view of the model in a new scene's frame, unless `focus` would be lost from sight. */
  carryOver(from: Frame, to: Frame, focus?: Subject): void {
    const { lens, controls, direction } = this;
    cancelAnimationFrame(this.flight);
    const ratio = from.unit / to.unit;
    const shift = new Vector3(...from.origin).sub(new Vector3(...to.origin)).divideScalar(to.unit);
    const distance = controls.getDistance() * ratio;
    const target = controls.target.clone().multiplyScalar(ratio).add(shift);
    const similarSize = ratio > 1 / LARGEST_CHANGE && ratio < LARGEST_CHANGE;
    if (focus && (!similarSize || boxOf(focus.bounds).distanceToPoint(target) > distance / 4)) {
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
