import type { Polygons } from '../geometry/mesh/polygons';
import { splitPolygons } from '../geometry/mesh/split-polygon';
import { vertexAt } from '../geometry/mesh/surface-mesh';
import { counted, describePoint, Refusal, type Warning } from '../geometry/runtime/problems';
import type { MeshContent, Part } from './format';
import { LIMITS, tooMany } from './limits';
import type { Fault } from './source';

export const COLOURS = 'colours';
export const TEXTURE_COORDINATES = 'texture coordinates';
export const MATERIALS = 'materials';
export const OTHER_PROPERTIES = 'other vertex or face properties';

/** A reader's present place in its file. */
export interface Place {
  refuse(fault: Fault): never;
}

const NO_PLACE: Place = {
  refuse(fault) {
    throw new Refusal(fault);
  },
};

/** For counts that are known before anything is allocated. */
export function countsFault(points: number, triangles: number): Fault | undefined {
  if (triangles > LIMITS.triangles) return tooMany('triangles', triangles, LIMITS.triangles);
  return points > LIMITS.points ? tooMany('points', points, LIMITS.points) : undefined;
}

/** For a count that has just passed its limit, with more of the file to come. */
export function pastLimit(what: string, limit: number): Fault {
  return { ...tooMany(what, limit, limit), reason: `It has more than ${counted(limit, what, what)}, the limit.` };
}

/** For a file that has faces besides these. */
export function leftOutWarning(elements: string[]): Warning {
  return {
    code: 'skipped-elements',
    message: `Operations on solids use only faces, and leave out ${elements.join(', ')}.`,
  };
}

function doubled<Values extends Float64Array | Uint32Array>(values: Values): Values {
  const larger = new (values.constructor as new (length: number) => Values)(2 * values.length + 48);
  larger.set(values);
  return larger;
}

export function trimmed<Values extends Float64Array | Uint32Array>(values: Values, length: number): Values {
  return length === values.length ? values : (values.slice(0, length) as Values);
}

/** Collects what a reader finds. The reader checks indices and coordinates, since it knows their place. */
export class MeshBuilder {
  vertexCount = 0;
  private positions: Float64Array;
  private corners: Uint32Array;
  private cornerCount = 0;
  /** Kept only once a face is not a triangle. */
  private starts?: Uint32Array;
  private segments = new Uint32Array(0);
  private segmentCount = 0;
  private faceCount = 0;
  private faceStart = 0;
  private shortFaces = 0;
  private readonly partStarts: Omit<Part, 'triangleCount'>[] = [];
  private readonly warnings: Warning[] = [];
  private readonly dropped = new Set<string>();

  /** The expected counts only save copying. They must be bounded by the file's length. */
  constructor(
    expectedVertices: number,
    expectedTriangles: number,
    private readonly place: Place = NO_PLACE,
  ) {
    this.positions = new Float64Array(3 * Math.ceil(expectedVertices));
    this.corners = new Uint32Array(3 * Math.ceil(expectedTriangles));
  }

  /** How many corners the unfinished face has. */
  get openCorners(): number {
    return this.cornerCount - this.faceStart;
  }

  get triangleCount(): number {
    return this.faceStart - 2 * this.faceCount;
  }

  addVertex(x: number, y: number, z: number): void {
    if (this.vertexCount === LIMITS.points) this.place.refuse(pastLimit('points', LIMITS.points));
    const at = 3 * this.vertexCount++;
    if (at === this.positions.length) this.positions = doubled(this.positions);
    this.positions[at] = x + 0;
    this.positions[at + 1] = y + 0;
    this.positions[at + 2] = z + 0;
  }

  addCorner(vertex: number): void {
    if (this.cornerCount === this.corners.length) {
      this.checkTriangles(this.triangleCount + this.openCorners - 2);
      this.corners = doubled(this.corners);
    }
    this.corners[this.cornerCount++] = vertex;
  }

  endFace(): void {
    if (this.openCorners < 3) {
      this.shortFaces++;
      this.cornerCount = this.faceStart;
      return;
    }
    if (this.starts || this.openCorners > 3) this.recordFaceEnd();
    this.faceCount++;
    this.faceStart = this.cornerCount;
    this.checkTriangles(this.triangleCount);
  }

  addSegment(from: number, to: number): void {
    if (this.segmentCount === LIMITS.triangles) this.place.refuse(pastLimit('line segments', LIMITS.triangles));
    const at = 2 * this.segmentCount++;
    if (at === this.segments.length) this.segments = doubled(this.segments);
    this.segments[at] = from;
    this.segments[at + 1] = to;
  }

  /** The faces from here on have this name, or none if it is empty. */
  startPart(name: string): void {
    this.partStarts.push({ name, firstTriangle: this.triangleCount });
  }

  warn(code: string, message: string): void {
    this.warnings.push({ code, message });
  }

  drop(what: string): void {
    this.dropped.add(what);
  }

  /** A reader that numbers the vertices itself brings their positions. */
  finish(positions: Float64Array = trimmed(this.positions, 3 * this.vertexCount)): MeshContent {
    if (this.shortFaces > 0)
      this.warn('skipped-elements', `Skipped ${counted(this.shortFaces, 'face')} with fewer than three corners.`);
    const corners = trimmed(this.corners, this.faceStart);
    const polygons = this.starts && { starts: trimmed(this.starts, this.faceCount + 1), corners };
    return {
      mesh: { positions, triangles: polygons ? this.split(positions, polygons) : corners },
      polygons,
      ...(this.segmentCount > 0 && { segments: trimmed(this.segments, 2 * this.segmentCount) }),
      parts: this.parts(),
      warnings: this.warnings,
      dropped: [...this.dropped].sort(),
    };
  }

  private checkTriangles(count: number): void {
    if (count > LIMITS.triangles) this.place.refuse(pastLimit('triangles', LIMITS.triangles));
  }

  private recordFaceEnd(): void {
    this.starts ??= Uint32Array.from({ length: this.faceCount + 1 }, (_, face) => 3 * face);
    if (this.faceCount + 1 === this.starts.length) this.starts = doubled(this.starts);
    this.starts[this.faceCount + 1] = this.cornerCount;
  }

  private split(positions: Float64Array, polygons: Polygons): Uint32Array {
    const { triangles, warped, tangled } = splitPolygons(positions, polygons);
    const describe = (faces: number[]): string => {
      const corner = describePoint(vertexAt(positions, polygons.corners[polygons.starts[faces[0]]]));
      return `${counted(faces.length, 'face')}, the first with a corner at ${corner}`;
    };
    const advice = 'To choose the triangles yourself, triangulate the mesh before exporting it.';
    if (warped.length > 0)
      this.warn('non-planar-faces', `Not flat, so the shape depends on the split: ${describe(warped)}. ${advice}`);
    if (tangled.length > 0)
      this.warn('self-crossing-faces', `An outline crosses itself in ${describe(tangled)}. ${advice}`);
    return triangles;
  }

  private parts(): Part[] {
    return this.partStarts
      .map((part, i) => {
        const end = this.partStarts[i + 1]?.firstTriangle ?? this.triangleCount;
        return { ...part, triangleCount: end - part.firstTriangle };
      })
      .filter((part) => part.name !== '' && part.triangleCount > 0);
  }
}
