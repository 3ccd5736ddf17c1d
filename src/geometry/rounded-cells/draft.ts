/**
 * A cell mesh while it is mended. Points and cells keep their ids, though some fall out of use. Every edit leaves each
 * cell closed and each face with one cell at most on either side, whatever it does to the shape.
 */
import { type CellMesh, NO_CELL } from '../cells/cell-mesh';
import { LoopList } from '../cells/loops';
import { IntList } from '../runtime/int-list';

export interface Stage {
  /** Its groups are still those of the first stage. */
  mesh: CellMesh;
  /** For each face, the face of the first stage whose groups it is in. */
  sources: Int32Array;
}

export interface Face {
  /** Counter-clockwise as seen from `front`. A face without corners is gone. */
  loop: number[];
  back: number;
  front: number;
  source: number;
}

export class Draft {
  /** The faces that differ from the stage's, and the new ones. */
  readonly edited = new Map<number, Face>();
  private readonly newPoints: { from: number; towards: readonly number[]; share: number }[] = [];
  private faceCount: number;

  constructor(readonly stage: Stage) {
    this.faceCount = stage.sources.length;
  }

  face(id: number): Face {
    const known = this.edited.get(id);
    if (known) return known;
    const { faces, owner, neighbour } = this.stage.mesh;
    const loop = Array.from(faces.corners.subarray(faces.starts[id], faces.starts[id + 1]));
    return { loop, back: owner[id], front: neighbour[id], source: this.stage.sources[id] };
  }

  /** A face with the same cell on both sides is gone. */
  set(id: number, face: Face): void {
    this.edited.set(id, face.back === face.front ? { ...face, loop: [] } : face);
  }

  add(face: Face): void {
    this.set(this.faceCount++, face);
  }

  remove(id: number): void {
    this.set(id, { ...this.face(id), loop: [] });
  }

  /** The id of a new point, `share` of the way from one of the stage's points to another. */
  addPoint(from: number, to: number, share: number): number {
    return this.stage.mesh.positions.length / 3 + this.newPoints.push({ from, towards: [to], share }) - 1;
  }

  /** The id of a new point at the mean of some of the stage's. */
  addCentre([from, ...towards]: readonly number[]): number {
    const share = 1 / (towards.length + 1);
    return this.stage.mesh.positions.length / 3 + this.newPoints.push({ from, towards, share }) - 1;
  }

  /** Values at the stage's points, followed by those at the new ones. */
  extended(values: Float64Array, components: number): Float64Array {
    if (this.newPoints.length === 0) return values;
    const all = new Float64Array(values.length + components * this.newPoints.length);
    all.set(values);
    this.newPoints.forEach(({ from, towards, share }, i) => {
      for (let k = 0; k < components; k++) {
        const start = values[components * from + k];
        const way = towards.reduce((sum, to) => sum + (values[components * to + k] - start), 0);
        all[values.length + components * i + k] = start + share * way;
      }
    });
    return all;
  }

  /** The owner of each face is the lower of its cells. */
  finish(): Stage {
    const { mesh } = this.stage;
    const { starts, corners } = mesh.faces;
    const loops = new LoopList(this.faceCount, corners.length);
    const [owner, neighbour, sources] = [0, 1, 2].map(() => new Int32Array(this.faceCount));
    const isEdited = new Uint8Array(this.faceCount);
    for (const id of this.edited.keys()) isEdited[id] = 1;
    for (let id = 0; id < this.faceCount; id++) {
      const face = isEdited[id] ? ownedByLower(this.face(id)) : undefined;
      if (face?.loop.length === 0) continue;
      if (face) for (const corner of face.loop) loops.add(corner);
      else for (let at = starts[id]; at < starts[id + 1]; at++) loops.add(corners[at]);
      owner[loops.count] = face ? face.back : mesh.owner[id];
      neighbour[loops.count] = face ? face.front : mesh.neighbour[id];
      sources[loops.count] = face ? face.source : this.stage.sources[id];
      loops.end();
    }
    const kept = (list: Int32Array): Int32Array => list.subarray(0, loops.count);
    const points = {
      positions: this.extended(mesh.positions, 3),
      pointFields: mesh.pointFields.map((field) => ({
        ...field,
        values: this.extended(field.values, field.components),
      })),
    };
    return {
      mesh: {
        ...mesh,
        ...points,
        faces: loops.view(),
        owner: kept(owner),
        neighbour: kept(neighbour),
        listing: undefined,
      },
      sources: kept(sources),
    };
  }
}

export function turned({ loop, back, front, source }: Face): Face {
  return { loop: loop.toReversed(), back: front, front: back, source };
}

function ownedByLower(face: Face): Face {
  return face.back === NO_CELL || (face.front !== NO_CELL && face.front < face.back) ? turned(face) : face;
}

/** Some closed walks as loops that pass no point twice. Edges that are walked both ways drop out. */
export function simpleLoops(walks: readonly number[][]): number[][] {
  const exits = new Map<number, number[]>();
  for (const walk of walks) {
    walk.forEach((tail, i) => {
      const head = walk[(i + 1) % walk.length];
      const back = exits.get(head)?.indexOf(tail) ?? -1;
      if (back >= 0) exits.get(head)?.splice(back, 1);
      else if (head !== tail) exits.set(tail, [...(exits.get(tail) ?? []), head]);
    });
  }
  const loops: number[][] = [];
  for (const start of exits.keys()) {
    const path = new IntList();
    const places = new Map<number, number>();
    for (let point: number | undefined = start; point !== undefined; point = exits.get(point)?.shift()) {
      const place = places.get(point);
      if (place !== undefined) {
        loops.push(Array.from(path.view().subarray(place)));
        while (path.length > place) places.delete(path.pop());
      }
      places.set(point, path.length);
      path.push(point);
    }
  }
  return loops;
}
