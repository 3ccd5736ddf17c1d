import type { Notice, OperandSetup, UpAxis } from '../src/extension/protocol';
import type { ViewAnswer } from '../src/extension/view-protocol';
import { type Bounds, boundsOf, mapAxes, type Vec3 } from '../src/geometry/mesh/surface-mesh';
import type { Scene, SceneLayer } from '../src/operations/scene-types';
import { CellViews } from './cell-views';
import { element, fill } from './dom';
import { mapChoice, onMapChange } from './drawing/colour-maps';
import { onThemeChange, showsChange } from './drawing/colours';
import { clearSideOf, pointerMark, surroundingsOf } from './drawing/pointer';
import { obstacleToExploding, SceneObjects } from './drawing/scene-objects';
import type { Aim } from './drawing/sight';
import { Viewport } from './drawing/viewport';
import type { GridChoice, GridView } from './grid-view';
import { send } from './host';
import { Mover } from './mover';
import { ExplodeBar } from './panel/explode-bar';
import { LayerBar } from './panel/layer-bar';
import { noticeCard } from './panel/report';
import { SectionBar } from './panel/section-bar';
import { type Tool, Toolbar } from './panel/toolbar';
import { pictureFile } from './picture-file';
import { PictureMemory } from './picture-memory';
import { describeEmptiness, GRAPHICS_NOTICES } from './picture-notices';
import { PlaneHandles } from './plane-handles';
import type { Planes } from './planes';
import { Probe } from './probe';
import { Probing } from './probing';

/** How many times further from the origin than its largest coordinate a point may lie, turned and exploded. */
const SLACK = 6;

/** A scene as the user has chosen to see it. The choices outlast the scene, and the page. */
export class Picture {
  readonly root = element('div', { class: 'picture' });
  /** The values of a grid's chosen cell. */
  readonly cellCard = element('div', {
    class: 'cell-card',
    role: 'region',
    'aria-label': 'Cell',
    'aria-live': 'polite',
  });
  private readonly overlay = element('div', { class: 'overlay' });
  private readonly viewport: Viewport = new Viewport({
    onGraphicsChange: () => this.showOverlay(),
    onClick: (aim) => this.click(aim),
    onHover: (aim) => this.probe.hover(aim && this.probe.isMeasuring ? { aim, probing: this.probing(aim) } : undefined),
    beforeDraw: (lens) => {
      this.objects.face(lens);
      this.probe.follow(lens);
      this.mover.follow(lens);
      this.planeHandles.follow(lens);
      if (this.scene) this.memory.update();
    },
  });
  private readonly probe = new Probe(this.viewport);
  private readonly mover = new Mover(this.viewport, () => this.cut());
  private readonly toolbar = new Toolbar(this.viewport, {
    onToggle: (tool) => this.toggle(tool),
    onEdgesChange: () => this.rebuild(),
    savePicture: () => this.savePicture(),
  });
  private readonly sectionBar = new SectionBar(
    () => this.viewport.viewDirection,
    () => this.cut(),
  );
  private readonly explodeBar = new ExplodeBar(() => {
    this.viewport.regainFit();
    this.explode();
    this.probe.followSpread();
  });
  private readonly cells = new CellViews({
    viewport: this.viewport,
    card: this.cellCard,
    rebuild: () => this.rebuild(),
    onChoice: (choice) => this.onChoice(choice),
    onCut: () => this.sectionBar.isOn && this.toggle('section'),
    onPaint: () => {
      this.layerBar.offer();
      this.stage();
      this.refocus();
    },
  });
  private readonly layerBar: LayerBar = new LayerBar({
    onShownChange: () => this.showAndHide(),
    onClassChange: () => this.rebuild(),
    zoomTo: (layer) => layer.bounds && this.viewport.fit(this.objects.subjectWithin(layer.bounds, layer)),
    paintOf: (layer) => this.cells.paintOf(layer),
    hasArrows: (layer) => this.mover.isChosen(layer, this.layers),
    toggleArrows: (layer) => {
      this.mover.toggle(layer, this.layers);
      this.layerBar.setShown(layer, true);
    },
  });
  private readonly memory = new PictureMemory({
    camera: this.viewport,
    edges: this.toolbar,
    section: this.sectionBar,
    explosion: this.explodeBar,
    cells: this.cells,
    layers: this.layerBar,
    map: mapChoice,
  });
  private readonly planeHandles: PlaneHandles;
  private scene?: Scene;
  /** The scene's, and any that the page adds. */
  private layers: SceneLayer[] = [];
  private objects = new SceneObjects([], { edges: 'none', isExploded: false, isCut: false });
  private notice?: Notice;
  /** The frame of the objects on show, which may be those of the scene before. */
  private stagedFrame = '';
  private outline?: Float64Array;

