import { type Object3D, PerspectiveCamera, type Sphere, Scene as Stage, Vector4, type WebGLRenderer } from 'three';
import { element } from '../dom';
import type { Lens } from './camera';
import { lightRig } from './lights';
import { discard } from './marks';

export interface CloseUp {
  object: Object3D;
  /** What the corner shows. */
  ball: Sphere;
  caption: string;
}

/** One small thing, drawn over all else, and again in close-up in a corner. */
export class Foreground {
  /** Frames the part of the canvas that shows the close-up. */
  readonly inset = element('div', { class: 'inset', hidden: '' });
  private readonly lights = lightRig();
  private readonly stage = new Stage().add(this.lights);
  private readonly lens = new PerspectiveCamera(20);
  private shown?: CloseUp;

  show(subject?: CloseUp): void {
    if (this.shown) discard(this.shown.object);
    this.shown = subject;
    this.inset.textContent = subject?.caption ?? '';
    if (subject) this.stage.add(subject.object);
    this.inset.hidden = !subject;
  }

  draw(renderer: WebGLRenderer, main: Lens): void {
    if (!this.shown) return;
    this.lights.quaternion.copy(main.quaternion);
    renderer.clearDepth();
    renderer.render(this.stage, main);
    this.aimAt(this.shown.ball, main);
    const whole = renderer.getViewport(new Vector4());
    const { offsetLeft, offsetTop, offsetWidth: side } = this.inset;
    const corner = new Vector4(offsetLeft, whole.w - offsetTop - side, side, side);
    renderer.setViewport(corner);
    renderer.setScissor(corner);
    renderer.setScissorTest(true);
    renderer.clear();
    renderer.render(this.stage, this.lens);
    renderer.setScissorTest(false);
    renderer.setViewport(whole);
  }

  private aimAt({ center, radius }: Sphere, main: Lens): void {
    const { lens } = this;
    const distance = 6.1 * radius;
    lens.quaternion.copy(main.quaternion);
    lens.position.copy(center);
    lens.translateZ(distance);
    lens.near = radius;
    lens.far = 4 * distance;
    lens.updateProjectionMatrix();
  }
}
