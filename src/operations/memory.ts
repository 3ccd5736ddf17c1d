/**
 * The costly first step of the job that was last drawn. A panel runs one job again and again, with another operation or
 * another position of a slider, and then saves it. The step is known by its content, so a result never depends on this.
 */
import type { MeshFile } from '../formats';
import type { SurfaceMesh } from '../geometry/mesh/surface-mesh';
import { Arena } from '../geometry/runtime/arena';
import type { Warning } from '../geometry/runtime/problems';
import type { Input, OperationContext } from './operation';

/** The stage that a job reports in place of the step. */
export const REUSING = 'Reusing earlier work';

const MOST_TRIANGLES = 2_500_000;
const MOST_BYTES = 1 << 30;

/** Something that follows from the inputs' meshes and names, and from `key`, alone. */
export interface Step<Value> {
  /** The step's name, and the options that matter to it. */
  key: readonly (string | boolean)[];
  /** The value may lie in this context's arena. Whoever gets it must not change what it stands for. */
  make(context: OperationContext): Value;
  /** Roughly what the value holds outside the arena. */
  bytesOf(value: Value): number;
}

/** A surface that follows from one file's name and bytes alone. */
export interface Reading {
  name: string;
  bytes: Uint8Array;
  file: MeshFile;
}

interface Kept {
  readings: Reading[];
  key: string;
  meshes: SurfaceMesh[];
  value: unknown;
  warnings: Warning[];
  bytes: number;
}

function areEqual(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const { byteLength } = a;
  if (b.byteLength !== byteLength) return false;
  const [first, second] = [a, b].map(({ buffer, byteOffset }) => new DataView(buffer, byteOffset, byteLength));
  let at = 0;
  while (at + 4 <= byteLength && first.getInt32(at, true) === second.getInt32(at, true)) at += 4;
  while (at < byteLength && first.getUint8(at) === second.getUint8(at)) at++;
  return at === byteLength;
}

/** Copies, since a job's arrays may be handed on to its caller. */
function readingsOf(inputs: readonly Input[]): Reading[] {
  const readings = inputs.flatMap(({ reading }) => reading ?? []);
  if (bytesOfReadings(readings) > MOST_BYTES / 2) return [];
  return readings.map(({ name, bytes, file }) => ({ name, bytes: new Uint8Array(bytes), file: structuredClone(file) }));
}

function bytesOfReadings(readings: readonly Reading[]): number {
  return readings.reduce(
    (sum, { bytes, file: { mesh } }) => sum + bytes.length + mesh.positions.byteLength + 2 * mesh.triangles.byteLength,
    0,
  );
}

function isSameMesh(a: SurfaceMesh, b: SurfaceMesh): boolean {
  return areEqual(a.positions, b.positions) && areEqual(a.triangles, b.triangles);
}

/** It holds one step and the files that were read for it, and lives as long as the thread that runs the jobs. */
export class Memory {
  /** The most that it has held. */
  peakBytes = 0;
  private arena = new Arena();
  private kept?: Kept;

  /** What these bytes were read as for the step that is kept. The arrays are the caller's own. */
  fileOf(name: string, bytes: Uint8Array): MeshFile | undefined {
    const reading = this.kept?.readings.find((known) => known.name === name && areEqual(known.bytes, bytes));
    return reading && structuredClone(reading.file);
  }

  /** Only with `keep` does a new step take the place of the last. */
  recall<Value>(step: Step<Value>, inputs: readonly Input[], context: OperationContext, keep: boolean): Value {
    const key = JSON.stringify([step.key, inputs.map(({ name }) => name)]);
    const { kept } = this;
    if (kept?.key === key && inputs.every(({ mesh }, k) => isSameMesh(mesh, kept.meshes[k]))) {
      context.progress(REUSING, 0.5);
      for (const warning of kept.warnings) context.warn(warning);
      return kept.value as Value;
    }
    const triangles = inputs.reduce((sum, { mesh }) => sum + mesh.triangles.length / 3, 0);
    return keep && triangles <= MOST_TRIANGLES ? this.makeAndKeep(key, step, inputs, context) : step.make(context);
  }

  private makeAndKeep<Value>(
    key: string,
    step: Step<Value>,
    inputs: readonly Input[],
    context: OperationContext,
  ): Value {
    const { arena } = this;
    this.kept = undefined;
    arena.clear();
    const warnings: Warning[] = [];
    const warn = (warning: Warning): void => {
      warnings.push(warning);
      context.warn(warning);
    };
    try {
      const value = step.make({ ...context, arena, warn });
      const meshes = inputs.map(({ mesh }) => ({
        positions: arena.copyOf(mesh.positions),
        triangles: arena.copyOf(mesh.triangles),
      }));
      const readings = readingsOf(inputs);
      this.kept = { readings, key, meshes, value, warnings, bytes: step.bytesOf(value) + bytesOfReadings(readings) };
      return value;
    } finally {
      const bytes = arena.capacity + (this.kept?.bytes ?? 0);
      this.peakBytes = Math.max(this.peakBytes, bytes);
      if (bytes > MOST_BYTES) [this.arena, this.kept] = [new Arena(), undefined];
    }
  }
}

/** The step's value, from the job's memory if it has one. */
export function remembered<Value>(step: Step<Value>, inputs: readonly Input[], context: OperationContext): Value {
  return context.memory ? context.memory.recall(step, inputs, context, context.isDrawn === true) : step.make(context);
}