  constructor(
    planes: Planes,
    private readonly onChoice: (choice: GridChoice) => void,
  ) {
    const { viewport, toolbar, probe } = this;
    const { surface, inset, axes } = viewport;
    this.planeHandles = new PlaneHandles(viewport, planes);
    const view = element(
      'div',
      { class: 'view' },
      surface,
      inset,
      axes.root,
      this.planeHandles.root,
      ...probe.elements,
      this.overlay,
    );
    const bars = element('div', { class: 'bars' }, this.cells.root, this.sectionBar.root, this.explodeBar.root);
    fill(this.root, toolbar.root, view, bars, this.layerBar.root);
    toolbar.listenToKeys(this.root);
    onThemeChange(() => {
      this.rebuild();
      this.cells.grid?.markCell();
      this.markOutline();
      probe.draw();
      this.planeHandles.draw();
    });
    onMapChange(() => {
      this.cells.grid?.showLegend();
      this.rebuild();
    });
    window.addEventListener('keydown', ({ key, defaultPrevented }) => {
      if (key !== 'Escape' || defaultPrevented) return;
      this.cells.grid?.choose(undefined);
      planes.choose(undefined);
      if (probe.isMeasuring && probe.isEmpty) this.toggle('measure');
      else probe.clear();
    });
    this.setScene(undefined, false);
  }

  startWithUpAxis(first: UpAxis): void {
    if (!this.memory.hasRecalled) this.viewport.setUpAxis(first);
  }

  /** Their ghosts can be dragged. */
  setOperands(operands: OperandSetup[]): void {
    this.mover.operands = operands;
    // A result has a side panel of a fixed size, where the card neither covers the model nor makes it jump.
    if (operands.length > 0 && this.root.contains(this.probe.card)) this.cellCard.before(this.probe.card);
  }

  /** If `steady`, the camera stays where it is in the model. */
  show(scene: Scene, steady: boolean): void {
    this.notice = undefined;
    this.setScene(scene, steady);
  }

  /** Says why there is nothing to see. */
  showNotice(notice: Notice): void {
    this.notice = notice;
    this.setScene(undefined, false);
  }

  /** Shows an input that was refused, with a mark at the place, and turned or cut so that this is in sight. */
  showRefused(scene: Scene, place: Vec3): void {
    const outline = Float64Array.of(...place, ...place);
    this.show(scene, false);
    this.cells.layBare(place, scene, true);
    this.pointOut(outline, { fly: false });
    if (!scene.volumes)
      this.viewport.fit(
        undefined,
        clearSideOf(outline, scene.frame, this.objects.targets(), this.viewport.viewDirection),
      );
  }

  clearNotice(): void {
    this.notice = undefined;
    this.showOverlay();
  }

  /** Marks segments given in the model's coordinates, until the next scene. Undefined clears the mark. */
  pointOut(outline: Float64Array | undefined, { fly }: { fly: boolean }): void {
    const { scene, viewport } = this;
    this.outline = outline?.length ? outline : undefined;
    if (this.outline && this.isExploded) this.toggle('explode');
    this.markOutline();
    if (!fly || !this.outline || !scene) return;
    const side = clearSideOf(this.outline, scene.frame, this.objects.targets(), viewport.viewDirection);
    viewport.camera.flyTo(surroundingsOf(this.outline, scene.frame), side);
  }

