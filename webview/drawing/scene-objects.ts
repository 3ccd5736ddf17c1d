import { Box3, Group, type Object3D, Plane, Vector3 } from 'three';
import type { Bounds } from '../../src/geometry/mesh/surface-mesh';
import type { SceneLayer, SceneVolume } from '../../src/operations/scene-types';
import type { Lens, Subject } from './camera';
import type { CellField } from './cell-field';
import { CellsObject } from './cells-object';
import { classColour, currentTheme, firstClassOf, layerColour, NO_GROUP_COLOUR } from './colours';
import { type EdgeMode, type Look, layerObject } from './layer-objects';
import { cornersOf } from './marks';
import { divisionOf, partsOf, type SurfacePart } from './parts';
import { clip, isKept } from './section-plane';
import type { Target } from './sight';
import { enclosingTest, SurfaceCut } from './surface-cut';
import { type DrawnSheet, VolumeObject } from './volume-object';

/** A layer, or a part of one, that moves as one. */
export interface Piece {
  layer: SceneLayer;
  part?: SurfacePart;
  /** What is drawn of it: the part, and as a ghost if another class is shown alone. */
  drawn: SceneLayer;
  /** Its position is the piece's offset. */
  holder: Group;
  object: Object3D;
  /** The section's, moved with the piece, so that it stays at its place in the model. */
  plane?: Plane;
  cut?: SurfaceCut;
}

export interface PieceTarget extends Target {
  piece: Piece;
  sheet?: DrawnSheet;
}

export interface Staging {
  edges: EdgeMode;
  /** The class to show alone. */
  only?: string;
  isExploded: boolean;
  isCut: boolean;
  /** Of the layer of cells. */
  field?: CellField;
}

function boxOf(bounds: Bounds | null): Box3 {
  return bounds ? new Box3().setFromArray(bounds) : new Box3();
}

function presentBox({ drawn, holder, object }: Piece): Box3 {
  return (object instanceof VolumeObject ? object.box : boxOf(drawn.bounds)).translate(holder.position);
}

function resultsAmong(layers: SceneLayer[]): SceneLayer[] {
  return layers.filter(({ role, bounds }) => role === 'result' && bounds);
}

/** A layer that stands aside clears the others in x and in y, which is to their left in the first view. */
function offsetOf(layer: SceneLayer, layers: SceneLayer[]): Vector3 {
  if (layer.kind !== 'volume' || !layer.aside) return new Vector3();
  const others = layers.reduce((box, other) => (other === layer ? box : box.union(boxOf(other.bounds))), new Box3());
  return others.min.sub(boxOf(layer.bounds).max).multiply(new Vector3(1.1, 0.8, 0));
}

/** A cell mesh falls into its cells if nothing else in the scene can be moved away from it. */
function loneCellMesh(layers: SceneLayer[]): SceneVolume | undefined {
  const [first, second] = resultsAmong(layers);
  return first?.kind === 'volume' && !second ? first : undefined;
}

/** Why there is no exploded view, if there is none. */
export function obstacleToExploding(layers: SceneLayer[]): string | undefined {
  const results = resultsAmong(layers);
  const cells = loneCellMesh(layers);
  if (cells) return cells.middles ? undefined : 'There is only one cell, or there are too many to move apart';
  const isOneSet = results.some(({ tone }) => tone === 'inside');
  const hasParts =
    (results.length > 1 && !isOneSet) ||
    results.some((layer) => layer.kind === 'surface' && divisionOf(layer, !isOneSet));
  return hasParts && !results.some(({ kind }) => kind === 'cells') ? undefined : 'There are no parts to move apart';
}

/** What is drawn of a scene's layers, in one staging. The section and the explosion can move without a new one. */
export class SceneObjects {
  readonly root = new Group();
  readonly pieces: Piece[];
  /** The section's, if there is one. */
  readonly plane?: Plane;
  /** The layer whose cells are moved apart. */
  readonly apart?: SceneVolume;

  constructor(
    private readonly layers: SceneLayer[],
    private readonly staging: Staging,
  ) {
    this.plane = staging.isCut ? new Plane() : undefined;
    this.apart = staging.isExploded ? loneCellMesh(layers) : undefined;
    this.pieces = layers.filter((layer) => layer.bounds).flatMap((layer) => this.piecesOf(layer));
    for (const { holder, layer } of this.pieces) this.root.add(holder.translateOnAxis(offsetOf(layer, layers), 1));
  }

  private piecesOf(layer: SceneLayer): Piece[] {
    const { layers } = this;
    const { edges, only, isExploded } = this.staging;
    const firstClass = firstClassOf(layer, layers);
    const look = { colour: layerColour(layer, layers), theme: currentTheme(), edges, firstClass };
    if (layer.kind !== 'surface' || layer.role !== 'result') return [this.pieceOf(layer, layer, look)];
    const ghostLook = { ...look, colour: NO_GROUP_COLOUR };
    const division = isExploded && divisionOf(layer, resultsAmong(layers).length === 1);
    if (!division) {
      const isLeftOut = only !== undefined && !layer.classes.some(({ name }) => name === only);
      return [
        this.pieceOf(layer, isLeftOut ? { ...layer, role: 'input' } : layer, isLeftOut ? ghostLook : { ...look, only }),
      ];
    }
    return partsOf(layer, division).map((part) => {
      const { surface, classIndex } = part;
      if (only !== undefined && layer.classes[classIndex ?? -1]?.name !== only)
        return this.pieceOf(layer, { ...surface, role: 'input' }, ghostLook, part);
      const colour = classIndex === undefined ? look.colour : classColour(firstClass + classIndex);
      return this.pieceOf(layer, surface, { ...look, colour }, part);
    });
  }

