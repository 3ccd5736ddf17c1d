import { type Object3D, Raycaster, Scene as Stage, Vector2, type Vector3, WebGLRenderer } from 'three';
import type { UpAxis } from '../../src/extension/protocol';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { Scene, SceneLayer } from '../../src/operations/scene-types';
import { element } from '../dom';
import { Axes } from './axes';
import { Camera, type Subject } from './camera';
import { type CloseUp, Foreground } from './foreground';
import { lightRig } from './lights';
import { cornersOf, discard } from './marks';

const CLICK_PIXELS = 4;

/** The canvas and its camera. It draws a frame only when something has changed. */
export class Viewport {
  readonly canvas = element('canvas', {
    tabindex: 0,
    role: 'img',
    'aria-label': '3D view. Drag to orbit, right-drag to pan, scroll to zoom, press F to fit.',
  }) as HTMLCanvasElement;
  readonly axes = new Axes((axis) => this.fit(undefined, this.camera.along(axis)));
  private readonly camera = new Camera(this.canvas, () => this.invalidate());
  private readonly lights = lightRig();
  private readonly stage = new Stage().add(this.lights);
  private readonly foreground = new Foreground();
  readonly inset = this.foreground.inset;
  private readonly renderer = createRenderer(this.canvas);
  private objects: Object3D[] = [];
  /** Freed only after the next frame, which can then use their shaders and need not compile them again. */
  private replaced: Object3D[] = [];
  /** The last scene that had something to see. */
  private framed?: Pick<Scene, 'frame'> & { focus: Subject };
  private reach = 1;
  private frameRequested = false;

  constructor(onContextChange: (lost: boolean) => void, onClick: (ray: Raycaster) => void) {
    this.listenForClicks(onClick);
    new ResizeObserver(() => this.resize()).observe(this.canvas);
    this.canvas.addEventListener('keydown', (event) => {
      if (event.key === 'f' && !event.ctrlKey && !event.metaKey) this.fit();
    });
    this.canvas.addEventListener('webglcontextlost', () => onContextChange(true));
    this.canvas.addEventListener('webglcontextrestored', () => {
      onContextChange(false);
      this.invalidate();
    });
  }

  get canDraw(): boolean {
    return this.renderer !== undefined;
  }

  get viewDirection(): Vector3 {
    return this.camera.direction;
  }

  /** Points the camera at a new scene, keeping a view that the user chose where that makes sense, or if `steady`. */
  frame({ frame, focus: bounds, layers }: Scene, steady: boolean): void {
    if (!bounds) return;
    const focus = subjectOf(bounds, layers);
    if (!this.framed) this.camera.fit(focus, this.camera.home);
    else if (steady) this.camera.carryOver(this.framed.frame, frame);
    else if (this.camera.isFittedTo(this.framed.focus)) this.camera.fit(focus);
    else this.camera.carryOver(this.framed.frame, frame, focus);
    this.framed = { frame, focus };
    this.reach = 2 * layers.flatMap((layer) => layer.bounds ?? []).reduce((far, x) => Math.max(far, Math.abs(x)), 1);
  }

  setUpAxis(axis: UpAxis): void {
    this.camera.setUpAxis(axis);
    this.fit();
  }

  setObjects(objects: Object3D[]): void {
    // A hidden page draws no frames, and must not pile up scenes.
    if (this.replaced.length > 0) this.objects.forEach(discard);
    else this.replaced = this.objects.map((object) => object.removeFromParent());
    this.objects = objects;
    for (const object of objects) this.stage.add(object);
    this.invalidate();
  }

  fit(subject: Subject | undefined = this.framed?.focus, direction?: Vector3): void {
    if (subject) this.camera.fit(subject, direction);
  }

  flyTo(subject: Subject): void {
    this.camera.flyTo(subject);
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

  private draw(): void {
    this.camera.updateDepthRange(this.reach);
    const { renderer } = this;
    const { lens } = this.camera;
    this.lights.quaternion.copy(lens.quaternion);
    renderer?.clear();
    renderer?.render(this.stage, lens);
    if (renderer) this.foreground.draw(renderer, lens);
    this.replaced.splice(0).forEach(discard);
    this.axes.update(lens.quaternion);
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.canvas;
    if (width === 0 || height === 0) return;
    this.renderer?.setPixelRatio(window.devicePixelRatio);
    this.renderer?.setSize(width, height, false);
    this.camera.setAspect(width / height);
    // Resizing clears the canvas, so waiting for the next frame would flicker.
    this.draw();
  }

  /** A press that ends where it began is a click; any other moves the camera. */
  private listenForClicks(onClick: (ray: Raycaster) => void): void {
    const { canvas } = this;
    const pressed = new Vector2();
    canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => pressed.set(offsetX, offsetY));
    canvas.addEventListener('click', ({ offsetX: x, offsetY: y }) => {
      if (Math.hypot(x - pressed.x, y - pressed.y) > CLICK_PIXELS) return;
      const caster = new Raycaster();
      caster.setFromCamera(
        new Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight),
        this.camera.lens,
      );
      onClick(caster);
    });
  }
}

/** The layers that lie within the bounds. */
export function subjectOf(bounds: Bounds, layers: SceneLayer[]): Subject {
  const points = layers.flatMap((layer) => {
    if (!layer.bounds?.every((x, i) => (i < 3 ? x >= bounds[i] : x <= bounds[i]))) return [];
    return layer.kind === 'cells' || layer.positions.length === 0 ? cornersOf(layer.bounds) : layer.positions;
  });
  return { bounds, points };
}

/** Undefined where WebGL 2 is missing or turned off. */
function createRenderer(canvas: HTMLCanvasElement): WebGLRenderer | undefined {
  const context = canvas.getContext('webgl2', { antialias: true, alpha: true });
  if (!context) return undefined;
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  renderer.setClearColor('#000000', 0);
  renderer.autoClear = false;
  return renderer;
}