  /** Lays a cell of a cell mesh bare, marks its edges and goes there. */
  showCell(outline: Float64Array): void {
    const [box, { scene }] = [boundsOf(outline), this];
    if (!box || !scene) return;
    this.cells.layBare(
      mapAxes((axis) => (box[axis] + box[3 + axis]) / 2),
      scene,
    );
    this.pointOut(outline, { fly: false });
    this.viewport.camera.flyTo(surroundingsOf(outline, scene.frame));
  }

  /** The grid, brought into sight if it was hidden. */
  shownGrid(): GridView | undefined {
    const { grid } = this.cells;
    if (grid && !this.layerBar.isShown(grid.layer)) this.layerBar.setShown(grid.layer, true);
    return grid;
  }

  receive(answer: ViewAnswer): void {
    if (answer.type === 'exact') this.probe.questions.receive(answer);
    else this.cells.receive(answer);
  }

  private get isExploded(): boolean {
    return this.explodeBar.isOn && !obstacleToExploding(this.layers);
  }

  private setScene(scene: Scene | undefined, steady: boolean): void {
    this.scene = scene;
    this.layers = this.cells.setLayers(scene?.layers ?? []);
    const kinds = new Set(this.layers.map((layer) => layer.kind));
    this.layerBar.offer(this.layers);
    this.toolbar.offerEdges(kinds.has('surface') ? 'surfaces' : kinds.has('volume') ? 'cells' : undefined);
    this.probe.setScene(scene);
    this.planeHandles.setScene(scene);
    this.pointOut(undefined, { fly: false });
    this.build();
    if (scene?.focus) {
      const farthest = this.layers
        .flatMap((layer) => layer.bounds ?? [])
        .reduce((far, x) => Math.max(far, Math.abs(x)), 1);
      this.objects.explode(this.isExploded ? this.explodeBar.share : 0);
      this.viewport.frame(scene.frame, this.objects.subjectWithin(scene.focus), SLACK * farthest, steady);
    }
    this.cells.offerControls(scene);
    this.showAndHide();
  }

  private build(): void {
    const { toolbar, layerBar, sectionBar, cells, isExploded } = this;
    const staging = { edges: toolbar.edges, only: layerBar.onlyClass, isExploded, isCut: sectionBar.isOn };
    this.objects = new SceneObjects(this.layers, { ...staging, field: cells.grid?.field });
    cells.drawVolumes(this.objects);
    this.stage();
  }

  /** Cell meshes have nothing to draw before their first view. The last picture stays until then, if it fits. */
  private stage(): void {
    const frame = JSON.stringify(this.scene?.frame ?? null);
    if (this.cells.isWaiting && frame === this.stagedFrame) return;
    this.stagedFrame = frame;
    this.viewport.show('layers', this.objects.root);
  }

  private refocus(): void {
    if (this.scene?.focus) this.viewport.refocus(this.objects.subjectWithin(this.scene.focus));
  }

  private rebuild(): void {
    this.build();
    this.layerBar.offer();
    this.showAndHide();
  }

  private showAndHide(): void {
    const { layerBar, cells } = this;
    for (const { layer, holder } of this.objects.pieces) holder.visible = layerBar.isShown(layer);
    const { grid } = cells;
    if (grid?.interfaceLayer && layerBar.isShown(grid.interfaceLayer)) grid.fetchInterface();
    cells.root.classList.toggle('idle', grid !== undefined && !layerBar.isShown(grid.layer));
    const isOpen = this.objects.pieces.some(
      ({ drawn, holder }) =>
        holder.visible &&
        drawn.kind === 'surface' &&
        drawn.role === 'result' &&
        (!drawn.tone || showsChange(drawn)) &&
        drawn.shells.closed.includes(0),
    );
    this.sectionBar.showNote(isOpen ? 'Surfaces that are not closed are outlined, not filled.' : '');
    this.mover.attach(this.scene, this.objects.pieces);
    this.showTools();
    this.showOverlay();
    this.explode();
    this.cut();
  }

