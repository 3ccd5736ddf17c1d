import { Box3, MathUtils, OrthographicCamera, PerspectiveCamera, Quaternion, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { UpAxis } from '../../src/extension/protocol';
import type { Bounds, Vec3 } from '../../src/geometry/mesh/surface-mesh';
import type { Frame } from '../../src/operations/scene-types';

/** `back` points away from someone who faces the model. */
const STANCES = {
  z: { up: new Vector3(0, 0, 1), back: new Vector3(0, 1, 0) },
  y: { up: new Vector3(0, 1, 0), back: new Vector3(0, 0, -1) },
};

/** Where the eye is: to the right, to the back and up. */
export const SIDES = {
  Front: [0, -1, 0],
  Back: [0, 1, 0],
  Left: [-1, 0, 0],
  Right: [1, 0, 0],
  Top: [0, 0, 1],
  Bottom: [0, 0, -1],
  Isometric: [1, -1, 1],
} satisfies Record<string, Vec3>;

const HOME: Vec3 = [0.62, -1, 0.78];

const FIELD_DEGREES = 30;
const SLOPE = Math.tan(MathUtils.degToRad(FIELD_DEGREES / 2));

const FLIGHT_MS = 400;

const MARGIN = 1.18;

/** A view is kept for a new scene unless that would show it this many times too large or too small. */
const LARGEST_CHANGE = 8;

/** Without perspective, depth is equally coarse everywhere, so a vast input must not stretch its range. */
const DEEPEST_FLAT_VIEW = 200;

export type Lens = PerspectiveCamera | OrthographicCamera;

/** Something to fit into the view. Its points give a closer fit than its bounds would. */
export interface Subject {
  bounds: Bounds;
  points: Float32Array[];
}

/** A view in the model's coordinates, which outlast a scene's. */
export interface Pose {
  target: Vec3;
  /** From the target towards the eye. */
  direction: Vec3;
  distance: number;
}

/** The vector is reused from call to call. */
function forEachTurned({ points }: Subject, turn: Quaternion, visit: (point: Vector3) => void): void {
  const point = new Vector3();
  for (const positions of points) {
    for (let i = 0; i < positions.length; i += 3) visit(point.fromArray(positions, i).applyQuaternion(turn));
  }
}

/** A camera that orbits a target. The orthographic lens follows the other, and shows the target at the same size. */
export class Camera {
  private readonly eye = new PerspectiveCamera(FIELD_DEGREES);
  private readonly flat = new OrthographicCamera();
  isOrthographic = false;
  upAxis: UpAxis = 'z';
  private controls: OrbitControls;
  /** What was fitted last. It is fitted again when the window changes shape, until the user takes over. */
  private fitted?: Subject;
  /** The user has not moved it since it was last fitted, though a steady scene may have ended the fit. */
  isUntouched = false;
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
    this.upAxis = axis;
    this.controls.dispose();
    this.controls = this.newControls();
  }

  setOrthographic(isOrthographic: boolean): void {
    this.isOrthographic = isOrthographic;
    if (this.fitted) this.fit(this.fitted);
    this.onChange();
  }

  private newControls(): OrbitControls {
    this.eye.up.copy(STANCES[this.upAxis].up);
    this.eye.position.copy(this.from(HOME));
    const controls = new OrbitControls(this.eye, this.surface);
    controls.zoomToCursor = true;
    controls.addEventListener('change', this.onChange);
    // A click starts the controls too, and must leave the view fitted.
    let isHeld = false;
    controls.addEventListener('start', () => {
      isHeld = true;
    });
    controls.addEventListener('end', () => {
      isHeld = false;
    });
    controls.addEventListener('change', () => isHeld && this.letGo());
    return controls;
  }

  /** While something else is dragged. */
  hold(isStill: boolean): void {
    this.controls.enabled = !isStill;
  }

  private letGo(): void {
    cancelAnimationFrame(this.flight);
    this.fitted = undefined;
    this.isUntouched = false;
  }

  /** The direction of a side; at first, that from which the front, the right side and the top are seen. */
  from([right, behind, above]: Vec3 = HOME): Vector3 {
    const { up, back } = STANCES[this.upAxis];
    return new Vector3(right, 0, 0).addScaledVector(back, behind).addScaledVector(up, above).normalize();
  }

  /** From the target towards the eye. */
  get direction(): Vector3 {
    return this.eye.position.clone().sub(this.controls.target).normalize();
  }

  isFittedTo(subject: Subject): boolean {
    return this.fitted === subject;
  }

  setAspect(aspect: number): void {
    this.eye.aspect = aspect;
    if (this.fitted) this.fit(this.fitted);
  }

  /** In radians. */
  orbit(left: number, up: number): void {
    this.letGo();
    this.controls.rotateLeft(left);
    this.controls.rotateUp(up);
  }

  /** In pixels. */
  pan(right: number, down: number): void {
    this.letGo();
    this.controls.pan(right, down);
  }

  zoom(factor: number): void {
    this.letGo();
    this.place(this.controls.target, this.direction, this.controls.getDistance() / factor);
  }

  private place(target: Vector3, direction: Vector3, distance: number): void {
    const { eye, controls } = this;
    const { up, back } = STANCES[this.upAxis];
    // From straight above or below, a slight tilt keeps the right side on the right.
    const tilt = Math.abs(direction.dot(up)) === 1 ? -2e-6 * distance : 0;
    controls.target.copy(target);
    eye.position.copy(target).addScaledVector(direction, distance).addScaledVector(back, tilt);
    controls.update();
    // The controls do not announce a very small move, which in a close view is a large one.
    this.onChange();
  }

  /** Moves to the nearest place from which the whole subject is seen. */
  fit(subject: Subject, direction: Vector3 = this.direction): void {
    const { eye } = this;
    this.letGo();
    this.place(new Vector3(), direction, 1);
    const toView = eye.quaternion.clone().invert();
    const seen = new Box3();
    forEachTurned(subject, toView, (point) => seen.expandByPoint(point));
    const centre = seen.getCenter(new Vector3());
    const depthCounts = Number(!this.isOrthographic);
    let distance = 0;
    forEachTurned(subject, toView, (point) => {
      const { x, y, z } = point.sub(centre);
      const across = (MARGIN * Math.max(Math.abs(x) / eye.aspect, Math.abs(y))) / SLOPE;
      distance = Math.max(distance, depthCounts * 1.2 * z, depthCounts * z + across);
    });
    this.place(centre.applyQuaternion(eye.quaternion), direction, distance || 1);
    this.fitted = subject;
    this.isUntouched = true;
  }

  /** Fits the subject by way of the places in between. */
  flyTo(subject: Subject, direction?: Vector3): void {
    const now = () => [this.controls.target.clone(), this.direction, this.controls.getDistance()] as const;
    const [firstTarget, firstDirection, firstDistance] = now();
    this.fit(subject, direction);
    if (document.body.matches('.vscode-reduce-motion') || matchMedia('(prefers-reduced-motion)').matches) return;
    const [lastTarget, lastDirection, lastDistance] = now();
    const turn = new Quaternion().setFromUnitVectors(firstDirection, lastDirection);
    const start = performance.now();
    const step = (): void => {
      const share = MathUtils.smoothstep(performance.now() - start, 0, FLIGHT_MS);
      this.place(
        firstTarget.clone().lerp(lastTarget, share),
        firstDirection.clone().applyQuaternion(new Quaternion().slerp(turn, share)),
        MathUtils.lerp(firstDistance, lastDistance, share),
      );
      if (share < 1) this.flight = requestAnimationFrame(step);
    };
    step();
  }

  poseIn({ origin, unit }: Frame): Pose {
    const target = this.controls.target.toArray().map((x, axis) => origin[axis] + unit * x) as Vec3;
    return { target, direction: this.direction.toArray(), distance: unit * this.controls.getDistance() };
  }

  /** Takes up a view of the model in a scene's frame, unless that is beyond doubles or would lose `focus` from sight. */
  assume(pose: Pose, { origin, unit }: Frame, focus?: Subject, lastUnit = unit): boolean {
    const target = new Vector3(...pose.target).sub(new Vector3(...origin)).divideScalar(unit);
    const distance = pose.distance / unit;
    if (!(distance > 0 && Number.isFinite(distance ** 2 + target.lengthSq()))) return false;
    const isResized = Math.max(unit / lastUnit, lastUnit / unit) >= LARGEST_CHANGE;
    if (focus && (isResized || new Box3().setFromArray(focus.bounds).distanceToPoint(target) > distance / 4))
      return false;
    this.letGo();
    this.place(target, new Vector3(...pose.direction), distance);
    return true;
  }

  /** Ready to draw or pick whatever is within `reach` of the origin. */
  lensFor(reach: number): Lens {
    const { eye, flat, controls } = this;
    const distance = controls.getDistance();
    if (this.isOrthographic) {
      const depth = controls.target.length() + Math.min(reach, DEEPEST_FLAT_VIEW);
      const top = distance * SLOPE;
      Object.assign(flat, {
        top,
        bottom: -top,
        right: top * eye.aspect,
        left: -top * eye.aspect,
        near: 0,
        far: 2 * depth,
      });
      flat.quaternion.copy(eye.quaternion);
      flat.position.copy(controls.target).addScaledVector(this.direction, depth);
    }
    // Depth precision depends on the near plane alone, so the far one can take in everything.
    eye.near = distance / 50;
    eye.far = 2 * (eye.position.length() + reach);
    const lens = this.isOrthographic ? flat : eye;
    lens.updateProjectionMatrix();
    lens.updateMatrixWorld();
    return lens;
  }
}
