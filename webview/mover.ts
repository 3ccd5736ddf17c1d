import { Group, Object3D, Vector3 } from 'three';
import { TransformControls } from 'three/addons/controls/TransformControls.js';
import type { OperandSetup } from '../src/extension/protocol';
import { mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import type { Lens } from './drawing/camera';
import { showsChange } from './drawing/colours';
import type { Piece } from './drawing/scene-objects';
import type { Viewport } from './drawing/viewport';
import { send } from './host';
import { offsetAt, stopsOf } from './section';

/** For x, y and z, deeper than any layer's, and for the arrow in hand. */
const COLOURS = ['#e5251b', '#00a13a', '#1d4fff', '#ffd500'] as const;

const ARROW_PIXELS = 70;

/** The arrows by which an operand's ghost is dragged. The operation runs again when it is let go. */
export class Mover {
  operands: OperandSetup[] = [];
  /** The operand that has the arrows. */
  private chosen?: number;
  private readonly handle = new Object3D();
  private readonly controls: TransformControls;
  private held?: { piece: Piece; centre: Vector3; unit: number };
  /** Since the scene was made, in the model's coordinates. */
  private shift: Vec3 = [0, 0, 0];

  constructor(viewport: Viewport, onDrag: () => void) {
    const controls = new TransformControls(viewport.camera.lensFor(1), viewport.surface);
    this.controls = controls;
    controls.setColors(...COLOURS);
    controls.enabled = false;
    viewport.show('mover', new Group().add(this.handle, controls.getHelper()));
    controls.addEventListener('change', () => viewport.invalidate());
    controls.addEventListener('dragging-changed', ({ value }) => viewport.camera.hold(value === true));
    controls.addEventListener('objectChange', () => {
      this.drag();
      onDrag();
    });
    let before = this.shift;
    controls.addEventListener('mouseDown', () => {
      before = this.shift;
    });
    controls.addEventListener('mouseUp', () => this.place(mapAxes((axis) => this.shift[axis] - before[axis])));
  }

  /** Undefined for a layer that is no operand's ghost. */
  isChosen(layer: SceneLayer, layers: SceneLayer[]): boolean | undefined {
    const index = this.ghostsAmong(layers).indexOf(layer);
    return index < 0 || !layer.bounds ? undefined : index === this.chosen;
  }

  toggle(layer: SceneLayer, layers: SceneLayer[]): void {
    this.chosen = this.isChosen(layer, layers) ? undefined : this.ghostsAmong(layers).indexOf(layer);
  }

  /** For new objects, or after another choice. */
  attach(scene: Scene | undefined, pieces: Piece[]): void {
    const { controls, handle } = this;
    const ghost = this.ghostsAmong(scene?.layers ?? [])[this.chosen ?? -1];
    const piece = pieces.find(({ layer, holder }) => layer === ghost && holder.visible);
    if (piece && piece === this.held?.piece) return;
    controls.dragging = false;
    controls.detach();
    controls.enabled = piece !== undefined;
    this.held = undefined;
    this.shift = [0, 0, 0];
    if (!scene || !piece || !ghost.bounds) return;
    const centre = new Vector3().fromArray(ghost.bounds).lerp(new Vector3().fromArray(ghost.bounds, 3), 0.5);
    this.held = { piece, centre: centre.add(piece.holder.position), unit: scene.frame.unit };
    handle.position.copy(centre);
    controls.attach(handle);
  }

  /** Before each frame. */
  follow(lens: Lens): void {
    this.controls.camera = lens;
    // At size 1 an arrow is an eighth of the view's height.
    this.controls.size = (8 * ARROW_PIXELS) / Math.max(1, this.controls.domElement?.clientHeight ?? 1);
  }

  /** They stand for the operands, in order, if there is one for each. */
  private ghostsAmong(layers: SceneLayer[]): SceneLayer[] {
    const inputs = layers.filter(({ role }) => role === 'input');
    return inputs.length === this.operands.length && !layers.some(showsChange) ? inputs : [];
  }

  /** In round steps, so that the form shows short numbers and faces can be brought together exactly. */
  private drag(): void {
    if (!this.held) return;
    const { piece, centre, unit } = this.held;
    const stops = stopsOf([0, 4 * unit], unit);
    const dragged = this.handle.position
      .clone()
      .sub(centre)
      .multiplyScalar(unit / stops.step);
    const last = this.shift;
    this.shift = mapAxes((axis) => offsetAt(Math.round(dragged.getComponent(axis)), stops));
    piece.holder.position.add(new Vector3(...this.shift).sub(new Vector3(...last)).divideScalar(unit));
  }

  private place(step: Vec3): void {
    const operand = this.chosen;
    if (operand === undefined || step.every((x) => x === 0)) return;
    const { placement } = this.operands[operand];
    const last = placement.move ?? [0, 0, 0];
    placement.move = last.map((x, axis) => (step[axis] === 0 ? x : Number((x + step[axis]).toPrecision(14))));
    send({ type: 'place', operand, placement, dragged: true });
  }
}