  private explode(): void {
    const { scene, objects, isExploded } = this;
    objects.explode(isExploded ? this.explodeBar.share : 0);
    if (!scene?.focus) return;
    this.refocus();
    const results = objects.boxOfResults(false);
    const middle = results.isEmpty() ? scene.focus : ([...results.min, ...results.max] as Bounds);
    this.sectionBar.setSubject({ frame: scene.frame, whole: scene.focus, middle });
    objects.cutAt(this.sectionBar.plane);
    this.viewport.invalidate();
  }

  private cut(): void {
    this.objects.cutAt(this.sectionBar.plane);
    this.cells.update();
  }

  private toggle(tool: Tool): void {
    const { probe, sectionBar, explodeBar } = this;
    if (tool === 'measure') probe.setMeasuring(!probe.isMeasuring);
    else if (tool === 'section') sectionBar.turn(!sectionBar.isOn);
    else {
      explodeBar.isOn = !explodeBar.isOn;
      this.viewport.regainFit();
      probe.clear();
      if (explodeBar.isOn) this.pointOut(undefined, { fly: false });
    }
    if (tool === 'measure') this.showTools();
    else this.rebuild();
  }

  private showTools(): void {
    const { toolbar, sectionBar, isExploded } = this;
    toolbar.showTool('section', sectionBar.isOn);
    toolbar.showTool('explode', isExploded, obstacleToExploding(this.layers));
    toolbar.showTool('measure', this.probe.isMeasuring);
    sectionBar.root.hidden = !sectionBar.isOn;
    this.explodeBar.root.hidden = !isExploded;
  }

  private probing(aim: Aim): Probing {
    const { grid, slice } = this.cells;
    return new Probing(this.objects, aim, grid && { field: grid.field, slice });
  }

  private click(aim: Aim): void {
    const { grid } = this.cells;
    if (grid && !this.probe.isMeasuring) grid.choose(this.probing(aim).gridCell());
    else this.probe.click(this.probing(aim), aim);
  }

  private markOutline(): void {
    const { outline, scene } = this;
    this.viewport.show('pointer', outline && scene && pointerMark(outline, scene.frame));
  }

  private async savePicture(): Promise<void> {
    const { viewport, cells, layerBar, probe } = this;
    const isPainted = this.layers.some((layer) => layerBar.isShown(layer) && cells.paintOf(layer) !== 'plain');
    const measured = probe.summary ? [{ name: probe.summary }] : [];
    const key = [...measured, ...(isPainted ? cells.keyItems() : []), ...layerBar.keyItems()];
    const drawn = viewport.draw();
    if (drawn) send({ type: 'savePicture', png: await pictureFile(drawn, viewport.inset, key) });
  }

  private showOverlay(): void {
    const { layers, layerBar } = this;
    const { state } = this.viewport.graphics;
    const notice = this.notice ?? GRAPHICS_NOTICES[state];
    const awaited = this.cells.grid?.interfaceLayer;
    const isAwaited = awaited?.bounds && awaited.triangles.length === 0 && layerBar.isShown(awaited);
    const emptiness = isAwaited ? 'Placing the planes…' : describeEmptiness(layers, (layer) => layerBar.isShown(layer));
    fill(this.overlay, notice ? noticeCard(notice) : emptiness && element('p', { class: 'emptiness' }, emptiness));
    this.root.classList.toggle('blank', state === 'missing' || !layers.some((layer) => layer.bounds));
    this.root.classList.toggle('interrupted', state === 'lost');
  }
}
