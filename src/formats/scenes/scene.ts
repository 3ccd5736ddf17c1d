/** Shapes, placed by nested transforms, become one mesh. All is counted before anything is multiplied out. */
import { counted, type Warning } from '../../geometry/runtime/problems';
import type { MeshContent, Part } from '../format';
import { LIMITS, tooMany } from '../limits';
import { countsFault, trimmed } from '../mesh-builder';
import { coveringRuns } from '../parts';
import { EXPORT_AGAIN, type Fault, malformed, type Source } from '../source';
import { type Affine, composed, handedness, IDENTITY, transformInto } from './affine';

export interface Geometry {
  positions: Float64Array;
  triangles?: Uint32Array;
  segments?: Uint32Array;
  /** Triangles in no part take the name of their node. */
  parts?: Part[];
}

/** The counts are upper bounds on what `load` gives. It is called once at most. */
export interface Shape {
  points: number;
  triangles: number;
  segments: number;
  load(): Geometry;
}

export interface Placement {
  node: SceneNode;
  copies: number;
  /** Its entries are finite. */
  transformOf(copy: number): Affine;
}

export interface SceneNode {
  /** If it is empty, the name of the node above holds. */
  name: string;
  /** Where the file defines it, for a refusal. */
  place?: string;
  /** Together they are one part. */
  shapes?: Shape[];
  /** Whether the transforms above it do not apply. */
  detached?: boolean;
  /** Called once at most, so a node may be made before those that it refers to. */
  children?(): Placement[];
}

export function placedOnce(node: SceneNode, transform: Affine = IDENTITY): Placement {
  return { node, copies: 1, transformOf: () => transform };
}

const NONE = new Uint32Array(0);
const SIZES = ['points', 'triangles', 'segments'] as const;
const COUNTS = ['instances', ...SIZES] as const;

/** Of a node and everything below it. */
interface Survey extends Record<(typeof COUNTS)[number], number> {
  levels: number;
  children: Placement[];
}

function excessOf({ instances, points, triangles, segments }: Survey): Fault | undefined {
  if (instances > LIMITS.instances) return tooMany('placed copies', instances, LIMITS.instances);
  if (segments > LIMITS.triangles) return tooMany('line segments', segments, LIMITS.triangles);
  return countsFault(points, triangles);
}

class Flattener {
  /** Undefined while a node's survey is under way. */
  private readonly surveys = new Map<SceneNode, Survey | undefined>();
  private readonly geometries = new Map<Shape, Geometry>();
  private readonly parts: Part[] = [];
  private positions = new Float64Array(0);
  private triangles = new Uint32Array(0);
  private segments = new Uint32Array(0);
  private readonly used = { positions: 0, triangles: 0, segments: 0 };
  private mirrored = 0;
  private flattened = 0;

  constructor(private readonly source: Source) {}

  flatten(root: SceneNode): Omit<MeshContent, 'dropped'> {
    const total = this.survey(root, 0);
    this.positions = new Float64Array(3 * total.points);
    this.triangles = new Uint32Array(3 * total.triangles);
    this.segments = new Uint32Array(2 * total.segments);
    this.visit(root, IDENTITY, 1, '');
    const { used } = this;
    return {
      mesh: { positions: trimmed(this.positions, used.positions), triangles: trimmed(this.triangles, used.triangles) },
      ...(used.segments > 0 && { segments: trimmed(this.segments, used.segments) }),
      parts: this.parts,
      warnings: this.warnings(),
    };
  }

  private survey(node: SceneNode, depth: number): Survey {
    const known = this.surveys.get(node);
    if (!known && this.surveys.has(node))
      this.source.refuse(malformed('It contains itself, through a cycle of references.', EXPORT_AGAIN), node.place);
    const levels = depth + (known?.levels ?? 0);
    if (levels > LIMITS.nesting) this.source.refuse(tooMany('levels of nesting', levels, LIMITS.nesting), node.place);
    if (known) return known;

    this.surveys.set(node, undefined);
    const survey = { instances: 0, points: 0, triangles: 0, segments: 0, levels: 0, children: node.children?.() ?? [] };
    for (const shape of node.shapes ?? []) for (const size of SIZES) survey[size] += shape[size];
    // A further shape costs as much as a further node, also if it is empty.
    survey.instances = Math.max((node.shapes?.length ?? 0) - 1, 0);
    for (const { node: child, copies } of survey.children) {
      const below = this.survey(child, depth + 1);
      for (const count of COUNTS) survey[count] += copies * below[count];
      survey.instances += copies;
      survey.levels = Math.max(survey.levels, below.levels + 1);
    }
    const excess = excessOf(survey);
    if (excess) this.source.refuse(excess, node.place);
    this.surveys.set(node, survey);
    return survey;
  }

