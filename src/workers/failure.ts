import { type Mistake, Refusal, type RefusalDetails, UsageError } from '../geometry/runtime/problems';

/** A job ended through no fault of the call: memory ran out, a thread died, or Exact Mesh has a bug. */
export class WorkerFailure extends Error {
  override readonly name = 'WorkerFailure';
}

/** An error as plain data: structured clone would lose its class. */
export type PackedError =
  | { kind: 'refusal'; details: RefusalDetails }
  | { kind: 'usage'; message: string; mistake?: Mistake }
  | { kind: 'failure'; message: string; cause: unknown };

const OUT_OF_MEMORY =
  /allocation failed|out of memory|memory limit|invalid (typed array|array buffer|string) length(?!: -)/i;

export function failureOf(error: unknown): WorkerFailure {
  if (error instanceof WorkerFailure) return error;
  const text = error instanceof Error ? error.message : String(error);
  const message = OUT_OF_MEMORY.test(text)
    ? 'The job ran out of memory. Try smaller inputs or a coarser grid, or close other programs.'
    : `The job stopped on an internal error (${text}). Please report it, with the inputs if you can.`;
  return new WorkerFailure(message, { cause: error });
}

export function packError(error: unknown): PackedError {
  if (error instanceof Refusal) return { kind: 'refusal', details: error.details };
  if (error instanceof UsageError) return { kind: 'usage', message: error.message, mistake: error.mistake };
  const { message, cause } = failureOf(error);
  return { kind: 'failure', message, cause };
}

export function unpackError(packed: PackedError): Error {
  if (packed.kind === 'refusal') return new Refusal(packed.details);
  if (packed.kind === 'usage') return new UsageError(packed.message, packed.mistake);
  return new WorkerFailure(packed.message, { cause: packed.cause });
}
