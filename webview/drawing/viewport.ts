import { AmbientLight, DirectionalLight, type Object3D, Scene as Stage, type Vector3, WebGLRenderer } from 'three';
import type { UpAxis } from '../../src/extension/protocol';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { Scene, SceneLayer } from '../../src/operations/scene-types';
import { element } from '../dom';
import { Axes } from './axes';
import { Camera, type Subject } from './camera';
import { cornersOf, discard } from './marks';

/** The canvas and its camera. It draws a frame only when something has changed. */
export class Viewport {
  readonly canvas = element('canvas', {
    tabindex: 0,
    role: 'img',
    'aria-label': '3D view. Drag to orbit, right-drag to pan, scroll to zoom, press F to fit.',
  }) as HTMLCanvasElement;
  readonly axes = new Axes((axis) => this.fit(undefined, this.camera.along(axis)));
  private readonly camera = new Camera(this.canvas, () => this.invalidate());
  private readonly stage = new Stage();
  private readonly renderer = createRenderer(this.canvas);
  private objects: Object3D[] = [];
  /** The last scene that had something to see. */
  private framed?: Pick<Scene, 'frame'> & { focus: Subject };
  private reach = 1;
  private frameRequested = false;

  constructor(onContextChange: (lost: boolean) => void) {
    this.addLights();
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

  /** Points the camera at a new scene, keeping a view that the user chose where that makes sense. */
  frame({ frame, focus: bounds, layers }: Scene): void {
    if (!bounds) return;
    const focus = subjectOf(bounds, layers);
    if (!this.framed) this.camera.fit(focus, this.camera.home);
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
    this.objects.forEach(discard);
    this.objects = objects;
    for (const object of objects) this.stage.add(object);
    this.invalidate();
  }

  fit(subject: Subject | undefined = this.framed?.focus, direction?: Vector3): void {
    if (subject) this.camera.fit(subject, direction);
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
    this.renderer?.render(this.stage, this.camera.lens);
    this.axes.update(this.camera.lens.quaternion);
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

  /** The lights ride with the camera, so no side of the model is ever in the dark. */
  private addLights(): void {
    const { lens } = this.camera;
    const key = new DirectionalLight('#ffffff', 2.4);
    const fill = new DirectionalLight('#ffffff', 0.4);
    key.position.set(-0.4, 0.6, 0.9);
    fill.position.set(0.8, -0.25, 0.55);
    key.target = lens;
    fill.target = lens;
    lens.add(key, fill);
    this.stage.add(lens, new AmbientLight('#ffffff', 0.5));
  }
}

/** The layers that lie within the bounds. */
export function subjectOf(bounds: Bounds, layers: SceneLayer[]): Subject {
  const points = layers.flatMap((layer) => {
    if (!layer.bounds?.every((x, i) => (i < 3 ? x >= bounds[i] : x <= bounds[i]))) return [];
    return layer.kind === 'cells' ? cornersOf(layer.bounds) : layer.positions;
  });
  return { bounds, points };
}

/** Undefined where WebGL 2 is missing or turned off. */
function createRenderer(canvas: HTMLCanvasElement): WebGLRenderer | undefined {
  const context = canvas.getContext('webgl2', { antialias: true, alpha: true });
  if (!context) return undefined;
  const renderer = new WebGLRenderer({ canvas, context, alpha: true });
  renderer.setClearColor('#000000', 0);
  return renderer;
}