  /** `hand` is a product of exact signs, so the rounding of `transform` cannot turn a solid inside out. */
  private visit(node: SceneNode, transform: Affine, hand: number, inherited: string): void {
    const survey = this.surveys.get(node) as Survey;
    const name = node.name || inherited;
    if (node.shapes) this.addShapes(node, transform, hand, name);
    for (const { node: child, copies, transformOf } of survey.children) {
      for (let copy = 0; copy < copies; copy++) {
        const own = transformOf(copy);
        if (child.detached) this.visit(child, own, handedness(own), name);
        else this.visit(child, composed(transform, own), hand * handedness(own), name);
      }
    }
  }

  private addShapes({ shapes = [], place }: SceneNode, transform: Affine, hand: number, name: string): void {
    const firstTriangle = this.used.triangles / 3;
    const parts = shapes.flatMap((shape) => {
      const geometry = this.geometries.get(shape) ?? shape.load();
      this.geometries.set(shape, geometry);
      if (!transformInto(transform, geometry.positions, this.positions, this.used.positions)) {
        const reason = 'Its transforms take a vertex beyond the largest number that a double holds.';
        this.source.refuse({ code: 'non-finite-coordinate', reason, remedy: EXPORT_AGAIN }, place);
      }
      const offset = this.used.triangles / 3 - firstTriangle;
      this.addElements(geometry, hand < 0);
      return geometry.parts?.map((part) => ({ ...part, firstTriangle: offset + part.firstTriangle })) ?? [];
    });
    const triangleCount = this.used.triangles / 3 - firstTriangle;
    if (triangleCount > 0 && hand < 0) this.mirrored++;
    if (triangleCount > 0 && hand === 0) this.flattened++;
    for (const run of coveringRuns(parts, triangleCount, name))
      if (run.name) this.parts.push({ ...run, firstTriangle: firstTriangle + run.firstTriangle });
    if (this.parts.length > LIMITS.instances)
      this.source.refuse(tooMany('named parts', this.parts.length, LIMITS.instances), place);
  }

  /** The positions are in place already. */
  private addElements({ positions, triangles = NONE, segments = NONE }: Geometry, reversed: boolean): void {
    const { used } = this;
    const base = used.positions / 3;
    used.positions += positions.length;
    for (let i = 0; i < segments.length; i++) this.segments[used.segments++] = base + segments[i];
    const second = reversed ? 2 : 1;
    for (let i = 0; i < triangles.length; i += 3) {
      this.triangles[used.triangles++] = base + triangles[i];
      this.triangles[used.triangles++] = base + triangles[i + second];
      this.triangles[used.triangles++] = base + triangles[i + 3 - second];
    }
  }

  private warnings(): Warning[] {
    const warnings: Warning[] = [];
    if (this.mirrored > 0) {
      const meshes = counted(this.mirrored, 'mirrored mesh', 'mirrored meshes');
      const message = `Reversed the triangles of ${meshes}, so that the outside stays outside. Not every program does.`;
      warnings.push({ code: 'mirrored-instances', message });
    }
    if (this.flattened > 0) {
      const message = `A transform leaves ${counted(this.flattened, 'mesh', 'meshes')} flat, without volume.`;
      warnings.push({ code: 'flattened-instances', message });
    }
    return warnings;
  }
}

/** Refuses cycles, and scenes past the limits. */
export function flattenScene(source: Source, root: SceneNode): Omit<MeshContent, 'dropped'> {
  return new Flattener(source).flatten(root);
}
