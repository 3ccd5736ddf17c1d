import { BufferAttribute, Group, type Object3D, Vector2, Vector3 } from 'three';
import { mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import { exactText } from '../src/operations/figures';
import type { ExactQuestions } from '../src/operations/scene-exact-types';
import type { CellValues } from '../src/operations/scene-grid-types';
import type { Frame, SceneLayer } from '../src/operations/scene-types';
import { element, fill } from './dom';
import type { Lens } from './drawing/camera';
import { currentTheme, MARK_COLOUR } from './drawing/colours';
import { faceOf } from './drawing/face-geometry';
import { dots, looseLines, ORDER } from './drawing/marks';
import { classIdsOf } from './drawing/parts';
import type { PieceTarget } from './drawing/scene-objects';
import { type Aim, type Hit, offsetAt, pixelOf, type Snap } from './drawing/sight';
import type { Viewport } from './drawing/viewport';
import { weightsAt } from './drawing/weights';
import { send } from './host';
import { type End, measurementOf } from './measurement';
import { cellCard } from './panel/cell-card';
import type { Probing } from './probing';
import { Questioner } from './questioner';

const MARK = { colour: MARK_COLOUR, onTop: true, order: ORDER.marks + 5 };

function moveTo(target: HTMLElement, pixel: Vector2 | undefined): void {
  target.hidden = !pixel;
  if (pixel) Object.assign(target.style, { left: `${pixel.x}px`, top: `${pixel.y}px` });
}

/** Picks a face or a cell, or measures between two points. The figures come from the host, which has the doubles. */
export class Probe {
  readonly questions = new Questioner<ExactQuestions>((question) => send({ type: 'exact', question }));
  isMeasuring = false;
  /** It lies over the picture, unless it is given a better place. */
  readonly card = element('div', {
    class: 'cell-card',
    role: 'region',
    'aria-label': 'Picked',
    'aria-live': 'polite',
  });
  private readonly hint = element('p', { class: 'hint', role: 'status' });
  private readonly ring = element('div', { class: 'snap', hidden: '' });
  private readonly label = element('div', { class: 'length', hidden: '', 'aria-hidden': 'true' });
  readonly elements = [this.ring, this.label, this.hint, this.card];
  private scene?: { layers: SceneLayer[]; frame: Frame };
  /** The ends of the measurement so far, in the scene. `end` comes with the host's answer. */
  private ends: { point: Vector3; ask(): void; end?: End }[] = [];
  /** Both ends of each segment round what was picked. */
  private outline: number[] = [];
  /** How far an exploded view has moved it by now. */
  private offset?: () => Vector3;
  /** The finished measurement, for a saved picture. */
  summary?: string;

  constructor(private readonly viewport: Viewport) {}

  setScene(scene: Probe['scene']): void {
    this.scene = scene;
    this.clear();
  }

  setMeasuring(isMeasuring: boolean): void {
    this.isMeasuring = isMeasuring;
    this.clear();
  }

  get isEmpty(): boolean {
    return this.ends.length === 0 && this.outline.length === 0;
  }

  clear(): void {
    if (this.card.contains(document.activeElement)) this.viewport.surface.focus();
    this.questions.forgetAll();
    this.ends = [];
    this.outline = [];
    this.offset = undefined;
    this.summary = undefined;
    fill(this.card);
    this.hover(undefined);
    this.draw();
  }

  /** A picked face or cell goes along with an exploded view. Points do not. */
  followSpread(): void {
    if (this.offset) this.draw();
    else this.clear();
  }

  /** Rings the vertex that a click would take. */
  hover(found: { probing: Probing; aim: Aim } | undefined): void {
    const spot = found?.probing.spot();
    moveTo(this.ring, found && spot?.vertex && pixelOf(spot.point, found.aim));
  }

  click(probing: Probing, aim: Aim): void {
    if (this.isMeasuring) this.addEnd(probing, aim);
    else {
      this.clear();
      const [hit, snap] = [probing.hit(), probing.snap()];
      if (snap && !snap.target.triangles) this.pickPoint(snap);
      else if (hit?.triangle !== undefined) this.pickFace(hit, hit.triangle, aim);
      this.keepCardFrom([aim.pixel], aim);
    }
  }

  /** Before each frame. */
  follow(lens: Lens): void {
    const { clientWidth, clientHeight } = this.viewport.surface;
    const middle = this.summary && this.ends[0].point.clone().lerp(this.ends[1].point, 0.5);
    const isInFront = middle && Math.abs(middle.clone().project(lens).z) <= 1;
    moveTo(this.label, isInFront ? pixelOf(middle, { lens, size: new Vector2(clientWidth, clientHeight) }) : undefined);
  }

  draw(): void {
    const { ends } = this;
    const offset = this.offset?.().toArray() ?? [0, 0, 0];
    const outline = this.outline.map((x, i) => x + offset[i % 3]);
    const { ink } = currentTheme();
    const segments = ends.length === 2 ? ends.flatMap(({ point }) => point.toArray()) : outline;
    const points = outline.length === 3 ? outline : ends.flatMap(({ point }) => point.toArray());
    const marks: Object3D[] = [];
    if (segments.length > 3) marks.push(looseLines(Float32Array.from(segments), { ...MARK, width: 2.5 }));
    if (points.length > 0)
      marks.push(
        dots(new BufferAttribute(Float32Array.from(points), 3), {
          ...MARK,
          rim: ink,
          width: 10,
          order: MARK.order + 1,
        }),
      );
    this.viewport.show('probe', marks.length > 0 ? new Group().add(...marks) : undefined);
    const hints = ['Click the first point. Vertices snap.', 'Click the second point.'];
    this.hint.textContent = (this.isMeasuring && hints[ends.length]) || '';
    this.viewport.surface.classList.toggle('measuring', this.isMeasuring);
  }

  private addEnd(probing: Probing, aim: Aim): void {
    const spot = probing.spot();
    if (!spot || !this.scene) return;
    if (this.ends.length === 2) this.clear();
    const { point, offset, vertex } = spot;
    const { origin, unit } = this.scene.frame;
    const rough = mapAxes((axis) => origin[axis] + unit * (point.getComponent(axis) - offset.getComponent(axis)));
    const settle = (at: Vec3 | null): void => {
      added.end = { at: at ?? rough, isVertex: at !== null };
      this.measure();
    };
    const ask = (): void =>
      vertex && !Array.isArray(vertex) ? this.askVertex(vertex, settle) : settle(vertex ?? null);
    const added: Probe['ends'][number] = { point, ask };
    this.ends.push(added);
    this.keepCardFrom(
      this.ends.map((end) => pixelOf(end.point, aim)),
      aim,
    );
    this.draw();
    // A second question would replace the first, so it waits for that one's answer.
    if (this.ends.length === 1 || this.ends[0].end) ask();
  }

  private measure(): void {
    const [from, to] = this.ends;
    if (!from.end || !to || !this.scene) return;
    if (!to.end) {
      to.ask();
      return;
    }
    const values = measurementOf([from.end, to.end], this.scene.frame.unit);
    this.label.textContent = values.label;
    this.summary = values.title;
    this.showCard(values, 'measurement');
  }

  private askVertex({ target, vertex }: Snap<PieceTarget>, onAnswer: (at: Vec3 | null) => void): void {
    const { piece, sheet } = target;
    const ids = target.shiftOf ? sheet?.faces.triangles : piece.part?.vertexIds;
    const about = { layer: this.indexOf(target), vertex: ids?.[vertex] ?? vertex, sheet: sheet?.sheet };
    this.questions.ask('vertex', about, onAnswer);
  }

  private pickPoint(snap: Snap<PieceTarget>): void {
    this.askVertex(snap, (at) => {
      if (!at) return;
      this.outline = snap.point.toArray();
      const title = snap.target.piece.layer.kind === 'points' ? `Point ${snap.vertex}` : 'Point of a line';
      this.showCard(
        { title, rows: [...this.layerRows(snap.target), { label: 'At', values: at.map(exactText) }] },
        'point',
      );
    });
  }

  private pickFace({ target, point }: Hit<PieceTarget>, drawn: number, aim: Aim): void {
    const { piece, sheet } = target;
    const offset = (): Vector3 => offsetAt(target, 3 * drawn);
    const layer = this.indexOf(target);
    const show = (values: CellValues, noun: string, outline: Iterable<number>, more: CellValues['rows'] = []): void => {
      this.outline = [...outline];
      this.offset = offset;
      this.showCard({ ...values, rows: [...this.layerRows(target), ...more, ...values.rows] }, noun);
    };
    if (sheet) {
      const about = {
        layer,
        sheet: sheet.sheet,
        face: faceOf(sheet.faces, drawn),
        near: point.sub(offset()).toArray(),
      };
      this.questions.ask('cell', about, (answer) => answer && show(answer, 'cell', answer.outline));
    } else if (piece.layer.kind === 'surface') {
      const { positions, triangles, classes } = piece.layer;
      const triangle = piece.part?.triangleIds[drawn] ?? drawn;
      const corners = [...triangles.subarray(3 * triangle, 3 * triangle + 3)];
      const outline = [0, 1, 1, 2, 2, 0].flatMap((i) => [...positions.subarray(3 * corners[i], 3 * corners[i] + 3)]);
      const part =
        classes.length > 0 ? [{ label: 'Part', values: [classes[classIdsOf(piece.layer)[triangle]].name] }] : [];
      const seen = corners.map((corner) => new Vector3().fromArray(positions, 3 * corner).add(offset()));
      const weights = weightsAt(seen, point, aim);
      this.questions.ask('triangle', { layer, triangle, corners }, (answer) => {
        if (!answer) return;
        show(answer, 'triangle', outline, part);
        // The first such answer about a large mesh takes a moment.
        this.questions.ask('place', { layer, corners, weights }, (rows) => {
          if (rows) show({ ...answer, rows: [...answer.rows, ...rows] }, 'triangle', outline, part);
        });
      });
    }
  }

  private indexOf({ piece }: PieceTarget): number {
    return this.scene?.layers.indexOf(piece.layer) ?? -1;
  }

  private layerRows({ piece }: PieceTarget): CellValues['rows'] {
    const isPlain = this.scene?.layers.every(
      (layer) => layer === piece.layer || (piece.layer.kind === 'volume' && layer.kind !== 'volume'),
    );
    return !isPlain ? [{ label: 'Layer', values: [piece.layer.name] }] : [];
  }

  private showCard(values: CellValues, noun: string): void {
    fill(this.card, ...cellCard(values, () => this.clear(), noun));
    this.draw();
  }

  /** The card goes to the corner that is furthest from what it tells about. */
  private keepCardFrom(pixels: Vector2[], { size }: Aim): void {
    const gapOf = (corner: number): number =>
      Math.min(...pixels.map((pixel) => pixel.distanceTo(new Vector2((corner & 1) * size.x, (corner >> 1) * size.y))));
    // The axes have the lower left one.
    const corner = [3, 1, 0].reduce((best, other) => (gapOf(other) > gapOf(best) ? other : best));
    this.card.classList.toggle('right', (corner & 1) === 1);
    this.card.classList.toggle('low', corner > 1);
  }
}
