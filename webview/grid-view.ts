import { Box3, Vector3 } from 'three';
import type { Bounds } from '../src/geometry/mesh/surface-mesh';
import { boxOfSpan } from '../src/operations/scene-cell-index';
import type { GridQuestions } from '../src/operations/scene-grid-types';
import { INTERFACE_LAYER, openShell, type SceneCells, type SceneSurface } from '../src/operations/scene-types';
import type { Slice } from '../src/operations/scene-volume-types';
import { dropUp, iconButton } from './controls';
import { element, fill, swatch } from './dom';
import { BY_MATERIAL, CellField } from './drawing/cell-field';
import { type CellContent, cellMarker } from './drawing/cell-marker';
import { classColour } from './drawing/colours';
import { cornersOf } from './drawing/marks';
import type { Viewport } from './drawing/viewport';
import { send } from './host';
import { cellCard, cellHint } from './panel/cell-card';
import { type KeyItem, replaceLegend, scaleKey, scaleLegend } from './panel/legend';
import type { SliceBar } from './panel/slice-bar';
import { Questioner } from './questioner';

/** How many cells on each side of a cell stay in sight when the camera goes to it. */
const SURROUNDING_CELLS = 4;

/** What the user has singled out, which the panel marks. */
export interface GridChoice {
  cell?: number;
  range?: [low: number, high: number];
}

/** How the user has chosen to colour a grid. It outlasts the scene. */
export interface GridColours {
  /** It holds only for a grid with that many materials. */
  colouring?: { choice: number; materials: number };
  low?: number;
  high?: number;
}

export interface GridSurroundings {
  viewport: Viewport;
  sliceBar: SliceBar;
  /** Where the chosen cell's values go. */
  card: HTMLElement;
  /** The objects of the scene have to be made again. */
  rebuild(): void;
  onChoice(choice: GridChoice): void;
}

/** A scene's grid as the user explores it: what colours it, which cells are shown, and which one is chosen. */
export class GridView {
  readonly field: CellField;
  readonly questions = new Questioner<GridQuestions>((question) => send({ type: 'grid', question }));
  readonly colourBar = element('div', { class: 'colour-bar row' });
  /** Empty until it is first shown. */
  readonly interfaceLayer?: SceneSurface;
  private colouring: number;
  private readonly key = element('div', { class: 'colour-key', title: 'Empty cells are not drawn.' });
  private readonly choice: GridChoice = {};
  private content?: CellContent;
  private cellsInRange?: Uint32Array;
  /** Set aside while a range is shown. */
  private ownSlice: Slice | null = null;
  private hasAskedForInterface = false;

  /** `colours` is changed in place. */
  constructor(
    readonly layer: SceneCells,
    private readonly surroundings: GridSurroundings,
    private readonly colours: GridColours,
  ) {
    const { materials, hasInterface, bounds } = layer;
    const firstColouring = materials.length > 1 ? BY_MATERIAL : 0;
    this.colouring = colours.colouring?.materials === materials.length ? colours.colouring.choice : firstColouring;
    this.field = new CellField(layer);
    this.field.choose(this.colouring);
    this.showColourBar();
    fill(surroundings.card, cellHint());
    if (!hasInterface) return;
    const [positions, none] = [new Float32Array(), new Uint32Array()];
    const shape = {
      positions,
      triangles: none,
      classes: [],
      shells: openShell(),
      creases: none,
      rims: none,
    };
    this.interfaceLayer = { kind: 'surface', name: INTERFACE_LAYER, role: 'result', bounds, ...shape };
  }

  /** Takes away all that this view has put elsewhere. */
  close(): void {
    this.choose(undefined);
    fill(this.surroundings.card);
    if (this.choice.range) this.surroundings.sliceBar.slice = this.ownSlice;
    this.surroundings.onChoice({});
  }

  fetchInterface(): void {
    const { interfaceLayer } = this;
    if (!interfaceLayer || this.hasAskedForInterface) return;
    this.hasAskedForInterface = true;
    this.questions.ask('interface', {}, (surface) => {
      Object.assign(interfaceLayer, surface);
      this.surroundings.rebuild();
    });
  }

