import { Arena } from './arena';

/**
 * Work that splits into numbered chunks. Input and outputs cross threads by structured clone, so they are plain data,
 * and large arrays in the input come from the arena. A chunk's output must not depend on which thread ran it.
 */
export interface Task<Input, Output> {
  /** Unique: other threads find the task by it. */
  readonly name: string;
  /** Called once on each thread that takes part. Returns the function that does one chunk. */
  start(input: Input): (chunk: number) => Output;
  /** The arrays of an output that nothing else uses. They are moved between threads, and not copied. */
  buffersOf?(output: Output): ArrayBufferView[];
}

/** What a computation may ask of its surroundings. Cancelling needs no help from it: the threads are ended. */
export interface Context {
  readonly arena: Arena;
  /** The outputs of chunks 0 to `chunks` − 1, in order. One chunk always runs on the calling thread. */
  map<Input, Output>(task: Task<Input, Output>, input: Input, chunks: number): Output[];
  /** Names the stage that begins now; `fraction` is the share of the job already done. */
  progress(stage: string, fraction: number): void;
}

export function singleThreadContext(arena: Arena = new Arena()): Context {
  return {
    arena,
    map(task, input, chunks) {
      const run = task.start(input);
      return Array.from({ length: chunks }, (_, chunk) => run(chunk));
    },
    progress() {},
  };
}
