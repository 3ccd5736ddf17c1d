import { type Object3D, Scene as Stage, Vector2, Vector3 } from 'three';
import type { UpAxis } from '../../src/extension/protocol';
import type { Frame } from '../../src/operations/scene-types';
import { element } from '../dom';
import { Axes } from './axes';
import { Camera, type Lens, type Pose, type Subject } from './camera';
import { type CloseUp, Foreground } from './foreground';
import { Graphics } from './graphics';
import { lightRig } from './lights';
import { freeRetired, retire } from './marks';
import { listenToNavigation, NAVIGATION_HELP } from './navigation';
import type { Aim } from './sight';

export interface ViewportEvents {
  onGraphicsChange(): void;
  onClick(aim: Aim): void;
  /** Undefined when the pointer leaves, or drags. */
  onHover(aim: Aim | undefined): void;
  beforeDraw(lens: Lens): void;
}

export interface SavedCamera {
  upAxis: UpAxis;
  isOrthographic: boolean;
  pose?: Pose;
  /** It shows the whole, which in a window of another shape needs another pose. */
  isFitted: boolean;
}

/** The canvas and its camera. It draws a frame only when something has changed. */
export class Viewport {
  /** It holds the canvas, which may be replaced, and takes the pointer and the keys. */
  readonly surface = element('div', {
    class: 'surface',
    tabindex: 0,
    role: 'application',
    'aria-label': '3D view',
    'aria-description': NAVIGATION_HELP,
  });
  readonly axes = new Axes((axis) => this.fit(undefined, new Vector3().setComponent(axis, 1)));
  readonly camera = new Camera(this.surface, () => this.invalidate());
  readonly graphics = new Graphics(this.surface, () => {
    this.resize();
    this.events.onGraphicsChange();
  });
  private readonly lights = lightRig();
  private readonly stage = new Stage().add(this.lights);
  private readonly foreground = new Foreground();
  readonly inset = this.foreground.inset;
  private readonly shown = new Map<string, Object3D>();
  /** The last scene that had something to see. */
  private framed?: { frame: Frame; focus: Subject };
  /** From before the page was loaded again. It waits for the first scene. */
  private recalled?: SavedCamera;
  /** The camera showed the whole until a steady scene came. */
  private hasLostFit = false;
  private reach = 1;
  private frameRequested = false;

  constructor(private readonly events: ViewportEvents) {
    new ResizeObserver(() => this.resize()).observe(this.surface);
    listenToNavigation(this.surface, this.camera, {
      onClick: (pixel) => events.onClick(this.aimAt(pixel)),
      onHover: (pixel) => events.onHover(pixel && this.aimAt(pixel)),
    });
  }

  get viewDirection(): Vector3 {
    return this.camera.direction;
  }

  get saved(): SavedCamera {
    const { camera, framed, recalled } = this;
    const { upAxis, isOrthographic } = camera;
    if (!framed) return { isFitted: true, ...recalled, upAxis, isOrthographic };
    return { upAxis, isOrthographic, pose: camera.poseIn(framed.frame), isFitted: camera.isFittedTo(framed.focus) };
  }

  restore(saved: SavedCamera): void {
    this.recalled = saved;
    this.camera.setUpAxis(saved.upAxis);
    this.camera.setOrthographic(saved.isOrthographic);
  }

  /** Points the camera at a new scene, keeping a view that the user chose where that makes sense, or if `steady`. */
  frame(frame: Frame, focus: Subject, reach: number, steady: boolean): void {
    const { camera, framed } = this;
    const { pose, isFitted } = this.saved;
    const staysUntouched = camera.isUntouched && (isFitted || this.hasLostFit);
    const mustStay = framed ? steady : !isFitted;
    const isKept =
      pose && (mustStay || !isFitted) && camera.assume(pose, frame, mustStay ? undefined : focus, framed?.frame.unit);
    if (!isKept) camera.fit(focus, pose ? new Vector3(...pose.direction) : camera.from());
    if (isKept) camera.isUntouched = staysUntouched;
    this.hasLostFit = Boolean(isKept) && staysUntouched;
    this.framed = { frame, focus };
    this.reach = reach;
  }

  /** The same scene has another shape. A camera that showed the whole goes on doing so. */
  refocus(focus: Subject): void {
    if (!this.framed) return;
    if (focus.bounds.every((x, i) => x === this.framed?.focus.bounds[i])) return;
    if (this.camera.isFittedTo(this.framed.focus)) this.camera.fit(focus);
    this.framed.focus = focus;
  }

  /** Shows the whole again, if only steady scenes have kept the camera from doing so. */
  regainFit(): void {
    if (this.hasLostFit && this.camera.isUntouched) this.fit();
    this.hasLostFit = false;
  }

  setUpAxis(axis: UpAxis): void {
    this.camera.setUpAxis(axis);
    this.fit();
  }

  /** Replaces what was shown under that name, and frees it. */
  show(name: 'layers' | 'pointer' | 'probe' | 'mover' | 'planes', object: Object3D | undefined): void {
    const last = this.shown.get(name);
    if (last === object) return;
    if (last) retire(last);
    this.shown.delete(name);
    if (object) {
      this.shown.set(name, object);
      this.stage.add(object);
    }
    this.invalidate();
  }

  fit(subject: Subject | undefined = this.framed?.focus, direction?: Vector3): void {
    if (subject) this.camera.fit(subject, direction);
  }

  showInFront(subject: CloseUp | undefined): void {
    this.foreground.show(subject);
    this.invalidate();
  }

  invalidate(): void {
    if (this.frameRequested) return;
    this.frameRequested = true;
    requestAnimationFrame(() => {
      this.frameRequested = false;
      this.draw();
    });
  }

  /** The canvas that it returns can be read until the caller's turn ends. */
  draw(): HTMLCanvasElement | undefined {
    const { renderer } = this.graphics;
    const lens = this.camera.lensFor(this.reach);
    this.events.beforeDraw(lens);
    this.lights.quaternion.copy(lens.quaternion);
    renderer?.clear();
    renderer?.render(this.stage, lens);
    if (renderer) this.foreground.draw(renderer, lens);
    freeRetired();
    this.axes.update(lens.quaternion);
    return renderer?.domElement;
  }

  private aimAt(pixel: Vector2): Aim {
    const size = new Vector2(this.surface.clientWidth, this.surface.clientHeight);
    return { lens: this.camera.lensFor(this.reach), pixel, size };
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.surface;
    if (width === 0 || height === 0) return;
    this.graphics.renderer?.setPixelRatio(window.devicePixelRatio);
    this.graphics.renderer?.setSize(width, height, false);
    this.camera.setAspect(width / height);
    // Resizing clears the canvas, so waiting for the next frame would flicker.
    this.draw();
  }
}