  /** Shows only the cut cells with values in a range, all of them, or else every cell again. */
  showRange(range: GridChoice['range']): void {
    const { sliceBar, onChoice } = this.surroundings;
    if (!range && !this.choice.range) return;
    if (!this.choice.range) this.ownSlice = sliceBar.slice ?? null;
    this.choice.range = range;
    onChoice(this.choice);
    const show = (cells?: Uint32Array): void => {
      this.cellsInRange = cells;
      sliceBar.set(cells ? null : this.ownSlice);
      this.showColourBar();
      this.recolour();
    };
    this.questions.forget('range');
    if (range) this.questions.ask('range', { low: range[0], high: range[1] }, show);
    else show();
  }

  /** Cuts the grid open at a cell, so that nothing hides it. */
  goTo(cell: number): void {
    const { viewport, sliceBar } = this.surroundings;
    this.showRange(undefined);
    sliceBar.passThrough(this.field.index.spanOf(cell));
    this.choose(cell);
    const box = new Box3().setFromArray(this.boundsOf(cell));
    box.expandByVector(box.getSize(new Vector3()).multiplyScalar(SURROUNDING_CELLS));
    const bounds = [...box.min.toArray(), ...box.max.toArray()] as Bounds;
    viewport.camera.flyTo({ bounds, points: [cornersOf(bounds)] });
  }

  choose(cell: number | undefined): void {
    const { questions, surroundings } = this;
    this.choice.cell = cell;
    this.content = undefined;
    surroundings.onChoice(this.choice);
    this.markCell();
    questions.forget('values');
    questions.forget('pieces');
    if (cell === undefined) {
      fill(surroundings.card, cellHint());
      return;
    }
    questions.ask('values', { cell }, (values) => {
      fill(surroundings.card, ...cellCard(values, () => this.choose(undefined)));
      surroundings.onChoice(this.choice);
    });
    questions.ask('pieces', { cell }, (content) => {
      this.content = content;
      this.markCell();
    });
  }

  markCell(): void {
    const { cell } = this.choice;
    this.surroundings.viewport.showInFront(
      cell === undefined ? undefined : cellMarker(this.boundsOf(cell), this.content),
    );
  }

  private boundsOf(cell: number): number[] {
    return boxOfSpan(this.layer.planes, this.field.index.spanOf(cell));
  }

  private recolour(): void {
    this.field.choose(this.colouring, this.cellsInRange);
    this.surroundings.rebuild();
  }

  private showColourBar(): void {
    const { field, materials } = this.layer;
    this.showLegend();
    const titles = ['Materials', field, ...materials.map((material) => material.field)];
    const choices = titles.map((title, i) => ({ name: String(BY_MATERIAL + i), title }));
    const choose = (name: string): void => {
      this.colouring = Number(name);
      this.colours.colouring = { choice: this.colouring, materials: materials.length };
      this.showLegend();
      this.recolour();
    };
    const name =
      materials.length > 0 ? dropUp('Colour by', choices, String(this.colouring), choose) : element('b', {}, field);
    fill(this.colourBar, name, this.key, this.rangeNote());
  }

  private rangeNote(): HTMLElement | undefined {
    const { range } = this.choice;
    const clear = iconButton('close', 'Show all cells', () => this.showRange(undefined));
    return range && element('span', { class: 'range-note row' }, `Only ${range[0]} to ${range[1]}`, clear);
  }

  showLegend(): void {
    const { low = 0, high = 1 } = this.colours;
    this.field.ends = [low, high];
    replaceLegend(this.key, this.legend());
  }

  keyItems(): KeyItem[] {
    const { layer, colouring, field } = this;
    if (colouring === BY_MATERIAL)
      return layer.materials.map(({ field: name }, m) => ({ name, colour: classColour(m) }));
    return scaleKey([layer, ...layer.materials][colouring].field, { ends: field.ends, notFinite: 0 });
  }

  private legend(): HTMLElement {
    const { colours, field } = this;
    const onChange = (end: number, value: number | undefined): void => {
      colours[end === 0 ? 'low' : 'high'] = value;
      this.showLegend();
      this.surroundings.rebuild();
    };
    if (this.colouring !== BY_MATERIAL)
      return scaleLegend({ ends: field.ends, notFinite: 0 }, { typed: [colours.low, colours.high], onChange });
    const entries = this.layer.materials.map(({ field }, m) =>
      element('li', {}, swatch(classColour(m)), element('span', { class: 'name' }, field)),
    );
    return element('ul', { class: 'key', 'aria-label': 'The material that has most of a cell' }, ...entries);
  }
}