  private pieceOf(layer: SceneLayer, drawn: SceneLayer, look: Look, part?: SurfacePart): Piece {
    const plane = this.plane?.clone();
    const object = this.objectOf(drawn, look, plane);
    const cut =
      plane && drawn.kind === 'surface' ? new SurfaceCut(drawn, look, plane, this.staging.isExploded) : undefined;
    return { layer, part, drawn, object, plane, cut, holder: new Group().add(object, ...(cut ? [cut] : [])) };
  }

  private objectOf(drawn: SceneLayer, look: Look, plane?: Plane): Object3D {
    if (drawn.kind === 'volume') return new VolumeObject(drawn, look);
    if (drawn.kind === 'cells') return new CellsObject(this.staging.field as CellField, look);
    const object = layerObject(drawn, look);
    clip(object, plane);
    return object;
  }

  /** Each result's distance from the middle of them all grows by `share`. Ghosts stay, to show where they were. */
  explode(share: number): void {
    const moving = this.pieces.filter(({ layer }) => layer.role === 'result');
    const middle = this.boxOfResults(false).getCenter(new Vector3());
    for (const { holder, drawn, object } of moving) {
      boxOf(drawn.bounds).getCenter(holder.position).sub(middle).multiplyScalar(share);
      if (object instanceof VolumeObject && this.apart) object.spreadBy(share);
    }
  }

  /** After `explode`, too. Cells are cut by their own views. */
  cutAt(plane: Plane | undefined): void {
    if (!plane) return;
    this.plane?.copy(plane);
    for (const piece of this.pieces) {
      piece.plane?.copy(plane).translate(piece.holder.position);
      if (piece.holder.visible) piece.cut?.update(plane);
    }
  }

  face({ position }: Lens): void {
    for (const { cut, plane } of this.pieces) if (cut) cut.cap.visible = !isKept(position, plane);
  }

  boxOfResults(withOffsets = true): Box3 {
    const box = new Box3();
    for (const piece of this.pieces)
      if (piece.layer.role === 'result') box.union(withOffsets ? presentBox(piece) : boxOf(piece.drawn.bounds));
    return box;
  }

  /** The pieces that lie within the bounds when they are at rest, where they are now. */
  subjectWithin(bounds: Bounds, only?: SceneLayer): Subject {
    const box = boxOf(bounds);
    const chosen = this.pieces.filter(({ layer }) => (only ? layer === only : box.containsBox(boxOf(layer.bounds))));
    const points = chosen.map((piece) => {
      const { drawn, holder, object } = piece;
      if (object instanceof VolumeObject && drawn === this.apart) return object.samplePoints();
      const { min, max } = presentBox(piece);
      const isBox = drawn.kind === 'cells' || drawn.positions.length === 0 || holder.position.lengthSq() > 0;
      return isBox ? cornersOf([...min, ...max]) : drawn.positions;
    });
    const moved = chosen.filter(({ layer, holder }) => layer.role !== 'result' && holder.position.lengthSq() > 0);
    if (!this.staging.isExploded && moved.length === 0) return { bounds, points };
    if (only && moved.length > 0) box.makeEmpty();
    for (const { drawn, holder } of moved) box.union(boxOf(drawn.bounds).translate(holder.position));
    const { min, max } = this.staging.isExploded ? box.union(this.boxOfResults()) : box;
    return { bounds: [...min, ...max] as Bounds, points };
  }

  /** What can be picked, but for a grid. */
  targets(): PieceTarget[] {
    return this.pieces.flatMap((piece): PieceTarget[] => {
      const { drawn, object, holder } = piece;
      if (!holder.visible || drawn.kind === 'cells') return [];
      const common = { piece, plane: piece.plane, offset: holder.position, positions: drawn.positions };
      if (object instanceof VolumeObject) {
        return object.sheets.map((sheet) => {
          const isCap = sheet.sheet.name === 'cap';
          return { ...common, sheet, ...sheet.placed(), shows: sheet.shows, isCap, isMade: isCap };
        });
      }
      if (drawn.kind !== 'surface') return [common];
      const isGhost = drawn.role === 'input' || drawn.tone === 'endless' || drawn.tone === 'inside';
      const encloses = isGhost ? undefined : enclosingTest(drawn);
      const target = { ...common, triangles: drawn.triangles, isGhost, encloses };
      const alone = drawn.classes.findIndex(({ name }) => name === this.staging.only);
      if (alone < 0) return [target];
      const start = drawn.classes.slice(0, alone).reduce((sum, { triangles }) => sum + triangles, 0);
      const shows = (triangle: number): boolean =>
        triangle >= start && triangle < start + drawn.classes[alone].triangles;
      return [
        { ...target, shows, encloses: drawn.classes[alone].closed ? encloses : undefined },
        { ...target, isGhost: true, encloses: undefined },
      ];
    });
  }
}
